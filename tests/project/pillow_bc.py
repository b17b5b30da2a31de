"""Decodes random BC1 to BC5 blocks with phaseblit and with Pillow, and compares."""

import random
import subprocess
import sys

from PIL import Image

WIDTH, HEIGHT = 203, 77
# Pillow widens the endpoints to bytes and then truncates, where phaseblit is exact and rounds.
TOLERANCE = 1
# DXGI number, bytes in a block, Pillow's mode, and the channels that the format has.
FORMATS = {1: (71, 8, "RGBA", 4), 2: (74, 16, "RGBA", 4), 3: (77, 16, "RGBA", 4), 4: (80, 8, "L", 1), 5: (83, 16, "RGB", 2)}


def worst_difference(decoder: str, number: int) -> int:
    dxgi, block_size, mode, channels = FORMATS[number]
    blocks = random.Random(number).randbytes(-(-WIDTH // 4) * -(-HEIGHT // 4) * block_size)
    theirs = Image.frombytes(mode, (WIDTH, HEIGHT), blocks, "bcn", number).convert("RGBA").tobytes()
    ours = subprocess.run([decoder, str(dxgi), str(WIDTH), str(HEIGHT)], input=blocks, capture_output=True, check=True).stdout
    return int(max(abs(a - b) for i, (a, b) in enumerate(zip(ours, theirs, strict=True)) if i % 4 < channels))


def main() -> None:
    worst = {number: worst_difference(sys.argv[1], number) for number in FORMATS}
    print("Worst differences from Pillow, by BC number:", worst)
    sys.exit(0 if max(worst.values()) <= TOLERANCE else 1)


if __name__ == "__main__":
    main()
