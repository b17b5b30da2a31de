"""A PNG's gAMA and cICP, and the curves that --input-curve names."""

import struct
import unittest
from pathlib import Path

import numpy as np
import png

from harness import ToolTest, chunk, ktx2_levels, noise, pixels_of, save, to_codes, with_chunk

# To the primaries of sRGB, as in ITU-R BT.2407.
FROM_BT2020 = np.array([[1.660491, -0.587641, -0.07285], [-0.12455, 1.1329, -0.008349], [-0.018151, -0.100579, 1.11873]])


def from_pq(code):
    root = code ** (32 / 2523)
    return (np.maximum(root - 107 / 128, 0) / (2413 / 128 - 2392 / 128 * root)) ** (8192 / 1305)


def from_hlg(code):
    return np.where(code <= 0.5, code**2 / 3, (np.exp((code - 0.55991073) / 0.17883277) + 0.28466892) / 12)


def from_bt709(code):
    return np.where(code < 0.081243, code / 4.5, ((code + 0.099297) / 1.099297) ** (1 / 0.45))


def gamma(value):
    return chunk(b"gAMA", struct.pack(">I", round(value * 1e5)))


def code_points(curve, primaries=1, is_full=1):
    return chunk(b"cICP", bytes([primaries, curve, 0, is_full]))


CURVES = [(gamma(1), lambda code: code), (gamma(0.45455), lambda code: code**2.2), (gamma(0.7), lambda code: code ** (1 / 0.7)),
          (code_points(1), from_bt709), (code_points(4), lambda code: code**2.2), (code_points(5), lambda code: code**2.8),
          (code_points(8), lambda code: code), (code_points(16), from_pq), (code_points(18), from_hlg),
          (gamma(1) + code_points(16), from_pq)]


def write(pixels, chunks):
    if pixels.dtype == np.uint8:
        save("in.png", pixels)
    else:
        png.from_array(pixels.reshape(len(pixels), -1), "RGB;16").save("in.png")
    with_chunk("in.png", chunks)


def halved(light):
    return (light[::2, ::2] + light[1::2, ::2] + light[::2, 1::2] + light[1::2, 1::2]) / 4


class Curves(ToolTest):
    def test_a_png_is_filtered_in_its_own_light_and_keeps_its_curve(self):
        for chunks, to_light in CURVES:
            for most in (255, 65535):
                with self.subTest(chunks=chunks, most=most):
                    source = noise(6, 8, 3, most)
                    write(source, chunks)
                    self.tool("resize in.png out.png")
                    self.assert_near(pixels_of("out.png"), source)
                    codes = np.linspace(0, most, 65536)
                    expected = np.interp(halved(to_light(source / most)), to_light(codes / most), codes)
                    for words, name in (("resize --size 50%", "out.png"), ("mip", "out_1.png")):
                        self.tool(f"{words} in.png out.png --filter box")
                        self.assert_near(pixels_of(name), expected, 1)
                        self.assertIn(chunks[-16:], Path(name).read_bytes())

    def test_floats_get_the_light(self):
        source = noise(4, 4, 3)
        for chunks, to_light in CURVES:
            write(source, chunks)
            self.tool("resize in.png out.ktx2 --format rgba32f")
            self.assert_near(ktx2_levels("out.ktx2", "<f4")[0][:, :3], to_light(source / 255).reshape(-1, 3), 2e-5)

    def test_alpha_weighs_the_light_of_any_gamma(self):
        write(np.array([[[200, 255], [100, 51]]], np.uint8), gamma(0.7))
        self.tool("resize in.png out.png --size 1x1 --filter box")
        self.assert_near(pixels_of("out.png"), [((200 ** (1 / 0.7) * 5 + 100 ** (1 / 0.7)) / 6) ** 0.7, 153], 0.5)

    def test_other_outputs_get_srgb(self):
        source = noise(4, 4, 3)
        for chunks, expected in ((gamma(0.7), to_codes((source / 255) ** (1 / 0.7))), (code_points(1), to_codes(from_bt709(source / 255))),
                                 (gamma(0.45455), source), (gamma(0.7) + chunk(b"sRGB", b"\0"), source)):
            write(source, chunks)
            self.tool("resize in.png out.tga")
            self.check_read("out.tga", expected, 0.55)

    def test_hdr_keeps_its_white_in_an_ordinary_output(self):
        source = noise(4, 4, 3)
        for curve, light in ((16, from_pq(source / 255) * 10000 / 203), (18, from_hlg(source / 255) / from_hlg(0.75))):
            write(source, code_points(curve, primaries=9))
            self.tool("resize in.png out.tga", says=["clipped"])
            self.check_read("out.tga", to_codes(light @ FROM_BT2020.T), 0.6)
            self.tool("mip in.png out.ktx2")
            described = self.tool("info out.ktx2").stdout
            self.assertIn("rgba16f", described)
            self.assertIn("BT.2020", described)

    def test_a_narrow_range_is_widened(self):
        write(np.array([[[16] * 3, [89] * 3, [235] * 3]], np.uint8), code_points(1, is_full=0))
        self.check_read("in.png", [[[0] * 3, [85] * 3, [255] * 3]], 0.01)
        self.assertIn(code_points(1), Path("out.png").read_bytes())

    def test_a_curve_that_is_not_known_is_told(self):
        for chunks, words in ((code_points(17), "cICP"), (gamma(0.05), "gamma")):
            write(noise(4, 4, 3), chunks)
            self.check_read("in.png", noise(4, 4, 3), says=[words])

    def test_input_curve_is_stated_in_the_output(self):
        for name, chunks, said in (("gamma22", gamma(0.45455), "gamma 2.2"), ("bt709", code_points(1), "BT.709"),
                                   ("pq", code_points(16), "PQ"), ("hlg", code_points(18), "HLG")):
            write(noise(4, 4, 3), gamma(0.7))
            self.check_read("in.png", noise(4, 4, 3), flags=f"--input-curve {name}")
            self.assertIn(chunks, Path("out.png").read_bytes())
            self.assertIn(f"curve: {said}\n", self.tool("info out.png").stdout)

    def test_data_has_no_curve(self):
        write(np.array([[[0], [200]]], np.uint8), gamma(0.7))
        self.check_read("in.png", [100] * 3, flags="--data --size 1x1 --filter box")

    def test_layers_of_different_curves_agree(self):
        source = noise(4, 4, 3)
        save("plain.png", source)
        write(source, gamma(0.7))
        self.tool("mip plain.png in.png out.ktx2 --array")
        layers = ktx2_levels("out.ktx2", "u1")[0][:, :3].reshape(2, 4, 4, 3)
        self.assert_near(layers, np.array([source, to_codes((source / 255) ** (1 / 0.7))]), 0.55)


unittest.main(warnings="ignore")
