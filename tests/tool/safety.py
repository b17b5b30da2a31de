"""Nothing is destroyed, and what cannot succeed is refused before the work."""

import os
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import TOOL, ToolTest, noise, save, smooth
from PIL import Image

LITTLE_MEMORY = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))}


class Safety(ToolTest):
    def setUp(self):
        super().setUp()
        smooth().save("in.png")

    def check_kept(self, name, words, says):
        before = Path(name).read_bytes()
        self.tool(words, code=1, says=says)
        self.assertEqual(Path(name).read_bytes(), before)

    def test_an_input_with_more_in_it_is_not_replaced(self):
        for name, things in (("more.png", "frames"), ("more.webp", "frames"), ("more.tif", "pages")):
            smooth().save(name, save_all=True, append_images=[smooth().rotate(180)])
            Path(f"link_{name}").symlink_to(name)
            for output in (name, f"./link_{name}"):
                self.check_kept(name, f"resize {name} {output} --size 50%", [name, things])
        self.other("oiiotool", "in.png", "--ch", "R,G,B,depth.Z=R", "-o", "more.exr")
        self.check_kept("more.exr", "resize more.exr more.exr", ["more.exr", "lost"])

    def test_a_read_only_file_is_not_replaced(self):
        for name, words in (("out.png", "resize in.png out.png"), ("level_2.png", "mip in.png level.png")):
            Path(name).write_text("precious")
            Path(name).chmod(0o444)
            self.check_kept(name, words, [name, "read-only"])
        self.assertFalse(Path("level_0.png").exists())

    def test_two_outputs_never_share_a_name(self):
        Image.new("RGB", (48, 8)).save("strip.png")
        self.tool("mip strip.png sky.ktx2 --cube")
        smooth().save("sky_0.png")
        self.tool("resize sky.ktx2 sky_0.png --out-dir out --type png", code=1, says=["sky_0.png would be written twice"])
        self.assertEqual([Image.open(path).size for path in Path("out").iterdir()], [smooth().size])
        self.tool("environment in.png out.ktx2 --size 8 --irradiance out.ktx2", code=1, says=["twice"])
        self.assertFalse(Path("out.ktx2").exists())

    def test_a_link_to_a_file_not_yet_made_is_followed(self):
        Path("out.png").symlink_to("real.png")
        self.tool("resize in.png out.png")
        self.assertEqual((Path("out.png").is_symlink(), Image.open("real.png").size), (True, smooth().size))

    def test_a_signal_leaves_no_temporary_file(self):
        save("large.bmp", noise(1500, 1500, 3))
        for each in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            # It tries again if the job ends before the signal comes.
            for _ in range(20):
                job = subprocess.Popen(["env", "--default-signal", TOOL, "mip", "large.bmp", "out.png"])
                while job.poll() is None and not list(Path().glob(".phaseblit*")):
                    time.sleep(0.001)
                job.send_signal(each)
                if job.wait() != 0:
                    break
            self.assertEqual((job.returncode, list(Path().glob(".*"))), (-each, []))

    def test_refusals_come_before_the_work(self):
        for words, cause in {"in.png/out.png --size 16000x16000": "Not a directory",
                             "in.png/new/out.png --size 16000x16000": "Not a directory",
                             "out.jpg --size 70000x3000": "65500", "out.webp --size 16384x16000": "16383",
                             "out.tga --size 70000x3000": "65535", "out.png --size 20000x20000": "--max-pixels"}.items():
            self.tool(f"resize in.png {words}", code=1, says=[cause], **LITTLE_MEMORY)
        self.assertEqual(os.listdir(), ["in.png"])

    def test_a_message_names_the_real_cause(self):
        smooth().save("in.jpg")
        whole = Path("in.jpg").read_bytes()
        for size in range(4, whole.find(b"\xff\xda") + 12, 7):
            Path("cut.jpg").write_bytes(whole[:size])
            self.tool("resize cut.jpg out.png", code=1, says=["truncated"])
        with open("/dev/full", "w") as full:
            done = subprocess.run([TOOL, "info", "in.png"], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)


unittest.main(warnings="ignore")
