"""Times the compiler on a header-only file with one blit, in turn with a git revision's headers if one is named."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = """#include <phaseblit/{header}>
bool resize(phaseblit::const_image_view from, phaseblit::image_view to) {{
  return static_cast<bool>(phaseblit::blit(from, to, phaseblit::lanczos{{}}));
}}
"""
BUILDS: dict[str, tuple[str, list[str]]] = {
    "phaseblit.hpp": ("phaseblit.hpp", []),
    "blit.hpp, with only AVX2": ("blit.hpp", ["-DPHASEBLIT_NO_SSE4", "-DPHASEBLIT_NO_AVX512"]),
    "linked to phaseblit::compiled": ("phaseblit.hpp", ["-DPHASEBLIT_SEPARATE_ENGINE"]),
}


def seconds_of_children() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def compile_once(include: Path, header: str, flags: list[str], made: Path) -> tuple[float, int]:
    """The processor time, and the bytes of code and constants."""
    start = seconds_of_children()
    command = [os.environ.get("CXX", "c++"), "-std=c++20", "-O2", f"-I{include}", *flags, "-c", "-xc++", "-", "-o", str(made)]
    subprocess.run(command, input=PROGRAM.format(header=header), text=True, check=True)
    return seconds_of_children() - start, int(subprocess.check_output(["size", made], text=True).splitlines()[1].split()[0])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trees = {"work tree": ROOT / "include"}
        for revision in sys.argv[1:2]:
            archive = subprocess.check_output(["git", "archive", revision, "include"], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
            trees[revision] = folder / "include"
        for build, (header, flags) in BUILDS.items():
            rounds = [[compile_once(include, header, flags, folder / "one.o") for include in trees.values()] for _ in range(3)]
            for tree, runs in zip(trees, zip(*rounds, strict=True), strict=True):
                print(f"{build:32} {tree:10} {statistics.median(run[0] for run in runs):5.1f} s {runs[0][1] // 1000:5} KB", flush=True)


if __name__ == "__main__":
    main()
