"""An output keeps all that it can hold: credit, resolution, levels and losslessness."""

import itertools
import json
import os
import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, chunk, ktx2_levels, noise, pixels_of, save, smooth, to_light, with_chunk, write_floats
from PIL import Image

TYPES = ("jpg", "png", "webp", "tif")
CREDIT = {"Artist": "Zoë & <Co>", "Copyright": "© 2001 Example Studio", "ImageDescription": 'A "red" door'}
DATE = "2001:12:31 23:59:58"


class Metadata(ToolTest):
    def photograph(self, name):
        smooth().save(name)
        tags = CREDIT | {"DateTimeOriginal": DATE, "GPSLatitude": 12.5, "GPSLatitudeRef": "N", "SerialNumber": "SN4711", "Model": "M1",
                         "Orientation#": 6, "XMP:GPSLongitude": 7.25}
        words = [f"-{'' if ':' in key else 'EXIF:'}{key}={value}" for key, value in tags.items()]
        self.other("exiftool", "-q", "-overwrite_original", *words, name)

    def tags_of(self, *names):
        return json.loads(self.other("exiftool", "-json", "-n", *names))

    def convert_each(self, flags, outputs=TYPES):
        for extension in TYPES:
            self.photograph(f"in.{extension}")
        names = [f"{source}_to.{output}" for source, output in itertools.product(TYPES, outputs)]
        for name in names:
            self.tool(f"resize in.{name.split('_')[0]} {name} --size 50% {flags}")
        return zip(names, self.tags_of(*names), strict=True)

    def test_credit_is_kept_and_the_place_is_not(self):
        for name, tags in self.convert_each("", (*TYPES, "exr")):
            with self.subTest(name):
                for text in (*CREDIT.values(), DATE):
                    self.assertIn(text.encode(), Path(name).read_bytes())
                self.assertNotRegex(json.dumps(tags), "GPS|SN4711")
                self.assertNotIn(b"SN4711", Path(name).read_bytes())
                self.assertEqual((tags["ImageWidth"], tags.get("Orientation", 1)), (16, 1))

    def test_none_and_all(self):
        for name, tags in self.convert_each("--metadata none"):
            self.assertNotRegex(json.dumps(tags), "Studio|2001:|GPS|SN4711", name)
        for name, tags in self.convert_each("--metadata all"):
            with self.subTest(name):
                self.assertEqual([tags.get(key) for key in ("Copyright", "GPSLatitude", "GPSLongitude", "SerialNumber", "Model")],
                                 [CREDIT["Copyright"], 12.5, 7.25, "SN4711", "M1"])
                self.assertEqual((tags["ImageWidth"], tags.get("Orientation", 1)), (16, 1))

    def test_a_tiff_of_either_byte_order(self):
        self.photograph("in.jpg")
        smooth().save("in.png")
        for order in ("msb", "lsb"):
            self.other("convert", "in.png", "-define", f"tiff:endian={order}", "in.tif")
            self.other("exiftool", "-q", "-overwrite_original", "-TagsFromFile", "in.jpg", "-EXIF:all", "in.tif")
            self.tool("resize in.tif out.tif --metadata all")
            (tags,) = self.tags_of("out.tif")
            self.assertEqual((tags["GPSLatitude"], tags["DateTimeOriginal"]), (12.5, DATE))

    def test_credit_in_xmp_and_in_the_texts_of_png(self):
        for name, words in (("in.jpg", ["-XMP-dc:Rights=A & B"]), ("in.png", ["-PNG:Copyright=A & B"])):
            smooth().save(name)
            self.other("exiftool", "-q", "-overwrite_original", *words, name)
            self.tool(f"resize {name} out.jpg")
            self.assertEqual(Image.open("out.jpg").getexif()[0x8298], "A & B")

    def test_the_resolution_is_kept(self):
        for source, output in itertools.product(("jpg", "png", "tif", "bmp"), repeat=2):
            smooth().save(f"in.{source}", dpi=(300, 150))
            self.tool(f"resize in.{source} out.{output} --rotate 90")
            self.assert_near(Image.open(f"out.{output}").info["dpi"], [150, 300], 0.1)

    def test_pixels_that_are_not_square_keep_the_shape(self):
        Image.new("1", (204, 98), 1).save("in.tif", dpi=(204, 98), compression="group3")
        for name in ("out.png", "out.tga"):
            self.tool(f"resize in.tif {name} --size 102x")
            image = Image.open(name)
            across, down = image.info.get("dpi", (1, 1))
            self.assert_near(image.width / across / (image.height / down), 1, 0.01)


class Pixels(ToolTest):
    def test_a_lossless_webp_stays_so(self):
        source = noise(16, 16, 4) * np.uint8([1, 1, 1, 128])
        save("in.png", source)
        self.tool("resize in.png in.webp --quality 100")
        self.tool("resize in.webp --out-dir out --flip x")
        self.assert_near(Image.open("out/in.webp"), source[:, ::-1])

    def test_lossy_webp_keeps_thin_lines_and_hidden_data(self):
        lines = np.full((32, 32, 3), 255, np.uint8)
        lines[:, 1::4] = (255, 0, 0)
        save("in.png", lines)
        self.tool("resize in.png out.webp")
        self.assert_near((to_light(Image.open("out.webp"))[:, 1::4] @ (0.2126, 0.7152, 0.0722)).mean() / 0.2126, 1, 0.2)
        save("in.png", np.dstack([smooth(), np.zeros((32, 48), np.uint8)]))
        self.tool("resize in.png out.webp --data")
        self.assertLess(np.abs(np.array(Image.open("out.webp"), float)[..., :3] - smooth()).mean(), 4)

    def test_radiance_does_not_darken(self):
        source = np.random.default_rng(1).uniform(0.5, 1, (32, 32, 3))
        write_floats("in.dds", source)
        self.tool("resize in.dds out.hdr")
        self.tool("resize out.hdr out.ktx2 --format rgb32f")
        errors = ktx2_levels("out.ktx2", "<f4", 3)[0] - source.reshape(-1, 3)
        self.assert_near(errors.mean(), 0, 1e-4)
        self.assert_near(errors, 0, 1 / 256)

    def test_another_name_for_a_type_stays(self):
        smooth().save("in.jfif", "JPEG")
        self.tool("resize in.jfif --out-dir out")
        self.assertEqual([Image.open(path).format for path in Path("out").iterdir()], ["JPEG"])

    def test_a_border_brings_its_colour_to_a_gray_picture(self):
        save("in.png", np.full((16, 16, 1), 128, np.uint8))
        self.tool("resize in.png out.png --rotate 45 --border 0000ff")
        self.assert_near(pixels_of("out.png")[[0, 11], [0, 11]], [[0, 0, 255], [128] * 3])

    def test_a_chunk_out_of_place_is_ignored(self):
        save("in.png", np.uint8([[[0], [255]]]))
        with_chunk("in.png", chunk(b"gAMA", struct.pack(">I", 100000)), os.path.getsize("in.png") - 12)
        self.check_read("in.png", [188] * 3, 1, "--size 1x1 --filter box")


class Levels(ToolTest):
    def setUp(self):
        super().setUp()
        self.given = [noise(16 >> i, 16 >> i, 4) for i in range(5)]
        for i, level in enumerate(self.given):
            save(f"{i}.png", level)
        self.tool("mip 0.png 1.png 2.png 3.png 4.png in.ktx2 --from-levels")

    def test_a_copy_keeps_them_as_they_are(self):
        self.tool("resize in.ktx2 between.dds --flip y")
        for words in ("resize between.dds out.ktx2", "mip between.dds out.ktx2 --from-levels"):
            self.tool(words)
            self.assert_near(np.vstack(ktx2_levels("out.ktx2", "u1")), np.vstack([level[::-1].reshape(-1, 4) for level in self.given]))

    def test_a_resize_makes_them_again(self):
        self.tool("resize in.ktx2 in.ktx2 --size 50% --filter box")
        self.tool("mip 0.png wanted.ktx2 --filter box")
        self.assert_near(np.vstack(ktx2_levels("in.ktx2", "u1")), np.vstack(ktx2_levels("wanted.ktx2", "u1")[1:]), 1)

    def test_bleeding_stays_in_its_part_of_an_atlas(self):
        atlas = np.zeros((32, 64, 4), np.uint8)
        atlas[8:24, 2:12], atlas[8:24, 32:60] = (255, 0, 0, 255), (0, 0, 255, 255)
        save("in.png", atlas)
        self.tool("mip in.png out.png --rect 32x32+0+0 --rect 32x32+32+0 --bleed --levels 3")
        for level in range(3):
            self.assert_near(pixels_of(f"out_{level}.png")[:, :32 >> level, :3], [255, 0, 0])


unittest.main(warnings="ignore")
