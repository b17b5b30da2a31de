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

    def need(self, found, what):
        if not found:
            (self.fail if os.environ.get("REQUIRE_CHECKERS") == "1" else self.skipTest)(f"{what} is missing")

    def other(self, program, *words):
        self.need(shutil.which(program), program)
        return subprocess.run([program, *words], check=True, stdout=subprocess.PIPE).stdout
