"""Colour science, and what a file shows according to programs that we did not write."""

import io
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import png
from harness import ktx2_levels, read_png, to_light
from PIL import Image, ImageCms

PROFILES = Path("/usr/share/color/icc/colord")

# x and y of red, green, blue and white.
SRGB = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
ADOBE_RGB = (0.64, 0.33, 0.21, 0.71, 0.15, 0.06, 0.3127, 0.329)
DISPLAY_P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329)
BT2020 = (0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329)
PROPHOTO = (0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001, 0.3457, 0.3585)
ACES = (0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767)

BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
D50 = np.array([0.9642, 1, 0.8249])


def to_xyz(primaries):
    """The matrix to CIE XYZ, with white adapted to D50."""
    x, y = np.reshape(primaries, (4, 2)).T
    points = np.array([x, y, 1 - x - y])
    white = points[:, 3] / y[3]
    own = points[:, :3] * np.linalg.solve(points[:, :3], white)
    return np.linalg.inv(BRADFORD) @ np.diag(BRADFORD @ D50 / (BRADFORD @ white)) @ BRADFORD @ own


def moved(light, old, new):
    return light @ (np.linalg.inv(to_xyz(new)) @ to_xyz(old)).T


def to_pq(light):
    """White is 203 cd/m^2."""
    power = (light * 0.0203) ** (1305 / 8192)
    return ((107 / 128 + 2413 / 128 * power) / (1 + 2392 / 128 * power)) ** (2523 / 32)


def profile_with(primaries, gamma):
    """An ICC profile of version 2, with a matrix and a power."""
    def point(values):
        return b"XYZ " + struct.pack(">4x3i", *np.round(values * 65536).astype(int))

    curve = b"para" + struct.pack(">8xi", round(gamma * 65536))
    tags = {b"wtpt": point(D50)}
    for letter, column in zip((b"r", b"g", b"b"), to_xyz(primaries).T, strict=True):
        tags |= {letter + b"XYZ": point(column), letter + b"TRC": curve}
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += struct.pack(">4s2I", name, 132 + 12 * len(tags) + len(data), len(value))
        data += value
    head = struct.pack(">I4xI12s12x4s28x", 128 + len(table + data), 0x2100000, b"mntrRGB XYZ ", b"acsp") + point(D50)[8:]
    return head.ljust(128, b"\0") + table + data


def read_with_oiio(path):
    """The stored values, on a scale of 0 to 1, and whether they are floats."""
    text = subprocess.run(["oiiotool", "--info", "--dumpdata", path], capture_output=True, text=True, check=True).stdout
    width, height = map(int, re.search(r"(\d+) x +(\d+)", text).groups())
    rows = [line.split(": ")[1].split("(")[-1].rstrip(")").split() for line in text.splitlines() if "Pixel" in line]
    return np.array(rows, float).reshape(height, width, -1), bool(re.search(r"channel, (half|float)", text))


def through_profile(values, profile):
    """Pillow gives Little CMS eight bits, so deeper values lie between two of its results."""
    def shown(codes):
        image = Image.fromarray(np.clip(codes, 0, 255).astype(np.uint8))
        exactly = 0x100
        return to_light(np.array(ImageCms.profileToProfile(image, io.BytesIO(profile), ImageCms.createProfile("sRGB"), flags=exactly)))

    low = np.floor(values * 255 + 1e-3)
    return shown(low) + sum((shown(low + step) - shown(low)) * (values * 255 - low)[..., [c]] for c, step in enumerate(np.eye(3)))


def light_of_png(path):
    chunks = dict(png.Reader(bytes=Path(path).read_bytes()).chunks())
    stored, most = read_png(path)
    values = stored[..., :3] / most
    if b"cICP" in chunks:
        light = np.linspace(0, 4, 1 << 16)
        curves = {13: lambda: to_light(255 * values), 16: lambda: np.interp(values, to_pq(light), light)}
        return moved(curves[chunks[b"cICP"][1]](), {1: SRGB, 9: BT2020, 12: DISPLAY_P3}[chunks[b"cICP"][0]], SRGB)
    if b"iCCP" in chunks:
        return through_profile(values, Image.open(path).info["icc_profile"])
    light = values ** (1e5 / int.from_bytes(chunks[b"gAMA"])) if b"gAMA" in chunks else to_light(255 * values)
    return moved(light, np.roll(struct.unpack(">8I", chunks[b"cHRM"]), -2) / 1e5, SRGB) if b"cHRM" in chunks else light


def light_of_floats(path):
    data = Path(path).read_bytes()
    primaries = SRGB
    if stated := re.search(rb"chromaticities\0chromaticities\0....(.{32})", data, re.DOTALL):
        primaries = struct.unpack("<8f", stated[1])
    elif stated := re.search(rb"\nPRIMARIES=(.*)", data):
        primaries = [float(word) for word in stated[1].split()]
    return moved(read_with_oiio(path)[0], primaries, SRGB)


def light_of_texels(texels, kind, is_srgb):
    values = texels[..., :3] / {"u1": 255, "<u2": 65535, "<f2": 1}[kind]
    return to_light(255 * values) if is_srgb else values


def light_of_ktx2(path):
    data = Path(path).read_bytes()
    code, _, width = struct.unpack_from("<3I", data, 12)
    primaries, curve = struct.unpack_from("2B", data, struct.unpack_from("<I", data, 48)[0] + 13)
    kind = {37: "u1", 43: "u1", 91: "<u2", 97: "<f2"}[code]
    light = light_of_texels(ktx2_levels(path, kind)[0].reshape(-1, width, 4), kind, curve == 2)
    return moved(light, {1: SRGB, 4: BT2020, 6: ACES, 10: DISPLAY_P3, 11: ADOBE_RGB}[primaries], SRGB)


def light_of_dds(path):
    data = Path(path).read_bytes()
    height, width = struct.unpack_from("<2I", data, 12)
    code, start = (struct.unpack_from("<I", data, 128)[0], 148) if data[84:88] == b"DX10" else (data[84], 128)
    kind = {28: "u1", 29: "u1", 11: "<u2", 36: "<u2", 10: "<f2", 113: "<f2"}[code]
    return light_of_texels(np.frombuffer(data, kind, height * width * 4, start).reshape(height, width, 4).astype(float), kind, code == 29)


def light_shown(path):
    """In linear sRGB, as a program that honours all that the file states would show it."""
    readers = {".png": light_of_png, ".exr": light_of_floats, ".hdr": light_of_floats, ".ktx2": light_of_ktx2, ".dds": light_of_dds}
    if reader := readers.get(Path(path).suffix):
        return reader(path)
    values, is_float = read_with_oiio(path) if path.endswith(".tif") else (np.array(Image.open(path).convert("RGB")) / 255, False)
    data = Path(path).read_bytes()
    if (start := data.find(b"acsp") - 36) >= 0:
        return through_profile(values, data[start:start + int.from_bytes(data[start:start + 4])])
    return values if is_float else to_light(255 * values)
