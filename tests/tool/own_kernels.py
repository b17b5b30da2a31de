"""Kernels from files of samples, and aligned corners."""

import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, save, write_floats


class OwnKernels(ToolTest):
    def resized_by(self, spec, **options):
        save("in.png", noise(20, 30, 3))
        self.tool("resize", "in.png", "out.png", "--size", "13x31", "--filter", spec, **options)
        return None if options else pixels_of("out.png")

    def test_a_tent_however_it_is_saved(self):
        tent = self.resized_by("tent")
        for text in ("0 1\n1 0", "\ufeffx,weight\r\n0,1\r\n0.5,0.5\r\n1,0\r\n\r\n", "# a tent\n-1\t0\n0\t2  # its peak\n1\t0\n",
                     "A tent;\r0;1\r0,25;0,75\r1;0\r", '"1","0"\n"0","1e0"\n'):
            with self.subTest(text):
                Path("a (1).txt").write_bytes(text.encode())
                self.assert_near(self.resized_by("Samples( 'a (1).txt' )"), tent, 1)
        self.assert_near(self.resized_by("defringed(samples(a (1).txt))"), tent, 1)

    def test_it_is_a_kernel_like_any_other(self):
        x = np.linspace(0, 3, 97)
        np.savetxt("k.txt", np.c_[x, np.sinc(x) * np.sinc(x / 3)])
        for spec in "ringless({})", "composite(tent, {})", "per_axis({0}, scaled({0}, 2))":
            self.assert_near(self.resized_by(spec.format("samples(k.txt)")), self.resized_by(spec.format("lanczos")), 1)

    def test_a_bad_file_is_named_with_its_line(self):
        for text, cause in {"0 1\n\n1 O\n": "line 3: give two numbers", "O 1\n1 0\n2 0": "line 1: give two", "0 1 2\n": "line 1: give two",
                            "0 1\n1 nan": "line 2: give two", "0 1\n1 0\n1 2": "line 3: its distance, which",
                            "1 1\n2 0": "line 1: the distances must", "0 1\n9999 0": "line 2: the distance is above",
                            "0 1": "it needs at least two", "0\0 \0": "it must be UTF-8"}.items():
            Path("k.txt").write_text(text)
            self.resized_by("samples(k.txt)", code=2, says=["k.txt: " + cause])
        self.resized_by("samples(gone.txt)", code=2, says=["gone.txt: No such file"])
        self.resized_by("samples(k.txt", code=2, says=["samples(FILE)"])

    def test_aligned_corners_keep_every_sample_of_a_height_map(self):
        heights = noise(9, 17, 3) * 10.0
        write_floats("in.dds", heights)
        self.tool("resize in.dds out.ktx2 --size 65x17 --align corners --data --format rgba32f")
        self.assert_near(ktx2_levels("out.ktx2", "<f4")[0].reshape(17, 65, 4)[::2, ::4, :3], heights, 1e-3)
        save("in.png", noise(9, 17, 3))
        self.tool("resize in.png out.png --size 33x33 --align corners")
        self.assert_near(pixels_of("out.png")[::4, ::2], noise(9, 17, 3))


unittest.main()
