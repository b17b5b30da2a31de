"""Checks the command on public test files, and on photographs beside Pillow and ImageMagick.

The files are not part of the project: PNGSUITE, FILES and PHOTOGRAPHS name their folders."""

import os
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, read_png, to_codes, to_light
from PIL import Image

SUITE = sorted(Path(os.environ["PNGSUITE"]).resolve().glob("*.png"))
FILES = Path(os.environ["FILES"]).resolve()
PHOTOGRAPHS = sorted(Path(os.environ["PHOTOGRAPHS"]).resolve().iterdir())


class PublicFiles(ToolTest):
    def test_every_file_of_the_png_suite(self):
        self.assertTrue(SUITE)
        for path in SUITE:
            with self.subTest(path.name):
                if path.name.startswith("x"):  # Damaged on purpose.
                    self.tool("resize", path, "out.png", code=1, says=[path.name])
                    continue
                self.tool("resize", path, "out.png")
                (theirs, their_most), (ours, our_most) = read_png(path), read_png("out.png")
                self.assertEqual(our_most, max(their_most, 255))
                self.assert_near(ours * their_most, theirs * our_most)
                self.tool("mip", path, "level.png")

    def test_the_good_files_of_bmp_suite(self):
        paths = sorted(FILES.glob("bmp/*.bmp"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.other("convert", path, "PNG24:theirs.png")
                # ImageMagick widens five bits by shifting them.
                self.check_read(path, Image.open("theirs.png"), 7 if "16" in path.name else 0)

    def test_every_texture_but_basis_is_read(self):
        paths = sorted([*FILES.glob("dds/*.dds"), *FILES.glob("ktx/*.ktx*")])
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                refusal = {"code": 1, "says": ["Basis Universal"]} if "UASTC" in path.name else {}
                self.tool("mip", path, "out.ktx2", "--data", **refusal)
                if "bc7" in path.name.lower():
                    self.check_read(path, Image.open(path))

    def test_environments_keep_every_value(self):
        for name in ("interior.exr", "sunset.exr"):
            self.tool("resize", FILES / "exr" / name, "out.exr")
            self.other("oiiotool", FILES / "exr" / name, "out.exr", "--fail", "0", "--diff")

    def test_lanczos_agrees_with_pillow(self):
        for path in PHOTOGRAPHS:
            # Pillow's figures below are for sRGB's curve, so any profile is left behind.
            Image.open(path).save("in.png", icc_profile=None)
            self.tool("resize in.png out.png --size 60% --edge renormalise")
            ours = Image.open("out.png").convert("RGB")
            light = to_light(Image.open(path).convert("RGB")).astype(np.float32)
            planes = [Image.fromarray(light[..., c]).resize(ours.size, Image.Resampling.LANCZOS) for c in range(3)]
            self.assert_near(ours, to_codes(np.dstack(planes)), 1)

    def test_ewa_agrees_with_imagemagick(self):
        """Both filter the stored values, and ImageMagick's are read with 16 bits."""
        worst = {}
        for path in PHOTOGRAPHS:
            source = Image.open(path).convert("RGB")
            source.save("in.png", icc_profile=None)
            for name, flags in {"50%": "--size 50%", "69%": "--size 69%", "200%": "--size 200%", "30 degrees": "--rotate 30"}.items():
                self.tool(f"resize in.png ours.png --data --edge clamp --filter radial(jinc_lanczos) {flags}")
                ours = np.asarray(Image.open("ours.png"), float)
                height, width = ours.shape[:2]
                turn = f"{source.width / 2},{source.height / 2} 1 30 {width / 2},{height / 2}"
                how = ["SRT", turn] if "rotate" in flags else ["Resize", f"{width}x{height}!"]
                view = ["-define", f"distort:viewport={width}x{height}+0+0"] if "rotate" in flags else []
                raw = self.other("convert", "in.png", "-filter", "Lanczos", *view, "-distort", *how, "-depth", "16", "-endian", "LSB", "rgb:-")
                difference = np.abs(np.frombuffer(raw, "<u2").reshape(ours.shape) / 257 - ours)[8:-8, 8:-8]
                worst[name] = np.maximum(worst.get(name, 0), [difference.max(), difference.mean()])
        for name, (most, mean) in worst.items():
            print(f"{name}: at most {most:.2f} steps from ImageMagick, and {mean:.2f} on average")
            self.assertLess(most, 2)
            self.assertLess(mean, 0.3)


unittest.main(warnings="ignore")
