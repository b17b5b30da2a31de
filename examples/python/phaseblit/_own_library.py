"""The package's work, by a shared library that the caller has built."""

import ctypes as c
from typing import Any

from ._arrays import Array
from ._c import CompressOptions, MipOptions, library_at
from ._functions import blocks_of, chain_of
from ._options import Options, in_c
from ._plan import plan_for


def _options_for(source: Array, keywords: dict[str, Any]) -> Options:
    """Here channels are last, however many they are, unless the array looks like planes."""
    has_channels_last = source.ndim == 3 and not source.shape[0] <= 4 < min(source.shape[1:])
    return Options(**({"layout": "hwc"} if has_channels_last else {}) | keywords)  # type: ignore[arg-type]


class Phaseblit:
    """`library` is the path of a shared library. Each method takes NumPy arrays, and the fields of `Options` as keywords."""

    def __init__(self, library: str) -> None:
        self._path = str(library)
        library_at(self._path)

    def blit(self, source: Array, destination: Array, spec: str | None = None, **options: Any) -> None:
        """Fills `destination`, which may have another size and type."""
        known = _options_for(source, options)
        down = (known.layout or "hw").index("h")
        height, width = destination.shape[down:down + 2]
        plan_for(source, height, width, spec, destination.dtype, known, self._path)(source, destination)

    def resize(self, source: Array, height: int, width: int, spec: str | None = None, **options: Any) -> Array:
        return plan_for(source, height, width, spec, None, _options_for(source, options), self._path)(source)

    def mipmaps(self, source: Array, spec: str | None = None, **options: Any) -> list[Array]:
        known = _options_for(source, options)
        return chain_of(source, spec, known, in_c(known, MipOptions), self._path)

    def compress(self, source: Array, blocks: str, **options: Any) -> bytes:
        return blocks_of(source, blocks, _options_for(source, options), CompressOptions(c.sizeof(CompressOptions)), self._path)
