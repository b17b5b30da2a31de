"""Bad input gets its name and the cause, and harms nothing."""

import os
import resource
import struct
import unittest
from pathlib import Path

from harness import ToolTest, chunk, noise, save
from PIL import Image


class Failures(ToolTest):
    def setUp(self):
        super().setUp()
        save("in.png", noise(40, 40, 3))
        Path("out.png").write_text("precious")

    def tearDown(self):
        self.assertEqual(Path("out.png").read_text(), "precious")
        self.assertEqual(list(Path().rglob(".phaseblit*")), [])

    def test_truncated_files(self):
        for extension in ("png", "jpg", "tga", "bmp", "hdr", "ktx2", "dds"):
            name = f"cut.{extension}"
            self.tool(f"resize in.png {name}")
            whole = Path(name).read_bytes()
            for size in (len(whole) // 2, len(whole) - 3):
                Path(name).write_bytes(whole[:size])
                self.tool(f"resize {name} out.png", code=1, says=[name, "truncated"])
            for size in (1, 3, 17, 30, 60):
                Path(name).write_bytes(whole[:size])
                self.tool(f"resize {name} out.png", code=1, says=[name])

    def test_files_that_are_not_pictures(self):
        Path("empty.png").touch()
        Path("folder.png").mkdir()
        Path("newer.png").write_bytes(b"\xff\x0a" + bytes(40))
        flipped = bytearray(Path("in.png").read_bytes())
        flipped[200] ^= 1
        Path("flipped.png").write_bytes(flipped)
        for name, cause in {"empty.png": "is empty", "folder.png": "is a folder", "newer.png": "JPEG XL", "flipped.png": "damaged"}.items():
            self.tool(f"resize {name} out.png", code=1, says=[name, cause])

    def test_a_jpeg_cut_anywhere_in_its_size_is_called_truncated(self):
        save("whole.jpg", noise(16, 16, 3))
        whole = Path("whole.jpg").read_bytes()
        for kept in range(2, 12):
            Path("cut.jpg").write_bytes(whole[:whole.index(b"\xff\xc0") + kept])
            self.tool("resize cut.jpg out.png", code=1, says=["truncated"])

    def test_the_pixel_limit_is_kept_from_the_header(self):
        side = 60000
        headers = {
            "png": b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0)) + chunk(b"IDAT", b""),
            "jpg": b"\xff\xd8\xff\xc0" + struct.pack(">HBHHB", 11, 8, side, side, 1) + b"\1\x11\0\xff\xda\0\x08\1\1\0\0\x3f\0",
            "tga": struct.pack("<BBB9xHHBB", 0, 0, 10, side, side, 24, 0),
            "bmp": struct.pack("<2s8xIIiiHHI", b"BM", 54, 40, side, side, 1, 8, 1),
            "hdr": b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % (side, side),
        }
        little_memory = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))}
        for extension, header in headers.items():
            Path(f"huge.{extension}").write_bytes(header)
            self.tool(f"resize huge.{extension} out.png", code=1, says=["60000x60000", "--max-pixels"], **little_memory)
        self.tool("resize huge.png out.png --rotate 1 --max-pixels 9000000000", code=1, says=["huge.png", "memory"], **little_memory)
        self.tool("resize in.png out.png --size 100000x", code=1, says=["the output", "--max-pixels"], **little_memory)
        self.tool("resize in.png out.png --max-pixels 1599", code=1, says=["40x40"])
        self.tool("resize in.png fits.png --max-pixels 1600")

    def test_a_failed_write_harms_nothing(self):
        full = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))}
        for name in ("out.png", "out.jpg", "out.bmp", "out.ktx2"):
            self.tool(f"resize in.png {name}", code=1, says=[f"{name}: cannot be written: File too large"], **full)
        Path("level_3.png").mkdir()
        self.tool("mip in.png level.png", code=1, says=["level_3.png"])
        self.assertEqual(sorted(os.listdir()), ["in.png", "level_3.png", "out.png"])

    def test_replacing_follows_a_link_and_keeps_permissions(self):
        Path("real.png").touch(0o600)
        Path("link.png").symlink_to("real.png")
        self.tool("resize in.png link.png")
        self.assertTrue(Path("link.png").is_symlink())
        self.assertEqual((Image.open("real.png").size, Path("real.png").stat().st_mode & 0o777), ((40, 40), 0o600))

    def test_outputs_may_not_clash(self):
        Path("other").mkdir()
        for name in ("other/in.png", "IN.tga", "in_1.png"):
            save(name, noise(4, 4, 3))
        self.tool("resize in.png other/in.png --out-dir new", code=2, says=["in.png and other/in.png", "new/in.png"])
        self.tool("mip in.png IN.tga --out-dir new", code=2, says=["both"])
        self.assertFalse(Path("new").exists())
        self.tool("resize in.png --out-dir other/..", code=2, says=["is an input"])
        self.tool("mip in.png in_1.png --out-dir . --type png", code=1, says=["in_1.png is an input"])
        self.assertEqual(Image.open("in_1.png").size, (4, 4))

    def test_mistakes_in_the_command(self):
        for words, cause in {
            "": "subcommand",
            "resize in.png out.png --filter lancsoz": "Did you mean 'lanczos'?",
            "resize in.png out.png --filter radial(lanczos)": "sinc",
            "resize in.png out.png --size 0x5": "800x600",
            "resize in.png out.png --size 50": "800x600",
            "resize in.png out.png --size nan%": "800x600",
            "resize in.png out.png --size 50% --fit": "both sides",
            "resize in.png out.png --rotate nan": "angle",
            "resize in.png out.png --edge wrap": "repeat",
            "resize in.png out.png --format rgba16f": "cannot hold",
            "resize in.png out.png --max-pixels -1": "positive",
            "resize in.png out.gif": "extension",
            "resize in.png out.png --size 50% --cover": "both sides",
            "resize in.png out.png --size 5x5 --cover --fit": "excludes",
            "resize in.png out.png --crop 0x5": "800x600+10+20",
            "resize in.png out.png --crop 5x5-1+1": "800x600+10+20",
            "resize in.png out.png --crop 1,2,3": "800x600+10+20",
            "resize in.png out.png --flip z": "vertical",
            "resize in.png out.png --swizzle rgbx": "bgra",
            "resize in.png out.png --background 11223344": "RRGGBB",
            "resize in.png out.png --input-curve gamma": "linear",
            "resize in.png out.png --input-curve srgb --data": "no curve",
            "resize in.png out.png --format bc7": "cannot hold",
            "resize in.png out.dds --format astc4x4": "KTX2",
            "resize in.png out.dds --zstd": "KTX2",
            "resize in.png out.ktx2 --zstd=23": "22",
            "resize in.png out.ktx2 --effort 11": "best",
            "resize in.png out.png --tile 16": "OpenEXR",
            "resize in.png in.png out.png": "--out-dir",
            "resize out.png": "--out-dir",
            "mip in.png out.png --premultiply": "KTX2",
            "mip in.png out.dds --rounding ceil": "rounds down",
            "mip in.png out.ktx2 --alpha-coverage 128": "below 1",
        }.items():
            self.tool(words, code=2, says=[cause])

    def test_what_the_library_refuses_names_the_file(self):
        save("small.png", noise(4, 4, 3))
        self.tool("mip in.png out.ktx2 --alpha-coverage 0.5", code=1, says=["in.png", "alpha channel"])
        self.tool("resize in.png out.png --crop 10x10+31+0", code=1, says=["in.png", "--crop", "40x40"])
        self.tool("normal in.png out.png --normal-encoding plain", code=1, says=["--format"])
        self.tool("mip in.png in.png out.ktx2 --cube", code=1, says=["six faces"])
        self.tool("mip in.png small.png out.ktx2 --array", code=1, says=["small.png: it is 4x4"])


unittest.main(warnings="ignore")
