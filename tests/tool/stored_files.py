"""Files that each release wrote still open as they did."""

import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, pixels_of, read_png

STORED = Path(__file__).resolve().parents[1] / "compatibility" / "stored"
UNSTATED = {"rgb565.dds", "rgb10a2.dds", "rgba16.dds"}

QUARTERS = np.array([[(200, 60, 40), (40, 180, 70)], [(50, 70, 210), (220, 200, 90)]])


class StoredFiles(ToolTest):
    def test_each_opens_as_the_png_beside_it(self):
        paths = [path for path in sorted(STORED.iterdir()) if path.suffix not in (".png", ".md")]
        self.assertGreater(len(paths), 15)
        for path in paths:
            with self.subTest(path.name):
                flags = []
                if path.name in UNSTATED:
                    self.tool("resize", path, "out.png", says=["unstated", "--input-curve linear"])
                    flags = ["--input-curve", "linear"]
                self.tool("resize", path, "out.png", *flags)
                (ours, our_most), (theirs, their_most) = read_png("out.png"), read_png(f"{path}.png")
                self.assertEqual(our_most, their_most)
                # Two JPEG decoders differ a little, and a result may move by a step within the contract.
                self.assert_near(ours, theirs, 3 if path.suffix == ".jpg" else int(our_most > 255 or "premultiplied" in path.name))

    def test_every_level_and_layer_has_its_quarters(self):
        paths = sorted(STORED.with_name("stored_quarters").glob("*/*"))
        self.assertGreater(len(paths), 25)
        for number, path in enumerate(paths):
            with self.subTest(path):
                is_texture = path.suffix in (".dds", ".ktx2")
                self.tool(*(["mip", "--from-levels", "--levels", "2"] if is_texture else ["resize"]), path, f"{number}/out.png", says=[""])
                pictures = [pixels_of(each) for each in sorted(Path(str(number)).iterdir())]
                sides = [16, 16, 8, 8] if "array" in path.name else [16, 8] if is_texture else [16]
                self.assertEqual([len(each) for each in pictures], sides)
                for each in pictures:
                    expected = QUARTERS.repeat(len(each) // 2, 0).repeat(len(each) // 2, 1)
                    self.assert_near(each[..., :3] / (257 if each.max() > 255 else 1), expected, 2)


unittest.main(warnings="ignore")
