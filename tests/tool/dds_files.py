"""The formats and headers of DDS files, made here from Microsoft's descriptions."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, to_codes, write_dds

COLOURS = noise(3, 5, 4)
WORDS = COLOURS.view("<u4")[..., 0].astype(np.int64)
RGB, ALPHA, GRAY, SIGNED = 0x40, 1, 0x20000, 0x80000
UNSTATED = {"says": ["curve is unstated", "--input-curve linear"]}


def stored_words(bits):
    return COLOURS[..., :bits // 8].tobytes()


def fields(*masks):
    return np.dstack([(WORDS & mask) / max(mask, 1) * 255 for mask in masks])


class Formats(ToolTest):
    def test_masks_are_taken_as_srgb_at_any_depth(self):
        for bits, masks, is_told in ((32, (0xFF0000, 0xFF00, 0xFF), False), (32, (0xFF00, 0xFF0000, 0xFF000000, 0xFF), False),
                                     (16, (0xF800, 0x7E0, 0x1F), True), (16, (0x7C00, 0x3E0, 0x1F), False), (16, (0x7C00, 0x3E0, 0x1F, 0x8000), True),
                                     (16, (0xF00, 0xF0, 0xF), False), (16, (0xF00, 0xF0, 0xF, 0xF000), True), (8, (0xE0, 0x1C, 3), False),
                                     (16, (0xE0, 0x1C, 3, 0xFF00), False)):
            write_dds("in.dds", 5, 3, stored_words(bits), flags=RGB | (len(masks) - 3), bits=bits, masks=(*masks, 0)[:4])
            self.check_read("in.dds", fields(*masks), 0.55, **(UNSTATED if is_told else {}))
            self.check_read("in.dds", fields(*masks), 0.55, "--data")
            self.check_read("in.dds", fields(*masks), 0.55, "--input-curve srgb")

    def test_gray_and_alpha(self):
        for flags, bits, size, gray, alpha in ((GRAY | ALPHA, 8, 8, 0xF, 0xF0), (GRAY | ALPHA, 8, 16, 0xFF, 0xFF00), (RGB | ALPHA, 16, 16, 0xFF, 0xFF00),
                                               (RGB, 8, 8, 0xFF, 0), (GRAY, 16, 16, 0xFFFF, 0), (2, 8, 8, 0, 0xFF)):
            write_dds("in.dds", 5, 3, stored_words(size), flags=flags, bits=bits, masks=(gray, 0, 0, alpha))
            self.check_read("in.dds", fields(gray, gray, gray, alpha)[..., :4 if alpha else 3], 0.01, "--data")

    def test_dxgi_numbers(self):
        bgr, ten = (0xFF0000, 0xFF00, 0xFF), (0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000)
        rgba = (*bgr[::-1], 0xFF000000)
        for number, (bits, masks) in {23: (32, ten), 24: (32, ten), 25: (32, ten), 27: (32, rgba), 30: (32, rgba), 45: (32, [0xFFFFFF] * 3),
                                      57: (16, [0xFFFF] * 3), 65: (8, (0, 0, 0, 0xFF)), 88: (32, bgr), 90: (32, (*bgr, 0xFF000000)), 92: (32, bgr),
                                      93: (32, bgr), 191: (16, (0xF000, 0xF00, 0xF0, 0xF))}.items():
            write_dds("in.dds", 5, 3, stored_words(bits), number)
            self.check_read("in.dds", fields(*masks), 0.01, "--data")
        write_dds("in.dds", 2, 1, struct.pack("<2i", -7, 100000), 43)
        self.tool("resize in.dds out.ktx2 --data")
        self.assert_near(ktx2_levels("out.ktx2", "<f4", 1)[0].ravel(), [-7, 100000])

    def test_typeless_blocks_are_their_unorm_twins(self):
        for number in (70, 73, 76, 79, 82):
            for name, each in (("a", number), ("b", number + 1)):
                write_dds("in.dds", 5, 3, noise(1, 32, 1).tobytes(), each)
                self.tool(f"resize in.dds {name}.png")
            self.assert_near(pixels_of("a.png"), pixels_of("b.png"))

    def test_the_masks_of_ten_bits(self):
        low, high = (0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000), (0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000)
        for masks in (low, high):
            write_dds("in.dds", 5, 3, stored_words(32), flags=RGB | ALPHA, bits=32, masks=masks)
            self.check_read("in.dds", fields(*low), 0.01, "--data", says=["--swizzle bgra"])
            write_dds("in.dds", 5, 3, stored_words(32), flags=RGB | ALPHA, bits=32, masks=masks, reserved=bytes(36) + b"NVTT")
            self.check_read("in.dds", fields(*masks), 0.01, "--data")

    def test_signed_formats(self):
        for bits, masks, kind in ((16, (0xFF, 0xFF00, 0, 0), "i1"), (32, (0xFF, 0xFF00, 0xFF0000, 0xFF000000), "i1"), (32, (0xFFFF, 0xFFFF0000, 0, 0), "<i2")):
            write_dds("in.dds", 5, 3, stored_words(bits), flags=SIGNED, bits=bits, masks=masks)
            values = np.maximum(np.frombuffer(stored_words(bits), kind).reshape(3, 5, -1) / np.iinfo(kind).max, -1)
            self.check_read("in.dds", np.dstack([values * 127.5 + 127.5, np.zeros((3, 5))])[..., :max(values.shape[2], 3)], 0.51)
            self.tool("mip in.dds out.ktx2 --format rg32f")
            self.assert_near(ktx2_levels("out.ktx2", "<f4", 2)[0], values[..., :2].reshape(-1, 2), 1e-6)
        write_dds("in.dds", 1, 1, struct.pack("<H", 17 | 5 << 5 | 63 << 10), flags=0x40000, bits=16, masks=(0x1F, 0x3E0, 0xFC00, 0))
        self.check_read("in.dds", [0, 170, 255], 0.01)

    def test_palettes_and_pairs(self):
        palette = noise(1, 256, 4)[0]
        write_dds("in.dds", 5, 3, palette.tobytes() + stored_words(8), flags=0x20, bits=8)
        self.check_read("in.dds", palette[COLOURS[..., 0]])
        write_dds("in.dds", 5, 3, palette.tobytes() + stored_words(16), flags=0x21, bits=16)
        self.check_read("in.dds", np.dstack([palette[COLOURS[..., 0], :3], COLOURS[..., 1]]))
        for how, data in (({"code": b"RGBG"}, [1, 2, 3, 4]), ({"dxgi": 68}, [1, 2, 3, 4]), ({"code": b"GRGB"}, [2, 1, 4, 3]), ({"dxgi": 69}, [2, 1, 4, 3])):
            write_dds("in.dds", 3, 1, data * 2, **how)
            self.check_read("in.dds", np.array([[[1, 2, 3], [1, 4, 3], [1, 2, 3]]]))
        for how, data in (({"code": b"YUY2"}, [81, 90, 81, 240]), ({"dxgi": 107}, [81, 90, 81, 240]), ({"code": b"UYVY"}, [90, 81, 240, 81])):
            write_dds("in.dds", 2, 1, data, **how)
            self.check_read("in.dds", [255, 0, 0], 1)  # Red, as BT.601 lists it.

    def test_frames_with_layers_and_levels(self):
        red, blue = np.array([81, 90, 240]), np.array([41, 240, 110])  # As BT.601 lists them.
        for dxgi, kind, unit in ((103, "u1", 1), (104, "<u2", 256), (105, "<u2", 256), (107, "u1", 1), (108, "<u2", 256), (109, "<u2", 256)):
            stored = []
            for y, cb, cr in (red, blue):
                for side in (4, 2):
                    stored += [y] * side**2 + [cb, cr] * (side**2 // 4) if dxgi < 107 else [y, cb, y, cr] * (side**2 // 2)
            write_dds("in.dds", 4, 4, (np.array(stored) * unit).astype(kind).tobytes(), dxgi, levels=2, layers=2)
            self.tool("mip in.dds out.ktx2 --format rgba8 --data")
            self.assert_near(ktx2_levels("out.ktx2", "u1")[1][::4, :3], [[255, 0, 0], [0, 0, 255]], 1)

    def test_an_unknown_format_is_named(self):
        for how, words in (({"dxgi": 110}, "DXGI format 110"), ({"code": b"CTX1"}, "CTX1"), ({"code": struct.pack("<I", 117)}, "format 117"),
                           ({"flags": 0x200, "bits": 24}, "flags 0x200")):
            write_dds("in.dds", 4, 4, bytes(256), **how)
            self.tool("resize in.dds out.png", code=1, says=["unsupported", words])

    def test_premultiplied_codes(self):
        write_dds("in.dds", 2, 2, [51, 20, 10, 51] * 4, 28, alpha=2)
        self.check_read("in.dds", [255, 100, 50, 51])
        self.check_read("in.dds", [255, *to_codes(np.array([20, 10]) / 51), 51], 0.55, "--input-curve linear")
        self.tool("mip in.dds out.ktx2")  # It stays premultiplied, but as light.
        self.assert_near(ktx2_levels("out.ktx2", "u1")[1][0, 0], to_codes(0.2), 0.55)

    def test_linear_light_that_we_write_comes_back(self):
        write_dds("in.dds", 5, 3, stored_words(32), 29)
        self.tool("resize in.dds deep.dds --format rgba16")
        self.check_read("deep.dds", COLOURS, 0.05)


class Headers(ToolTest):
    def write(self, data, **more):
        write_dds("in.dds", 5, 3, data, **{"flags": RGB, "bits": 24, "masks": (0xFF, 0xFF00, 0xFF0000, 0)} | more)

    def test_pitches(self):
        padded = np.pad(COLOURS[..., :3].reshape(3, 15), ((0, 0), (0, 9))).tobytes()
        for data, pitch in ((padded, 24), (padded + b"more", 24), (stored_words(24), 16), (stored_words(24), 45), (stored_words(24), 3)):
            self.write(data, pitch=pitch, stated=0x100F)
            self.check_read("in.dds", COLOURS[..., :3])

    def test_harmless_mistakes(self):
        for more in ({"size": 24}, {"stated": 0}, {"levels": 0}, {"flags": 0}, {"flags": RGB | 4}, {"depth": 9}, {"code": b"junk"}):
            self.write(stored_words(24), **more)
            self.check_read("in.dds", COLOURS[..., :3])
        for more, extra in (({"levels": 3}, 0), ({"levels": 3}, 7), ({"levels": 0xCDCDCDCD}, 0), ({"depth": 9, "stated": 0x801007}, 0)):
            self.write(stored_words(24) + bytes(extra), **more)
            self.check_read("in.dds", COLOURS[..., :3], says=["first level is whole"])
        self.write(stored_words(24)[:-1], levels=3)
        self.tool("resize in.dds out.png", code=1, says=["truncated"])

    def test_miscounted_cubes(self):
        faces = noise(12, 2, 4).reshape(6, 2, 2, 4)
        for more, extra, says in (({"levels": 2}, 0, ["whole"]), ({"layers": 6}, 0, ["whole"]), ({"levels": 4}, 12, []), ({"levels": 4}, 4, [])):
            write_dds("in.dds", 2, 2, b"".join(face.tobytes() + bytes(extra) for face in faces), 28, misc=4, **more)
            self.tool("resize in.dds out.png", says=says)
            self.assert_near([pixels_of(f"out_{i}.png") for i in range(6)], faces)
        Path("in.dds").write_bytes(Path("in.dds").read_bytes()[:-9])
        self.tool("resize in.dds out.png", code=1, says=["truncated"])


unittest.main(warnings="ignore")
