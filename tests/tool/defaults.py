"""What each subcommand does when no filter and no edge is named."""

import unittest

import numpy as np
import png
from harness import ToolTest, chunk, ktx2_levels, pixels_of, save, with_chunk, write_floats

DARK, LIGHT = (40, 90, 20), (150, 170, 90)


def sun(height=64, width=64):
    sky = np.full((height, width, 3), 0.1)
    sky[31, 31] = 30000
    return sky


def leaves():
    """Thin stripes of two greens, on hidden magenta."""
    texels = np.array([(*DARK, 255), (*LIGHT, 255), (255, 0, 255, 0)], np.uint8)
    y, x = np.mgrid[0:48, 0:48]
    return texels[np.minimum((x + y // 3) % 7, 2)]


class Defaults(ToolTest):
    def check_sun(self, levels, mean):
        for level in levels:
            self.assert_near(level[:, 0].mean() / mean, 1, 0.01)
            self.assertGreater(level[:, 0].min(), 0.099)

    def test_floats_keep_a_sun(self):
        write_floats("sun.dds", sun())
        for words in (
            "resize sun.dds out.ktx2 --size 23x23",
            "resize sun.dds out.ktx2 --size 150%",
            "resize sun.dds out.ktx2 --size 50% --data",
            "mip sun.dds out.ktx2 --data",
            "mip sun.dds out.ktx2 --rect 64x64+0+0",
            "mip sun.dds out.ktx2 --from-levels",
            "pack out.ktx2 --r sun.dds",
        ):
            with self.subTest(words):
                self.tool(f"{words} --format rgba32f")
                self.check_sun(ktx2_levels("out.ktx2", "<f4"), sun().mean())

    def test_a_turned_sun_keeps_its_light(self):
        write_floats("sun.dds", sun())
        self.tool("resize sun.dds out.ktx2 --rotate 30 --edge clamp --format rgba32f")
        red = ktx2_levels("out.ktx2", "<f4")[0][:, 0]
        self.assertGreater(red.min(), 0.099)
        self.assert_near((red - 0.1).sum() / 30000, 1, 0.01)

    def test_pq_and_hlg_have_no_black_ring(self):
        codes = np.full((32, 32 * 3), 9830)
        codes[15, 45:48] = 65535
        for curve in 16, 18:
            png.from_array(codes.tolist(), "RGB;16").save("in.png")
            with_chunk("in.png", chunk(b"cICP", bytes([1, curve, 0, 1])))
            self.tool("resize in.png out.png --size 13x45")
            self.assertGreaterEqual(pixels_of("out.png").min(), 9829)
            self.tool("mip in.png out.png")
            self.assertGreaterEqual(pixels_of("out_2.png").min(), 9829)

    def test_a_png_that_is_filtered_as_floats_stays_sharp(self):
        save("in.png", leaves()[..., :3])
        with_chunk("in.png", chunk(b"gAMA", (55556).to_bytes(4, "big")))
        self.tool("resize in.png default.png --size 70%")
        self.tool("resize in.png named.png --size 70% --filter lanczos")
        self.assert_near(pixels_of("default.png"), pixels_of("named.png"))

    def test_a_chain_keeps_its_mean(self):
        y, x = np.mgrid[0:64, 0:64] - 31.5
        save("glow.png", (np.clip(1 - np.hypot(x, y) / 26, 0, 1) * 255).astype(np.uint8)[..., None])
        for words in "mip glow.png out.ktx2 --data", "pack out.ktx2 --r glow.png":
            self.tool(f"{words} --format rgba32f")
            means = np.array([level[:, 0].mean() for level in ktx2_levels("out.ktx2", "<f4")])
            self.assert_near(means / means[0], 1, 0.01)

    def test_a_cut_out_gains_no_new_colours(self):
        save("in.png", leaves())
        for words in "mip", "pages", "resize --size 70%", "resize --size 250%", "resize --rotate 20":
            with self.subTest(words):
                self.tool(f"{words} in.png out.ktx2")
                texels = np.vstack(ktx2_levels("out.ktx2", "u1"))
                seen = texels[texels[:, 3] > 0, :3]
                self.assert_near(seen, np.clip(seen, DARK, LIGHT), 1)

    def test_every_level_of_a_normal_map_has_unit_vectors(self):
        for colour in (191, 128, 191), (191, 128, 191, 255):
            save("in.png", np.full((8, 8, len(colour)), colour, np.uint8))
            self.tool("mip in.png out.ktx2 --normal-map")
            self.assert_near(np.vstack(ktx2_levels("out.ktx2", "u1")), (218, 128, 218, 255), 1)


unittest.main()
