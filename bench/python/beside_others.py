"""Times the Python package beside Pillow and OpenCV, in turn on one thread. Each takes and gives its own kind of image."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import cv2
import numpy as np
from PIL import Image

import phaseblit

# Only OpenCV's area filter widens in a shrink, so its others are timed only when enlarging.
FILTERS = {
    "lanczos": (Image.Resampling.LANCZOS, None),
    "area": (Image.Resampling.BOX, cv2.INTER_AREA),
    "catmull_rom": (Image.Resampling.BICUBIC, cv2.INTER_CUBIC),
}
JOBS = [
    ("RGB8", (3000, 4000), (600, 800), "lanczos"),
    ("RGB8", (3000, 4000), (540, 720), "area"),
    ("RGB8", (720, 1280), (2160, 3840), "catmull_rom"),
    ("float", (2160, 3840), (789, 1403), "lanczos"),
    ("float", (2160, 3840), (789, 1403), "area"),
    ("RGB8", (375, 500), (224, 224), "area"),
    ("RGB8", (64, 64), (24, 24), "area"),
    ("RGB8", (32, 32), (64, 64), "catmull_rom"),
]


def race(rivals: list[Callable[[], Any]]) -> list[float]:
    """The median time of each, in milliseconds."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(9):
        for own, run in zip(times, rivals, strict=True):
            start, runs = time.perf_counter(), 0
            while time.perf_counter() - start < 0.03:
                run()
                runs += 1
            own.append(1000 * (time.perf_counter() - start) / runs)
    return [statistics.median(own) for own in times]


def print_row(kind: str, size: tuple[int, int], new_size: tuple[int, int], name: str) -> None:
    random = np.random.default_rng(1)
    array: Any = random.integers(0, 256, (*size, 3), np.uint8) if kind == "RGB8" else random.random(size, np.float32)
    image, plan = Image.fromarray(array), phaseblit.Plan(array.shape, array.dtype, *new_size, name)
    in_pillow, in_opencv = FILTERS[name]
    rivals = [lambda: phaseblit.resize(array, *new_size, name), lambda: plan(array), lambda: image.resize(new_size[::-1], in_pillow)]
    if in_opencv is not None:
        rivals.append(lambda: cv2.resize(array, new_size[::-1], interpolation=in_opencv))
    cells = [kind, *(f"{width}×{height}" for height, width in (size, new_size)), name, *(f"{each:.3g}" for each in race(rivals)), ""]
    print("|", " | ".join(cells[:8]), "|")


if __name__ == "__main__":
    cv2.setNumThreads(1)
    print("| pixels | from | to | filter | `resize` | a plan | Pillow | OpenCV |\n" + "| --- " * 8 + "|")
    for job in JOBS:
        print_row(*job)
