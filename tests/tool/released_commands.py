"""Command lines that were written against a release still work."""

import os
import unittest
from pathlib import Path

from harness import ToolTest, noise, save

COMPATIBILITY = Path(__file__).resolve().parents[1] / "compatibility"


class ReleasedCommands(ToolTest):
    def test_each_succeeds_and_writes_something(self):
        lines = [line for path in COMPATIBILITY.glob("commands_*.txt") for line in path.read_text().splitlines() if line[0] != "#"]
        self.assertGreater(len(lines), 20)
        for number, line in enumerate(lines):
            os.mkdir(str(number))
            os.chdir(str(number))
            for name, side in (("a.png", 32), ("b.png", 32), ("half.png", 16)):
                save(name, noise(side, side, 4))
            Path("sky.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16 +X 32\n" + bytes([128, 64, 32, 130]) * 512)
            with self.subTest(line):
                # A warning is no failure.
                printed = self.tool(*line.split(), says=[""]).stdout
                self.assertTrue(printed or len(os.listdir()) > 4)
            os.chdir("..")


unittest.main(warnings="ignore")
