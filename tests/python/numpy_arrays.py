"""Calls a shared library through the class Phaseblit, on arrays of every layout."""

import io
import itertools
import struct
import unittest
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

import phaseblit
from phaseblit import Error, Phaseblit
from phaseblit._arrays import Array, is_viewable

library = Phaseblit(next(str(path) for path in Path(phaseblit.__file__).parent.glob("_library.*")))
TYPES = [np.dtype(name) for name in ("uint8", "uint16", "float16", "float32", "int8", "int16")]


def noise(shape: tuple[int, ...], dtype: object) -> Array:
    kind = np.dtype(str(dtype))
    values: Array = np.random.default_rng(1).random(shape) * (np.iinfo(kind).max if kind.kind in "iu" else 1)
    return values.astype(kind)


def layouts(values: Array) -> Iterator[tuple[str, bool, Array]]:
    """Arrays that equal `values`: each with its name, and whether it can be used where it lies."""
    height, width, channels = values.shape

    def blank(*shape: int) -> Array:
        return np.zeros(shape, values.dtype)

    unaligned = np.zeros(values.nbytes + 1, np.uint8)[1:].view(values.dtype).reshape(values.shape)
    for name, in_place, array in [
        ("packed", True, blank(height, width, channels)),
        ("cropped", True, blank(height + 3, width + 5, channels)[1:-2, 2:-3]),
        ("stepped", True, blank(2 * height, 3 * width, channels)[::2, ::3]),
        ("flipped", True, blank(height, width, channels)[::-1, ::-1]),
        ("transposed", True, blank(width, height, channels).transpose(1, 0, 2)),
        ("turned", True, np.rot90(blank(width, height, channels))),
        ("some channels", True, blank(height, width, channels + 2)[:, :, 1:-1]),
        ("unaligned", True, unaligned),
        ("planar", True, blank(channels, height, width).transpose(1, 2, 0)),
        ("channels reversed", True, blank(height, width, channels)[:, :, ::-1]),
        ("bytes swapped", values.itemsize == 1, blank(height, width, channels).astype(values.dtype.newbyteorder())),
    ]:
        array[...] = values
        yield name, in_place, array


def box_means(values: Array, down: int, across: int) -> Array:
    height, width = values.shape[:2]
    means: Array = values.astype(np.float64).reshape(height // down, down, width // across, across, -1).mean(axis=(1, 3))
    return means


class NumpyArrays(unittest.TestCase):
    def assert_near(self, actual: Array, exact: Array) -> None:
        tolerance = {"float16": 5e-4, "float32": 1e-6}.get(actual.dtype.name, 0.51)
        np.testing.assert_allclose(actual.astype(np.float64), exact, rtol=0, atol=tolerance)

    def test_every_layout_to_every_other(self) -> None:
        for dtype, channels, (height, width) in itertools.product(TYPES, (1, 2, 3, 4, 6), ((6, 75), (2, 3))):
            values = noise((height, width, channels), dtype)
            exact = box_means(values, 2, 3)
            for source_name, in_place, source in layouts(values):
                self.assertEqual(is_viewable(source), in_place and dtype.kind != "i", source_name)
                for name, _, destination in layouts(np.zeros(exact.shape, dtype)):
                    with self.subTest(dtype=dtype, shape=values.shape, source=source_name, destination=name):
                        library.blit(source, destination, "box")
                        self.assert_near(destination, exact)

    def test_nothing_between_the_pixels_is_written(self) -> None:
        whole = np.full((8, 90, 4), 7, np.uint8)
        library.blit(np.full((5, 5, 3), 200, np.uint8), whole[::-2, 1::3, :3])
        expected = np.full_like(whole, 7)
        expected[::-2, 1::3, :3] = 200
        np.testing.assert_array_equal(whole, expected)

    def test_arrays_whose_pixels_share_memory(self) -> None:
        row = noise((12,), "float32")
        for source in (np.broadcast_to(row, (4, 12)), np.broadcast_to(row[:, None], (12, 6)),
                       np.lib.stride_tricks.sliding_window_view(row, 9)):
            exact = box_means(source, 2, 3)[:, :, 0]
            self.assert_near(library.resize(source, exact.shape[0], exact.shape[1], "box"), exact)

    def test_light_is_linear_and_alpha_weighs(self) -> None:
        source = np.array([[[0, 0, 0, 255], [255, 255, 255, 255], [255, 0, 0, 0], [0, 255, 0, 0]]], np.uint8)
        mean = library.resize(source, 1, 1, "box", transfer="srgb", alpha="straight")
        self.assert_near(mean, np.array([[[187.52] * 3 + [127.5]]]))

    def test_mipmaps(self) -> None:
        values = noise((8, 16, 3), "uint16")
        for name, _, source in layouts(values):
            levels = library.mipmaps(source, "box")
            self.assertEqual(len(levels), 5, name)
            for index, level in enumerate(levels):
                self.assert_near(level, box_means(values, min(2**index, 8), 2**index))

    def test_pillow_decodes_the_blocks(self) -> None:
        ramp = np.linspace(0, 1, 20)[None, :, None] * [200, 100, 50] + np.arange(12)[:, None, None]
        for name, _, source in layouts(ramp.astype(np.uint8)):
            header = struct.pack("<4s7I44x2I4s20xI16x", b"DDS ", 124, 0x1007, 12, 20, 0, 0, 1, 32, 4, b"DXT1", 0x1000)
            decoded = np.asarray(Image.open(io.BytesIO(header + library.compress(source, "bc1"))))
            np.testing.assert_allclose(decoded[:, :, :3], ramp, atol=8, err_msg=name)

    def test_errors_name_their_cause(self) -> None:
        pixels = np.zeros((4, 4), np.uint8)
        with self.assertRaisesRegex(Error, "lancsoz.*lanczos") as caught:
            library.resize(pixels, 2, 2, "lancsoz")
        self.assertEqual(caught.exception.code, 5)
        with self.assertRaisesRegex(Error, "overlap"):
            library.blit(pixels, pixels[:2])
        with self.assertRaisesRegex(ValueError, "complex"):
            library.resize(np.zeros((4, 4), complex), 2, 2)
        with self.assertRaisesRegex(ValueError, "read-only"):
            library.blit(pixels, np.broadcast_to(pixels[0], (2, 4)))


if __name__ == "__main__":
    unittest.main()
