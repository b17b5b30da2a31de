"""KTX2 and DDS, as other programs read and write them."""

import json
import os
import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, noise, pixels_of, save, to_light
from PIL import Image

FACES = [f"face{i}.png" for i in range(6)]


def halved(pixels):
    return (pixels[::2, ::2].astype(float) + pixels[1::2, ::2] + pixels[::2, 1::2] + pixels[1::2, 1::2]) / 4


class Textures(ToolTest):
    def setUp(self):
        super().setUp()
        self.source = noise(4, 8, 4)
        save("in.png", self.source)
        self.faces = noise(24, 4, 4).reshape(6, 4, 4, 4)
        for name, face in zip(FACES, self.faces):
            save(name, face)


class Ktx2(Textures):
    def bake(self, words):
        modules = Path(os.environ["NODE_MODULES"])
        self.need((modules / "ktx-parse").exists(), "ktx-parse")
        self.tool(f"mip {words.replace('>', 'out.ktx2')}")
        file = json.loads(self.other("node", Path(__file__).with_name("read_ktx2.mjs"), modules, "out.ktx2"))
        self.known = file["constants"]
        self.descriptor = file["dataFormatDescriptor"][0]
        self.levels = [bytes(level) for level in file["levels"]]
        self.shape = [file[key] for key in ("pixelWidth", "pixelHeight", "pixelDepth", "layerCount", "faceCount")]
        return file

    def samples(self):
        return [(s["channelType"], s["bitOffset"], s["bitLength"] + 1, s["sampleLower"], s["sampleUpper"]) for s in self.descriptor["samples"]]

    def test_a_chain_of_colour(self):
        file = self.bake("in.png >")
        self.assertEqual((file["vkFormat"], file["typeSize"]), (self.known["VK_FORMAT_R8G8B8A8_SRGB"], 1))
        self.assertEqual((self.shape, [len(level) for level in self.levels]), ([8, 4, 0, 0, 1], [128, 32, 8, 4]))
        self.assertEqual(self.levels[0], self.source.tobytes())
        self.assertEqual(file["keyValue"], {"KTXwriter": self.tool("--version").stdout.strip()})
        for key, name in {"colorModel": "MODEL_RGBSDA", "colorPrimaries": "PRIMARIES_BT709", "transferFunction": "TRANSFER_SRGB",
                          "flags": "FLAG_ALPHA_STRAIGHT", "versionNumber": "VERSION"}.items():
            self.assertEqual(self.descriptor[key], self.known[f"KHR_DF_{name}"])
        alpha = self.known["KHR_DF_CHANNEL_RGBSDA_ALPHA"] | self.known["KHR_DF_SAMPLE_DATATYPE_LINEAR"]
        self.assertEqual(self.samples(), [(id, 8 * i, 8, 0, 255) for i, id in enumerate([0, 1, 2, alpha])])
        self.assertEqual(self.descriptor["bytesPlane"], [4, 0, 0, 0, 0, 0, 0, 0])

    def test_other_formats_are_described(self):
        one, minus_one = struct.unpack("<ii", struct.pack("<ff", 1, -1))
        for name, (vulkan, type_size, samples) in {
            "rgb8": ("R8G8B8_UNORM", 1, [(0, 0, 8, 0, 255), (1, 8, 8, 0, 255), (2, 16, 8, 0, 255)]),
            "rg16-snorm": ("R16G16_SNORM", 2, [(0x40, 0, 16, -32767, 32767), (0x41, 16, 16, -32767, 32767)]),
            "r16f": ("R16_SFLOAT", 2, [(0xC0, 0, 16, minus_one, one)]),
            "rgb565": ("R5G6B5_UNORM_PACK16", 2, [(2, 0, 5, 0, 31), (1, 5, 6, 0, 63), (0, 11, 5, 0, 31)]),
            "r11g11b10f": ("B10G11R11_UFLOAT_PACK32", 4, [(0x80, 0, 11, 0, one), (0x81, 11, 11, 0, one), (0x82, 22, 10, 0, one)]),
        }.items():
            file = self.bake(f"in.png > --data --format {name}")
            self.assertEqual((file["vkFormat"], file["typeSize"], self.samples()), (self.known[f"VK_FORMAT_{vulkan}"], type_size, samples))
            offsets = struct.unpack_from("<" + "Q16x" * 4, Path("out.ktx2").read_bytes(), 80)
            self.assertEqual([offset % np.lcm(self.descriptor["bytesPlane"][0], 4) for offset in offsets], [0] * 4)
            self.assertEqual(list(offsets), sorted(offsets, reverse=True))

    def test_blocks_are_described(self):
        colour, one = (0, 128, 0, -1), struct.unpack("<i", struct.pack("<f", 1))[0]
        for name, (vulkan, model, samples) in {"bc7": ("BC7_SRGB", 134, [(0, *colour)]), "bc6h": ("BC6H_UFLOAT", 133, [(0x80, 0, 128, 0, one)]),
                                               "bc3": ("BC3_SRGB", 130, [(0x1F, 0, 64, 0, -1), (0, 64, 64, 0, -1)])}.items():
            file = self.bake(f"in.png > --format {name} --zstd --background 000000")
            self.assertEqual((file["vkFormat"], file["supercompressionScheme"]), (self.known[f"VK_FORMAT_{vulkan}_BLOCK"], 2))
            self.assertEqual((self.descriptor["colorModel"], self.descriptor["texelBlockDimension"]), (model, [3, 3, 0, 0]))
            self.assertEqual([(*each[:4], np.int64(each[4]).astype(np.int32)) for each in self.samples()], samples)

    def test_float_colour_keeps_its_light_and_has_no_dark_ring(self):
        sky = np.tile(np.uint8([128, 128, 128, 128]), (75, 7, 1))
        sky[40, 3] = 156, 156, 156, 141
        Path("in.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 75 +X 7\n" + sky.tobytes())
        self.bake("in.hdr > --format r32f")
        levels = [np.frombuffer(level, "<f4") for level in self.levels]
        self.assert_near([level.mean() / levels[0].mean() for level in levels], 1, 1e-4)
        self.assertGreater(min(level.min() for level in levels), 0.499)

    def test_texels_that_are_not_finite_can_be_skipped(self):
        save("flat.png", np.full((4, 8, 1), 51, np.uint8))
        self.tool("resize flat.png holed.dds --data --format r32f")
        Path("holed.dds").write_bytes(Path("holed.dds").read_bytes()[:-8] + struct.pack("<ff", np.nan, np.inf))
        self.bake("holed.dds > --data --skip-non-finite")
        self.assert_near(np.frombuffer(b"".join(self.levels[1:]), "<f4"), 0.2, 1e-6)

    def test_premultiplied_floats_are_linear_light(self):
        self.bake("in.png > --premultiply --format rgba32f")
        self.assertEqual(self.descriptor["flags"], self.known["KHR_DF_FLAG_ALPHA_PREMULTIPLIED"])
        stored = np.frombuffer(self.levels[0], np.float32).reshape(4, 8, 4)
        self.assert_near(stored[..., :3], to_light(self.source[..., :3]) * self.source[..., 3:] / 255, 1e-6)

    def test_slices(self):
        for flag, shape in {"--cube": [4, 4, 0, 0, 6], "--array": [4, 4, 0, 6, 1], "--volume": [4, 4, 6, 0, 1]}.items():
            self.bake(f"{' '.join(FACES)} > {flag} --data --filter box")
            self.assertEqual((self.shape, self.levels[0]), (shape, self.faces.tobytes()))
            expected = np.array([halved(face) for face in self.faces])
            expected = (expected[::2] + expected[1::2]) / 2 if flag == "--volume" else expected
            self.assert_near(list(self.levels[1]), expected.ravel(), 0.51)
        save("row.png", np.hstack(self.faces))
        save("column.png", np.vstack(self.faces))
        self.bake("row.png column.png > --cube")
        self.assertEqual((self.shape, self.levels[0]), ([4, 4, 0, 2, 6], 2 * self.faces.tobytes()))

    def test_gray_is_spread_unless_it_is_data(self):
        save("gray.png", self.source[..., :1])
        self.bake("gray.png >")
        self.assertEqual(self.levels[0], np.dstack([self.source[..., :1]] * 3 + [np.full((4, 8), 255, np.uint8)]).tobytes())
        self.bake("gray.png > --data")
        self.assertEqual(self.levels[0], self.source[..., 0].tobytes())


class Dds(Textures):
    def test_pillow_reads_both_headers(self):
        self.tool("mip in.png out.dds")
        self.assertEqual(Image.open("out.dds").info["gamma"], 1 / 2.2)
        self.assert_near(Image.open("out.dds"), self.source)
        self.tool("mip in.png out.dds --data --format bgra8")
        self.assert_near(Image.open("out.dds"), self.source)

    def read_level(self, level):
        self.other("oiiotool", "out.dds", "--selectmip", str(level), "--fullpixels", "-o", "level.png")
        return pixels_of("level.png")

    def test_oiiotool_reads_chains_cubes_and_volumes(self):
        self.tool("mip in.png out.dds --data --filter box --format rgb8")
        self.assert_near(self.read_level(1), halved(self.source)[..., :3], 0.51)
        self.tool(f"mip {' '.join(FACES)} out.dds --cube --data --filter box --format rgb8")
        # It misnumbers the levels of a cube, but must step over each face's to reach the next.
        self.assert_near(self.read_level(0), np.vstack(self.faces)[..., :3])
        self.tool(f"mip {' '.join(FACES)} out.dds --volume --data")
        self.assertRegex(self.other("oiiotool", "--info", "-v", "-a", "out.dds").decode(), r"4 x +4 x +6, 4 channel(.|\n)*levels: 4x4\S* 2x2\S* 1x1")

    def test_an_array_has_each_chain_in_turn(self):
        self.tool(f"mip {' '.join(FACES)} out.dds --array")
        file = Path("out.dds").read_bytes()
        self.assertEqual(struct.unpack_from("<5I", file, 128), (29, 3, 0, 6, 1))
        self.assert_near(np.frombuffer(file[148:], np.uint8).reshape(6, 4 * 21)[:, :64], self.faces.reshape(6, 64))

    def test_compressed_files_are_read(self):
        for compression in ("dxt1", "dxt5", "none"):
            self.other("convert", "in.png", "-define", f"dds:compression={compression}", "theirs.dds")
            self.tool("resize theirs.dds out.png")
            self.assert_near(Image.open("out.png").convert("RGBA"), Image.open("theirs.dds").convert("RGBA"), 1)

    def test_a_cube_stays_a_cube_between_containers(self):
        self.tool(f"mip {' '.join(FACES)} cube.dds --cube")
        self.tool("mip cube.dds cube.ktx2")
        self.tool("resize cube.ktx2 out.png")
        self.assert_near([pixels_of(f"out_{i}.png") for i in range(6)], self.faces)

    def test_a_normal_map_comes_with_its_chain(self):
        save("flat.png", np.full((4, 4, 1), 77, np.uint8))
        self.tool("normal flat.png out.dds")
        self.assert_near(np.frombuffer(Path("out.dds").read_bytes()[128:], np.uint8).reshape(21, 4), [127.5, 127.5, 255, 255], 0.5)


unittest.main(warnings="ignore")
