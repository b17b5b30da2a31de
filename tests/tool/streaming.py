"""Large pictures are resized in bands. A pipe cannot be read twice, so it shows what the whole picture gives."""

import os
import resource
import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, chunk, noise, save, with_chunk
from PIL import Image

WIDTH, HEIGHT = 2700, 2300  # As 8-bit RGB, this is just large enough to be read in bands.


def photograph(channels=3, size=(WIDTH, HEIGHT)):
    return np.asarray(Image.fromarray(noise(60, 70, channels)).resize(size, Image.Resampling.BICUBIC))


class Streaming(ToolTest):
    def check_as_whole(self, name, flags, kind="png", says=(), tolerance=0):
        piped = {"input": Path(name).read_bytes().decode("latin1"), "encoding": "latin1"}
        with self.subTest(name=name, flags=flags, kind=kind):
            self.tool("resize", name, f"bands.{kind}", *flags.split(), says=says)
            self.tool("resize", "/dev/stdin", f"whole.{kind}", *flags.split(), says=says, **piped)
            if tolerance:
                self.assert_near(Image.open(f"bands.{kind}"), Image.open(f"whole.{kind}"), tolerance)
            else:
                self.assertTrue(Path(f"bands.{kind}").read_bytes() == Path(f"whole.{kind}").read_bytes())

    def write_floats(self, name, pixels, *options):
        height, width, _ = pixels.shape
        Path("floats.pfm").write_bytes(b"PF\n%d %d\n-1\n" % (width, height) + pixels[::-1].astype("<f4").tobytes())
        self.other("oiiotool", "floats.pfm", "-d", "float", *options, "-o", name)

    def test_each_type_in_and_out(self):
        save("in.jpg", photograph())
        save("progressive.jpg", photograph(), progressive=True)
        save("in.png", photograph(4), compress_level=1)
        save("in.tif", photograph())
        self.other("oiiotool", "in.png", "-d", "uint16", "--tile", "128", "64", "--compression", "none", "-o", "tiles.tif")
        self.other("oiiotool", "in.tif", "--planarconfig", "separate", "--compression", "lzw", "-o", "planes.tif")
        self.other("oiiotool", "in.tif", "-d", "half", "--compression", "zip", "-o", "in.exr")
        self.other("oiiotool", "in.tif", "-d", "half", "--tile", "64", "64", "--compression", "rle", "-o", "tiles.exr")
        Image.fromarray(photograph()).convert("CMYK").save("inks.tif")
        for name in ("in.jpg", "progressive.jpg", "in.png", "in.tif", "tiles.tif", "planes.tif", "in.exr", "tiles.exr", "inks.tif"):
            self.check_as_whole(name, "--size 301x", "tif")
        save("small.png", photograph(size=(300, 250)))
        for kind in ("jpg", "png", "tif", "exr", "bmp"):
            self.check_as_whole("small.png", f"--size {WIDTH}x", kind)
            self.check_as_whole("in.tif", "", kind)

    def test_each_flag(self):
        save("in.tif", photograph(4))
        for flags in ("--cover", "--filter mitchell", "--filter radial(jinc_lanczos)", "--filter nearest", "--edge mirror", "--edge border",
                      "--edge repeat", "--crop 2500x2000+100+77", "--anti-ringing", "--dither blue-noise", "--threads 1", "--threads 5"):
            self.check_as_whole("in.tif", f"--size 300x100 {flags}")

    def test_each_orientation(self):
        for number in range(2, 9):
            exif = Image.Exif()
            exif[0x112] = number
            save("in.jpg", photograph(), exif=exif)
            self.check_as_whole("in.jpg", f"--size 300x100 --cover --rotate {90 * (number % 3)}", tolerance=1)

    def test_a_copy_is_exact(self):
        pixels = noise(HEIGHT, WIDTH, 4)
        save("in.tif", pixels)
        self.tool("resize in.tif out.png")
        self.assert_near(Image.open("out.png"), pixels)
        self.tool("resize out.png out.tif --rotate 90")
        self.assert_near(Image.open("out.tif"), np.rot90(pixels, -1))

    def test_what_the_last_rows_hold_counts_for_the_first(self):
        for last in (0.5, -3, np.nan, np.inf):
            pixels = photograph(size=(1400, 1100)) / 255 + 0.25
            pixels[9, 9], pixels[-2, 5] = 900, last
            self.write_floats("in.exr", pixels, "--compression", "none")
            for flags in ("", "--filter lanczos"):
                self.check_as_whole("in.exr", f"--size 350x {flags}", "exr", says=[] if np.isfinite(last) else ["NaN"])

    def test_alpha_in_the_last_row_is_noticed(self):
        pixels = photograph(4).copy()
        pixels[:-1, :, 3] = 255
        save("in.tif", pixels)
        self.check_as_whole("in.tif", "--size 300x", "jpg", says=["alpha"])

    def test_a_chunk_after_the_pixels_is_heeded(self):
        save("in.png", photograph(), compress_level=1)
        with_chunk("in.png", chunk(b"eXIf", b"MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, 6, 0, 0)), at=-12)
        self.check_as_whole("in.png", "--size 230x", tolerance=1)
        self.assertEqual(Image.open("bands.png").size, (230, 270))

    def test_a_crop_reads_only_its_own_tiles(self):
        pixels = photograph(size=(512, 512))
        save("in.png", pixels)
        self.other("oiiotool", "in.png", "--tile", "64", "64", "--compression", "zip", "-o", "in.tif")
        data, start = bytearray(Path("in.tif").read_bytes()), Image.open("in.tif").tag_v2[324][0]
        data[start:start + 40] = bytes(40)
        Path("in.tif").write_bytes(data)
        self.tool("resize in.tif out.png", code=1, says=["in.tif"])
        self.check_read("in.tif", pixels[10:110, 70:200], flags="--crop 130x100+70+10")

    def test_a_failure_half_way_leaves_no_output(self):
        for kind in ("jpg", "png", "exr"):
            save("in.bmp", photograph())
            self.tool(f"resize in.bmp in.{kind}")
            os.truncate(f"in.{kind}", Path(f"in.{kind}").stat().st_size * 2 // 3)
            Path("old.tif").write_text("precious")
            before = set(os.listdir())
            for output in ("old.tif", "new.png", "new.jpg", "new.exr"):
                self.tool(f"resize in.{kind} {output} --size 90%", code=1, says=[f"in.{kind}"])
            self.assertEqual((set(os.listdir()), Path("old.tif").read_text()), (before, "precious"))

    def test_an_input_can_be_its_own_output(self):
        save("in.tif", photograph())
        self.tool("resize in.tif other.tif --size 95%")
        self.tool("resize in.tif in.tif --size 95%")
        self.assertTrue(Path("in.tif").read_bytes() == Path("other.tif").read_bytes())

    def test_a_picture_larger_than_memory(self):
        limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, (150 << 20, 150 << 20))}
        Image.new("RGB", (20, 300), (200, 100, 50)).save("small.png")
        for kind in ("jpg", "png", "tif", "exr"):
            self.tool(f"resize small.png large.{kind} --size 2000x30000 --threads 2", **limit)
            self.tool(f"resize large.{kind} back.png --size 20x --threads 2", **limit)
            self.check_read("back.png", np.asarray(Image.open("small.png")), 2)


unittest.main(warnings="ignore")
