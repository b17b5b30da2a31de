"""Data stays data, and missing samples are filtered round."""

import json
import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, save, write_dds, write_floats
from PIL import Image, TiffImagePlugin

GDAL_NODATA = 42113


def flat(*codes):
    return np.full((16, 16, len(codes)), codes, np.uint8)


class Codes(ToolTest):
    def test_formats_without_a_curve_keep_codes(self):
        save("in.png", flat(166, 102, 246))
        for command in ("resize", "mip"):
            for name, count in (("bc4", 1), ("bc5", 2), ("bc4-snorm", 1), ("bc5-snorm", 2), ("rg8-snorm", 2), ("rgba16-snorm", 3)):
                for container in ("dds", "ktx2"):
                    with self.subTest(f"{command} {name} {container}"):
                        self.tool(f"{command} in.png out.{container} --format {name}")
                        self.tool(f"resize out.{container} back.png --format rgb8 --swizzle rgb1")
                        self.assert_near(pixels_of("back.png")[..., :count], [166, 102, 246][:count], 1)
        self.tool("mip in.png out.dds --format bc5")
        self.assert_near(np.array(Image.open("out.dds"))[..., :2], [166, 102])

    def test_signed_data_comes_back_from_a_png(self):
        for dxgi, kind, name in ((51, "i1", "rg8-snorm"), (37, "<i2", "rg16-snorm")):
            most = np.iinfo(kind).max
            values = np.linspace(-most, most, 256).round().astype(kind)
            write_dds("in.dds", 16, 8, values.tobytes(), dxgi=dxgi)
            self.tool("resize in.dds biased.png")
            self.tool(f"resize biased.png out.ktx2 --format {name}")
            self.assert_near(ktx2_levels("out.ktx2", kind, 1)[0].ravel(), values)
            self.tool("pack packed.png --r in.dds --format rgb8")
            self.assert_near(pixels_of("packed.png")[..., 0].ravel(), (values[::2] / most + 1) * 127.5, 0.51)

    def test_data_in_a_texture_is_read_back_as_data(self):
        save("in.png", noise(4, 4, 4))
        self.tool("resize in.png data.ktx2 --data")
        self.tool("resize data.ktx2 out.png --size 1x1 --filter box")
        self.assert_near(pixels_of("out.png"), noise(4, 4, 4).mean((0, 1)), 0.5)

    def test_alpha_does_not_blacken_data_in_bc1(self):
        save("in.png", flat(200, 150, 100, 60))
        self.tool("mip in.png out.dds --data --format bc1", says=["alpha was dropped"])
        self.assert_near(Image.open("out.dds").convert("RGB"), [200, 150, 100], 2)

    def test_a_normal_map_is_packed_after_it_is_filtered(self):
        save("in.png", flat(166, 102, 246))
        self.tool("mip in.png out.ktx2 --normal-map --swizzle rrrg")
        self.assert_near(np.vstack(ktx2_levels("out.ktx2", "u1")), [166, 166, 166, 102], 1)

    def test_three_bytes_in_dds_have_blue_first(self):
        save("in.png", flat(1, 2, 3))
        self.tool("resize in.png out.dds --data --format rgb8")
        data = Path("out.dds").read_bytes()
        self.assertEqual((struct.unpack_from("<I", data, 92)[0], data[-3:]), (0xFF0000, b"\3\2\1"))

    def test_harmonics_agree_with_the_diffuse_cube(self):
        Image.new("RGBA", (64, 32), (255, 255, 255, 128)).save("in.png")
        self.tool("environment in.png out.ktx2 --size 8 --format rgba16f --irradiance matte.ktx2 --harmonics h.json")
        self.assert_near(json.loads(Path("h.json").read_text())[0][0] / np.sqrt(4 * np.pi), ktx2_levels("matte.ktx2", "<f2")[0][0, 0], 0.01)
        write_floats("in.dds", np.full((8, 8, 3), 3e38))
        self.tool("environment in.dds out.ktx2 --from octahedral --size 8 --format rgba32f --harmonics h.json", code=1, says=["too bright"])


class Missing(ToolTest):
    def inputs_with_a_hole(self):
        """Each is a half, but for a patch that it marks as missing."""
        for name, mark, values in (("nan.tif", np.nan, np.float32(0.5)), ("marked.tif", -9999, np.float32(0.5)),
                                   ("words.tif", 0, np.uint16(32768))):
            pixels = np.full((16, 32), values)
            pixels[:3, :2] = pixels[6:11, 9:14] = mark
            tags = TiffImagePlugin.ImageFileDirectory_v2()
            tags[GDAL_NODATA] = str(mark)
            Image.fromarray(pixels).save(name, tiffinfo=tags)
            yield name

    def test_every_subcommand_filters_round_them(self):
        save("large.png", noise(64, 64, 1))
        for name in self.inputs_with_a_hole():
            for words, wanted in (("resize {} out.ktx2 --data --size 70%", 0.5), ("mip {} out.ktx2 --data", 0.5), ("normal {} out.ktx2", 0),
                                  ("resize {} out.ktx2 --data --rotate 20 --edge clamp", 0.5), ("pack out.ktx2 --r {} --g large.png", 0.5),
                                  ("environment {} out.ktx2 --input-curve linear --size 8", 0.5),
                                  ("pages {} out.ktx2 --data --page-size 8", 0.5)):
                with self.subTest(words.format(name)):
                    self.tool(words.format(name) + " --format rgba32f", says=["31 of its pixels"])
                    texels = np.vstack(ktx2_levels("out.ktx2", "<f4"))
                    self.assert_near(texels[texels[:, 3] != 0, 0], wanted, 1e-3)  # The last page is not full.

    def test_a_plain_copy_keeps_them(self):
        for name in self.inputs_with_a_hole():
            self.tool(f"resize {name} out.tif --flip x")
            np.testing.assert_equal(np.array(Image.open("out.tif")), np.array(Image.open(name))[:, ::-1])
            self.assertEqual(Image.open("out.tif").tag_v2.get(GDAL_NODATA, "nan"), Image.open(name).tag_v2[GDAL_NODATA])
            self.tool(f"resize {name} out.ktx2 --data --format r32f")
            self.assertEqual(np.isnan(ktx2_levels("out.ktx2", "<f4", 1)[0]).sum(), 31)


unittest.main(warnings="ignore")
