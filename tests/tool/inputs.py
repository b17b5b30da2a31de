"""Files as people save them."""

import struct
import unittest
from pathlib import Path

import numpy as np
import png
from harness import ToolTest, chunk, noise, pixels_of, read_png, save, to_codes
from PIL import Image, ImageCms, ImageOps


def smooth():
    return Image.fromarray(noise(3, 4, 3)).resize((48, 32), Image.Resampling.BICUBIC)


def with_chunk(name, extra):
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[:33] + extra + data[33:])


class Inputs(ToolTest):
    def check(self, name, expected, tolerance=0, **options):
        self.tool("resize", name, "out.png", **options)
        self.assert_near(Image.open("out.png").convert(expected.mode), expected, tolerance)

    def test_jpeg(self):
        for options in ({}, {"progressive": True}, {"optimize": True, "subsampling": 0}):
            for mode in ("RGB", "L", "CMYK"):
                smooth().convert(mode).save("in.jpg", **options)
                self.check("in.jpg", Image.open("in.jpg").convert("RGB"), 4)
        Path("in.jpg").write_bytes(Path("in.jpg").read_bytes() + b"a phone's video clip")
        self.check("in.jpg", Image.open("in.jpg").convert("RGB"), 4)

    def test_exif_orientation(self):
        for orientation in range(1, 9):
            for name, order in (("in.jpg", "<"), ("in.jpg", ">"), ("in.png", ">")):
                exif = Image.Exif()
                exif.endian = order
                exif[0x112] = orientation
                smooth().save(name, exif=exif.tobytes(), subsampling=0)
                self.check(name, ImageOps.exif_transpose(Image.open(name)), 4)

    def test_tga_bmp_and_png(self):
        colour = Image.fromarray(noise(7, 13, 4))
        rgb = colour.convert("RGB")
        for image in (colour, rgb, rgb.convert("L"), colour.convert("LA"), rgb.quantize(50), rgb.convert("1")):
            kinds = [("in.png", {})]
            kinds += [("in.tga", {"rle": rle, "orientation": up}) for rle in (False, True) for up in (1, -1)] if image.mode != "1" else []
            kinds += [("in.bmp", {})] if image.mode != "LA" else []
            for name, options in kinds:
                with self.subTest(mode=image.mode, name=name, **options):
                    image.save(name, **options)
                    self.check(name, image.convert("RGBA"))

    def test_bmp_as_imagemagick_saves_it(self):
        few = Image.fromarray(noise(9, 4, 3)).resize((13, 9), Image.Resampling.NEAREST).convert("RGB")
        few.save("few.png")
        for words in (["-type", "Palette", "-compress", "RLE", "in.bmp"], ["-type", "TrueColor", "BMP2:in.bmp"], ["-type", "TrueColorAlpha", "in.bmp"]):
            self.other("convert", "few.png", *words)
            self.check("in.bmp", few)

    def test_bmp_with_runs_of_four_bits(self):
        runs = bytes([3, 0x12, 0, 3, 0x34, 0x50, 0, 0, 0, 2, 4, 0, 2, 0xFF, 0, 1])
        palette = b"".join(bytes([17 * i] * 3 + [0]) for i in range(16))
        header = struct.pack("<2sI4xIIiiHHII8xII", b"BM", 118 + len(runs), 118, 40, 6, 2, 1, 4, 2, len(runs), 16, 0)
        Path("in.bmp").write_bytes(header + palette + runs)
        self.check("in.bmp", Image.fromarray(17 * np.array([[0, 0, 0, 0, 15, 15], [1, 2, 1, 3, 4, 5]], np.uint8)))

    def test_radiance(self):
        for width in (3, 40):  # Only the wider is written back with runs.
            header = b"#?RADIANCE\n# made by hand\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X %d\n" % width
            Path("in.hdr").write_bytes(header + bytes([128, 64, 1, 130]) * width * 2)
            self.tool("resize in.hdr again.hdr")
            self.tool("resize again.hdr out.png --size 1x1")
            stored, most = read_png("out.png")
            self.assert_near(stored / most * 255, to_codes(np.array([2, 1, 1 / 64])), 0.01)

    def test_the_contents_tell_the_type(self):
        for kind in ("PNG", "TGA", "BMP", "DDS"):
            for name in ("WRONG.JPG", "no extension", "größe.tar"):
                smooth().save(name, kind)
                self.check(name, smooth())

    def test_sixteen_bits_stay(self):
        for channels in (1, 2, 3, 4):
            source = noise(5, 7, channels, 65535)
            with open("in.png", "wb") as file:
                writer = png.Writer(7, 5, greyscale=channels < 3, alpha=channels % 2 == 0, bitdepth=16, interlace=True)
                writer.write(file, source.reshape(5, -1))
            self.tool("resize in.png out.png")
            self.assert_near(pixels_of("out.png"), source)
            self.tool("resize in.png out.png --size 50%")
            self.assertEqual(read_png("out.png")[1], 65535)

    def test_a_profile_is_carried_or_its_loss_is_told(self):
        # Long enough for several JPEG segments.
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes() + noise(400, 400, 1).tobytes()
        for source in ("in.png", "in.jpg"):
            smooth().save(source, icc_profile=profile)
            for output in ("out.png", "out.jpg"):
                self.tool(f"resize {source} {output} --size 50%")
                self.assertEqual(Image.open(output).info["icc_profile"], profile)
            for output in ("out.tga", "out.ktx2"):
                self.tool(f"mip {source} {output}", says=[source, "profile was not carried"])
        smooth().convert("CMYK").save("in.jpg", icc_profile=profile)
        self.tool("resize in.jpg out.png", says=["CMYK colour profile"])

    def test_gamma_is_carried_or_its_loss_is_told(self):
        for gamma, middle in ((1, 127.5), (0.7, 187.5)):
            save("in.png", np.array([[[0], [255]]], np.uint8))
            with_chunk("in.png", chunk(b"gAMA", struct.pack(">I", round(gamma * 1e5))))
            self.tool("resize in.png out.png --size 1x1 --filter box")
            self.assertEqual(Image.open("out.png").info["gamma"], gamma)
            self.assert_near(pixels_of("out.png"), middle, 0.5)
        self.tool("resize in.png out.bmp", says=["gamma"])


unittest.main(warnings="ignore")
