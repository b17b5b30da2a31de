"""Times the command beside `vips thumbnail --linear`, file to file, and measures its memory.

Usage: race.py PHASEBLIT [PHOTOGRAPH]. The inputs are the photograph enlarged, or else a made-up one, with grain."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

ROUNDS = 7
RACES = [  # The input's name, size and mode, and the output's width.
    ("photo.jpg", (4000, 3000), "RGB", 800),
    ("odd.jpg", (2591, 1943), "RGB", 1234),
    ("photo.png", (4096, 4096), "RGB", 2048),
    ("alpha.png", (4096, 4096), "RGBA", 2048),
    ("gray.png", (3001, 2003), "L", 1100),
]
MEMORY_TYPES = ["png", "jpg", "tga", "bmp", "hdr", "exr", "tif", "ktx2", "dds", "webp"]
PIXEL_BYTES = {"hdr": 12, "exr": 6, "ktx2": 4, "dds": 4}


def made_up_photograph() -> Image.Image:
    """Noise with the same strength in each octave, as natural scenes have."""
    random = np.random.default_rng(1)
    total = np.zeros((512, 512, 3))
    for side in (4, 8, 16, 32, 64, 128, 256, 512):
        octave = random.normal(128, 24, (side, side, 1)) + random.normal(0, 6, (side, side, 3))
        total += np.asarray(Image.fromarray(octave.clip(0, 255).astype("u1")).resize((512, 512), Image.Resampling.BICUBIC)) - 128.0
    return Image.fromarray((128 + total * 0.7).clip(0, 255).astype("u1"))


def save_input(photograph: Image.Image, path: Path, size: tuple[int, int], mode: str) -> None:
    pixels = np.asarray(photograph.resize(size, Image.Resampling.LANCZOS), "f4")
    pixels += 2 * np.random.default_rng(2).standard_normal(pixels.shape, np.float32)
    image = Image.fromarray(pixels.clip(0, 255).astype("u1"))
    if mode == "RGBA":
        image.putalpha(image.getchannel("G").transpose(Image.Transpose.FLIP_TOP_BOTTOM))
    image.convert(mode).save(path, quality=92)


def seconds_of(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start


def peak_bytes(command: list[str]) -> int:
    """GNU time measures it, since a child of this process would count our own memory too."""
    return 1024 * int(subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True).stderr.split()[-1])


def cost_of(command: list[str]) -> str:
    start = time.perf_counter()
    peak = peak_bytes(command)
    return f"{peak / 1e6:.0f} | {time.perf_counter() - start:.1f}"


def race(tool: str, source: Path, width: int) -> str:
    ours, theirs = source.with_stem("ours"), source.with_stem("theirs")
    resize = [tool, "resize", str(source), str(ours), "--size", f"{width}x"]
    commands = [["vips", "thumbnail", str(source), str(theirs), str(width), "--linear"], resize, [*resize, "--threads", "1"]]
    rounds = [[seconds_of(command) for command in commands] for _ in range(ROUNDS)]
    vips, all_threads, one_thread = (statistics.median(times) for times in zip(*rounds))
    size = ""
    if source.suffix == ".png":
        Image.open(ours).save(theirs)
        size = f"{ours.stat().st_size / theirs.stat().st_size:.2f}"
    return f"{1000 * vips:.0f} | {1000 * all_threads:.0f} | {all_threads / vips:.2f} | {one_thread / vips:.2f} | {size}"


def memory_shares(tool: str, source: Path, extension: str) -> str:
    """Of the decoded pixels of the input and the output together."""
    large, small = source.with_name(f"large.{extension}"), source.with_name(f"small.{extension}")
    subprocess.run([tool, "resize", str(source), str(large)], check=True)
    width, height = Image.open(source).size
    both = width * height * PIXEL_BYTES.get(extension, 3) * (1 + 1 / 64)
    shrinking = peak_bytes([tool, "resize", str(large), str(small), "--size", "12.5%"])
    enlarging = peak_bytes([tool, "resize", str(small), str(large), "--size", "800%"])
    return f"{shrinking / both:.2f} | {enlarging / both:.2f}"


def large_jobs(tool: str, source: Path) -> list[str]:
    """Each is timed once, since it takes seconds."""
    jpeg, gray, tiles = (str(source.with_name(name)) for name in ("huge.jpg", "gray.tif", "huge.tif"))
    subprocess.run([tool, "resize", str(source), jpeg, "--size", "16000x12000"], check=True)
    subprocess.run([tool, "resize", str(source), gray, "--size", "3000x3000", "--format", "r16"], check=True, capture_output=True)
    subprocess.run(["vips", "resize", gray, f"{tiles}[tile]", "10"], check=True)
    ours, theirs = str(source.with_name("ours.tif")), str(source.with_name("theirs.tif"))
    jobs = {
        "16000×12000 RGB JPEG to 256": ([jpeg, ours, "--size", "256x"], ["thumbnail", jpeg, theirs, "256", "--linear"]),
        "30000² tiled 16-bit gray TIFF to 3000²": (
            [tiles, ours, "--size", "10%", "--max-pixels", "900000000"], ["resize", tiles, theirs, "0.1"]),
    }
    return [f"{name} | {cost_of([tool, 'resize', *words])} | {cost_of(['vips', *others])}" for name, (words, others) in jobs.items()]


def batch_growth(tool: str, photograph: Image.Image, folder: Path) -> float:
    """How many times as long 8,000 small files take as 800."""
    names = [str(folder / f"sprite_{i}.png") for i in range(8000)]
    photograph.resize((48, 48)).save(names[0])
    for name in names[1:]:
        Path(name).hardlink_to(names[0])
    commands = [[tool, "resize", *names[:count], "--out-dir", str(folder / str(count)), "--size", "32x32"] for count in (8000, 800)]
    return statistics.median(seconds_of(commands[0]) / seconds_of(commands[1]) for _ in range(3))


def main() -> None:
    tool = sys.argv[1]
    photograph = Image.open(sys.argv[2]).convert("RGB") if len(sys.argv) > 2 else made_up_photograph()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print("| input | to width | vips, ms | ours, ms | ours / vips | on one thread | bytes / zlib level 6's |\n" + "| --- " * 7 + "|")
        for file, size, mode, width in RACES:
            save_input(photograph, folder / file, size, mode)
            print(f"| {size[0]}×{size[1]} {mode} {file[-3:]} | {width} | {race(tool, folder / file, width)} |", flush=True)
        print("\n| peak memory / pixels in and out | to an eighth | from an eighth |\n" + "| --- " * 3 + "|")
        for extension in MEMORY_TYPES:
            print(f"| {extension} | {memory_shares(tool, folder / 'photo.png', extension)} |", flush=True)
        print("\n| job | ours, MB | s | vips, MB | s |\n" + "| --- " * 5 + "|")
        for row in large_jobs(tool, folder / "photo.png"):
            print(f"| {row} |", flush=True)
        print(f"\n8,000 small files take {batch_growth(tool, photograph, folder):.1f} times as long as 800.")


if __name__ == "__main__":
    main()
