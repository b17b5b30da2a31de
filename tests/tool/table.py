"""Each kind of input against each kind of output: colour looks the same afterwards, and is filtered as light."""

import itertools
import struct
import unittest
from pathlib import Path

import numpy as np
import png
from colours import ACES, ADOBE_RGB, BT2020, DISPLAY_P3, PROFILES, PROPHOTO, SRGB, light_shown, moved, profile_with, to_pq
from harness import ToolTest, chunk, to_codes, to_light, with_chunk, write_floats
from PIL import Image, ImageCms

FLAT, EVEN_ROWS, ODD_ROWS = to_light([[200, 90, 60], [230, 220, 120], [50, 70, 130]])
OUTPUTS = ("png", "jpg", "webp", "tif", "tga", "bmp", "exr", "hdr", "ktx2", "dds")


def scene():
    """In linear sRGB. The left half is flat, and the right has stripes, whose mean depends on the curve."""
    light = np.full((32, 64, 3), FLAT)
    light[::2, 32:], light[1::2, 32:] = EVEN_ROWS, ODD_ROWS
    return light


def save_codes(name, values, **options):
    Image.fromarray(np.round(values * 255).astype(np.uint8)).save(name, quality=100, subsampling=0, lossless=True, **options)


def save_words(name, values, chunks=b""):
    png.from_array(np.round(values * 65535).astype(np.uint16).reshape(len(values), -1), "RGB;16").save(name)
    with_chunk(name, chunks)


def exif_for_adobe_rgb():
    """As cameras name it, with no profile."""
    def directory(*tags):
        return struct.pack("<H", len(tags)) + b"".join(struct.pack("<2H2I", *tag) for tag in tags) + bytes(4)

    return (b"Exif\0\0II*\0\x08\0\0\0" + directory((0x8769, 4, 1, 26)) + directory((0xA001, 3, 1, 65535), (0xA005, 4, 1, 56)) +
            directory((1, 2, 4, int.from_bytes(b"R03\0", "little"))))


class Table(ToolTest):
    def make_inputs(self):
        """Returns their names. Each shows the scene."""
        self.need(PROFILES.exists(), "colord-data")
        light = scene()
        srgb, adobe = to_codes(light) / 255, moved(light, SRGB, ADOBE_RGB) ** (256 / 563)
        for name in ("srgb.png", "srgb.jpg", "srgb.webp", "srgb.tga", "srgb.bmp", "srgb.gif", "srgb.ppm", "srgb.dds"):
            save_codes(name, srgb)
        for name in ("adobe.png", "adobe.jpg", "adobe.webp", "adobe.tif"):
            save_codes(name, adobe, icc_profile=(PROFILES / "AdobeRGB1998.icc").read_bytes())
        save_codes("camera.jpg", adobe, exif=exif_for_adobe_rgb())
        save_codes("gamma18.jpg", light ** (1 / 1.8), icc_profile=profile_with(SRGB, 1.8))
        save_words("deep.png", srgb)
        save_words("gamma.png", light**0.7, chunk(b"gAMA", struct.pack(">I", 70000)))
        save_words("points.png", moved(light, SRGB, DISPLAY_P3) ** 0.55, chunk(b"gAMA", struct.pack(">I", 55000)) +
                   chunk(b"cHRM", struct.pack(">8I", *np.round(np.roll(DISPLAY_P3, 2) * 1e5).astype(int))))
        save_words("p3.png", to_codes(moved(light, SRGB, DISPLAY_P3)) / 255, chunk(b"cICP", bytes([12, 13, 0, 1])))
        save_words("pq.png", to_pq(moved(light, SRGB, BT2020)), chunk(b"cICP", bytes([9, 16, 0, 1])))
        for name, primaries, gamma in (("prophoto.tif", PROPHOTO, 1.8), ("linear.tif", BT2020, 1)):
            save_words("words", moved(light, SRGB, primaries) ** (1 / gamma))
            Path("profile.icc").write_bytes(profile_with(primaries, gamma))
            self.other("convert", "png:words", "-profile", "profile.icc", "-depth", "16", name)
        ImageCms.profileToProfile(Image.open("srgb.png"), ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB"),
                                  outputMode="LAB").save("lab.tif")
        for name, primaries in (("light.exr", None), ("light.hdr", None), ("light.tif", None), ("aces.exr", ACES), ("wide.exr", BT2020)):
            stored = moved(light, SRGB, primaries or SRGB)
            Path("floats.pfm").write_bytes(b"PF\n64 32\n-1\n" + stored[::-1].astype("<f4").tobytes())
            stated = ["--attrib:type=float[8]", "chromaticities", ",".join(map(str, primaries))] if primaries else []
            self.other("oiiotool", "floats.pfm", *stated, "-o", name)
        write_floats("light.dds", light)
        self.other("convert", "srgb.png", "-type", "TrueColor", "-depth", "8", "srgb.psd")
        self.other("heif-enc", "--avif", "-L", "-p", "chroma=444", "--matrix_coefficients=0", "srgb.png", "-o", "srgb.avif")
        self.other("heif-enc", "-L", "-p", "chroma=444", "--matrix_coefficients=0", "adobe.png", "-o", "adobe.heic")
        return sorted(path.name for path in Path().glob("*.*") if path.suffix not in (".icc", ".pfm"))

    def check_colour(self, light, expected):
        self.assert_near(to_codes(light), to_codes(expected), 3.5)

    def test_each_input_to_each_output(self):
        for name, extension in itertools.product(self.make_inputs(), OUTPUTS):
            with self.subTest(f"{name} to {extension}"):
                self.tool(f"resize {name} out.{extension} --size 50% --filter box")
                # A texture of floats holds PQ with its peak at 1.
                white = 0.0203 if name == "pq.png" and extension in ("ktx2", "dds") else 1
                shown = light_shown(f"out.{extension}") / white
                self.check_colour(shown[8, [6, 26]], [FLAT, (EVEN_ROWS + ODD_ROWS) / 2])

    def test_a_plain_copy_to_the_same_type_keeps_its_codes(self):
        self.make_inputs()
        for name in ("adobe.png", "adobe.webp", "adobe.tif", "gamma.png", "p3.png", "pq.png", "prophoto.tif", "linear.tif", "aces.exr"):
            with self.subTest(name):
                self.tool(f"resize {name} copy_{name}")
                self.other("oiiotool", name, f"copy_{name}", "--fail", "0", "--diff")

    def test_several_inputs_in_each_order(self):
        self.make_inputs()
        names = ("srgb.png", "adobe.jpg", "gamma.png", "pq.png", "linear.tif", "aces.exr", "light.dds")
        for first, second in itertools.combinations(names, 2):
            with self.subTest(f"{first} and {second}"):
                self.tool(f"mip {first} {second} one.ktx2 --array --filter box")
                self.tool(f"mip {second} {first} other.ktx2 --array --filter box")
                layers, swapped = (light_shown(name).reshape(2, 32, 64, 3) for name in ("one.ktx2", "other.ktx2"))
                self.assert_near(layers, swapped[::-1])
                self.check_colour(layers[:, 8:10, [6, 56]], np.array([scene()[8:10, [6, 56]]] * 2))

    def test_a_colour_in_a_flag_is_srgb(self):
        for name in self.make_inputs():
            with self.subTest(name):
                self.tool(f"resize {name} out.png --rotate 45 --border c85a3c")
                self.check_colour(light_shown("out.png")[1, 1], FLAT)
        Image.new("RGBA", (16, 16)).save("clear.png", icc_profile=profile_with(PROPHOTO, 1.8))
        self.tool("resize clear.png out.jpg --background c85a3c")
        self.check_colour(light_shown("out.jpg"), FLAT)

    def test_a_colour_outside_srgb_is_kept_wherever_it_can_be(self):
        green = np.full((16, 16, 3), [0.05, 0.6, 0.1])
        save_words("in.png", to_codes(green) / 255, chunk(b"cICP", bytes([9, 13, 0, 1])))
        for extension in ("png", "exr", "hdr", "ktx2"):
            self.tool(f"resize in.png out.{extension} --size 50%")
            self.assert_near(light_shown(f"out.{extension}"), moved(green[0, 0], BT2020, SRGB), 0.01)
        for extension in ("jpg", "webp", "tif"):
            self.tool(f"resize in.png out.{extension} --size 50%")
            self.tool(f"resize out.{extension} back.exr")
            self.assert_near(light_shown("back.exr"), moved(green[0, 0], BT2020, SRGB), 0.02)
        for extension in ("tga", "bmp", "dds"):
            self.tool(f"resize in.png out.{extension}", says=["outside sRGB", "clipped"])


unittest.main(warnings="ignore")
