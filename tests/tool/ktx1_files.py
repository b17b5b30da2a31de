"""KTX 1 files, made here from the specification."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, noise, pixels_of, write_dds

COLOURS = noise(3, 5, 4)
BYTES, SHORTS = 0x1401, 0x1403


def write(pixels, layout, kind, internal, order="<", alignment=4, orientation=None, size=(5, 3)):
    rows = [row.astype(row.dtype.newbyteorder(order)).tobytes() for row in pixels]
    data = b"".join(row + bytes(-len(row) % alignment) for row in rows)
    keys = struct.pack(f"{order}I", 23) + f"KTXorientation\0{orientation}\0\0".encode() if orientation else b""
    head = struct.pack(f"{order}13I", 0x04030201, kind, pixels.itemsize, layout, internal, layout, *size, 0, 0, 1, 0, len(keys))
    Path("in.ktx").write_bytes(b"\xabKTX 11\xbb\r\n\x1a\n" + head + keys + struct.pack(f"{order}I", len(data)) + data)


class Ktx1(ToolTest):
    def test_layouts_of_bytes(self):
        for layout, count, channels in ((0x1908, 4, [0, 1, 2, 3]), (0x80E1, 4, [2, 1, 0, 3]), (0x1907, 3, [0, 1, 2]), (0x80E0, 3, [2, 1, 0]),
                                        (0x1909, 1, [0, 0, 0]), (0x190A, 2, [0, 0, 0, 1]), (0x1903, 1, [0, 0, 0])):
            for alignment in (4, 1):
                write(COLOURS[..., :count], layout, BYTES, layout, alignment=alignment)
                self.check_read("in.ktx", COLOURS[..., channels])
        write(COLOURS[..., :1], 0x1906, BYTES, 0x803C)
        self.check_read("in.ktx", COLOURS[..., [0] * 4] * [0, 0, 0, 1])
        write(COLOURS, 0, 0, 0x8C43)  # With only its internal format.
        self.check_read("in.ktx", COLOURS)

    def test_wide_samples_in_either_order_of_bytes(self):
        words = noise(3, 5, 3, 65535)
        packed = words[..., :1]
        for order in "<>":
            for pixels, layout, kind, expected in (
                    (words, 0x1907, SHORTS, words / 257), ((COLOURS / 255).astype("f4"), 0x1908, 0x1406, COLOURS),
                    (packed, 0x1907, 0x8363, (packed >> [11, 5, 0] & [31, 63, 31]) / [31, 63, 31] * 255),
                    (packed, 0x1908, 0x8033, (packed >> [12, 8, 4, 0] & 15) * 17), (packed, 0x80E1, 0x8365, (packed >> [8, 4, 0, 12] & 15) * 17),
                    (COLOURS.view("<u4"), 0x1908, 0x8035, COLOURS[..., ::-1])):
                write(pixels, layout, kind, layout, order, orientation="S=r,T=u")
                self.check_read("in.ktx", expected[::-1], 0.55, "--data")

    def test_blocks_are_those_of_a_dds_file(self):
        for internal, dxgi, size in ((0x83F1, 71, 16), (0x8C4F, 78, 32), (0x8DBB, 80, 16), (0x8DBE, 84, 32), (0x8E8C, 98, 32)):
            blocks = noise(1, size, 1)
            write(blocks, 0, 0, internal)
            write_dds("twin.dds", 5, 3, blocks.tobytes(), dxgi)
            self.tool("resize in.ktx a.png")
            self.tool("resize twin.dds b.png")
            self.assert_near(pixels_of("a.png"), pixels_of("b.png"))

    def test_refusals(self):
        write(COLOURS, 0, 0, 0x8C02)
        self.tool("resize in.ktx out.png", code=1, says=["unsupported", "0x8C02"])
        write(COLOURS, 0x1908, BYTES, 0x8058, size=(60000, 60000))
        self.tool("resize in.ktx out.png", code=1, says=["--max-pixels"])
        write(COLOURS, 0x1908, BYTES, 0x8058)
        Path("in.ktx").write_bytes(Path("in.ktx").read_bytes()[:-1])
        self.tool("resize in.ktx out.png", code=1, says=["truncated"])


unittest.main(warnings="ignore")
