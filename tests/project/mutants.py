"""Breaks the engine in one way at a time, and fails if the library's tests do not notice.

Its argument is a build folder in which the tests have been compiled.
"""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

INCLUDE = Path(__file__).resolve().parents[2] / "include"
# The vector loops are the same at every level, so one is enough. Assertions are off: the tests must notice.
ONE_VECTOR_LEVEL = ["-DPHASEBLIT_NO_AVX512", "-DPHASEBLIT_NO_AVX2"]
# This test expects every level that the processor has, so it would fail whatever the mutant.
ALL_BUT_THE_LEVELS_TEST = "~a plan runs at the level asked for"


class Mutant(NamedTuple):
    fault: str
    header: str
    right: str
    wrong: str


MUTANTS = [
    Mutant("no fault", "phaseblit.hpp", "#pragma once", "#pragma once"),
    Mutant("a phase shifted by a thousandth", "detail/weights/geometry.hpp", "2 * fraction_ * outputs_", "2 * (fraction_ + 1e-3) * outputs_"),
    Mutant("a table without its last tap", "detail/weights/polyphase_impl.hpp", "(taps, last - first + 1)", "(taps, last - first)"),
    Mutant("a vector loop without its last tap", "detail/simd/loops/horizontal.inl", "++tap < job.taps", "++tap < job.taps - job.taps / 20"),
    Mutant("no premultiplying", "detail/simd/loops/colour.inl", "weight, pixels * weight)", "weight, pixels)"),
    Mutant("no premultiplying of the border", "detail/pixels/decoder.hpp", "alpha_mode::independent ? 1 : alpha;", "alpha_mode::independent ? 1 : 1;"),
    Mutant("a tail that is not stored", "detail/pixels/view_writer.hpp", "if (whole != area.width) {", "if (whole + 1 < area.width) {"),
    Mutant("a tail that is read past its row", "detail/pixels/view_reader.hpp", "(width - to_size(at)) & ~", "(width - to_size(at) + 1) & ~"),
    Mutant("a tail that is shuffled past its row", "detail/pixels/channel_map.hpp", "(pixels * out_size_ - 16)", "(pixels * out_size_ - 15)"),
    Mutant("a tail of alphas that is not counted", "detail/texture/coverage.hpp", "alphas.subspan(whole)", "alphas.subspan(alphas.size())"),
    Mutant("too few radial terms", "detail/pipeline/request.hpp", "0.499 / 255 : 1.8e-4", "0.499 / 255 : 1.8e-3"),
    Mutant("a warp that is off centre", "detail/footprint/ellipse.hpp", "- one / 2;", "- one / 2 + one / 512;"),
    Mutant("a film tile without its margin", "detail/render/film_impl.hpp", "std::round(reach)", "std::round(reach - 1)"),
]


def compile_engine(build: Path, mutant: Mutant) -> Path:
    folder = build / "mutants" / str(MUTANTS.index(mutant))
    shutil.copytree(INCLUDE, folder, dirs_exist_ok=True)
    header = folder / "phaseblit" / mutant.header
    text = header.read_text()
    if text.count(mutant.right) != 1:
        sys.exit(f"{mutant.header} does not have '{mutant.right}' exactly once")
    header.write_text(text.replace(mutant.right, mutant.wrong))
    engine = folder / "engine.o"
    subprocess.run(["c++", "-std=c++20", "-O1", *ONE_VECTOR_LEVEL, "-c", folder / "phaseblit/compiled/engine.cpp", "-o", engine], check=True)
    return engine


def tests_fail(build: Path, mutant: Mutant) -> bool:
    engine = compile_engine(build, mutant)
    program = engine.with_name("tests")
    # First on the line, so that its inline functions are the ones that the linker keeps.
    subprocess.run(["c++", "-pthread", engine, f"@{build / 'tests' / 'objects.txt'}", "-o", program], check=True)
    failed = subprocess.run([program, "--abort", ALL_BUT_THE_LEVELS_TEST], capture_output=True).returncode != 0
    shutil.rmtree(engine.parent)
    return failed


def main() -> None:
    build = Path(sys.argv[1])
    surprises = 0
    with ThreadPoolExecutor(2) as pool:
        for mutant, failed in zip(MUTANTS, pool.map(lambda each: tests_fail(build, each), MUTANTS)):
            surprises += failed != (mutant.right != mutant.wrong)
            print("The tests", "fail" if failed else "pass", "with", mutant.fault, flush=True)
    sys.exit(1 if surprises else 0)


if __name__ == "__main__":
    main()
