"""The metadata of KTX2 files, made here from the specification."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, to_codes
from PIL import Image

COLOURS = noise(4, 6, 4)


def write(pixels, vk_format=43, size=(6, 4, 0), primaries=1, transfer=2, **keys):
    entries = [f"KTX{key}\0{value}\0".encode() for key, value in keys.items()]
    text = b"".join(struct.pack("<I", len(entry)) + entry + bytes(-len(entry) % 4) for entry in entries)
    descriptor = struct.pack("<IIHH4B12x", 28, 0, 2, 24, 1, primaries, transfer, 0)
    head = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack("<13I16x", vk_format, 1, *size, 0, 1, 1, 0, 104, 28, 132, len(text))
    Path("in.ktx2").write_bytes(head + struct.pack("<3Q", 132 + len(text), pixels.nbytes, pixels.nbytes) + descriptor + text + pixels.tobytes())


def header_word(path, at):
    return struct.unpack_from("<I", Path(path).read_bytes(), at)[0]


class Metadata(ToolTest):
    def test_orientation_and_swizzle(self):
        for orientation, (down, across) in {"rd": (1, 1), "ru": (-1, 1), "ld": (1, -1), "S=l,T=u": (-1, -1)}.items():
            for swizzle, channels in {"rgba": [0, 1, 2, 3], "bgr1": [2, 1, 0], "aaag": [3, 3, 3, 1]}.items():
                write(COLOURS, orientation=orientation, swizzle=swizzle)
                self.check_read("in.ktx2", COLOURS[::down, ::across, channels])
        write(COLOURS, swizzle="rgbx")
        self.tool("resize in.ktx2 out.png", code=1, says=["KTXswizzle"])

    def test_they_are_applied_once_down_a_chain(self):
        write(COLOURS[..., :2], 22, orientation="ru", swizzle="rrrg")
        self.tool("mip in.ktx2 out.ktx2")
        self.check_read("out.ktx2", COLOURS[::-1, :, [0, 0, 0, 1]])
        write(COLOURS, size=(6, 1, 4), orientation="rdo")
        self.tool("mip in.ktx2 out.ktx2")
        self.assert_near(ktx2_levels("out.ktx2", "u1")[0], COLOURS[::-1].reshape(-1, 4))

    def test_a_channel_that_the_format_lacks(self):
        write(COLOURS[..., :1], 15, swizzle="garr")
        self.check_read("in.ktx2", COLOURS[..., [0] * 4] * [0, 0, 1, 1] + [0, 255, 0, 0])

    def test_primaries_are_kept_or_their_loss_is_told(self):
        for primaries in (0, 4, 10):
            write(COLOURS, primaries=primaries)
            self.tool("mip in.ktx2 out.ktx2")
            self.assertEqual(Path("out.ktx2").read_bytes()[header_word("out.ktx2", 48) + 13], primaries)
        self.tool("resize in.ktx2 out.png")
        self.assert_near(Image.open("out.png").info["chromaticity"], [0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06], 1e-5)
        self.tool("resize out.png again.ktx2")
        self.assertIn("primaries: Display P3", self.tool("info again.ktx2").stdout)
        self.tool("resize in.ktx2 out.dds", says=["primaries"])

    def test_curves(self):
        write(COLOURS[..., :3], 23, transfer=1)
        self.check_read("in.ktx2", to_codes(COLOURS[..., :3] / 255), 0.55)
        write(COLOURS[..., :3], 23, transfer=0)
        self.check_read("in.ktx2", COLOURS[..., :3], says=["unstated"])
        write(COLOURS[..., :3], 23, transfer=10)
        self.check_read("in.ktx2", COLOURS[..., :3], says=["neither sRGB nor linear"])

    def test_a_1d_texture_stays_1d(self):
        write(COLOURS, size=(24, 0, 0))
        for words, width, height in (("mip", 24, 0), ("resize --size 200%", 48, 0), ("resize --size 8x2", 8, 2)):
            self.tool(f"{words} in.ktx2 out.ktx2")
            self.assertEqual((header_word("out.ktx2", 20), header_word("out.ktx2", 24)), (width, height))
        self.tool("mip in.ktx2 out.dds")
        self.assertEqual(header_word("out.dds", 132), 2)
        self.tool("mip out.dds out.ktx2")
        self.assertEqual(header_word("out.ktx2", 24), 0)

    def test_an_unknown_format_is_named(self):
        write(COLOURS, 1000156000)
        self.tool("resize in.ktx2 out.png", code=1, says=["1000156000"])


unittest.main(warnings="ignore")
