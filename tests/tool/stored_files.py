"""Files that release 1.0.0 wrote still open as they did."""

import unittest
from pathlib import Path

from harness import ToolTest, read_png

STORED = Path(__file__).resolve().parents[1] / "compatibility" / "stored"
UNSTATED = {"rgb565.dds", "rgb10a2.dds", "rgba16.dds"}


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


unittest.main(warnings="ignore")
