"""ASTC, beside Arm's own command."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, pixels_of, psnr, smooth, write_floats
from PIL import Image


class Astc(ToolTest):
    def test_astcenc_decodes_what_we_write(self):
        source = smooth().crop((0, 0, 45, 31))
        source.save("in.png")
        for side, number in ((4, 157), (6, 165), (8, 171)):
            for flags, profile in (("--data", "-dl"), ("", "-ds")):
                self.tool(f"mip in.png out.ktx2 --format astc{side}x{side} {flags}")
                self.assertEqual(struct.unpack_from("<I", Path("out.ktx2").read_bytes(), 12), (number + (not flags),))
                header = bytes([0x13, 0xAB, 0xA1, 0x5C, side, side, 1, 45, 0, 0, 31, 0, 0, 1, 0, 0])
                Path("level.astc").write_bytes(header + ktx2_levels("out.ktx2", "u1")[0].astype(np.uint8).tobytes())
                self.other("astcenc", profile, "level.astc", "theirs.png")
                self.check_read("out.ktx2", Image.open("theirs.png").convert("RGBA"), 0, flags)
                self.assertGreater(psnr(pixels_of("out.png")[..., :3], source), 26)

    def test_we_decode_what_astcenc_writes(self):
        smooth().save("in.png")
        self.other("astcenc", "-cs", "in.png", "theirs.ktx", "10x6", "-fast")
        self.other("astcenc", "-ds", "theirs.ktx", "theirs.png")
        self.check_read("theirs.ktx", Image.open("theirs.png").convert("RGBA"))
        for light in (np.full((8, 8, 3), 40.0), np.linspace(20, 30, 192).reshape(8, 8, 3)):
            write_floats("in.dds", light)
            self.tool("resize in.dds in.hdr")
            self.other("astcenc", "-ch", "in.hdr", "theirs.ktx", "4x4", "-fast")
            self.tool("resize theirs.ktx out.ktx2 --format rgb32f")
            self.assert_near(ktx2_levels("out.ktx2", "<f4", 3)[0], light.reshape(-1, 3), 1)


unittest.main(warnings="ignore")
