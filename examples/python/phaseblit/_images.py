"""Takes NumPy arrays, Pillow images and DLPack tensors as arrays."""

import dataclasses
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array
from ._options import Options

DLPACK_CPUS = (1, 3)


def array_of(image: Any) -> Array:
    """It shares the memory of an array or a tensor."""
    if not isinstance(image, np.ndarray) and hasattr(image, "__dlpack__"):
        if image.__dlpack_device__()[0] not in DLPACK_CPUS:
            raise ValueError("the tensor is not on the CPU: move it there first")
        image = np.from_dlpack(image)
    if isinstance(image, np.ma.MaskedArray):
        raise TypeError("only resize takes a masked array, and not as its `out`")
    array = np.asarray(image)
    if array.size == 0:
        raise ValueError(f"an array of {array.shape} has no pixels")
    return array


def taken(image: Any, options: Options) -> tuple[Array, Options, Callable[[Array], Any]]:
    """Its pixels, the options with what it says of itself, and a function that makes a result of its kind."""
    pillow: Any = sys.modules.get("PIL.Image")
    if pillow is None or not isinstance(image, pillow.Image):
        return array_of(image), options, lambda made: made
    if image.mode in ("P", "PA") or (image.mode in ("L", "RGB") and "transparency" in image.info):
        has_alpha = image.mode == "PA" or "transparency" in image.info or (image.mode == "P" and image.palette.mode == "RGBA")
        image = image.convert(("L" if image.mode == "L" else "RGB") + "A" * has_alpha)
    mode = image.mode
    if mode in ("HSV", "LAB"):
        raise ValueError(f"the codes of a Pillow image in {mode} wrap round, and cannot be filtered: convert it to RGB")
    options = dataclasses.replace(
        options,
        transfer=options.transfer or ("srgb" if mode in ("L", "LA", "RGB", "RGBA", "RGBX") else "linear"),
        alpha=options.alpha or ("straight" if mode in ("LA", "RGBA") else "independent"))

    pixels = np.asarray(image)

    def as_image(made: Array) -> Any:
        # A mode such as I;16B has its own byte order.
        stored = made.astype(pixels.dtype, copy=False)
        result = pillow.fromarray(made) if mode == "1" else pillow.frombytes(mode, made.shape[1::-1], stored)
        result.info = image.info.copy()
        return result

    return pixels, options, as_image
