"""The flags that make a texture in one call, and convert."""

import json
import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, psnr, save, smooth, to_codes, to_light, write_dds, write_floats


class OneCall(ToolTest):
    def info(self, name):
        return json.loads(self.tool(f"info {name} --json").stdout)[0]

    def test_sizes(self):
        save("in.png", noise(60, 100, 3))
        for flags, size in {"--size 50%": (50, 30), "--max-size 40": (40, 24), "--max-size 400": (100, 60), "--multiple-of 16": (96, 64),
                            "--power-of-two nearest": (128, 64), "--power-of-two down": (64, 32), "--power-of-two up --size 33x": (64, 32),
                            "--max-size 90 --power-of-two up": (64, 64), "--max-size 47 --multiple-of 8": (40, 32),
                            "--size 20x20 --cover --max-size 10": (10, 10), "--max-size 50 --target desktop": (48, 32),
                            "--size 1x1 --multiple-of 4": (4, 4)}.items():
            for words in "resize in.png out.ktx2", "mip in.png out.ktx2", "pack out.ktx2 --r in.png":
                with self.subTest(words, flags=flags):
                    self.tool(f"{words} {flags}")
                    self.assertEqual(struct.unpack_from("<2I", Path("out.ktx2").read_bytes(), 20), size)

    def test_a_smaller_chain_is_not_rounded_on_the_way(self):
        pixels = noise(32, 32, 3)
        save("in.png", pixels)
        self.tool("mip in.png out.ktx2 --max-size 16 --filter box")
        for level, side in zip(ktx2_levels("out.ktx2", "u1"), (16, 8, 4, 2, 1), strict=True):
            exact = to_codes(to_light(pixels).reshape(side, 32 // side, side, 32 // side, 3).mean((1, 3)))
            self.assert_near(level[:, :3], exact.reshape(-1, 3), 0.62)

    def test_coverage_is_the_inputs_after_a_shrink(self):
        pixels = noise(128, 128, 4)
        save("in.png", pixels)
        for subcommand in "mip", "resize":
            self.tool(f"{subcommand} in.png out.ktx2 --size 48x48 --alpha-coverage 0.75")
            for level in ktx2_levels("out.ktx2", "u1")[:2]:
                self.assert_near((level[:, 3] > 0.75 * 255).mean(), (pixels[..., 3] > 0.75 * 255).mean(), 0.015)

    def test_independent_alpha_weighs_nothing(self):
        save("in.png", np.array([[[255, 255, 255, 0], [0, 0, 0, 200]]], np.uint8))
        for subcommand in "mip", "resize --size 1x1":
            self.tool(f"{subcommand} in.png out.ktx2 --alpha independent --filter box")
            self.assert_near(ktx2_levels("out.ktx2", "u1")[-1], (187.5, 187.5, 187.5, 100), 0.6)

    def test_inverting(self):
        pixels = noise(4, 6, 4)
        save("in.png", pixels)
        save("gloss.png", pixels[..., :1])
        self.check_read("in.png", np.where([0, 1, 0, 1], 255 - pixels, pixels), flags="--invert GA --data")
        self.check_read("gloss.png", 255 - pixels[..., [0, 0, 0]], flags="--invert g --data")
        self.tool("pack out.png --r gloss.png --g gloss.png --invert g")
        self.assert_near(pixels_of("out.png")[..., :2], np.dstack([pixels[..., 0], 255 - pixels[..., 0]]))
        write_floats("normals.dds", np.full((2, 2, 3), (0, 0.6, 0.8)))
        self.tool("mip normals.dds out.ktx2 --normal-map --invert g")
        self.assert_near(ktx2_levels("out.ktx2", "<f4")[0][:, :3], (0, -0.6, 0.8), 1e-5)
        self.tool("resize gloss.png out.png --invert a", code=1, says=["no alpha to invert"])
        self.tool("resize in.png out.png --invert x", code=2, says=["--invert x"])

    def test_normals_are_filtered_as_vectors_and_then_packed(self):
        # Their mean is (0.3, 0.3, 0.8), which is then made a unit.
        normals = np.tile(np.array([[[204, 128, 229], [128, 204, 229]]], np.uint8), (8, 4, 1))
        save("in.png", normals)
        write_dds("two.dds", 8, 8, normals[..., :2].tobytes(), dxgi=49)
        x, z = 127.5 + 127.5 * np.array([0.302, 0.8]) / np.linalg.norm([0.302, 0.302, 0.8])
        for name in "in.png", "two.dds":
            for subcommand in "resize", "mip":
                for picks, expected in ("rrrg", (x, x, x, x)), ("b0g1", (z, 0, x, 255)):
                    self.tool(f"{subcommand} {name} out.ktx2 --size 4x4 --filter box --normal-map --output-swizzle {picks}")
                    self.assert_near(np.vstack(ktx2_levels("out.ktx2", "u1")), expected, 1)

    def test_an_output_swizzle_gives_the_output_the_channels_it_names(self):
        pixels = noise(4, 6, 4)
        save("in.png", pixels)
        save("gray.png", pixels[..., :1])
        self.check_read("in.png", pixels[..., [3, 3, 0]], flags="--output-swizzle aar1 --data")
        self.check_read("gray.png", pixels[..., [0, 0, 0, 0]] * [0, 1, 0, 1], flags="--output-swizzle 0g0b --data")

    def test_exposure(self):
        write_floats("in.dds", np.full((4, 4, 3), (8, 2, 0.5)))
        save("in.png", np.full((4, 4, 3), 100, np.uint8))
        self.check_read("in.dds", np.full((2, 2, 3), to_codes(np.array([1, 0.25, 0.0625]))), 0.1, "--exposure -3 --size 50%")
        self.check_read("in.png", np.full((4, 4, 3), to_codes(2 * to_light(100))), 0.6, "--exposure 1")
        self.tool("mip in.dds out.ktx2 --exposure 2")
        self.assert_near(np.vstack(ktx2_levels("out.ktx2", "<f2")), (32, 8, 2, 1))
        self.tool("resize in.png out.png --exposure 4", says=["clipped"])

    def test_a_grid_becomes_layers_or_a_volume(self):
        cells = noise(6 * 4, 5, 4).reshape(6, 4, 5, 4)
        save("in.png", np.vstack([np.hstack(cells[:3]), np.hstack(cells[3:])]))
        for flag, kind, last in ("", "array", 6), ("--volume", "volume", 1):
            self.tool(f"mip in.png out.ktx2 --grid 3x2 {flag}")
            levels = ktx2_levels("out.ktx2", "u1")
            self.assert_near(levels[0], cells.reshape(-1, 4))
            self.assertEqual((self.info("out.ktx2")["slices"], len(levels[-1])), (kind, last))
        self.tool("mip in.png out.ktx2 --grid 4x1", code=1, says=["15x8", "4x1"])

    def test_a_target_picks_blocks_by_what_the_pixels_are(self):
        save("in.png", noise(8, 8, 3))
        save("gray.png", noise(8, 8, 1))
        write_floats("in.dds", np.ones((8, 8, 3)))
        for words, desktop, mobile in (("in.png", "bc7", "astc4x4"), ("in.png --normal-map", "bc5", "astc4x4"),
                                       ("in.dds", "bc6h", "astc4x4-hdr"),
                                       ("gray.png --data", "bc4", "astc4x4"), ("in.png --data", "bc7", "astc4x4")):
            for target, blocks in ("desktop", desktop), ("mobile", mobile):
                self.tool(f"mip {words} out.ktx2 --target {target}")
                self.assertEqual(self.info("out.ktx2")["format"], blocks)
        self.tool("mip in.png out.png --target desktop", code=2, says=["PNG cannot hold"])

    def test_every_size_of_astc_block(self):
        smooth().save("in.png")
        light = 40 * to_light(smooth()) + 1
        write_floats("in.dds", light)
        for number, size in enumerate("4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12".split()):
            self.tool(f"resize in.png out.ktx2 --format astc{size} --effort fast")
            self.tool(f"resize in.dds hdr.ktx2 --format astc{size}-hdr --effort fast")
            # The numbers of VkFormat.
            self.assertEqual([struct.unpack_from("<I", Path(name).read_bytes(), 12)[0] for name in ("out.ktx2", "hdr.ktx2")],
                             [158 + 2 * number, 1000066000 + number])
            self.tool("convert out.ktx2 out.png")
            self.assertGreater(psnr(pixels_of("out.png")[..., :3], smooth()), 20)
            self.tool("convert hdr.ktx2 back.ktx2 --format rgba32f")
            self.assertLess(np.abs(np.log2(ktx2_levels("back.ktx2", "<f4")[0][:, :3] / light.reshape(-1, 3))).mean(), 0.4)


class Convert(ToolTest):
    def test_it_keeps_every_byte_through_containers_and_supercompression(self):
        save("in.png", noise(8, 96, 4))
        for flags in "--format bc7", "--format bc5", "--format rgba32f --cube", "--format rgb565 --background 000000", "--volume --data":
            with self.subTest(flags):
                self.tool(f"mip in.png first.ktx2 --grid 12x1 {flags}")
                self.tool("convert first.ktx2 packed.ktx2 --zstd")
                self.tool("convert packed.ktx2 second.dds")
                self.tool("convert second.dds last.ktx2" + " --data" * ("--data" in flags))
                self.assertEqual(struct.unpack_from("<I", Path("packed.ktx2").read_bytes(), 44), (2,))
                self.assertEqual(Path("last.ktx2").read_bytes()[:48], Path("first.ktx2").read_bytes()[:48])
                self.assert_near(np.vstack(ktx2_levels("last.ktx2", "u1", 1)), np.vstack(ktx2_levels("first.ktx2", "u1", 1)))

    def test_levels_are_not_made_again(self):
        levels = [noise(4, 4, 4), noise(2, 2, 4), noise(1, 1, 4)]
        write_dds("in.dds", 4, 4, b"".join(level.tobytes() for level in levels), dxgi=29, levels=3, stated=0x21007)
        self.tool("convert in.dds out.ktx2 --format rgba32f")
        self.tool("convert out.ktx2 out.png --format rgba8")
        for index, level in enumerate(levels):
            self.assert_near(ktx2_levels("out.ktx2", "<f4")[index][:, :3], to_light(level[..., :3]).reshape(-1, 3), 1e-5)
            self.assert_near(pixels_of(f"out_{index}.png"), level)


unittest.main()
