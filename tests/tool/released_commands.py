"""Command lines that were written against a release still make what they ask for."""

import json
import os
import struct
import unittest
from pathlib import Path

import numpy as np
from colours import read_with_oiio, to_pq
from harness import ToolTest, ktx2_levels, pixels_of, save, to_codes
from PIL import Image

LISTS = sorted((Path(__file__).resolve().parents[1] / "compatibility").glob("commands_*.txt"))
LINES = [line for path in LISTS for line in path.read_text().splitlines()]
A = np.array([[(200, 60, 40, 255), (40, 180, 70, 255)], [(50, 70, 210, 255), (220, 200, 90, 200)]])
B, HALF, SKY = np.array([128, 128, 255, 255]), np.array([10, 20, 30, 77]), np.array([2, 1, 0.5])


def quarters(pixels):
    """The middle of each."""
    pixels = np.asarray(pixels)
    return pixels[np.ix_(*([side // 4, side - 1 - side // 4] for side in pixels.shape[:2]))]


def square(texels):
    side = round(len(texels) ** 0.5)
    return texels.reshape(side, side, -1)


def ktx2_header(name="out.ktx2"):
    """Its format, width, layers, faces, levels and supercompression."""
    fields = struct.unpack_from("<9I", Path(name).read_bytes(), 12)
    return (fields[0], fields[2], *fields[5:])


class ReleasedCommands(ToolTest):
    """Each test runs the one line that has the words which it is marked with."""

    def setUp(self):
        super().setUp()
        save("a.png", A.repeat(16, 0).repeat(16, 1).astype(np.uint8))
        save("b.png", np.full((32, 32, 4), B, np.uint8))
        save("half.png", np.full((16, 16, 4), HALF, np.uint8))
        Path("sky.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16 +X 32\n" + bytes([128, 64, 32, 130]) * 512)

    def check_picture(self, name, size, expected, tolerance=0):
        self.assertEqual(Image.open(name).size, size)
        self.assert_near(quarters(Image.open(name)), expected, tolerance)

    def decoded(self, extension="png"):
        self.tool(f"resize out.ktx2 decoded.{extension}")
        return f"decoded.{extension}"

    def first_level(self, kind="u1"):
        return ktx2_levels("out.ktx2", kind)[0]

    def test_every_line_has_a_test(self):
        self.assertEqual(sorted(TESTED), sorted(line for line in LINES if line[0] != "#"))


TESTED = []


def after(words):
    def add(check):
        (line,) = (line for line in LINES if words in line and line[0] != "#")
        TESTED.append(line)

        def test(self):
            self.printed = self.tool(*line.split(), says=[""]).stdout  # A warning is no failure.
            check(self)

        setattr(ReleasedCommands, f"test_{check.__name__}", test)

    return add


@after("--fit")
def fit(self):
    self.check_picture("out.png", (10, 10), A, 3)


@after("out.jpg")
def crop_flip_and_swizzle(self):
    pixels = np.array(Image.open("out.jpg"))
    self.assertEqual(pixels.shape, (10, 10, 3))
    self.assert_near(pixels[2, 8], to_codes((A[0, 0, 2::-1] / 255) ** 2.2), 12)


@after("--cover")
def cover(self):
    self.assertEqual(Image.open("out.tga").size, (8, 12))
    self.assert_near(np.array(Image.open("out.tga"))[[3, 8], [1, 6], :3], A[[0, 1], [0, 1], :3], 12)


@after("--rotate")
def rotate(self):
    self.assertEqual(Image.open("out.bmp").size, (20, 20))
    self.assert_near(Image.open("out.bmp").convert("RGBA"), A[0, 0])


@after("rg16-snorm")
def signed(self):
    texels = np.frombuffer(Path("out.dds").read_bytes()[-4096:], "<i2").reshape(32, 32, 2)
    self.assert_near(quarters(texels) / 32767, A[..., :2] / 127.5 - 1, 1e-4)


@after("rgb10a2")
def ten_bits(self):
    fields = square(ktx2_levels("out.ktx2", "<u4", 1)[0].astype(int))[0, 0] >> np.array([0, 10, 20]) & 1023
    light = np.linspace(0, 1, 1 << 16)
    self.assert_near(fields, 1023 * np.interp(A[0, 0, :3] / 255, to_pq(light), light), 1.5)


@after("--out-dir small")
def batch(self):
    self.assertEqual(sorted(os.listdir("small")), ["a.webp", "b.webp"])
    self.check_picture("small/a.webp", (16, 16), A, 8)


@after("out.tiff")
def sixteen_bits(self):
    self.assertEqual(Image.open("out.tiff").tag_v2[258], (16,) * 4)
    self.check_picture("out.tiff", (32, 32), A)


@after("--tile")
def tiles(self):
    self.assertIn(b"tiledesc\0\x09\0\0\0\x10", Path("out.exr").read_bytes())
    self.assert_near(read_with_oiio("out.exr")[0], SKY)


@after("bc7")
def bc7(self):
    self.assertEqual(ktx2_header(), (146, 32, 0, 1, 6, 2))
    self.check_picture(self.decoded(), (32, 32), A, 1)


@after("astc6x6")
def astc(self):
    self.assertEqual(ktx2_header(), (166, 32, 0, 1, 2, 2))
    self.check_picture(self.decoded(), (32, 32), A, 1)


@after("--normal-map")
def normal_map(self):
    vectors = A[..., :3] / 127.5 - 1
    vectors /= np.linalg.norm(vectors, axis=2, keepdims=True)
    self.assert_near(quarters(Image.open("out.dds"))[..., :2], (vectors[..., :2] + 1) * 127.5, 1)


@after("--rounding")
def numbered_levels(self):
    self.check_picture("level_0.png", (32, 32), A)
    self.check_picture("level_1.png", (16, 16), A, 1)
    self.assertFalse(Path("level_2.png").exists())


@after("bc6h")
def bc6h(self):
    self.assertEqual(ktx2_header(), (143, 32, 0, 1, 6, 0))
    self.assert_near(read_with_oiio(self.decoded("exr"))[0], SKY, 0.002)


@after("--array")
def array(self):
    self.assertEqual(ktx2_header(), (134, 32, 2, 1, 6, 0))
    self.decoded()
    self.assert_near(quarters(pixels_of("decoded_0.png"))[..., :3], A[..., :3], 2)
    self.assert_near(pixels_of("decoded_1.png"), B, 2)


@after("--volume")
def volume(self):
    data = Path("out.dds").read_bytes()
    self.assertEqual(struct.unpack_from("<2I", data, 24), (2, 6))
    self.tool("resize out.dds decoded.png")
    self.assert_near(Image.open("decoded_1.png").convert("RGB"), B[:3], 4)


@after("--cube")
def cube(self):
    data = Path("out.dds").read_bytes()
    faces = np.frombuffer(data, np.uint8, offset=148).reshape(6, -1)
    for number, face in enumerate(faces):
        self.assert_near(quarters(Image.frombytes("RGBA", (32, 32), face.tobytes(), "bcn", 3)), B if number % 2 else A, 2)


@after("--rect")
def atlas(self):
    self.assert_near(square(ktx2_levels("out.ktx2", "u1")[3])[:2], A[0].repeat(2, 0)[None].repeat(2, 0))


@after("--from-levels")
def given_levels(self):
    self.assert_near(quarters(square(self.first_level())), A)
    self.assert_near(np.vstack(ktx2_levels("out.ktx2", "u1")[1:]), HALF)


@after("mip a.png out.ktx2 --normals")
def roughness(self):
    self.assertEqual(ktx2_header(), (37, 32, 0, 1, 6, 0))
    self.assert_near(ktx2_levels("out.ktx2", "u1")[-1], A.mean((0, 1)), 1.5)


@after("--height")
def normals(self):
    normals = pixels_of("out.png")
    self.check_picture("out.png", (16, 16), [127.5, 127.5, 255], 0.5)
    # Red falls to the right and downwards, so the normals there lean that way.
    self.assertGreater(min(normals[3, 8, 0], normals[8, 3, 1]), 160)


@after("pack ")
def pack(self):
    self.assert_near(quarters(square(self.first_level())), np.dstack(np.broadcast_arrays(A[..., 0], B[1], 255, HALF[3])), 1)


@after("--irradiance")
def environment(self):
    self.assertEqual([ktx2_header(), ktx2_header("matte.ktx2")], [(97, 8, 0, 6, 2, 0), (97, 4, 0, 6, 1, 0)])
    self.assert_near(np.vstack(ktx2_levels("out.ktx2", "<f2") + ktx2_levels("matte.ktx2", "<f2"))[:, :3], SKY, 0.004)
    self.assert_near(np.array(json.loads(Path("sky.json").read_text())[0]) / np.sqrt(4 * np.pi), SKY, 0.004)


@after("octahedral")
def octahedral(self):
    self.assert_near(read_with_oiio("out.hdr")[0], np.full((23, 23, 3), SKY), 0.01)


@after("pages ")
def pages(self):
    self.assertEqual(ktx2_header("out_table.ktx2")[1], 8)
    middles = self.first_level().reshape(-1, 20, 20, 4)[:, 10, 10]
    self.assertLessEqual({*map(tuple, A.reshape(4, 4)), tuple(B)}, set(map(tuple, middles)))


@after("info a.png")
def info(self):
    self.assertRegex(self.printed, r"PNG\n.*32x32\n.*rgba8\n")


@after("kernels")
def kernels(self):
    self.assertIn("lanczos", self.printed)


@after("--max-size")
def size_flags(self):
    self.check_picture("out.png", (16, 16), np.dstack([A[..., 0], 255 - A[..., 1], A[..., 2:]]), 1)


@after("--exposure")
def exposure(self):
    self.assert_near(read_with_oiio("out.exr")[0], np.full((8, 16, 3), 2 * SKY), 0.01)


@after("--target")
def target(self):
    self.assertEqual(ktx2_header(), (146, 16, 4, 1, 5, 0))


@after("--output-swizzle")
def output_swizzle(self):
    self.assert_near(self.first_level(), B[[2, 2, 2, 1]], 1)


@after("convert ")
def convert(self):
    self.check_picture("made/a.tga", (32, 32), A)
    self.assertIn("a.png", Path("made.d").read_text())


@after("--json")
def info_as_json(self):
    (facts,) = json.loads(self.printed)
    self.assertEqual([facts[key] for key in ("file", "width", "height", "levels", "format")], ["half.png", 16, 16, 1, "rgba8"])


unittest.main(warnings="ignore")
