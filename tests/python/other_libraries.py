"""Checks each row of the tables for Pillow and OpenCV in getting-started.md against those libraries."""

import re
import unittest
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

import phaseblit
from phaseblit._arrays import Array

ROOT = Path(__file__).resolve().parents[2]
FLOATS = np.random.default_rng(1).random((61, 83), np.float32)
BYTES = np.asarray(Image.fromarray((40 + 175 * FLOATS[:20, :28]).astype(np.uint8)).resize((83, 61), Image.Resampling.BICUBIC))


class OtherLibraries(unittest.TestCase):
    def check_table(self, prefix: str, count: int, resize: Callable[[Array, tuple[int, int], str], Array]) -> None:
        page = (ROOT / "docs" / "getting-started.md").read_text()
        rows = re.findall(rf"^\| `{prefix}(\w+)` \| `(.+)` \| `(\w+)` \| (\S+) \| (\d+) \|$", page, re.MULTILINE)
        self.assertEqual(len(rows), count)
        for name, spec, edge, of_floats, of_bytes in rows:
            for source, limit in (FLOATS, of_floats), (BYTES, of_bytes):
                # These sizes have no ties.
                for height, width in (25, 31), (9, 13), (47, 65), (97, 125), (183, 249):
                    with self.subTest(name=name, dtype=source.dtype, height=height):
                        ours = phaseblit.resize(source, height, width, spec, edge=edge)
                        self.assertLessEqual(np.abs(ours.astype(float) - resize(source, (width, height), name)).max(), float(limit))

    def test_pillow(self) -> None:
        self.check_table("Resampling.", 6,
                         lambda source, size, name: np.asarray(Image.fromarray(source).resize(size, Image.Resampling[name])))

    def test_opencv(self) -> None:
        self.check_table("INTER_", 5,
                         lambda source, size, name: np.asarray(cv2.resize(source, size, interpolation=getattr(cv2, "INTER_" + name))))


if __name__ == "__main__":
    unittest.main()
