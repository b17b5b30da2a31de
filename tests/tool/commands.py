"""What each subcommand and flag does."""

import os
import pty
import re
import subprocess
import unittest
from pathlib import Path

import numpy as np
import png
from harness import PREFIX, TOOL, ToolTest, ktx2_levels, noise, pixels_of, read_png, save, to_codes, to_light, write_floats
from PIL import Image, ImageOps
from scipy import ndimage


class Resize(ToolTest):
    def test_sizes(self):
        save("in.png", noise(30, 40, 3))
        for size, shape in {"20x25": (25, 20), "20x": (15, 20), "x60": (60, 80), "12.5%": (4, 5), "0.1%": (1, 1),
                            "20x20 --fit": (15, 20), "400X60 --fit": (60, 80)}.items():
            self.tool(f"resize in.png out.png --size {size}")
            self.assertEqual(pixels_of("out.png").shape, (*shape, 3), size)

    def test_lanczos_in_linear_light_is_pillows(self):
        source = noise(60, 80, 1)
        save("in.png", source)
        self.tool("resize in.png out.png --size 33x25 --edge renormalise")
        light = Image.fromarray(to_light(source[..., 0]).astype(np.float32)).resize((33, 25), Image.Resampling.LANCZOS)
        self.assert_near(pixels_of("out.png")[..., 0], to_codes(np.asarray(light)), 1)

    def test_colour_is_srgb_with_straight_alpha_unless_it_is_data(self):
        save("in.png", np.array([[[255, 255, 255, 255], [0, 0, 0, 255], [0, 0, 255, 0], [0, 0, 255, 0]]], np.uint8))
        self.tool("resize in.png out.png --size 1x1 --filter area")
        self.assert_near(pixels_of("out.png"), [187.5, 187.5, 187.5, 127.5], 0.51)
        self.tool("resize in.png out.png --size 1x1 --filter area --data")
        self.assert_near(pixels_of("out.png"), [63.75, 63.75, 191.25, 127.5], 0.51)

    def test_edges(self):
        save("in.png", np.array([[[160], [0], [0], [0]]], np.uint8))
        for flags, expected in {"--edge repeat,clamp": [60, 20], "--edge clamp": [80, 0],
                                "--edge border,clamp --border 505050": [70, 10]}.items():
            self.tool(f"resize in.png out.png --size 2x1 --filter tent --data {flags}")
            self.assert_near(pixels_of("out.png").ravel(), expected)

    def test_anti_ringing_and_dither(self):
        save("step.png", np.repeat([64, 192], 4).astype(np.uint8).reshape(1, 8, 1))
        self.tool("resize step.png out.png --size 40x1 --anti-ringing")
        self.assert_near(pixels_of("out.png"), 128, 64)
        Image.fromarray(np.full((64, 64), 100 * 257 + 64, np.uint16)).save("deep.png")
        self.tool("resize deep.png out.png --format r8 --dither blue-noise")
        self.assert_near(pixels_of("out.png").mean(), 100.25, 0.02)

    def test_rotation(self):
        source = noise(6, 9, 3)
        save("in.png", source)
        for degrees in (90, 180, -90):
            self.tool(f"resize in.png out.png --rotate {degrees}")
            self.assert_near(pixels_of("out.png"), np.rot90(source, -degrees // 90))
        halves = np.zeros((40, 40, 1), np.uint8)
        halves[:20] = 200
        save("in.png", halves)
        self.tool("resize in.png out.png --rotate 45")
        turned = pixels_of("out.png")
        self.assertEqual(turned.shape, (57, 57, 2))
        self.assert_near([turned[20, 36], turned[36, 20]], [[200, 255], [0, 255]])
        self.assertEqual(turned[0, 0, 1], 0)
        self.assert_near(turned[..., 1].sum() / 255, 1600, 16)

    def test_crop_and_flip_are_of_the_upright_picture(self):
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[0x112] = orientation
            save("in.png", noise(9, 12, 4), exif=exif.tobytes())
            upright = np.asarray(ImageOps.exif_transpose(Image.open("in.png")))
            part = upright[2:7, 1:4]
            for flags, expected in {"--crop 3x5+1+2": part, "--crop 1,2,3,5 --flip x": part[:, ::-1], "--crop 3x2": upright[:2, :3],
                                    "--flip vertical --rotate 90": np.rot90(upright[::-1], -1), "--flip xy": upright[::-1, ::-1]}.items():
                self.check_read("in.png", expected, flags=flags)

    def test_input_flags_equal_an_input_that_was_saved_so(self):
        source = noise(20, 30, 4)
        save("in.png", source)
        save("ready.png", source[3:19, 5:21][::-1, :, [2, 1, 0, 3]])
        for command, output in {"resize --size 70%": "png", "mip --alpha-coverage 0.5": "ktx2", "normal": "dds"}.items():
            self.tool(f"{command} in.png a.{output} --crop 16x16+5+3 --flip y --swizzle bgra")
            self.tool(f"{command} ready.png b.{output}")
            self.assertEqual(Path(f"a.{output}").read_bytes(), Path(f"b.{output}").read_bytes())

    def test_swizzle_moves_codes(self):
        source = noise(4, 5, 4)
        save("in.png", source)
        self.check_read("in.png", source[..., [3, 3, 3]], flags="--swizzle aaa1")
        self.check_read("in.png", source[..., [1, 0, 0, 3]] * [1, 0, 1, 1], flags="--swizzle g0r")
        save("in.png", source[..., :1])
        self.check_read("in.png", source[1:, 2:, [0] * 4], flags="--swizzle rrrr --crop 3x3+2+1")
        self.check_read("in.png", source[..., [0] * 4] | [255, 0, 0, 0], flags="--swizzle 1gbr")

    def test_cover_keeps_the_middle(self):
        source = noise(12, 31, 4)
        source[..., 3] |= 1
        save("in.png", source)
        self.check_read("in.png", source[:, 9:21], flags="--size 12x12 --cover")
        self.check_read("in.png", np.rot90(source, -1)[10:20], flags="--size 12x10 --cover --rotate 90")
        save("in.png", source[:, :30])
        for command in ("resize", "normal"):
            self.tool(f"{command} in.png whole.png --size 15x6")
            self.tool(f"{command} in.png out.png --size 7x6 --cover")
            inside = slice(None) if command == "resize" else slice(2, -2)
            self.assert_near(pixels_of("out.png")[:, inside], pixels_of("whole.png")[:, 4:11][:, inside], 1)
        self.tool("resize in.png whole.png --rotate 30")
        height = pixels_of("whole.png").shape[0]
        self.tool(f"resize in.png out.png --rotate 30 --size 10x{height} --cover")
        self.assert_near(pixels_of("out.png")[..., 3], pixels_of("whole.png")[:, 11:21, 3], 1)

    def test_input_curve(self):
        save("in.png", np.array([[[0], [128]]], np.uint8))
        self.check_read("in.png", [to_codes(64 / 255)] * 3, 0.51, "--input-curve linear --size 1x1 --filter box")
        write_floats("in.dds", np.full((2, 2, 3), 0.4))
        self.check_read("in.dds", [102] * 3, 0.01, "--input-curve srgb")

    def test_a_large_png_is_whole_and_the_same_on_any_threads(self):
        """Its parts are noise, a smooth picture and a flat colour, which are each compressed in their own way."""
        for channels, most in ((3, 255), (2, 65535)):
            source = noise(900, 701, channels, most)
            source[300:600] &= 0x10
            source[600:] = 7
            with open("in.png", "wb") as file:
                png.Writer(701, 900, greyscale=channels < 3, alpha=channels == 2, bitdepth=most.bit_length(), compression=0).write(file, source.reshape(900, -1))
            self.tool("resize in.png a.png --threads 1")
            self.tool("resize in.png b.png --threads 3")
            self.assertEqual(Path("a.png").read_bytes(), Path("b.png").read_bytes())
            self.assert_near(pixels_of("a.png"), source)

    def test_other_types_are_read_by_pillow(self):
        source = noise(8, 10, 4)
        save("in.png", source)
        for name in ("out.tga", "OUT.BMP"):
            self.tool(f"resize in.png {name}")
            self.assert_near(Image.open(name), source)
        save("flat.png", np.full((8, 8, 4), (200, 100, 50, 255), np.uint8))
        self.tool("resize flat.png out.jpg")
        self.assert_near(Image.open("out.jpg"), [200, 100, 50], 2)


class Mip(ToolTest):
    def test_a_png_for_each_level(self):
        save("in.png", noise(5, 9, 3))
        self.tool("mip in.png a.png --rounding ceil")
        self.assertEqual([Image.open(name).size for name in sorted(Path().glob("a_*"))], [(9, 5), (5, 3), (3, 2), (2, 1), (1, 1)])
        self.tool("mip in.png b.png --levels 2 --from-base")
        self.assertEqual([Image.open(name).size for name in sorted(Path().glob("b_*"))], [(9, 5), (4, 2)])

    def test_coverage(self):
        source = noise(128, 128, 4)
        save("in.png", source)
        self.tool("mip in.png out.png --alpha-coverage 0.7")
        self.assert_near((pixels_of("out_2.png")[..., 3] > 0.7 * 255).mean(), (source[..., 3] > 0.7 * 255).mean(), 0.01)

    def test_normals_stay_unit_vectors(self):
        save("in.png", np.array([[[230, 128, 204], [25, 128, 204]]], np.uint8))
        self.tool("mip in.png out.png --normal-map --filter box")
        self.assert_near(pixels_of("out_1.png"), [127.5, 128, 255], 1)


class Normal(ToolTest):
    def test_a_ramp_has_one_normal(self):
        y, x = np.mgrid[:16, :16]
        Image.fromarray((1024 * x + 2048 * y).astype(np.uint16)).save("in.png")
        for flags, slopes in {"": (-1 / 8, 2 / 8), "--height 64 --green down --size 50%": (-1, -2)}.items():
            self.tool(f"normal in.png out.png {flags}")
            stored, most = read_png("out.png")
            self.assertEqual(most, 65535)
            self.assert_near(stored / most * 2 - 1, np.array([*slopes, 1]) / np.linalg.norm([*slopes, 1]), 1e-3)


class Batch(ToolTest):
    def test_one_bad_file_does_not_stop_the_rest(self):
        names = ["a b.png", "Größe 图.PNG", "c.tga"]
        for name in names:
            save(name, noise(8, 8, 3))
        Path("bad.png").write_text("not a picture, whatever its name")
        self.tool("resize", "bad.png", *names, "gone.png", "--out-dir", "new/er", "--size", "50%", "--threads", "3",
                  code=1, says=["bad.png: ", "gone.png: No such file", "2 of 5 files failed"])
        self.assertEqual(sorted(os.listdir("new/er")), sorted(names))
        self.assertEqual({Image.open(Path("new/er", name)).size for name in names}, {(4, 4)})

    def on_a_terminal(self, words, **options):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        running = subprocess.Popen([TOOL, *words.split()], stderr=theirs, **options)
        os.close(theirs)

        def read_until(wanted):
            shown = b""
            while wanted not in shown:
                shown += os.read(ours, 4096)
            return shown

        return running, read_until

    def test_a_terminal_shows_a_batch(self):
        for name in ("a.png", "b.png"):
            save(name, noise(8, 8, 3))
        running, read_until = self.on_a_terminal("mip a.png b.png --out-dir out")
        self.assertIn(b"1 of 2", read_until(b"2 of 2"))
        self.assertEqual(running.wait(), 0)
        self.assertEqual(sorted(os.listdir("out")), ["a.ktx2", "b.ktx2"])

    def test_a_terminal_shows_a_long_job_and_then_erases_it(self):
        save("in.png", noise(8, 8, 3))
        running, read_until = self.on_a_terminal("resize /dev/stdin out.png", stdin=subprocess.PIPE)
        read_until(b"reading stdin, ")  # It lasts for as long as its input is held back.
        running.communicate(Path("in.png").read_bytes())
        self.assertEqual(running.returncode, 0)
        read_until(b"\r\033[K")


class Info(ToolTest):
    def test_it_describes_each_file_that_it_can(self):
        save("in.png", noise(24, 4, 2))
        self.tool("mip in.png cube.ktx2 --cube --format rgba16f --premultiply")
        lines = self.tool("info in.png gone.png cube.ktx2", code=1, says=["gone.png"]).stdout.splitlines()
        first, second = lines[:lines.index("cube.ktx2")], lines[lines.index("cube.ktx2"):]
        for line in ("type: PNG", "size: 4x24", "pixels: ra8", "alpha: straight", "curve: sRGB (assumed)"):
            self.assertIn(f"  {line}", first)
        for line in ("type: KTX2", "size: 4x4", "cube faces: 6", "pixels: rgba16f", "alpha: premultiplied", "curve: linear", "levels: 3"):
            self.assertIn(f"  {line}", second)


class Splines(ToolTest):
    def test_cardinal_b_splines_are_scipys(self):
        source = np.random.default_rng(1).random((21, 21, 3))
        write_floats("in.dds", source)
        for kernel, order in (("b_spline", 3), ("quintic_b_spline", 5)):
            for edge, mode in (("mirror", "symmetric"), ("repeat", "wrap"), ("clamp", "edge")):
                self.tool(f"resize in.dds out.ktx2 --data --size 50x50 --edge {edge} --filter cardinal({kernel})")
                padded = np.pad(source, [(40, 40), (40, 40), (0, 0)], mode)
                places = np.meshgrid(*[(np.arange(50) + 0.5) * 21 / 50 + 39.5] * 2, indexing="ij")
                expected = np.dstack([ndimage.map_coordinates(padded[..., c], places, order=order) for c in range(3)])
                self.assert_near(ktx2_levels("out.ktx2", "<f4")[0][:, :3].reshape(50, 50, 3), expected, 1e-5)


class Help(ToolTest):
    def test_help_has_examples_and_kernels_lists_what_filter_takes(self):
        for words in ("--help", "resize --help", "mip -h", "normal --help"):
            self.assertIn("Examples:\n  phaseblit", self.tool(words).stdout)
        save("in.png", noise(4, 4, 1))
        table = self.tool("kernels").stdout.split("\n\n")[0].splitlines()[1:]
        table = [row for row in table if not row.startswith("dirac")]
        self.assertGreater(len(table), 9)
        for row in table:
            self.tool("resize", "in.png", "a.png", "--size", "7x7", "--filter", row[:23])
            self.tool("resize", "in.png", "b.png", "--size", "7x7", "--filter", f"{row[:23]}({row[23:41]})")
            self.assert_near(pixels_of("a.png"), pixels_of("b.png"))

    def test_the_cmake_rule_in_the_docs_bakes(self):
        page = (Path(__file__).resolve().parents[2] / "docs" / "command.md").read_text()
        rule = re.search(r"```cmake\n(.*?)```", page, re.S)[1]
        Path("CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.21)\nproject(game CXX)\n{rule}")
        Path("textures").mkdir()
        for name in ("leaves", "brick", "roughness"):
            save(f"textures/{name}.png", noise(8, 8, 4))
        self.other("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={PREFIX}")
        self.other("cmake", "--build", "build")
        self.assertEqual(len(list(Path("build").rglob("*.ktx2"))), 3)


unittest.main(warnings="ignore")
