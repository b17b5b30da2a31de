"""phaseblit's C API on NumPy arrays, through ctypes. Copy this file and add what you need.

As a program: phaseblit.py LIBRARY IMAGE OUTPUT.png, which halves an image.

An array is (height, width) or (height, width, channels). Crops, flips, steps and transposes are used where they lie.
An array is copied only if no view can describe it: its channels are apart, its pixels share memory, or its bytes are swapped.
"""

import ctypes as c
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# The enums of phaseblit.h.
SAMPLES = {"uint8": 0, "uint16": 1, "float16": 2, "float32": 3, "int8": 4, "int16": 5}
BLOCKS = {"bc1": 12, "bc3": 14, "bc7": 21}
ORDER_MANY = 9
TRANSFERS = {"linear": 0, "srgb": 1, "gamma22": 2, "bt709": 3, "pq": 4, "hlg": 5}
ALPHAS = {"independent": 0, "straight": 1, "premultiplied": 2}
EDGES = {"repeat": 1, "mirror": 2, "mirror_once": 3, "border": 4, "renormalise": 5, "clamp": 6}


class Failure(c.Structure):
    _fields_ = [("code", c.c_int), ("message", c.c_char * 252)]


class Format(c.Structure):
    _fields_ = [(name, c.c_int) for name in ("sample", "order", "transfer", "alpha", "channel_count")]


class View(c.Structure):
    _fields_ = [("data", c.c_void_p), ("width", c.c_size_t), ("height", c.c_size_t), ("depth", c.c_size_t), ("format", Format),
                ("pixel_stride", c.c_ssize_t), ("row_stride", c.c_ssize_t), ("slice_stride", c.c_ssize_t)]


class BlitOptions(c.Structure):
    _fields_ = [("struct_size", c.c_size_t), ("edge", c.c_int * 3), ("border", c.c_float * 4), ("anti_ringing", c.c_int),
                ("swizzle", c.c_int * 4), ("dither", c.c_int), ("threads", c.c_int), ("clamp", c.c_void_p), ("source", c.c_void_p)]


class Error(Exception):
    """`code` is a phaseblit_code."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


def _number(names: dict[str, int], name: str) -> int:
    if name not in names:
        raise ValueError(f"'{name}' is not one of: {', '.join(names)}")
    return names[name]


def _c_string(text: str | None) -> bytes | None:
    return None if text is None else text.encode()


def _viewable(array: Array) -> Array:
    """The array with three axes, or a copy of it if no view can describe it."""
    if array.ndim not in (2, 3) or array.size == 0:
        raise ValueError(f"an image is (height, width) or (height, width, channels), and not {array.shape}")
    pixels = array if array.ndim == 3 else array[:, :, np.newaxis]
    channels_adjoin = pixels.shape[2] == 1 or pixels.strides[2] == pixels.itemsize
    pixels_differ, spanned = True, pixels[0, 0].nbytes
    for stride, count in sorted((abs(pixels.strides[axis]), pixels.shape[axis]) for axis in (0, 1) if pixels.shape[axis] > 1):
        pixels_differ &= stride >= spanned
        spanned += stride * (count - 1)
    if channels_adjoin and pixels_differ and pixels.dtype.isnative:
        return pixels
    return pixels.astype(pixels.dtype.newbyteorder("="), order="C")


def _view(pixels: Array, transfer: str, alpha: str) -> View:
    height, width, channels = pixels.shape
    order, count = (channels - 1, 0) if channels <= 4 else (ORDER_MANY, channels)
    layout = Format(_number(SAMPLES, pixels.dtype.name), order, _number(TRANSFERS, transfer), _number(ALPHAS, alpha), count)
    # NumPy's stride means nothing along an axis of one.
    return View(pixels.ctypes.data, width, height, 1, layout, pixels.strides[1] * (width > 1), pixels.strides[0] * (height > 1))


class Phaseblit:
    """`transfer` is the encoding of colour, and `alpha` says what a fourth channel is. `spec` names a filter, and None takes the default."""

    def __init__(self, library: str) -> None:
        self._c = c.CDLL(library)
        self._c.phaseblit_packed_size.restype = c.c_size_t
        self._c.phaseblit_chain_size.restype = c.c_size_t
        self._c.phaseblit_chain_level.restype = c.POINTER(View)

    def _call(self, function: str, *arguments: object) -> None:
        failure = Failure()
        if getattr(self._c, function)(*arguments, c.byref(failure)) != 0:
            raise Error(failure.code, failure.message.decode())

    def blit(self, source: Array, destination: Array, spec: str | None = None, *, transfer: str = "linear",
             alpha: str = "independent", edge: str = "clamp", threads: int = 1) -> None:
        """Fills `destination`, which may have another size and type."""
        if not destination.flags.writeable:
            raise ValueError("the destination is read-only")
        read, written = _viewable(source), _viewable(destination)
        options = BlitOptions(c.sizeof(BlitOptions), edge=(_number(EDGES, edge),) * 3, threads=threads)
        self._call("phaseblit_blit", c.byref(_view(read, transfer, alpha)), c.byref(_view(written, transfer, alpha)),
                   _c_string(spec), c.byref(options))
        if not np.may_share_memory(written, destination):
            destination[...] = written.reshape(destination.shape)

    def resize(self, source: Array, height: int, width: int, spec: str | None = None, **options: Any) -> Array:
        made = np.empty((height, width, *source.shape[2:]), source.dtype.newbyteorder("="))
        self.blit(source, made, spec, **options)
        return made

    def mipmaps(self, source: Array, spec: str | None = None, *, transfer: str = "linear", alpha: str = "independent") -> list[Array]:
        read, chain = _viewable(source), c.c_void_p()
        self._call("phaseblit_make_mipmaps", c.byref(_view(read, transfer, alpha)), _c_string(spec), None, c.byref(chain))
        try:
            levels = []
            for index in range(self._c.phaseblit_chain_size(chain)):
                view = self._c.phaseblit_chain_level(chain, c.c_size_t(index)).contents
                levels.append(np.empty((view.height, view.width, *source.shape[2:]), read.dtype))
                c.memmove(levels[-1].ctypes.data, view.data, levels[-1].nbytes)
            return levels
        finally:
            self._c.phaseblit_chain_free(chain)

    def compress(self, source: Array, blocks: str, *, transfer: str = "linear", alpha: str = "independent") -> bytes:
        read = _viewable(source)
        view = _view(read, transfer, alpha)
        layout = Format(_number(BLOCKS, blocks), 3, view.format.transfer, view.format.alpha)
        encoded = View(None, view.width, view.height, 1, layout)
        memory = c.create_string_buffer(self._c.phaseblit_packed_size(c.byref(encoded)))
        encoded.data = c.addressof(memory)
        self._call("phaseblit_compress", c.byref(view), c.byref(encoded), None)
        return memory.raw


def main() -> None:
    from PIL import Image

    if len(sys.argv) != 4:
        sys.exit("usage: phaseblit.py LIBRARY IMAGE OUTPUT.png")
    pixels = np.asarray(Image.open(sys.argv[2]).convert("RGBA"))
    height, width = ((side + 1) // 2 for side in pixels.shape[:2])
    Image.fromarray(Phaseblit(sys.argv[1]).resize(pixels, height, width, "lanczos", transfer="srgb", alpha="straight")).save(sys.argv[3])


if __name__ == "__main__":
    main()
