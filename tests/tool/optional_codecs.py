"""OpenEXR, TIFF and WebP, as other programs write and read them."""

import resource
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, save, smooth, to_light, write_floats
from PIL import Image, ImageCms, ImageOps

COLOURS = noise(37, 50, 4)


class Codecs(ToolTest):
    def oiio(self, words):
        return self.other("oiiotool", *words.split()).decode()

    def floats_of(self, name, channels):
        """As OpenImageIO reads them."""
        rows = [line.split(":")[1].split()[:channels] for line in self.oiio(f"--dumpdata {name}").splitlines() if "Pixel" in line]
        return np.array(rows, float)


class All(Codecs):
    def test_bad_files_and_failed_writes(self):
        save("in.png", COLOURS)
        full = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))}
        for name in ("a.exr", "a.tif", "a.webp"):
            self.tool(f"resize in.png {name}", code=1, says=[f"{name}: cannot be written"], **full)
            self.tool(f"resize in.png {name}")
            self.tool(f"resize {name} out.png --max-pixels 1000", code=1, says=["50x37", "--max-pixels"])
            whole = Path(name).read_bytes()
            for size in (20, len(whole) // 2, len(whole) - 60):
                Path(name).write_bytes(whole[:size])
                self.tool(f"resize {name} out.png", code=1, says=[name, "truncated"])
        self.assertFalse(Path("out.png").exists())

    def test_profiles_orientation_and_frames(self):
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        for name in ("in.tif", "in.webp"):
            for orientation in range(1, 9):
                exif = Image.Exif()
                exif[0x112] = orientation
                smooth().save("twin.png", exif=exif.tobytes())
                smooth().save(name, exif=exif.tobytes(), lossless=True, icc_profile=profile)
                self.check_read(name, ImageOps.exif_transpose(Image.open("twin.png")))
            for output in ("out.tif", "out.webp", "out.png"):
                self.tool(f"resize {name} {output} --size 50%")
                self.assertEqual(Image.open(output).info["icc_profile"], profile)
            smooth().save(name, save_all=True, append_images=[smooth().rotate(180)], lossless=True)
            self.check_read(name, smooth(), says=["first of its 2", "dropped"])


class Exr(Codecs):
    def test_halves_and_floats_in_rows_and_tiles(self):
        for depth, kind in (("half", "f2"), ("float", "f4")):
            values = (COLOURS[..., :3] * 3.1 - 20).astype(kind)
            write_floats("in.dds", values)
            self.tool(f"resize in.dds ours.exr --format rgb{8 * values.itemsize}f --tile 16")
            self.assertRegex(self.oiio("--info -v ours.exr"), rf"3 channel, {depth}(.|\n)*tile size: 16 x 16")
            self.assert_near(self.floats_of("ours.exr", 3), values.reshape(-1, 3), 1e-6)
            for words in ("--scanline --compression piz -o", "--tile 32 8 -o", "--scanline --attrib openexr:lineOrder decreasingY -o"):
                self.oiio(f"ours.exr {words} theirs.exr")
                self.tool("resize theirs.exr out.exr")
                self.assertRegex(self.oiio("--info out.exr"), depth)
                self.assert_near(self.floats_of("out.exr", 3), values.reshape(-1, 3), 1e-6)

    def test_alpha_is_premultiplied_light(self):
        source = COLOURS | np.uint8([0, 0, 0, 1])
        for channels in ([0, 1, 2, 3], [0, 3]):
            save("in.png", source[..., channels])
            self.tool("resize in.png out.exr")
            alpha = source[..., 3:] / 255
            expected = np.dstack([to_light(source[..., channels[:-1]]) * alpha, alpha])
            self.assert_near(self.floats_of("out.exr", len(channels)), expected.reshape(-1, len(channels)), 5e-4)
            self.check_read("out.exr", source[..., channels if len(channels) == 4 else [0, 0, 0, 3]], 0.5)
        self.oiio("--pattern constant:color=0.5,0,0,0 4x4 4 -d half -o glow.exr")
        self.tool("resize glow.exr out.png", says=["brighter than its alpha"])

    def read_first(self, says=()):
        self.tool("resize in.exr out.ktx2 --format rgb32f --data", says=says)
        return ktx2_levels("out.ktx2", "<f4", 3)[0]

    def test_layers_and_parts(self):
        for names, expected, says in (("Z", [1, 1, 1], []), ("R,G", [1, 2, 0], []), ("R,G,B,Z", [1, 2, 3], ["dropped: Z"]), ("N.X,N.Y,N.Z", [1, 2, 3], []),
                                      ("v.AO.R,v.Combined.R,v.Combined.G,v.Combined.B", [2, 3, 4], ["dropped: v.AO.R"])):
            self.oiio(f"--pattern constant:color=1,2,3,4 4x4 {names.count(',') + 1} --chnames {names} -o in.exr")
            self.assert_near(self.read_first(says), expected)
        self.oiio("--pattern constant:color=1 4x4 3 --pattern constant:color=2 4x4 3 --siappend -o in.exr")
        self.assert_near(self.read_first(["2 parts"]), 1)

    def test_the_display_window_is_the_picture(self):
        self.oiio("--pattern constant:color=1 2x1-4+7 3 --fullsize 4x2-5+6 -o in.exr")
        self.assert_near(self.read_first()[:, 0], [0, 0, 0, 0, 0, 1, 1, 0])
        self.oiio("--pattern constant:color=1 6x6-1-1 3 --fullsize 4x2+0+0 -o in.exr")
        self.assert_near(self.read_first(["display window"])[:, 0], [1] * 8)

    def test_luminance_and_chroma(self):
        Image.new("RGB", (16, 16), (200, 100, 50)).save("in.png")
        self.other("convert", "in.png", "-define", "exr:color-type=YC", "-sampling-factor", "2x2", "in.exr")
        self.assertIn(b"RY", self.other("exrheader", "in.exr"))
        self.assert_near(self.read_first(), np.array([200, 100, 50]) / 255, 0.01)

    def test_primaries_are_carried(self):
        self.oiio("--pattern constant:color=1 4x4 3 --attrib:type=float[8] chromaticities 0.708,0.292,0.17,0.797,0.131,0.046,0.3127,0.329 -o in.exr")
        self.tool("resize in.exr out.exr")
        self.assertIn("0.708, 0.292, 0.17", self.oiio("--info -v out.exr"))
        self.assertIn("BT.2020", self.tool("info out.exr").stdout)
        self.tool("resize in.exr out.hdr")
        self.assertRegex(Path("out.hdr").read_bytes(), rb"PRIMARIES= ?0.7080* 0.2920* 0.170* ")


class Tiff(Codecs):
    def test_layouts_and_compressions(self):
        for channels in ([0], [0, 3], [0, 1, 2], [0, 1, 2, 3]):
            save("in.tif", COLOURS[..., channels])
            for flags in ("-c lzw:2", "-c zip -p separate -r 5", "-t -w 16 -l 32 -c packbits", "-t -w 32 -l 16 -p separate", "-8 -B"):
                self.other("tiffcp", *flags.split(), "in.tif", "copy.tif")
                self.tool("resize copy.tif out.png")
                self.assert_near(pixels_of("out.png"), COLOURS[..., channels])
            self.tool("resize out.png out.tif")
            self.assert_near(np.atleast_3d(Image.open("out.tif")), COLOURS[..., channels])

    def test_depths_and_kinds_of_colour(self):
        smooth().save("in.png")
        for words in ("-depth 16 -endian MSB", "-depth 12", "-depth 32", "-type Grayscale -depth 4", "-monochrome -compress Group4", "-colors 40",
                      "-colorspace CMYK", "-colorspace CMYK -depth 16", "-compress JPEG", "-type Grayscale -define quantum:polarity=min-is-white"):
            with self.subTest(words):
                self.other("convert", "in.png", *words.split(), "in.tif")
                self.other("convert", "in.tif", "-colorspace", "sRGB", "PNG24:theirs.png")
                self.check_read("in.tif", Image.open("theirs.png"), 1)
        smooth().save("plain.tif")
        self.other("tiffcp", "-c", "jpeg:95", "-r", "16", "plain.tif", "in.tif")  # As YCbCr.
        self.check_read("in.tif", Image.open("in.tif").convert("RGB"), 1)

    def test_floats_and_signed_integers(self):
        for depth, tolerance in (("half", 0), ("float", 0), ("double", 0), ("int16", 1e-4)):
            self.oiio(f"--pattern constant:color=0.25,-0.5,0.75 4x4 3 -d {depth} --attrib tiff:half 1 -o in.tif")
            self.tool("resize in.tif out.tif --size 50%")
            self.tool("resize out.tif out.exr --format rgb32f")
            self.assert_near(self.floats_of("out.exr", 3), [0.25, -0.5, 0.75], tolerance + 1e-6)
        self.assertIn("int16", self.oiio("--info out.tif"))

    def test_associated_alpha_and_extra_channels(self):
        self.oiio("--pattern constant:color=0.2,0.08,0.04,0.2 4x4 4 -d uint16 -o in.tif")
        self.check_read("in.tif", [255, 102, 51, 51], 0.05)
        self.oiio("--pattern constant:color=1,0,0,1,1 4x4 5 -d uint8 -o in.tif")
        self.check_read("in.tif", [255, 0, 0, 255], says=["extra channels"])


class Webp(Codecs):
    def test_reading_is_pillows(self):
        for image in (smooth(), Image.fromarray(COLOURS)):
            for options in ({"lossless": True}, {"quality": 70}):
                image.save("in.webp", **options)
                self.check_read("in.webp", Image.open("in.webp"), 0)

    def test_writing(self):
        save("in.png", COLOURS)
        self.tool("resize in.png out.webp --quality 100")
        self.assert_near(Image.open("out.webp"), COLOURS)
        smooth().convert("L").save("in.png")
        self.tool("resize in.png out.webp")
        self.assert_near(Image.open("out.webp"), smooth().convert("L").convert("RGB"), 6)
        self.tool("resize in.png out.webp --size 20000x1", code=1, says=["16383"])


unittest.main(warnings="ignore")
