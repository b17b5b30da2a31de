"""The metadata and formats of KTX2 files, made here from the specification."""

import struct
import unittest
import zlib
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, to_codes
from PIL import Image

COLOURS = noise(4, 6, 4)


def write(pixels, vk_format=43, size=(6, 4, 0), primaries=1, transfer=2, scheme=0, stored=None, **keys):
    samples = keys.pop("samples", b"")  # Only YCbCr needs them.
    stored = pixels.tobytes() if stored is None else stored
    entries = [f"KTX{key}\0{value}\0".encode() for key, value in keys.items()]
    text = b"".join(struct.pack("<I", len(entry)) + entry + bytes(-len(entry) % 4) for entry in entries)
    descriptor = struct.pack("<IIHH4B12x", 28 + len(samples), 0, 2, 24 + len(samples), 2 if samples else 1, primaries, transfer, 0)
    descriptor += samples
    end = 104 + len(descriptor)
    head = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack("<13I16x", vk_format, 1, *size, 0, 1, 1, scheme, 104, len(descriptor), end, len(text))
    Path("in.ktx2").write_bytes(head + struct.pack("<3Q", end + len(text), len(stored), pixels.nbytes) + descriptor + text + stored)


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
        write(COLOURS[..., :3], 23, transfer=5)
        self.check_read("in.ktx2", COLOURS[..., :3], says=["not one that phaseblit has"])
        write(COLOURS[..., :3], 23, transfer=4)
        self.tool("resize in.ktx2 out.tga")
        self.check_read("out.tga", to_codes((COLOURS[..., :3] / 255) ** 2.2), 0.55)

    def test_a_1d_texture_stays_1d(self):
        write(COLOURS, size=(24, 0, 0))
        for words, width, height in (("mip", 24, 0), ("resize --size 200%", 48, 0), ("resize --size 8x2", 8, 2)):
            self.tool(f"{words} in.ktx2 out.ktx2")
            self.assertEqual((header_word("out.ktx2", 20), header_word("out.ktx2", 24)), (width, height))
        self.tool("mip in.ktx2 out.dds")
        self.assertEqual(header_word("out.dds", 132), 2)
        self.tool("mip out.dds out.ktx2")
        self.assertEqual(header_word("out.ktx2", 24), 0)


class Formats(ToolTest):
    def values_of(self, channels):
        self.tool("resize in.ktx2 out.ktx2 --format rgba32f --data")
        return ktx2_levels("out.ktx2", "<f4")[0][:, :channels]

    def test_every_uncompressed_core_format_is_read(self):
        sizes = {1: 1, 122: 4, 123: 4, 124: 2, 125: 4, 126: 4, 127: 1, 128: 4, 129: 4, 130: 8} | dict.fromkeys(range(2, 9), 2) | dict.fromkeys(range(58, 70), 4)
        for first, kinds, rows in ((9, 7, [1, 2, 3, 3, 4, 4, 4]), (70, 7, [2, 4, 6, 8]), (98, 3, [4, 8, 12, 16, 8, 16, 24, 32])):
            sizes |= {first + kinds * row + kind: size for row, size in enumerate(rows) for kind in range(kinds)}
        self.assertEqual(sorted(sizes), list(range(1, 131)))
        for number, size in sizes.items():
            write(np.zeros(24 * size, np.uint8), number, transfer=1)
            self.assert_near(self.values_of(3), 0)

    def test_their_values(self):
        for number, stored, expected in (
                (1, np.uint8([0x3C]), [3 / 15, 12 / 15]), (20, np.uint8([3, 200]), [3 / 255, 200 / 255]), (35, np.int8([1, 2, -127]), [-1, 2 / 127, 1 / 127]),
                (59, np.uint32([513 | 511 << 20 | 1 << 30]), [1, 0, -1, 1]), (68, np.uint32([5 | 1023 << 10]), [5 / 1023, 1, 0, 0]),
                (74, np.uint16([258]), [258 / 65535]), (101, np.uint32([7, 4000000000]), [7, 4e9]), (105, np.int32([-7, 0, 9]), [-7, 0, 9]),
                (114, np.int64([-2**40, 3]), [-2**40, 3]), (118, np.float64([0.1, -2, 1e6]), [0.1, -2, 1e6]), (125, np.uint32([0xAB400000]), [0.25]),
                (128, np.uint16([32768, 77]), [0.5]), (129, np.uint32([0x400000AB]), [0.25]), (130, np.float32([0.75, 1]), [0.75]),
                (1000156008, np.uint16([0xFFC0, 0x40]), [1, 1 / 1023]), (1000156017, np.uint16([0xFFF0]), [1]),
                (1000470000, np.uint16([0x801F]), [1, 0, 0, 1]), (1000470001, np.uint8([51]), [0, 0, 0, 0.2])):
            pixels = np.tile(stored, 24)
            for how in ({}, {"scheme": 3, "stored": zlib.compress(pixels.tobytes())}):
                write(pixels, number, transfer=1, **how)
                self.assert_near(self.values_of(len(expected)), expected, 2e-5)

    def test_integers_are_data(self):
        write(COLOURS, 41, transfer=1)
        self.check_read("in.ktx2", COLOURS)

    def test_supercompression(self):
        Path("level").write_bytes(COLOURS.tobytes())
        for scheme, stored in ((2, self.other("zstd", "-cq", "level")), (3, zlib.compress(COLOURS.tobytes()))):
            write(COLOURS, scheme=scheme, stored=stored)
            self.check_read("in.ktx2", COLOURS)
            write(COLOURS, scheme=scheme, stored=stored[:-5])
            self.tool("resize in.ktx2 out.png", code=1, says=["damaged"])
            self.tool("resize in.ktx2 out.png --max-pixels 23", code=1, says=["6x4", "--max-pixels"])
            write(COLOURS[:3], size=(6, 3, 0), scheme=scheme, stored=stored)  # It inflates to more than it says.
            self.tool("resize in.ktx2 out.png", code=1, says=["damaged"])
        for scheme in (0, 1, 2):
            write(COLOURS, 0, scheme=scheme)
            self.tool("resize in.ktx2 out.png", code=1, says=["Basis Universal"])

    def test_ycbcr_by_its_descriptor(self):
        # Red, by the matrix of the primaries and the code of black.
        for primaries, black, (y, cb, cr) in ((1, 16, (63, 102, 240)), (3, 16, (81, 90, 240)), (3, 0, (76, 85, 255))):
            luma, chroma = struct.pack("<4xIII", 64, black, 235), struct.pack("<4xIII", 64, 16, 240)
            for number, pair, samples in ((1000156000, [y, cb, y, cr], luma + chroma), (1000156001, [cb, y, cr, y], chroma + luma)):
                write(np.array(pair * 12, "u1"), number, (5, 4, 0), primaries, samples=samples * 2)
                self.tool("resize in.ktx2 out.ktx2")
                self.assert_near(ktx2_levels("out.ktx2", "u1", 4)[0][:, :3], [[255, 0, 0]] * 20, 1)

    def test_an_unknown_format_is_named(self):
        write(COLOURS, 1000156000)
        self.tool("resize in.ktx2 out.png", code=1, says=["1000156000"])


unittest.main(warnings="ignore")
