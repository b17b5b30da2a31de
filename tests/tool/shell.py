"""Pipes, folders, --update and what scripts read."""

import json
import os
import subprocess
import unittest
from pathlib import Path

from harness import PREFIX, TOOL, ToolTest, noise, pixels_of, save


def times_in(folder):
    return {path.relative_to(folder).as_posix(): path.stat().st_mtime_ns for path in Path(folder).rglob("*")
            if path.is_file() and ".phaseblit" not in path.parts}


class Shell(ToolTest):
    def setUp(self):
        super().setUp()
        Path("art/rocks/.cache").mkdir(parents=True)
        for name in "art/a.png", "art/rocks/a.TGA", "art/rocks/.cache/b.png", "art/._a.png":
            save(name, noise(8, 8, 3))
        Path("art/notes.txt").write_text("not a picture")

    def remade_by(self, run, folder="out"):
        before = times_in(folder)
        run()
        return {name for name, time in times_in(folder).items() if before.get(name) != time}

    def test_a_pipe_gives_the_bytes_of_a_file(self):
        for words, kind in ("resize --size 50%", "png"), ("resize", "bmp"), ("mip", "ktx2"), ("convert", "dds"):
            self.tool(f"{words} art/a.png new/folder/out.{kind}")
            piped = subprocess.run([TOOL, *words.split(), "-", "-", "--type", kind], input=Path("art/a.png").read_bytes(),
                                   capture_output=True, check=True)
            self.assertEqual(piped.stdout, Path(f"new/folder/out.{kind}").read_bytes())
        self.assertFalse(Path("-").exists())
        self.tool("resize art/a.png -", code=2, says=["--type"])
        self.assertEqual(self.tool("mip art/a.png - --type png", code=1, says=["each level"]).stdout, "")
        self.tool("resize - out.png", input="", code=1, says=["-: the file is empty"])

    def test_a_failure_makes_no_folder(self):
        self.tool("resize gone.png new/out.png", code=1, says=["gone.png"])
        self.assertFalse(Path("new").exists())

    def test_quiet_keeps_only_errors(self):
        save("in.png", noise(4, 4, 4))
        self.tool("resize in.png out.jpg", says=["warning"])
        self.tool("resize in.png out.jpg --quiet")
        self.tool("resize gone.png out.jpg -q", code=1, says=["gone.png"])

    def test_info_as_json(self):
        name = 'a "b"\n.ktx2'
        self.tool("mip", "art/a.png", name, "--format", "bc1")
        texture, missing = json.loads(self.tool("info", name, os.fsdecode(b"\xff.png"), "--json", code=1, says=["No such"]).stdout)
        expected = {"file": name, "type": "KTX2", "width": 8, "height": 8, "depth": 1, "levels": 4, "format": "bc1", "curve": "srgb"}
        self.assertEqual({key: texture[key] for key in expected}, expected)
        self.assertIn("No such file", missing["error"])

    def test_help_groups_its_flags(self):
        text = self.tool("mip --help").stdout
        self.assertLess(text.index("\nSize:"), text.index("--max-size"))
        self.assertLess(text.index("--max-size"), text.index("\nTexture:"))

    def test_a_folder_keeps_its_tree(self):
        for _ in range(2):
            self.tool("resize art --out-dir art/small --type png")
            self.assertEqual(times_in("art/small").keys(), {"a.png", "rocks/a.png"})
        self.assert_near(pixels_of("art/small/rocks/a.png"), noise(8, 8, 3))
        Path("empty").mkdir()
        self.tool("resize empty --out-dir out", code=1, says=["empty: the folder has no pictures"])

    def test_update_makes_only_what_has_changed(self):
        Path("k.txt").write_text("0 1\n1 0")

        def remade(flags="--filter samples(k.txt) --levels 2"):
            return self.remade_by(lambda: self.tool(f"mip art --out-dir out --update {flags}"))

        both = {"a.ktx2", "rocks/a.ktx2"}
        self.tool("mip art --out-dir out --filter samples(k.txt) --levels 2")
        self.assertEqual(remade("--threads 1 --levels 2 --filter samples(k.txt)"), set())
        os.utime("art/a.png", (0, 0))
        self.assertEqual(remade(), {"a.ktx2"})
        Path("out/rocks/a.ktx2").unlink()
        self.assertEqual(remade(), {"rocks/a.ktx2"})
        self.tool("mip art/a.png out/a.ktx2 --data")
        self.assertEqual(remade(), {"a.ktx2"})
        Path("k.txt").write_text("0 1\n1.5 0")
        self.assertEqual(remade(), both)
        self.assertEqual(remade("--levels 2"), both)
        Path("out/.phaseblit/a.ktx2.json").write_text("{")
        self.assertEqual(remade("--levels 2"), {"a.ktx2"})

    def test_update_knows_numbered_and_packed_outputs(self):
        for words in "mip art/a.png out/a.png --update", "pack out/p.png --g art/a.png --update", "resize art/a.png b.png --update":
            self.tool(words)
            self.assertEqual(self.remade_by(lambda words=words: self.tool(words), "."), set())
        Path("out/a_2.png").unlink()
        self.assertEqual(len(self.remade_by(lambda: self.tool("mip art/a.png out/a.png --update"))), 4)

    def test_cmake_bakes_again_when_it_must(self):
        Path("CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.21)\nproject(game NONE)\nfind_package(phaseblit REQUIRED)\n"
                                          'phaseblit_bake(art INPUTS art OUT_DIR "my out" FLAGS --filter "composite(tent, kaiser)")')
        for generator in "Unix Makefiles", "Ninja":
            self.other("cmake", "-B", generator, "-G", generator, f"-DCMAKE_PREFIX_PATH={PREFIX}")

            def remade(folder=generator):
                return self.remade_by(lambda: self.other("cmake", "--build", folder), f"{folder}/my out")

            self.assertEqual(remade(), {"a.ktx2", "rocks/a.ktx2"})
            self.assertNotIn(b"Baking", self.other("cmake", "--build", generator))
            save("art/rocks/a.TGA", noise(4, 4, 3))
            self.assertEqual(remade(), {"rocks/a.ktx2"})
            Path(f"{generator}/my out/a.ktx2").unlink()
            self.assertEqual(remade(), {"a.ktx2"})
            save("art/rocks/new one.png", noise(4, 4, 3))
            self.assertEqual(remade(), {"rocks/new one.ktx2"})
            Path("art/rocks/new one.png").unlink()
            self.assertEqual(remade(), set())


unittest.main()
