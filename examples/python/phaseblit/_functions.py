"""Resizing, mipmaps and compression, each in one call."""

import ctypes as c
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike

from ._arrays import Array, as_batch, format_of, layout_of, readable, spec_of, store, view_of, with_size
from ._c import SLICES_ARRAY, CompressOptions, Format, MipOptions, View, floats_of, library_at, number_of
from ._images import array_of, taken
from ._options import Alpha, Layout, Options, Transfer, in_c, swizzle_of, threads_of
from ._plan import plan_for

Blocks = Literal["bc1", "bc3", "bc4", "bc5", "bc6h", "bc7"]
# The sample and the order of each.
BLOCKS = {"bc1": (12, 3), "bc3": (14, 3), "bc4": (15, 0), "bc5": (17, 1), "bc6h": (19, 2), "bc7": (21, 3)}


def resize(image: Any, height: int, width: int, filter: str | None = None, *, out: Any = None, dtype: DTypeLike = None,
           **options: Any) -> Any:
    """Resizes a NumPy array, a Pillow image or a DLPack tensor on the CPU.

    `filter` is a spec such as "lanczos", "area" or "mitchell(b=0, c=0.75)". By default floats get "ringless(lanczos)", and
    integers Catmull-Rom. The other keywords are the fields of `Options`.

    A Pillow image gives a Pillow image. Anything else gives an array with the same layout, of `dtype` if there is one.
    With `out`, it fills that array and returns it. Between types, 255 becomes 65535 or 1.0.
    """
    if isinstance(image, np.ma.MaskedArray) and out is None and dtype is None:
        return _resize_masked(image, height, width, filter, options)
    source, known, as_given = taken(image, Options(**options))
    made = plan_for(source, height, width, filter, dtype if out is None else array_of(out).dtype, known)(source, out)
    if out is not None:
        return out
    return as_given(made) if dtype is None else made


def _resize_masked(image: Any, height: int, width: int, name: str | None, options: dict[str, Any]) -> Any:
    """Each output is a mean of the values that are not masked. It is masked if they weigh less than a half."""
    masks: Any = np.ma
    # The division needs a filter that is linear.
    sums, weights = (resize(each.astype(np.float32), height, width, name or "smooth_area", **options)
                     for each in (image.filled(0), ~masks.getmaskarray(image)))
    means = sums / np.maximum(weights, 0.5)
    if image.dtype.kind != "f":
        limits = (0, 1) if image.dtype.kind == "b" else (np.iinfo(image.dtype).min, np.iinfo(image.dtype).max)
        means = np.clip(np.rint(means), *limits)
    return masks.MaskedArray(means.astype(image.dtype), weights < 0.5, fill_value=image.fill_value)


def mipmaps(image: Any, filter: str | None = None, *, levels: int = 0, alpha_coverage: float | None = None, normal_map: bool = False,
            from_base: bool = False, **options: Any) -> list[Any]:
    """The mip chain of an image, or of each in a batch, from a copy of it down to one pixel or to so many `levels`.

    Each level keeps the share of texels whose alpha is above `alpha_coverage`. A `normal_map` is filtered as unit vectors.
    With `from_base`, each level is filtered from the image, and not from the level above. The rest is as for `resize`.
    """
    if levels < 0:
        raise ValueError("levels must be positive, or 0 for all")
    as_data = {"transfer": "linear", "alpha": "independent"} if normal_map else {}
    source, known, as_given = taken(image, Options(**as_data | options))  # type: ignore[arg-type]
    made = in_c(known, MipOptions)
    made.max_levels, made.normal_map, made.from_base = levels, bool(normal_map), bool(from_base)
    made.alpha_coverage = None if alpha_coverage is None else floats_of(alpha_coverage)
    return [as_given(level) for level in chain_of(source, filter, known, made)]


def chain_of(source: Array, name: str | None, options: Options, made: MipOptions, path: str | None = None) -> list[Array]:
    library, layout, chain = library_at(path), layout_of(source.shape, options.layout), c.c_void_p()
    read = readable(as_batch(source, layout))
    view, made.source_channel_stride = view_of(read, format_of(source.dtype, read.shape[3], options), len(read))
    made.slices = SLICES_ARRAY
    library.call("phaseblit_make_mipmaps", c.byref(view), spec_of(name, source.dtype, "defringed(kaiser)"), c.byref(made), c.byref(chain))
    try:
        levels = []
        for index in range(library.functions.phaseblit_chain_size(chain)):
            level = library.functions.phaseblit_chain_level(chain, c.c_size_t(index)).contents
            levels.append(np.empty(with_size(source.shape, layout, level.height, level.width), source.dtype.newbyteorder("=")))
            batch = as_batch(levels[-1], layout)
            packed = (c.c_byte * (batch.size * read.itemsize)).from_address(level.data)
            store(np.frombuffer(memoryview(packed), read.dtype).reshape(batch.shape), batch)
        return levels
    finally:
        library.functions.phaseblit_chain_free(chain)


def compress(image: Any, blocks: Blocks, *, effort: Literal["fast", "normal", "best"] = "normal", alpha_coverage: float | None = None,
             layout: Layout | None = None, transfer: Transfer | None = None, alpha: Alpha | None = None, threads: int = 1) -> bytes:
    """Encodes an image, or each in a batch, as rows of blocks of 4 by 4 pixels.

    BC4 and BC5 take the codes of the first one or two channels. No texel crosses the alpha test at `alpha_coverage`.
    The other keywords are as in `Options`.
    """
    transfer = transfer or ("linear" if blocks in ("bc4", "bc5") else None)
    source, known, _ = taken(image, Options(layout=layout, transfer=transfer, alpha=alpha))
    made = CompressOptions(c.sizeof(CompressOptions), threads=threads_of(threads),
                           effort=number_of(("normal", "fast", "best"), effort, "effort"),
                           alpha_coverage=None if alpha_coverage is None else floats_of(alpha_coverage))
    return blocks_of(source, blocks, known, made)


def blocks_of(source: Array, blocks: str, options: Options, made: CompressOptions, path: str | None = None) -> bytes:
    number_of(tuple(BLOCKS), blocks, "blocks")
    library, read = library_at(path), readable(as_batch(source, layout_of(source.shape, options.layout)))
    view, made.source_channel_stride = view_of(read, format_of(source.dtype, read.shape[3], options), len(read))
    sample, order = BLOCKS[blocks]
    if read.shape[3] == 1 and order >= 2:
        made.swizzle = swizzle_of("rrra")
    layout = Format(sample, order, 0 if blocks == "bc6h" else view.format.transfer, view.format.alpha)
    encoded = View(None, view.width, view.height, len(read), layout)
    memory = c.create_string_buffer(library.functions.phaseblit_packed_size(c.byref(encoded)))
    encoded.data = c.addressof(memory)
    library.call("phaseblit_compress", c.byref(view), c.byref(encoded), c.byref(made))
    return memory.raw
