"""Files as people save them."""

import struct
import subprocess
import unittest
from pathlib import Path

import numpy as np
import png
from harness import TOOL, ToolTest, chunk, ktx2_levels, noise, pixels_of, read_png, save, smooth, to_codes, with_chunk
from PIL import Image, ImageCms, ImageOps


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

    def test_every_jpeg_that_libjpeg_writes(self):
        smooth().save("in.ppm")
        Path("scans.txt").write_text("0; 1; 2;")
        for flags in ("-arithmetic", "-arithmetic -progressive", "-rgb", "-sample 4x1", "-sample 1x2 -restart 1", "-sample 3x1", "-scans scans.txt"):
            Path("in.jpg").write_bytes(self.other("cjpeg", *flags.split(), "in.ppm"))
            Path("theirs.ppm").write_bytes(self.other("djpeg", "in.jpg"))
            self.check("in.jpg", Image.open("theirs.ppm"))
            Path("cut.jpg").write_bytes(Path("in.jpg").read_bytes()[:-20])
            self.tool("resize cut.jpg out.png", code=1, says=["truncated"])

    def test_a_tall_progressive_jpeg(self):
        for subsampling in (0, 2):
            save("in.jpg", noise(700, 30, 3), progressive=True, subsampling=subsampling)
            self.check("in.jpg", Image.open("in.jpg"))

    def test_a_jpeg_may_lack_its_huffman_tables_or_its_end_marker(self):
        smooth().save("whole.jpg")
        whole = Path("whole.jpg").read_bytes()
        Path("in.jpg").write_bytes(whole[:whole.index(b"\xff\xc4")] + whole[whole.index(b"\xff\xda"):-2])
        self.check("in.jpg", Image.open("whole.jpg"))
        smooth().save("whole.jpg", progressive=True)
        whole = Path("whole.jpg").read_bytes()
        Path("in.jpg").write_bytes(whole[:-2])
        self.check("in.jpg", Image.open("whole.jpg"))
        Path("in.jpg").write_bytes(whole[:whole.rindex(b"\xff\xc4")])  # It lacks its last scan.
        self.tool("resize in.jpg out.png", code=1, says=["truncated"])
        Path("in.jpg").write_bytes(whole[:-20] + whole[-2:])
        self.tool("resize in.jpg out.png", says=["damaged"])

    def test_gray_stays_gray(self):
        smooth().convert("L").save("in.jpg")
        for name in ("out.jpg", "out.png", "out.tga"):
            self.tool(f"resize in.jpg {name} --size 50%")
            self.assertEqual(Image.open(name).mode, "L")

    def test_exif_data_is_found_wherever_it_lies(self):
        exif = Image.Exif()
        exif[0x112] = 6
        data = exif.tobytes()
        smooth().save("plain.jpg")
        plain = Path("plain.jpg").read_bytes()
        segments = b"".join(b"\xff\xe1" + struct.pack(">H", len(each) + 2) + each for each in (b"http://ns.adobe.com/xap/1.0/\0<x/>", data))
        for at in (2, plain.index(b"\xff\xda"), len(plain) - 2):
            Path("in.jpg").write_bytes(plain[:at] + segments + plain[at:])
            self.check("in.jpg", Image.open("plain.jpg").rotate(-90, expand=True))
        text = b"Raw profile type %s\0\nexif\n%8d\n%s\n%s\n"
        as_text = [chunk(b"tEXt", text % (name, len(data), data[:9].hex().encode(), data[9:].hex().encode())) for name in (b"exif", b"APP1")]
        for extra in (chunk(b"eXIf", data), chunk(b"eXIf", data[6:]), *as_text):
            for at in (33, -12):
                smooth().save("in.png")
                with_chunk("in.png", extra, at)
                self.check("in.png", smooth().rotate(-90, expand=True))

    def test_a_pipe_is_read(self):
        smooth().save("in.tga")
        done = subprocess.run([TOOL, "resize", "/dev/stdin", "out.png"], input=Path("in.tga").read_bytes())
        self.assertEqual(done.returncode, 0)
        self.assert_near(Image.open("out.png"), smooth())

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
            self.tool("resize again.hdr out.png --size 1x1", says=["clipped"])
            stored, most = read_png("out.png")
            self.assert_near(stored / most * 255, to_codes(np.array([2, 1, 1 / 64])), 0.01)

    def radiance(self, lines, resolution, data):
        Path("in.hdr").write_bytes(f"#?RGBE\n{lines}\n{resolution}\n".encode() + bytes(data))
        self.tool("resize in.hdr out.ktx2 --format rgb32f")
        return ktx2_levels("out.ktx2", "<f4", 3)[0]

    def test_radiance_headers(self):
        for lines, expected in {"EXPOSURE=2\nEXPOSURE= 4.0e0\n": [1 / 8] * 3, "old.hdr:\n\tEXPOSURE=2\n# EXPOSURE=3\n": [1] * 3,
                                "EXPOSURE=.5\r\nCOLORCORR=1 2 4\r\n\r": [2, 1, 0.5], "FORMAT=32-bit_rle_xyze\n": [1] * 3,
                                "PRIMARIES=0 0 0 0 0 0 0 0\n": [1] * 3, "GAMMA=1\nEXPOSURE=0\n": [1] * 3}.items():
            self.assert_near(self.radiance(lines, "-Y 1 +X 1", [128, 128, 128, 129]), expected, 1e-6)
        for value in ("-1", "bright", "1,5"):
            Path("in.hdr").write_text(f"#?RADIANCE\nEXPOSURE={value}\n\n-Y 1 +X 1\nabcd")
            self.tool("resize in.hdr out.png", code=1, says=["EXPOSURE"])

    def test_radiance_orders_and_old_runs(self):
        upright = 128 + np.arange(6).reshape(2, 3)
        for y, x, is_turned in np.ndindex(2, 2, 2):
            stored = upright[::1 - 2 * y, ::1 - 2 * x]
            axes = [f"{'-+'[y]}Y 2", f"{'+-'[x]}X 3"][::1 - 2 * is_turned]
            data = [byte for code in (stored.T if is_turned else stored).ravel() for byte in (code, 0, 0, 136)]
            self.assert_near(self.radiance("", " ".join(axes), data)[:, 0], upright.ravel())
        runs = [200, 0, 0, 136, 1, 1, 1, 2, 1, 1, 1, 1, 130, 0, 0, 136]
        self.assert_near(self.radiance("", "-Y 1 +X 260", runs)[:, 0], [200] * 259 + [130])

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

    def test_a_profile_is_carried(self):
        # Long enough for several JPEG segments.
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes() + noise(400, 400, 1).tobytes()
        for source in ("in.png", "in.jpg"):
            smooth().save(source, icc_profile=profile)
            for output in ("out.png", "out.jpg"):
                self.tool(f"resize {source} {output} --size 50%")
                self.assertEqual(Image.open(output).info["icc_profile"], profile)
            for output in ("out.tga", "out.ktx2"):
                self.tool(f"mip {source} {output}")  # It is sRGB's own, so nothing is lost.
                self.tool(f"mip {source} {output} --data", says=[source, "profile was not carried"])
        smooth().convert("CMYK").save("in.jpg", icc_profile=profile)
        self.tool("resize in.jpg out.png", says=["CMYK colour profile"])


unittest.main(warnings="ignore")
