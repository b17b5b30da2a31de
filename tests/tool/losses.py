"""What an output cannot hold is converted, or its loss is told."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, save, smooth, to_codes, to_light, write_floats
from PIL import Image, ImageCms

ADOBE_RGB = Path("/usr/share/color/icc/colord/AdobeRGB1998.icc")


def over(pixels, background):
    alpha = pixels[..., -1:] / 255
    return to_light(pixels[..., :-1]) * alpha + to_light(background) * (1 - alpha)


def profile_of(space, connection, tags):
    """The least that an ICC profile of version 2 needs."""
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += struct.pack(">4s2I", name, 132 + 12 * len(tags) + len(data), len(value))
        data += value + bytes(-len(value) % 4)
    head = struct.pack(">I4xI4s4s4s12x4s28x3I", 128 + len(table + data), 0x2100000, b"scnr", space, connection, b"acsp", 63190, 65536, 54061)
    return head.ljust(128, b"\0") + table + data


class Alpha(ToolTest):
    def test_it_is_composited_in_linear_light(self):
        for channels in (4, 2):
            source = noise(4, 4, channels)
            save("in.png", source)
            self.check_read("in.png", to_codes(over(source, [255] * 3)), 0.55, "--format rgb8", says=["alpha", "--background"])
            light = over(source, [16, 128, 240])
            self.check_read("in.png", to_codes(light), 0.01, "--format rgb16 --background 1080f0")
            self.tool("resize in.png out.jpg --background #1080F0 --size 1x1 --filter box")
            self.assert_near(Image.open("out.jpg"), to_codes(light.mean((0, 1))), 2)
            self.tool("mip in.png out.ktx2 --format rgb32f --background 1080f0 --filter box")
            self.assert_near(ktx2_levels("out.ktx2", "<f4", 3)[2], light.mean((0, 1)), 1e-4)
            self.tool("resize in.png out.jpg --data", says=["alpha was dropped"])

    def test_bare_corners_show_the_background(self):
        save("in.png", np.full((40, 40, 1), 50, np.uint8))
        for flags, corner in {"": [255] * 3, "--background 0000ff": [0, 0, 255], "--border 000000": [0] * 3}.items():
            self.tool(f"resize in.png out.jpg --rotate 45 --quality 100 {flags}")
            turned = np.asarray(Image.open("out.jpg").convert("RGB"))
            self.assert_near([turned[0, 0], turned[28, 28]], [corner, [50] * 3], 2)


class Floats(ToolTest):
    def test_clipping_is_told(self):
        for value, output, is_clipped in ((1, "out.png", False), (1.5, "out.png", True), (-0.25, "out.png --data", True), (-0.25, "out.hdr", True),
                                          (60000, "out.ktx2", False), (300000, "out.ktx2", True), (300000, "out.ktx2 --format rgb9e5", True),
                                          (300000, "out.hdr", False), (-2, "out.dds --format rgba8-snorm", True), (-2, "out.dds", False)):
            source = np.full((8, 8, 3), 0.5)
            source[3, 3, 1] = value
            write_floats("in.dds", source)
            for command in ("resize", "mip"):
                self.tool(f"{command} in.dds {output}", says=["clipped", f"{value}"] if is_clipped else [])
        self.tool("resize in.dds out.ktx2")
        self.assert_near(ktx2_levels("out.ktx2", "<f2")[0].min(), -2)

    def test_nan_and_infinity_are_replaced(self):
        source = np.full((16, 16, 4), 0.5)
        source[5, 5], source[0, 0, 1], source[9, 15, 2] = np.nan, np.inf, -np.inf
        write_floats("in.dds", source)
        for words in ("mip", "mip --data --format rgba16f", "resize --size 150%"):
            self.tool(f"{words} in.dds out.ktx2", says=["NaN", "3 of its pixels"])
            self.assert_near(np.vstack(ktx2_levels("out.ktx2", "<f2")), 0.5, 1e-3)
        self.check_read("in.dds", [127.5] * 4, 0.01, "--data", says=["NaN"])
        self.tool("resize in.dds out.ktx2 --data")  # A copy can keep them.
        np.testing.assert_equal(ktx2_levels("out.ktx2", "<f4")[0], source.reshape(-1, 4))

    def test_normals_in_each_encoding(self):
        tilted, mean = np.array([[[0.6, 0, 0.8], [0, -0.6, 0.8]]]), np.array([0.3, -0.3, 0.8]) / np.sqrt(0.82)
        write_floats("plain.dds", tilted)
        write_floats("biased.dds", tilted / 2 + 0.5)
        self.tool("resize plain.dds biased.png --normal-encoding plain")
        self.assert_near(pixels_of("biased.png") / 65535, tilted / 2 + 0.5, 1e-5)
        outputs = {"rgb32f": ("<f4", 1), "rgb16": ("<u2", 65535), "rgb16-snorm": ("<i2", 32767)}
        for source, flags, floats_are_biased in (("plain.dds", "", False), ("biased.dds", "", True), ("biased.dds", "--normal-encoding biased", True),
                                                 ("biased.png", "", False), ("biased.png", "--normal-encoding biased", True)):
            for name, (kind, one) in outputs.items():
                self.tool(f"mip {source} out.ktx2 --normal-map --filter box --format {name} {flags}")
                is_biased = name == "rgb16" or (name == "rgb32f" and floats_are_biased)
                self.assert_near(ktx2_levels("out.ktx2", kind, 3)[1] / one, mean / 2 + 0.5 if is_biased else mean, 1e-4)
        self.tool("mip plain.dds out.hdr --normal-map --filter box")
        self.check_read("out_1.hdr", mean * 127.5 + 127.5, 1, "--data")

    def test_made_normals_in_each_encoding(self):
        save("flat.png", np.full((2, 2, 1), 9, np.uint8))
        for flags, expected in {"": [0, 0, 1], "--normal-encoding biased": [0.5, 0.5, 1]}.items():
            self.tool(f"normal flat.png out.ktx2 --format rgb32f {flags}")
            self.assert_near(np.vstack(ktx2_levels("out.ktx2", "<f4", 3)), expected, 1e-6)
        self.tool("normal flat.png out.hdr")
        self.check_read("out.hdr", [127.5, 127.5, 255], 0.01, "--data")


class Profiles(ToolTest):
    def test_rgb_is_converted_where_the_profile_has_no_place(self):
        self.need(ADOBE_RGB.exists(), "colord-data")
        source = noise(6, 6, 4) // np.uint8([4, 4, 4, 1]) + np.uint8([96, 96, 96, 0])
        save("in.png", source, icc_profile=ADOBE_RGB.read_bytes())
        # From the two spaces' primaries.
        matrix = np.array([[1.39836, -0.39836, 0], [0, 1, 0], [0, -0.04293, 1.04293]])
        expected = np.dstack([to_codes((source[..., :3] / 255) ** (563 / 256) @ matrix.T), source[..., 3]])
        self.tool("resize in.png out.tga")
        self.assert_near(Image.open("out.tga"), expected, 1)
        self.tool("mip in.png out.ktx2")
        self.assert_near(ktx2_levels("out.ktx2", "u1")[0], expected.reshape(-1, 4), 1)
        save("plain.png", source)
        self.tool("mip in.png plain.png layers.png --array --levels 1")
        self.assert_near([pixels_of(f"layers_0_{i}.png") for i in range(2)], [expected, source], 1)
        save("green.png", np.uint8([[[0, 255, 0]]]), icc_profile=ADOBE_RGB.read_bytes())
        self.tool("resize green.png out.bmp", says=["outside sRGB", "clipped"])

    def test_gray_at_sixteen_bits(self):
        source = noise(4, 4, 1, 65535)
        save("in.png", source, icc_profile=profile_of(b"GRAY", b"XYZ ", {b"kTRC": b"curv" + struct.pack(">4xIH", 1, 384)}))
        self.tool("resize in.png out.ktx2")
        self.assert_near(ktx2_levels("out.ktx2", "<u2")[0][:, 1] / 65535, (source.ravel() / 65535) ** 1.5, 1e-3)

    def test_cmyk_by_its_profile(self):
        # Its black is neutral, since versions of Little CMS differ over one that is not.
        corners = b"".join(bytes([255 - 40 * (c + m + y) - 135 * k, 128 + 30 * (m - c), 128 + 30 * (y - m)]) for c, m, y, k in np.ndindex(2, 2, 2, 2))
        table = b"mft1" + struct.pack(">4x3Bx9i", 4, 3, 2, *(65536 * np.eye(3, dtype=int).ravel())) + bytes(range(256)) * 4 + corners + bytes(range(256)) * 3
        profile = profile_of(b"CMYK", b"Lab ", {b"A2B0": table})
        Image.fromarray(noise(8, 8, 4), "CMYK").save("in.jpg", icc_profile=profile)
        Path("inks.icc").write_bytes(profile)
        self.check_read("in.jpg", ImageCms.profileToProfile(Image.open("in.jpg"), "inks.icc", ImageCms.createProfile("sRGB"), outputMode="RGB"), 2)
        self.assertNotIn("icc_profile", Image.open("out.png").info)

    def test_a_profile_that_cannot_be_used(self):
        smooth().save("in.png", icc_profile=b"not a profile" * 20)
        self.check_read("in.png", smooth(), says=["profile", "neither applied nor carried"])


class Frames(ToolTest):
    def test_dropped_frames_are_counted(self):
        frames = [Image.new("RGB", (16, 16), colour) for colour in ("red", "green")]
        for name in ("in.png", "in.mpo"):
            frames[0].save(name, save_all=True, append_images=frames[1:])
            self.check_read(name, [255, 0, 0], 1, says=["2 frames", "dropped"])


unittest.main(warnings="ignore")
