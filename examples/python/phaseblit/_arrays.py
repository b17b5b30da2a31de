"""From arrays of any layout and type to what the library reads and writes."""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._c import ORDER_GRAY_WITH_ALPHA, ORDER_MANY, SAMPLES, Format, View, number_of
from ._options import Options

Array = NDArray[Any]
LAYOUTS = ("hw", "hwc", "chw", "nhw", "nhwc", "nchw")
NATIVE = {np.dtype(name): number for name, number in SAMPLES.items()}
FLOAT32 = np.dtype(np.float32)


def layout_of(shape: tuple[int, ...], named: str | None) -> str:
    if named is not None:
        if len(LAYOUTS[number_of(LAYOUTS, named, "layout")]) != len(shape):
            raise ValueError(f"an array of {shape} does not have the layout {named!r}")
        return named
    if len(shape) == 2 or (len(shape) == 3 and shape[2] <= 4):
        return "hwc"[:len(shape)]
    if len(shape) == 4 and (shape[1] <= 4) != (shape[3] <= 4):
        return "nchw" if shape[1] <= 4 else "nhwc"
    choices = " or ".join(f'layout="{each}"' for each in LAYOUTS if len(each) == len(shape))
    raise ValueError(f"an array of {shape} is ambiguous: give {choices}" if choices else f"an array of {shape} is not an image")


def with_size(shape: tuple[int, ...], layout: str, height: int, width: int) -> tuple[int, ...]:
    if min(operator.index(height), operator.index(width)) < 1:
        raise ValueError(f"the height and the width must be positive, and not {height} and {width}")
    return tuple(height if axis == "h" else width if axis == "w" else count for axis, count in zip(layout, shape, strict=True))


def as_batch(array: Array, layout: str) -> Array:
    """The same memory, with the axes n, h, w and c."""
    if "c" not in layout:
        array = array[..., np.newaxis]
    if "n" not in layout:
        array = array[np.newaxis]
    return array.transpose(0, 2, 3, 1) if "ch" in layout else array


def working_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The library's signed integers end at -32767, so those go as floats too."""
    if dtype in NATIVE:
        return dtype
    if dtype.kind not in "biuf":
        raise ValueError(f"an image must hold real numbers, and not {dtype}")
    return dtype.newbyteorder("=") if dtype.newbyteorder("=") in NATIVE else FLOAT32


def _code_of_one(dtype: np.dtype[Any]) -> int:
    return int(np.iinfo(dtype).max) if dtype.kind == "i" and dtype.itemsize <= 2 else 1


def is_viewable(batch: Array) -> bool:
    """Whether the library can use it where it lies. No two of its samples may share memory."""
    if batch.dtype not in NATIVE or batch.flags.c_contiguous:
        return batch.dtype in NATIVE
    spanned = batch.itemsize
    for stride, count in sorted((abs(stride), count) for stride, count in zip(batch.strides, batch.shape, strict=True) if count > 1):
        if stride < spanned:
            return False
        spanned += stride * (count - 1)
    return True


def readable(batch: Array) -> Array:
    """The batch itself, or a copy that the library can read."""
    if is_viewable(batch):
        return batch
    if batch.dtype.kind in "iu" and batch.itemsize > 2 and max(int(batch.max()), -int(batch.min())) > 2**24:
        raise ValueError("integers above 2**24 would lose digits, since they are filtered as float32: convert them first")
    try:
        with np.errstate(over="raise"):
            copy = batch.astype(working_type(batch.dtype), order="C")
    except FloatingPointError:
        raise ValueError("its values are too large for float32, in which doubles are filtered") from None
    if _code_of_one(batch.dtype) != 1:
        copy /= _code_of_one(batch.dtype)
    return copy


def store(values: Array, into: Array) -> None:
    """`values` has the working type of `into`, and may be changed."""
    if into.dtype.kind == "b":
        values = values >= 0.5
    elif into.dtype.kind in "iu" and values.dtype.kind == "f":
        limits = np.iinfo(into.dtype)
        values *= _code_of_one(into.dtype)
        # The greatest float32 below 2**31.
        np.clip(np.rint(np.nan_to_num(values, copy=False), out=values), limits.min, min(limits.max, 2147483520), out=values)
    into[...] = values


def format_of(dtype: np.dtype[Any], channels: int, options: Options) -> Format:
    alpha = number_of(("independent", "straight", "premultiplied"), options.alpha or "independent", "alpha")
    transfer = number_of(("linear", "srgb", "gamma22", "bt709", "pq", "hlg"), options.transfer or "linear", "transfer")
    if channels > 4:
        return Format(NATIVE[working_type(dtype)], ORDER_MANY, transfer, alpha, channels)
    return Format(NATIVE[working_type(dtype)], ORDER_GRAY_WITH_ALPHA if channels == 2 and alpha else channels - 1, transfer, alpha)


def view_of(batch: Array, layout: Format, depth: int = 1) -> tuple[View, int]:
    """Of its first `depth` images, with the stride between channels."""
    _, height, width, channels = batch.shape
    slices, rows, pixels, planes = batch.strides
    # NumPy's stride means nothing along an axis of one.
    view = View(batch.ctypes.data, width, height, depth, layout, pixels * (width > 1), rows * (height > 1), slices * (depth > 1))
    return view, planes if channels > 1 and planes != batch.itemsize else 0


def spec_of(name: str | None, dtype: np.dtype[Any], for_integers: str) -> bytes | None:
    """Integers that go as floats keep the default filter of integers."""
    if name is None:
        return for_integers.encode() if dtype.kind != "f" and working_type(dtype) == FLOAT32 else None
    if not isinstance(name, str) or "\0" in name:
        raise TypeError(f"the filter must be a spec such as 'lanczos', and not {name!r}")
    return name.encode()
