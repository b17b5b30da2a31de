"""A resize that is planned once."""

import ctypes as c
import weakref
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ._arrays import Array, as_batch, format_of, is_viewable, layout_of, readable, spec_of, store, view_of, with_size, working_type
from ._c import BlitOptions, Rect, RunOptions, View, library_at
from ._images import array_of
from ._options import Options, in_c


class Plan:
    """All the work of a resize that does not depend on the pixels. Many threads may call one at once, and it can be pickled.

        plan = Plan(frame.shape, frame.dtype, 384, 512, "lanczos")
        small = plan(frame)

    `out_dtype` is the source's by default. The other keywords are the fields of `Options`.
    """

    def __init__(self, shape: tuple[int, ...], dtype: DTypeLike, height: int, width: int, filter: str | None = None, *,
                 out_dtype: DTypeLike = None, **options: Any) -> None:
        self.__setstate__((tuple(shape), np.dtype(dtype), height, width, filter, out_dtype, Options(**options), None))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._arguments

    def __setstate__(self, arguments: tuple[Any, ...]) -> None:
        shape, dtype, height, width, name, out_dtype, options, library = self._arguments = arguments
        self._layout = layout_of(shape, options.layout)
        self.shape: tuple[int, ...] = shape
        self.dtype: np.dtype[Any] = dtype
        self.out_shape = with_size(shape, self._layout, height, width)
        self.out_dtype: np.dtype[Any] = dtype.newbyteorder("=") if out_dtype is None else np.dtype(out_dtype)
        counts = dict(zip(self._layout, shape, strict=True))
        self._formats = [format_of(each, counts.get("c", 1), options) for each in (dtype, self.out_dtype)]
        self._library, self._handle = library_at(library), c.c_void_p()
        source, destination = View(None, counts["w"], counts["h"], 1, self._formats[0]), View(None, width, height, 1, self._formats[1])
        self._library.call("phaseblit_make_plan", c.byref(source), c.byref(destination), spec_of(name, dtype, "defringed(catmull_rom)"),
                           c.byref(in_c(options, BlitOptions)), c.byref(self._handle))
        # At exit, a daemon thread may still be running it.
        weakref.finalize(self, self._library.functions.phaseblit_plan_free, self._handle).atexit = False

    def __call__(self, image: Any, out: Any = None) -> Array:
        """Resizes an array or a tensor, into `out` if there is one. A batch may have another length than was planned."""
        return self._run(array_of(image), out, self.shape, self.out_shape, None)

    def source_rows(self, start: int, stop: int) -> range:
        """The rows of the source that the result's rows from `start` to `stop` are made from."""
        first, count = c.c_size_t(), c.c_size_t()
        self._library.call("phaseblit_plan_source_rows", self._handle, self._band(start, stop), c.byref(first), c.byref(count))
        return range(first.value, first.value + count.value)

    def band(self, rows: Any, start: int, stop: int, out: Any = None) -> Array:
        """The result's rows from `start` to `stop`, exactly as a whole resize gives them. `rows` are only their `source_rows`."""
        needed, across = self.source_rows(start, stop), self._layout.index("w")
        return self._run(array_of(rows), out, with_size(self.shape, self._layout, len(needed), self.shape[across]),
                         with_size(self.out_shape, self._layout, stop - start, self.out_shape[across]),
                         (self._band(start, stop), needed.start))

    def _band(self, start: int, stop: int) -> "c.Array[c.c_size_t]":
        return Rect(0, start, self.out_shape[self._layout.index("w")], stop - start)

    def _run(self, source: Array, out: Any, shape: tuple[int, ...], out_shape: tuple[int, ...],
             part: "tuple[c.Array[c.c_size_t], int] | None") -> Array:
        if "n" in self._layout:
            shape, out_shape = source.shape[:1] + shape[1:], source.shape[:1] + out_shape[1:]
        _check("the image", source, shape, self.dtype)
        result = np.empty(out_shape, self.out_dtype) if out is None else _writeable(out)
        _check("out", result, out_shape, self.out_dtype)
        read, final = readable(as_batch(source, self._layout)), as_batch(result, self._layout)
        # One image of a batch could overwrite the next.
        is_direct = is_viewable(final) and not (len(final) > 1 and np.may_share_memory(read, final))
        written = final if is_direct else np.empty(final.shape, working_type(final.dtype))
        options = RunOptions(c.sizeof(RunOptions), c.pointer(part[0]) if part else None)
        from_view, options.source_channel_stride = view_of(read, self._formats[0])
        to_view, options.destination_channel_stride = view_of(written, self._formats[1])
        views = (c.byref(from_view), c.c_size_t(part[1]), c.byref(to_view)) if part else (c.byref(from_view), c.byref(to_view))
        for _ in range(len(read)):
            self._library.call("phaseblit_plan_run_part" if part else "phaseblit_plan_run", self._handle, *views, c.byref(options))
            from_view.data += read.strides[0]
            to_view.data += written.strides[0]
        if not is_direct:
            store(written, final)
        return result


def _check(role: str, array: Array, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    if array.shape != shape or (array.dtype != dtype and array.dtype.newbyteorder() != dtype):
        raise ValueError(f"{role} is {array.dtype} of {array.shape}, and must be {dtype} of {shape}")


def _writeable(out: Any) -> Array:
    if not isinstance(out, np.ndarray) and not hasattr(out, "__dlpack__"):
        raise TypeError("out must be an array or a tensor")
    array = array_of(out)
    if not array.flags.writeable:
        raise ValueError("out is read-only" + ("" if isinstance(out, np.ndarray) else ", as any tensor is before NumPy 2.2"))
    return array


def plan_for(source: Array, height: int, width: int, name: str | None, out_dtype: DTypeLike, options: Options,
             library: str | None = None) -> Plan:
    plan = Plan.__new__(Plan)
    plan.__setstate__((source.shape, source.dtype, height, width, name, out_dtype, options, library))
    return plan
