"""Block compression and Zstandard, as other programs read them."""

import struct
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, pixels_of, psnr, save, write_floats
from PIL import Image

PICTURE = np.asarray(Image.fromarray(noise(3, 4, 3)).resize((62, 45), Image.Resampling.BICUBIC))
PART_BLOCKS = {"says": ["62x45", "multiple of 4"]}
WITH_ALPHA = np.dstack([PICTURE, PICTURE[::-1, :, 0]])


def level_of_dds(path, level, block_bytes, number):
    """Decoded by Pillow, which itself reads only the first level."""
    file = Path(path).read_bytes()
    height, width = struct.unpack_from("<2I", file, 12)
    sizes = [(max(width >> i, 1), max(height >> i, 1)) for i in range(level + 1)]
    start = (148 if file[84:88] == b"DX10" else 128) + sum(-(-w // 4) * -(-h // 4) * block_bytes for w, h in sizes[:-1])
    return np.asarray(Image.frombytes("RGBA", sizes[-1], file[start:], "bcn", number))


class Blocks(ToolTest):
    def test_pillow_reads_each_format(self):
        """ImageMagick's own encoder is the floor."""
        save("in.png", WITH_ALPHA)
        self.other("convert", "in.png", "-define", "dds:compression=dxt5", "-define", "dds:cluster-fit=true", "theirs.dds")
        theirs = np.asarray(Image.open("theirs.dds"))
        colour, alpha = psnr(theirs[..., :3], PICTURE), psnr(theirs[..., 3], WITH_ALPHA[..., 3])
        for name, flags, channels, least in (("bc1", "--swizzle rgb1", [0, 1, 2], colour - 0.1), ("bc3", "", [0, 1, 2], colour - 0.1), ("bc3", "", [3], alpha),
                                             ("bc4", "", [0], alpha), ("bc5", "", [0], alpha), ("bc5", "--swizzle rrb", [1], alpha), ("bc7", "", [0, 1, 2], colour + 1)):
            self.tool(f"mip in.png out.dds --data --format {name} {flags}", **PART_BLOCKS)
            wanted = WITH_ALPHA[..., [0] if name == "bc5" else channels]
            self.assertGreater(psnr(np.atleast_3d(Image.open("out.dds"))[..., channels], wanted), least, name)

    def test_the_curve_follows_data(self):
        save("in.png", PICTURE)
        for name, numbers in {"bc1": (134, 133), "bc3": (138, 137), "bc4": (139, 139), "bc5": (141, 141), "bc6h": (143, 143), "bc7": (146, 145)}.items():
            for flags, number in zip(("", "--data"), numbers):
                self.tool(f"mip in.png out.ktx2 --format {name} {flags} --effort fast", **PART_BLOCKS)
                self.assertEqual(struct.unpack_from("<2I", Path("out.ktx2").read_bytes(), 12), (number, 1))
                self.tool(f"resize out.ktx2 out.png --format r8 {flags}", says=["clipped"] if name == "bc6h" else [])
                self.assertGreater(psnr(pixels_of("out.png")[..., 0], PICTURE[..., 0]), 28, name)

    def test_flat_colours_suit_pillow_too(self):
        flat = np.repeat(np.repeat(np.dstack([np.arange(256)] * 3), 4, 1), 4, 0).astype(np.uint8)
        save("in.png", flat)
        for name, tolerance in (("bc1", 1), ("bc3", 1), ("bc7", 0)):
            self.tool(f"resize in.png out.dds --data --format {name}")
            self.assert_near(Image.open("out.dds").convert("RGB"), flat, tolerance)

    def test_cut_outs_keep_their_coverage_at_each_level(self):
        source = noise(64, 64, 4)
        save("in.png", source)
        for name, size, number in (("bc1", 8, 1), ("bc3", 16, 3), ("bc7", 16, 7)):
            self.tool(f"mip in.png out.dds --format {name} --alpha-coverage 0.7")
            for level in range(3):
                self.assert_near((level_of_dds("out.dds", level, size, number)[..., 3] > 0.7 * 255).mean(), (source[..., 3] > 0.7 * 255).mean(), 0.01)

    def test_effort_and_threads(self):
        save("in.png", WITH_ALPHA)
        found = []
        for flags in ("--effort fast", "--threads 1", "--effort normal --threads 3", "--effort best"):
            self.tool(f"resize in.png out.dds --format bc7 {flags}", **PART_BLOCKS)
            found.append(psnr(Image.open("out.dds"), WITH_ALPHA))
        self.assertTrue(found[0] < found[1] == found[2] < found[3], found)

    def test_bc6h_keeps_a_sun(self):
        sky = np.exp2(np.mgrid[:16, :16].sum(0)[..., None] / 2 + [-3, -2, -1])
        write_floats("in.dds", sky)
        self.tool("mip in.dds out.dds --format bc6h")
        self.tool("resize out.dds back.ktx2 --format rgb32f")
        self.assert_near(np.log2(ktx2_levels("back.ktx2", "<f4", 3)[0] / sky.reshape(-1, 3)), 0, 0.2)
        write_floats("in.dds", -sky)
        self.tool("resize in.dds out.dds --format bc6h", says=["clipped"])
        self.tool("resize in.dds out.dds --format bc6h-signed")

    def test_normals_and_cubes(self):
        save("in.png", np.full((24, 4, 1), 9, np.uint8))
        for name in ("bc5", "bc5-snorm"):
            self.tool(f"normal in.png out.dds --format {name}")
            self.check_read("out.dds", [127.5, 127.5, 0], 0.5, "--data")
        self.tool("mip in.png cube.ktx2 --cube --format bc7 --zstd")
        self.tool("resize cube.ktx2 out.png")
        self.assert_near([pixels_of(f"out_{i}.png") for i in range(6)], [9, 9, 9, 255])

    def test_zstd_holds_the_same_levels(self):
        save("in.png", PICTURE)
        self.tool("mip in.png plain.ktx2")
        for words in ("--zstd in.png out.ktx2", "in.png out.ktx2 --zstd=1", "--zstd 19 in.png out.ktx2"):
            self.tool(f"mip {words}")
            file = Path("out.ktx2").read_bytes()
            self.assertEqual(struct.unpack_from("<I", file, 44), (2,))
            for i, level in enumerate(ktx2_levels("plain.ktx2", "u1")):
                at, size, plain_size = struct.unpack_from("<3Q", file, 80 + 24 * i)
                Path("level.zst").write_bytes(file[at:at + size])
                self.assertEqual((plain_size, self.other("zstd", "-dcq", "level.zst")), (level.size, level.astype(np.uint8).tobytes()))


unittest.main(warnings="ignore")
