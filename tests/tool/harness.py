"""Runs the installed command in a folder of its own for each test."""

import os
import shutil
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

import numpy as np
import png
from PIL import Image

PREFIX = Path(os.environ["PHASEBLIT_PREFIX"]).resolve()
TOOL = PREFIX / "bin" / "phaseblit"


def noise(height, width, channels, most=255):
    values = np.random.default_rng(height * width + channels).integers(0, most + 1, (height, width, channels))
    return values.astype(np.uint8 if most == 255 else np.uint16)


def save(name, pixels, **options):
    Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels).save(name, **options)


def read_png(path):
    """The stored values by row, column and channel, with any palette or tRNS applied; and their most."""
    width, height, rows, info = png.Reader(bytes=Path(path).read_bytes()).read()
    values = np.array([list(row) for row in rows], np.int64).reshape(height, width, -1)
    most = 2 ** info["bitdepth"] - 1
    if "palette" in info and info["planes"] == 1:
        return np.array(info["palette"])[values[..., 0]], 255
    if "transparent" in info:
        values = np.dstack([values, np.where((values == info["transparent"]).all(2), 0, most)])
    return values, most


def pixels_of(path):
    return read_png(path)[0]


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def with_chunk(name, extra, at=33):
    """By default, just after the header."""
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[:at] + extra + data[at:])


def smooth():
    return Image.fromarray(noise(3, 4, 3)).resize((48, 32), Image.Resampling.BICUBIC)


def write_dds(name, width, height, data, dxgi=None, flags=4, code=bytes(4), bits=0, masks=(0, 0, 0, 0), **more):
    """`more` overrides the fields that are named below."""
    fields = {"size": 124, "stated": 0x1007, "pitch": 0, "depth": 0, "levels": 1, "reserved": bytes(44), "caps2": 0,
              "dimension": 3, "misc": 0, "layers": 1, "alpha": 0} | more
    head = struct.pack("<4s7I44s2I4s10I", b"DDS ", fields["size"], fields["stated"], height, width, fields["pitch"], fields["depth"],
                       fields["levels"], fields["reserved"], 32, flags, b"DX10" if dxgi else code, bits, *masks, 0x1000, fields["caps2"], 0, 0, 0)
    dx10 = struct.pack("<5I", dxgi, *(fields[key] for key in ("dimension", "misc", "layers", "alpha"))) if dxgi else b""
    Path(name).write_bytes(head + dx10 + bytes(data))


def write_floats(name, pixels):
    """As a DDS file of three or four channels."""
    write_dds(name, pixels.shape[1], pixels.shape[0], pixels.astype("<f4").tobytes(), dxgi={3: 6, 4: 2}[pixels.shape[2]])


def ktx2_levels(path, kind, channels=4):
    """Each as a list of texels."""
    file = Path(path).read_bytes()
    spans = [struct.unpack_from("<2Q", file, 80 + 24 * i) for i in range(struct.unpack_from("<I", file, 40)[0])]
    return [np.frombuffer(file[at:at + size], kind).reshape(-1, channels).astype(float) for at, size in spans]


def psnr(a, b):
    return 10 * np.log10(255**2 / np.mean((np.asarray(a, float) - np.asarray(b, float)) ** 2))


def to_light(codes):
    codes = np.asarray(codes) / 255
    return np.where(codes > 0.04045, ((codes + 0.055) / 1.055) ** 2.4, codes / 12.92)


def to_codes(light):
    light = np.clip(light, 0, 1)
    return 255 * np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, light * 12.92)


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def tool(self, *words, code=0, says=(), **options):
        """Success is silent, unless it `says` something."""
        words = words[0].split() if len(words) == 1 else words
        done = subprocess.run([TOOL, *words], capture_output=True, text=True, errors="replace", timeout=60, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        for part in says:
            self.assertIn(part, done.stderr)
        if not says and code == 0:
            self.assertEqual(done.stderr, "")
        return done

    def assert_near(self, actual, expected, tolerance=0):
        actual = np.asarray(actual, float)
        if np.ndim(expected) == actual.ndim:
            self.assertEqual(actual.shape, np.shape(expected))
        self.assertLessEqual(np.abs(actual - expected).max(), tolerance)

    def check_read(self, name, expected, tolerance=0, flags="", **options):
        """`expected` has 8 bits, and three or four channels."""
        self.tool("resize", name, "out.png", *flags.split(), **options)
        stored, most = read_png("out.png")
        spread = {1: [0, 0, 0], 2: [0, 0, 0, 1]}.get(stored.shape[2], slice(None))
        self.assertEqual(stored[..., spread].shape[2], np.shape(expected)[-1])
        self.assert_near(stored[..., spread] * 255 / most, expected, tolerance)

    def need(self, found, what):
        if not found:
            (self.fail if os.environ.get("REQUIRE_CHECKERS") == "1" else self.skipTest)(f"{what} is missing")

    def other(self, program, *words):
        self.need(shutil.which(program), program)
        return subprocess.run([program, *words], check=True, stdout=subprocess.PIPE).stdout
