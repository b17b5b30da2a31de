"""Decodes random blocks of every mode with phaseblit and with another decoder, and compares.

Usage: other_decoders.py DECODE_BLOCKS pillow|mesa. Lavapipe has no ETC, so that is judged by Mesa's OpenGL."""

import ctypes
import sys
from subprocess import run

import numpy as np
from numpy.typing import NDArray
from PIL import Image

WIDTH, HEIGHT = 203, 157
Pixels = NDArray[np.float64]

# By VkFormat: bytes in a block, Pillow's mode and number, and the most that it may differ, in 255ths.
# For BC1 to BC5 it widens the endpoints to bytes and then truncates. For BC6H it truncates twice.
PILLOW = {133: (8, "RGBA", 1, 1.5), 135: (16, "RGBA", 2, 1.5), 137: (16, "RGBA", 3, 1.5), 139: (8, "L", 4, 1), 141: (16, "RGB", 5, 1),
          143: (16, "RGB", 6, 1.2), 145: (16, "RGBA", 7, 1e-4)}
# The same, with OpenGL's number. Mesa widens EAC's eleven bits to sixteen.
MESA = {143: (16, 0x8E8F, 0), 144: (16, 0x8E8E, 0), 145: (16, 0x8E8C, 1e-4), 147: (8, 0x9274, 1e-4), 149: (8, 0x9276, 1e-4),
        151: (16, 0x9278, 1e-4), 153: (8, 0x9270, 0.01), 154: (8, 0x9271, 0.01), 155: (16, 0x9272, 0.01), 156: (16, 0x9273, 0.01)}


def random_blocks(vk_format: int, size: int) -> bytes:
    blocks = np.random.default_rng(vk_format).integers(0, 256, (-(-WIDTH // 4) * -(-HEIGHT // 4), size), np.uint8)
    if vk_format == 145:  # The lowest bit that is set gives the mode.
        blocks[:, 0] = (blocks[:, 0] | 1) << (np.arange(len(blocks)) % 8)
    return blocks.tobytes()


def ours(vk_format: int, blocks: bytes) -> Pixels:
    floats = run([sys.argv[1], str(vk_format), str(WIDTH), str(HEIGHT)], input=blocks, capture_output=True, check=True).stdout
    return np.frombuffer(floats, np.float32).reshape(HEIGHT, WIDTH, 4).astype(np.float64)


def agrees(vk_format: int, mine: Pixels, theirs: Pixels, tolerance: float) -> bool:
    worst = float(255 * np.abs(mine - theirs).max())
    print(f"VkFormat {vk_format}: at most {worst:.3g} of 255 apart, and {tolerance} is allowed")
    return worst <= tolerance


def with_pillow() -> list[bool]:
    results = []
    for vk_format, (size, mode, number, tolerance) in PILLOW.items():
        blocks = random_blocks(vk_format, size)
        theirs = np.atleast_3d(Image.frombytes(mode, (WIDTH, HEIGHT), blocks, "bcn", number)) / 255
        results.append(agrees(vk_format, ours(vk_format, blocks)[..., :len(mode)].clip(0, 1), theirs, tolerance))
    return results


def with_mesa() -> list[bool]:
    texture_2d, rgba, unsigned_byte, floats = 0xDE1, 0x1908, 0x1401, 0x1406
    gl = ctypes.CDLL("libOSMesa.so.8")
    gl.OSMesaCreateContext.restype = ctypes.c_void_p
    screen = ctypes.create_string_buffer(4)
    gl.OSMesaMakeCurrent(ctypes.c_void_p(gl.OSMesaCreateContext(rgba, None)), screen, unsigned_byte, 1, 1)
    results = []
    for vk_format, (size, number, tolerance) in MESA.items():
        blocks = random_blocks(vk_format, size)
        theirs = ctypes.create_string_buffer(16 * WIDTH * HEIGHT)
        gl.glCompressedTexImage2D(texture_2d, 0, number, WIDTH, HEIGHT, 0, len(blocks), blocks)
        gl.glGetTexImage(texture_2d, 0, rgba, floats, theirs)
        decoded = np.frombuffer(theirs.raw, np.float32).reshape(HEIGHT, WIDTH, 4).astype(np.float64)
        results.append(agrees(vk_format, ours(vk_format, blocks), decoded, tolerance) and gl.glGetError() == 0)
    return results


if __name__ == "__main__":
    sys.exit(0 if all({"pillow": with_pillow, "mesa": with_mesa}[sys.argv[2]]()) else 1)
