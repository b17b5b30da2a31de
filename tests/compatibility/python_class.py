"""Written against 1.1, and never to be edited: the Python of c.md. Its argument is the shared library."""

import sys

import numpy as np

from phaseblit import Phaseblit

pixels = np.full((600, 1000, 4), 99, np.uint8)
library = Phaseblit(sys.argv[1])
small = library.resize(pixels[::-1, 100:900], 384, 512, "lanczos", transfer="srgb", alpha="straight")
levels = library.mipmaps(small)
assert small.shape == (384, 512, 4) and len(levels) == 10 and (levels[-1] == 99).all()
assert len(library.compress(levels[5], "bc7")) == 3 * 4 * 16
