"""The variants of BMP and TGA, made here from their specifications."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, noise, to_codes

COLOURS = noise(3, 5, 4)
BGR, BGRA = [2, 1, 0], [2, 1, 0, 3]


def in_fields(masks):
    """Random words, and the values in their fields from 0 to 255."""
    words = np.random.default_rng(1).integers(0, 2**32, (3, 5))
    return words, np.dstack([(words & mask) / mask * 255 for mask in masks if mask])


class Bmp(ToolTest):
    def write(self, length, bits, rows, compression=0, tail=b"", between=b"", count=0, is_top_down=False, offset=None):
        """`tail` follows the first 40 bytes of the header. `rows` are from the top, or else are coded in runs."""
        header = struct.pack("<IiiHHI12xI4x", length, 5, -3 if is_top_down else 3, 1, bits, compression, count) + tail
        header = struct.pack("<I4H", 12, 5, 3, 1, bits) if length == 12 else header.ljust(length, b"\0")[:length]
        if not isinstance(rows, bytes):
            rows = b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in rows[::1 if is_top_down else -1])
        start = 14 + length + len(between) if offset is None else offset
        Path("in.bmp").write_bytes(b"BM" + struct.pack("<8xI", start) + header + between + rows)

    def test_every_header_with_every_plain_depth_and_a_gap(self):
        for length in (12, 16, 40, 52, 56, 64, 108, 124):
            for gap in (b"", b"\x55" * 1100):
                self.write(length, 24, COLOURS[..., BGR], between=gap)
                self.check_read("in.bmp", COLOURS[..., :3])
                for bits in (1, 2, 4, 8):
                    palette = noise(1, 2**bits, 4)[0]
                    indices = COLOURS[..., 0] >> (8 - bits)
                    rows = np.packbits(np.unpackbits(indices[..., None], 2)[..., -bits:].reshape(3, -1), 1)
                    self.write(length, bits, rows, between=palette[:, :3 if length == 12 else 4].tobytes() + gap)
                    self.check_read("in.bmp", palette[indices][..., BGR])

    def test_short_palettes(self):
        palette, indices = noise(1, 3, 4)[0], COLOURS[..., 0] % 3
        for options in ({"count": 3}, {}, {"count": 3, "offset": 0}, {"count": 3, "offset": 54, "is_top_down": True}):
            self.write(40, 8, indices, between=palette.tobytes(), **options)
            self.check_read("in.bmp", palette[indices][..., BGR])
        self.write(40, 8, indices, between=palette.tobytes(), count=2)
        self.check_read("in.bmp", palette[indices][..., BGR] * (indices < 2)[..., None], says=["palette"])

    def test_bit_fields_wherever_they_lie(self):
        for bits, masks in ((16, (0xF800, 0x7E0, 0x1F, 0)), (16, (0xF, 0xF0, 0xF00, 0xF000)), (16, (0xFF00, 0xFE, 1, 0)),
                            (32, (0xFF000000, 0xFF0000, 0xFF00, 0xFF)), (32, (0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000))):
            words, values = in_fields(masks)
            stored = struct.pack("<4I", *masks)
            for length, compression, count in ((40, 3, 3), (40, 6, 4), (52, 3, 3), (56, 3, 4), (108, 3, 4), (124, 3, 4)):
                place = {"between" if length == 40 else "tail": stored[:4 * count]}
                self.write(length, bits, words.astype(f"<u{bits // 8}"), compression, **place)
                self.check_read("in.bmp", values[..., :count], 0.5)
        self.write(56, 16, words.astype("<u2"), 3, struct.pack("<4I", 0x505, 2, 8, 0))
        self.tool("resize in.bmp out.png", code=1, says=["masks"])

    def test_depths_without_masks(self):
        words, values = in_fields((0x7C00, 0x3E0, 0x1F))
        self.write(124, 16, words.astype("<u2"), tail=b"\xff" * 16)
        self.check_read("in.bmp", values, 0.5)
        self.write(40, 32, COLOURS[..., BGRA])
        self.check_read("in.bmp", COLOURS)
        self.write(40, 32, COLOURS[..., BGRA] * np.uint8([1, 1, 1, 0]))
        self.check_read("in.bmp", COLOURS[..., :3])
        self.write(40, 64, np.tile(np.int16([2048, 4096, 8192, 4096]), (3, 5, 1)))
        self.check_read("in.bmp", [*to_codes(np.array([1, 0.5, 0.25])), 127.5], 0.01)

    def test_runs(self):
        palette = noise(1, 4, 4)[0]
        runs = bytes([2, 1, 0, 3, 2, 3, 1, 0, 0, 0, 0, 2, 3, 1, 9, 2])  # It overruns its last row, and has no end.
        self.write(40, 8, runs, 1, between=palette.tobytes())
        self.check_read("in.bmp", palette[[[0, 0, 0, 2, 2], [0] * 5, [1, 1, 2, 3, 1]]][..., BGR])
        self.write(64, 24, (bytes([2, 1, 2, 3, 0, 3, *range(9), 0, 0, 0])) * 3, 4)
        self.check_read("in.bmp", np.array([[[3, 2, 1], [3, 2, 1], [2, 1, 0], [5, 4, 3], [8, 7, 6]]] * 3))
        self.write(124, 0, b"\x89PNG", 5)
        self.tool("resize in.bmp out.png", code=1, says=["number 5", "PNG"])


class Tga(ToolTest):
    def write(self, kind, bits, descriptor, data, colour_map=b"", entry_bits=0, first=0, attributes=None):
        entries = len(colour_map) // ((entry_bits + 7) // 8) if colour_map else 0
        file = struct.pack("<3B2HB4x2H2B", 2, bool(colour_map), kind, first, entries, entry_bits, 5, 3, bits, descriptor) + b"id" + colour_map + bytes(data)
        if attributes is not None:
            file += struct.pack("<H492xB", 495, attributes) + struct.pack("<2I", len(file), 0) + b"TRUEVISION-XFILE.\0"
        Path("in.tga").write_bytes(file)

    def test_each_corner_and_runs_that_cross_rows(self):
        flat = COLOURS.reshape(15, 4).copy()
        flat[3:12] = flat[3]
        stored = flat[:, BGRA]
        runs = b"\x02" + stored[:3].tobytes() + b"\x88" + stored[3].tobytes() + b"\x02" + stored[12:].tobytes()
        for corner, (down, across) in enumerate([(-1, 1), (-1, -1), (1, 1), (1, -1)]):
            self.write(10, 32, 8 + 16 * corner, runs)
            self.check_read("in.tga", flat.reshape(3, 5, 4)[::down, ::across])

    def test_sixteen_bits(self):
        words, values = in_fields((0x7C00, 0x3E0, 0x1F, 0x8000))
        self.write(2, 16, 0x21, words.astype("<u2").tobytes())
        self.check_read("in.tga", values, 0.5)
        self.write(2, 15, 0x20, words.astype("<u2").tobytes())
        self.check_read("in.tga", values[..., :3], 0.5)
        for descriptor in (0x20, 0x21):
            self.write(2, 16, descriptor, (words & 0x7FFF).astype("<u2").tobytes())
            self.check_read("in.tga", values[..., :3], 0.5)
        self.write(3, 16, 0x28, COLOURS[..., :2].tobytes())
        self.check_read("in.tga", COLOURS[..., [0, 0, 0, 1]])

    def test_what_the_attribute_bits_are(self):
        stored = COLOURS[..., BGRA]
        for descriptor, attributes in ((0x20, None), (0x28, 0), (0x28, 2)):
            self.write(2, 32, descriptor, stored.tobytes(), attributes=attributes)
            self.check_read("in.tga", COLOURS[..., :3], says=["not alpha", "--swizzle rgba"])
            self.check_read("in.tga", COLOURS, flags="--swizzle rgba")
        self.write(2, 32, 0x20, stored.tobytes(), attributes=3)
        self.check_read("in.tga", COLOURS)
        self.write(2, 32, 0x28, bytes([9, 8, 7, 0]) * 15)
        self.check_read("in.tga", [7, 8, 9, 0])
        self.write(2, 32, 0x28, bytes([10, 20, 51, 51]) * 15, attributes=4)
        self.check_read("in.tga", [255, 100, 50, 51])

    def test_colour_maps(self):
        indices = np.arange(15)[::-1].reshape(3, 5)
        words, values = in_fields((0x7C00, 0x3E0, 0x1F, 0x8000))
        for entry_bits, alpha_bits, entries, expected in ((15, 0, words.astype("<u2"), values[..., :3]), (16, 1, words.astype("<u2"), values),
                                                          (24, 0, COLOURS[..., BGR], COLOURS[..., :3]), (32, 8, COLOURS[..., BGRA], COLOURS),
                                                          (32, 0, COLOURS[..., BGRA], COLOURS)):
            for bits, first in ((8, 0), (8, 200), (16, 300)):
                self.write(1, bits, 0x20 + alpha_bits, (indices + first).astype(f"<u{bits // 8}").tobytes(), entries.tobytes(), entry_bits, first)
                self.check_read("in.tga", expected[::-1, ::-1], 0.5)
        self.write(2, 24, 0x20, COLOURS[..., BGR].tobytes(), bytes(30), 24)  # A map that no pixel uses.
        self.check_read("in.tga", COLOURS[..., :3])
        self.write(1, 8, 0x20, bytes([10] * 15), bytes(30), 24)
        self.tool("resize in.tga out.png", code=1, says=["colour map"])


unittest.main(warnings="ignore")
