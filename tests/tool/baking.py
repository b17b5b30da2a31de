"""Environments, materials and virtual textures, through the command."""

import json
import unittest
from pathlib import Path

import numpy as np
import png

from harness import ToolTest, ktx2_levels, noise, pixels_of, read_png, save, write_floats


def cube_directions(side):
    v, u = np.meshgrid(*[(np.arange(side) + 0.5) * 2 / side - 1] * 2, indexing="ij")
    one = np.ones_like(u)
    faces = np.moveaxis([(one, -v, -u), (-one, -v, u), (u, one, v), (u, -one, -v), (u, -v, one), (-u, -v, -one)], 1, -1)
    return (faces / np.linalg.norm(faces, axis=-1, keepdims=True)).reshape(-1, 3)


def write_sky(name="sky.dds", height=32):
    """Its radiance is 2 plus the direction."""
    down, round_ = np.meshgrid((np.arange(height) + 0.5) * np.pi / height, (np.arange(2 * height) + 0.5) * np.pi / height - np.pi, indexing="ij")
    sky = 2 + np.dstack([np.sin(down) * np.cos(round_), np.cos(down), np.sin(down) * np.sin(round_)])
    write_floats(name, sky)
    return sky


class Environments(ToolTest):
    def test_it_prefilters_a_cube_and_makes_the_diffuse_light(self):
        write_sky()
        self.tool("environment sky.dds out.ktx2 --size 32 --levels 3 --irradiance diffuse.ktx2 --irradiance-size 8 --harmonics sh.json")
        levels = ktx2_levels("out.ktx2", "<f2")
        self.assertEqual(len(levels), 3)
        self.assertIn("cube faces: 6", self.tool("info diffuse.ktx2").stdout)
        self.assert_near(levels[0][:, :3], 2 + cube_directions(32), 0.02)
        for diffuse in (levels[2], ktx2_levels("diffuse.ktx2", "<f2")[0]):
            self.assert_near(diffuse[:, :3], 2 + 2 / 3 * cube_directions(8), 0.01)
        expected = np.zeros((9, 3))
        expected[0] = 2 * np.sqrt(4 * np.pi)
        expected[[3, 1, 2], [0, 1, 2]] = 2 / 3 * np.sqrt(4 * np.pi / 3)
        self.assert_near(json.loads(Path("sh.json").read_text()), expected, 0.005)

    def test_layouts_go_round(self):
        sky = write_sky()
        self.tool("environment sky.dds cube.dds --size 32 --levels 1")
        self.tool("environment cube.dds octa.dds --to octahedral")
        self.tool("environment octa.dds out.ktx2 --from octahedral --to equirectangular --size 32")
        self.assert_near(ktx2_levels("out.ktx2", "<f2")[0][:, :3], sky.reshape(-1, 3), 0.05)

    def test_it_takes_any_format_and_type(self):
        write_sky()
        self.tool("environment sky.dds out.dds --size 16 --format bc6h")
        self.assertIn("levels: 2", self.tool("info out.dds").stdout)
        save("gray.png", np.full((8, 16, 1), 90, np.uint8))
        self.tool("environment gray.png out.png --size 16")
        self.assert_near(pixels_of("out_1_5.png"), np.full((8, 8, 1), 90))
        self.tool("environment gray.png out.ktx2 --size 8")
        self.assert_near(ktx2_levels("out.ktx2", "u1")[0], [90, 90, 90, 255])

    def test_a_cross_is_a_cube(self):
        faces = noise(24, 4, 3).reshape(6, 4, 4, 3)
        none = 0 * faces[0]
        top, bottom = [none, faces[2], none], [none, faces[3], none]
        middle = [faces[1], faces[4], faces[0]]
        for rows in ([top + [none], middle + [faces[5]], bottom + [none]], [top, middle, bottom, [none, faces[5, ::-1, ::-1], none]]):
            save("cross.png", np.vstack([np.hstack(row) for row in rows]))
            for words in ("mip --cube", "environment --from cube --size 4"):
                self.tool(f"{words} cross.png out.ktx2")
                self.assert_near(ktx2_levels("out.ktx2", "u1")[0][:, :3], faces.reshape(-1, 3))

    def test_mistakes_leave_no_file(self):
        write_sky()
        save("square.png", noise(9, 12, 3))
        for words, code, cause in (("square.png out.ktx2", 1, "2:1"), ("sky.dds out.ktx2 --size 4 --levels 4", 1, "levels"),
                                   ("sky.dds out.ktx2 --size 4 --harmonics sky.dds", 1, "is an input"),
                                   ("sky.dds out.ktx2 --size 4 --irradiance out.ktx2", 1, "twice"),
                                   ("sky.dds out.ktx2 --irradiance d.dds", 2, "same type"),
                                   ("sky.dds out.ktx2 --to octahedral --levels 2", 2, "only a cube")):
            self.tool("environment " + words, code=code, says=[cause])
            self.assertFalse(Path("out.ktx2").exists())


class Materials(ToolTest):
    def test_bleed_fills_every_level(self):
        source = np.zeros((16, 16, 4), np.uint8)
        source[2:5, 1:4] = (200, 100, 30, 255)
        save("in.png", source)
        self.tool("mip in.png out.ktx2 --bleed")
        levels = ktx2_levels("out.ktx2", "u1")
        self.assert_near(levels[0][:, 3], source[..., 3].reshape(-1))
        self.assert_near(np.vstack(levels)[:, :3], (200, 100, 30))
        source[2:5, 10:12] = (0, 0, 255, 255)
        save("in.png", source)
        for edge, colour in (("clamp", (0, 0, 255, 0)), ("repeat", (200, 100, 30, 0))):
            self.tool(f"resize in.png out.png --bleed --edge {edge}")
            self.assert_near(pixels_of("out.png")[3, 15], colour)

    def test_pack(self):
        ao, rough, mask = noise(8, 12, 1), noise(8, 12, 3), np.full((2, 3, 2), 77, np.uint8)
        for name, pixels in (("ao.png", ao), ("rough.png", rough), ("mask.png", mask)):
            save(name, pixels)
        expected = np.dstack([ao, rough[..., 1], np.full((8, 12), 255), np.full((8, 12), 77)])
        self.tool("pack out.png --r ao.png:b --g rough.png:g --b 1 --a mask.png:a --filter b_spline")
        self.assert_near(pixels_of("out.png"), expected)
        self.tool("pack out.ktx2 --r ao.png --g rough.png:g --b 1 --a mask.png --filter box")
        levels = ktx2_levels("out.ktx2", "u1")
        self.assertEqual(len(levels), 4)
        self.assert_near(levels[1], expected.reshape(4, 2, 6, 2, 4).mean((1, 3)).reshape(-1, 4), 0.75)
        deep = noise(8, 12, 1, 65535)
        png.from_array(deep[..., 0], "L;16").save("deep.png")
        self.tool("pack out.png --g deep.png")
        self.assertEqual(read_png("out.png")[1], 65535)
        self.assert_near(pixels_of("out.png"), np.dstack([0 * deep, deep, 0 * deep]))
        for words, code, cause in (("--r ao.png:a", 1, "ao.png: it has no alpha"), ("--r gone.png", 1, "gone.png"), ("--r 1", 2, "a file"),
                                   ("--r ao.png --b 255", 2, "between 0 and 1"), ("--r ao.png:x", 2, "one of")):
            self.tool("pack never.png " + words, code=code, says=[cause])

    def test_normals_widen_a_separate_roughness(self):
        save("normal.png", np.tile(np.array([[[204, 128, 229], [51, 128, 229]]], np.uint8), (8, 4, 1)))
        save("rough.png", np.full((8, 8, 1), 51, np.uint8))
        widened = 255 * (0.2**4 + 2 * (1 - 0.64) / (0.8 * (3 - 0.64))) ** 0.25
        self.tool("mip rough.png out.png --normals normal.png --roughness r --filter box")
        self.assert_near(pixels_of("out_0.png"), 51)
        self.assert_near(pixels_of("out_1.png"), widened, 1.5)
        self.tool("pack out.ktx2 --r rough.png --g rough.png --normals normal.png --roughness g --edge repeat")
        self.assert_near(ktx2_levels("out.ktx2", "u1")[2], (51, widened, 0, 255), 1.5)

    def test_a_chain_from_given_levels(self):
        first, second = noise(8, 12, 4), np.full((4, 6, 1), 99, np.uint8)
        save("0.png", first)
        save("1.png", second)
        self.tool("mip 0.png 1.png out.ktx2 --from-levels")
        levels = ktx2_levels("out.ktx2", "u1")
        self.assertEqual(len(levels), 4)
        self.assert_near(levels[0], first.reshape(-1, 4))
        self.assert_near(np.vstack(levels[1:]), (99, 99, 99, 255))
        self.tool("mip 0.png 0.png out.ktx2 --from-levels", code=1, says=["0.png", "level 1 must be 6x4"])

    def test_an_atlas_keeps_its_parts_apart(self):
        atlas = np.zeros((16, 32, 3), np.uint8)
        atlas[:, :16, 0] = atlas[:, 16:, 1] = 255
        save("in.png", atlas)
        self.tool("mip --rect 16x16+0+0 --rect 16,0,16,16 in.png out.png")
        for level in range(5):
            self.assert_near(pixels_of(f"out_{level}.png"), atlas[::2**level, ::2**level])
        self.tool("mip in.png out.ktx2 --rect 17x16 --rect 16x16+16+0", code=1, says=["overlap"])


class Pages(ToolTest):
    def test_the_table_leads_to_each_texel(self):
        textures = [noise(20, 40, 3), noise(16, 16, 4)]
        for name, pixels in zip(("a.png", "b.png"), textures):
            save(name, pixels)
        self.tool("pages a.png b.png out.ktx2 --page-size 16 --page-border 2")
        pages = ktx2_levels("out.ktx2", "u1")[0].reshape(-1, 20, 20, 4)
        table = ktx2_levels("out_table.ktx2", "<u4", 1)[0].astype(int).reshape(8, 8)
        records = np.frombuffer(Path("out_records.bin").read_bytes(), "<u4").reshape(2, 28, 4)
        for record, pixels in zip(records, textures):
            y, x = np.indices(pixels.shape[:2])
            page = table[(record[1, 2] >> 16) + y // 16, (record[1, 2] & 0xFFFF) + x // 16]
            self.assert_near(pages[page, y % 16 + 2, x % 16 + 2, :pixels.shape[2]], pixels)
        self.tool("pages a.png b.png out.dds --page-size 16 --page-border 2 --format bc7")
        self.tool("pages a.png b.png never.ktx2 --page-size 16 --table 4", code=1, says=["full"])
        self.tool("pages a.png never.png", code=2, says=["KTX2 or DDS"])


unittest.main(warnings="ignore")
