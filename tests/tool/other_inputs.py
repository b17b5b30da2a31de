"""GIF, PSD, PNM, AVIF and HEIC, which are only read; and the rarer kinds of TIFF and OpenEXR."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, save, smooth, write_floats
from PIL import Image


def write_tiff(name, samples, photometric, bits=8, more=None):
    """`samples` has three axes, and a fourth if each has several bytes. `more` maps tags to numbers."""
    height, width, count = samples.shape[:3]
    tags = {256: width, 257: height, 258: bits, 259: 1, 262: photometric, 273: 8, 277: count, 278: height, 279: samples.size} | (more or {})
    Path(name).write_bytes(b"II*\0" + struct.pack("<I", 8 + samples.size) + samples.astype(np.uint8).tobytes() + directory(tags))


def directory(tags):
    return struct.pack("<H", len(tags)) + b"".join(struct.pack("<2H2I", tag, 4, 1, tags[tag]) for tag in sorted(tags)) + bytes(4)


class ThroughStb(ToolTest):
    def test_gif(self):
        smooth().save("in.gif", transparency=3)
        expected = np.array(Image.open("in.gif").convert("RGBA"))
        self.tool("resize in.gif out.png")
        self.assert_near(pixels_of("out.png")[..., 3], expected[..., 3])
        self.assert_near(pixels_of("out.png")[expected[..., 3] != 0], expected[expected[..., 3] != 0])
        smooth().save("in.gif", save_all=True, append_images=[smooth().rotate(180)])
        self.check_read("in.gif", Image.open("in.gif").convert("RGB"), says=["2 frames"])

    def test_psd(self):
        smooth().save("in.png")
        for words in ("-compress none -depth 8", "-compress rle -depth 8", "-compress none -depth 16"):
            self.other("convert", "in.png", *words.split(), "in.psd")
            self.check_read("in.psd", smooth(), says=[""])
        self.other("convert", "in.png", "-colorspace", "CMYK", "in.psd")
        self.tool("resize in.psd out.png", code=1, says=["in.psd", "unsupported"])

    def test_pnm_with_any_maximum(self):
        for magic, channels in (("P5", 1), ("P6", 3)):
            for most in (15, 255, 1023, 65535):
                values = noise(5, 7, channels, most)
                header = f"{magic}\n# a comment\n7 5\n{most}\n".encode()
                Path("in.pnm").write_bytes(header + values.astype(">u2" if most > 255 else "u1").tobytes())
                self.check_read("in.pnm", np.broadcast_to(values / most * 255, (5, 7, 3)), 0.01)

    def test_short_files(self):
        smooth().save("in.png")
        for name in ("in.gif", "in.psd", "in.ppm"):
            self.other("convert", "in.png", name)
            self.tool(f"resize {name} out.png --max-pixels 1000", code=1, says=["48x32", "--max-pixels"])
            Path(name).write_bytes(Path(name).read_bytes()[:-100])
            self.tool(f"resize {name} out.png", code=1, says=[name, "truncated"])


class Heif(ToolTest):
    def test_as_libheif_shows_them(self):
        save("in.png", np.dstack([smooth().resize((64, 64)), noise(64, 64, 1)]))
        for name, flags in (("in.avif", ["--avif"]), ("in.heic", [])):
            self.other("heif-enc", *flags, "-q", "95", "-p", "chroma=444", "in.png", "-o", name)
            self.other("heif-convert", name, "theirs.png")
            self.check_read(name, Image.open("theirs.png"), 1)
            self.tool(f"resize {name} out.png --max-pixels 1000", code=1, says=["64x64", "--max-pixels"])
            Path(name).write_bytes(Path(name).read_bytes()[:-300])
            self.tool(f"resize {name} out.png", code=1, says=[name])


class Tiff(ToolTest):
    def test_24_bits(self):
        values = np.random.default_rng(1).integers(0, 1 << 24, (4, 5, 3))
        write_tiff("in.tif", values[..., None] >> np.array([0, 8, 16]) & 255, 2, 24)
        self.tool("resize in.tif out.ktx2 --data --format rgb32f")
        self.assert_near(ktx2_levels("out.ktx2", "<f4", 3)[0], values.reshape(-1, 3) / (2**24 - 1), 1e-7)
        self.check_read("in.tif", values / (2**24 - 1) * 255, 0.01)

    def test_floats_of_24_bits(self):
        """A sign, seven bits of exponent with a bias of 63, and sixteen of mantissa."""
        write_tiff("in.tif", np.array([[[[0, 0x80, 63]], [[0, 0, 128 + 65]]]]), 1, 24, {339: 3})
        self.tool("resize in.tif out.ktx2 --data")
        self.assert_near(ktx2_levels("out.ktx2", "<f4", 1)[0].ravel(), [1.5, -4])

    def test_lab_grays_are_neutral(self):
        write_tiff("in.tif", np.array([[[16, 0, 0], [137, 0, 0], [255, 0, 0], [0, 0, 0]]]), 8)
        self.check_read("in.tif", np.array([[[20], [128], [255], [0]]]).repeat(3, 2), 1)

    def test_cmyk_keeps_its_alpha(self):
        write_tiff("in.tif", np.array([[[0, 255, 255, 0, 255], [0, 0, 0, 255, 70]]]), 5, more={338: 2})
        self.check_read("in.tif", [[[255, 0, 0, 255], [0, 0, 0, 70]]])

    def test_a_thumbnail_that_comes_first_is_passed_over(self):
        def page(side, at, more):
            tags = {256: side, 257: side, 258: 8, 259: 1, 262: 1, 273: at, 277: 1, 278: side, 279: side * side}
            return directory(tags | more).ljust(200, b"\0")

        Path("in.tif").write_bytes(b"II*\0\x08\0\0\0" + page(2, 408, {254: 1, 330: 208}) + page(8, 412, {}) + bytes(4) + bytes([90]) * 64)
        self.check_read("in.tif", np.full((8, 8, 3), 90))


class Exr(ToolTest):
    def test_a_cube_gives_what_exrenvmap_was_given(self):
        up, round_ = np.meshgrid(np.linspace(np.pi / 2, -np.pi / 2, 64), np.linspace(np.pi, -np.pi, 128), indexing="ij")
        write_floats("in.dds", np.dstack([np.sin(round_) * np.cos(up), np.sin(up), np.cos(round_) * np.cos(up)]) / 2 + 0.5)
        self.tool("resize in.dds round.exr")
        self.other("exrenvmap", "-li", "-c", "-w", "32", "round.exr", "cube.exr")
        self.tool("environment cube.exr out.ktx2 --size 8 --levels 1 --format rgb32f")
        faces = ktx2_levels("out.ktx2", "<f4", 3)[0].reshape(6, 8, 8, 3) * 2 - 1
        down, right = (np.mgrid[0:8, 0:8] + 0.5) / 4 - 1
        one = np.ones((8, 8))
        # Vulkan's table of faces.
        towards = np.array([(one, -down, -right), (-one, -down, right), (right, one, down), (right, -one, -down), (right, -down, one),
                            (-right, -down, -one)]).transpose(0, 2, 3, 1)
        self.assert_near(faces, towards / np.linalg.norm(towards, axis=3, keepdims=True), 0.06)


unittest.main(warnings="ignore")
