"""Resizes images, and makes mipmaps and compressed blocks.

    small = phaseblit.resize(array, 384, 512, "lanczos")      # height, width, filter
"""

from ._c import Error
from ._functions import compress, mipmaps, resize
from ._options import Options
from ._own_library import Phaseblit
from ._plan import Plan

__all__ = ["Error", "Options", "Phaseblit", "Plan", "compress", "mipmaps", "resize"]
