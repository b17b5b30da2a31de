"""Resizes an image that is larger than a worker's memory. Each task makes a band of the result from only the rows that it needs.

As a program: resize_with_dask.py INPUT.npy OUTPUT.npy HEIGHT WIDTH
"""

import sys
from typing import Any

import dask.array
import numpy as np
from dask.delayed import delayed

import phaseblit

da: Any = dask.array  # Its functions have no types.


def resize_lazily(image: Any, height: int, width: int, filter: str | None = None, band_bytes: int = 16 << 20, **options: Any) -> Any:
    """`image` is a Dask array of (height, width) or (height, width, channels), best in chunks of whole rows."""
    plan = phaseblit.Plan(image.shape, image.dtype, height, width, filter, **options)
    rows = max(1, band_bytes * height // max(image.nbytes, int(np.prod(plan.out_shape)) * plan.out_dtype.itemsize))
    bands = []
    for start in range(0, height, rows):
        stop = min(start + rows, height)
        needed = plan.source_rows(start, stop)
        band = delayed(plan.band)(image[needed.start:needed.stop], start, stop)
        bands.append(da.from_delayed(band, (stop - start, *plan.out_shape[1:]), plan.out_dtype))
    return da.concatenate(bands)


def read_rows(path: str, start: int, stop: int) -> Any:
    return np.array(np.load(path, mmap_mode="r")[start:stop])


def open_lazily(path: str, chunk_bytes: int = 4 << 20) -> Any:
    """Each worker reads its own chunks of a .npy file."""
    whole = np.load(path, mmap_mode="r")
    step = max(1, chunk_bytes // whole[0].nbytes)
    return da.concatenate([
        da.from_delayed(delayed(read_rows)(path, start, start + step), whole[start:start + step].shape, whole.dtype)
        for start in range(0, len(whole), step)])


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit("usage: resize_with_dask.py INPUT.npy OUTPUT.npy HEIGHT WIDTH")
    np.save(sys.argv[2], resize_lazily(open_lazily(sys.argv[1]), int(sys.argv[3]), int(sys.argv[4])).compute())
