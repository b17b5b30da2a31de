"""The structs and the functions of phaseblit.h. ctypes lets other threads run during each call."""

import ctypes as c
import functools
from pathlib import Path

SAMPLES = {"uint8": 0, "uint16": 1, "float16": 2, "float32": 3}
ORDER_GRAY_WITH_ALPHA = 8
ORDER_MANY = 9
SLICES_ARRAY = 1


class Failure(c.Structure):
    _fields_ = [("code", c.c_int), ("message", c.c_char * 252)]


class Format(c.Structure):
    _fields_ = [(name, c.c_int) for name in ("sample", "order", "transfer", "alpha", "channel_count")]


class View(c.Structure):
    _fields_ = [("data", c.c_void_p), ("width", c.c_size_t), ("height", c.c_size_t), ("depth", c.c_size_t), ("format", Format),
                ("pixel_stride", c.c_ssize_t), ("row_stride", c.c_ssize_t), ("slice_stride", c.c_ssize_t)]


Rect = c.c_size_t * 4
Floats = c.POINTER(c.c_float)
_FILTERING = [("struct_size", c.c_size_t), ("edge", c.c_int * 3), ("border", c.c_float * 4), ("anti_ringing", c.c_int),
              ("swizzle", c.c_int * 4), ("dither", c.c_int), ("threads", c.c_int), ("clamp", Floats)]
_RUNNING = [("executor", c.c_void_p), ("progress", c.c_void_p), ("source_channel_stride", c.c_ssize_t)]


class BlitOptions(c.Structure):
    _fields_ = [*_FILTERING, ("source", c.POINTER(c.c_double)), *_RUNNING, ("destination_channel_stride", c.c_ssize_t),
                ("colour_map", Floats), ("align_corners", c.c_int)]


class RunOptions(c.Structure):
    _fields_ = [("struct_size", c.c_size_t), ("region", c.POINTER(Rect)), ("scratch", c.c_void_p), ("scratch_size", c.c_size_t),
                ("progress", c.c_void_p), ("source_channel_stride", c.c_ssize_t), ("destination_channel_stride", c.c_ssize_t)]


class MipOptions(c.Structure):
    _fields_ = [*_FILTERING, ("rounding", c.c_int), ("slices", c.c_int), ("from_base", c.c_int), ("normal_map", c.c_int),
                ("max_levels", c.c_size_t), ("alpha_coverage", Floats), ("output", c.c_void_p), *_RUNNING, ("colour_map", Floats)]


class CompressOptions(c.Structure):
    _fields_ = [("struct_size", c.c_size_t), ("swizzle", c.c_int * 4), ("threads", c.c_int), ("effort", c.c_int),
                ("alpha_coverage", Floats), *_RUNNING]


class Error(Exception):
    """The library refused a call. `code` is a phaseblit_code."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class Library:
    def __init__(self, path: str) -> None:
        self.functions = c.CDLL(path)
        self.functions.phaseblit_packed_size.restype = c.c_size_t
        self.functions.phaseblit_chain_size.restype = c.c_size_t
        self.functions.phaseblit_chain_level.restype = c.POINTER(View)

    def call(self, function: str, *arguments: object) -> None:
        """For a function whose last argument is a phaseblit_error."""
        failure = Failure()
        if getattr(self.functions, function)(*arguments, c.byref(failure)) != 0:
            raise Error(failure.code, failure.message.decode())


@functools.cache
def library_at(path: str | None) -> Library:
    """None stands for the one in the package."""
    found = path or next(map(str, Path(__file__).parent.glob("_library.*")), None)
    if found is None:
        raise ImportError("this copy of phaseblit has no compiled library: install it with pip, and import it from another folder")
    return Library(found)


def number_of(names: tuple[str, ...], name: str, option: str) -> int:
    if name not in names:
        raise ValueError(f"{option} is {name!r}, and must be one of: {', '.join(filter(None, names))}")
    return names.index(name)


def floats_of(*values: float) -> "c.Array[c.c_float]":
    return (c.c_float * len(values))(*values)
