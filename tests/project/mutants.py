"""Breaks the engine in one way at a time, and fails if the library's tests do not notice.

Its argument is a build folder in which the tests have been compiled. All the faults are compiled into one engine, and
the variable MUTANT turns one on. Assertions are off, so the tests themselves must notice.
"""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parents[1]
SWITCH = """#include <cstdlib>
inline const int mutant_number = std::atoi(std::getenv("MUTANT"));
"""


class Mutant(NamedTuple):
    fault: str
    tests: str
    """The tag of the tests that must notice."""
    header: str
    place: str
    """Text that the header has once. The expression to replace is between dollar signs."""
    wrong: str
    needs: str = ""
    """A flag of the processor, without which the code does not run."""


MUTANTS = [
    Mutant("a phase shifted by a thousandth", "contract", "weights/geometry.hpp", "2 * $fraction_$ * outputs_", "fraction_ + 1e-3"),
    Mutant("a table without its last tap", "contract", "weights/polyphase_impl.hpp", "(taps, last - first + $1$)", "0"),
    Mutant("no premultiplying", "contract", "simd/loops/colour.inl", "weight, $pixels * weight$)", "pixels"),
    Mutant("no premultiplying of the border", "contract", "pixels/decoder.hpp", "alpha_mode::independent ? 1 : $alpha$;", "1.0F"),
    Mutant("chroma a quarter of a pixel out", "video", "video/ycbcr.hpp", "is_on_first ? $-0.5$ : 0", "-0.25"),
    Mutant("planes filtered with the first one's samples", "planes", "pipeline/plane_by_plane.hpp", "channel_offset(all, $c$)", "0"),
    Mutant("light that flows out of a clamped image", "ringless", "flows/flow_axis.hpp", "std::round(place)) < $1e-6$", "-1.0"),
    Mutant("alpha that flows without its colour", "ringless", "simd/loops/weighed_flows.inl", "last.flow_of(i) - $carried$", "zero"),
    Mutant("a tail that is not stored", "contract", "pixels/view_writer.hpp", "if ($whole != area.width$) {", "whole + 1 < area.width"),
    Mutant("a tail that is read past its row", "fenced", "pixels/view_reader.hpp", "($width$ - to_size(at)) & ~", "width + 1"),
    Mutant("a tail that is shuffled past its row", "fenced", "pixels/channel_map.hpp", "(pixels * out_size_ - $16$)", "15"),
    Mutant("a tail of alphas that is not counted", "coverage", "texture/coverage.hpp", "alphas.subspan($whole$)", "alphas.size()"),
    Mutant("too few radial terms", "contract", "pipeline/request.hpp", "0.499 / 255 : $1.8e-4$", "1.8e-3"),
    Mutant("a warp that is off centre", "warp", "footprint/ellipse.hpp", "centre - $one / 2$;", "one / 2 - one / 512"),
    Mutant("a film tile without its margin", "film", "render/film_impl.hpp", "std::round($reach$)", "reach - 1"),
    # The passes.
    Mutant("columns without their last tap", "engines", "simd/loops/horizontal.inl", "++tap < $job.taps$", "job.taps - job.taps / 20"),
    Mutant("a gather that drops a real tap", "engines", "separable/down/vertical_pass.hpp", "$task.weights[task.taps - 1] == 0$", "true"),
    Mutant("windows that wait too little", "engines", "separable/across/window_table.hpp",
           "step - wait < $own_steps$;", "own_steps - (wait != 0)"),
    Mutant("a slide that finishes early", "engines", "separable/down/sliding_sums.hpp", "if (line + $1$ >= end)", "2"),
    Mutant("pairs that start a row late", "engines", "separable/down_first.hpp", "to_position($plan_->down.lead$)", "plan_->down.lead / 2"),
    Mutant("a tile that forgets the last", "engines", "separable/down_first.hpp", "if ($held_.width != dropped$)", "false"),
    Mutant("odd pixels taken for even", "engines", "separable/across/even_odd.hpp", "split_.row($tap % 2$)", "tap % 2 * (tap != 5)"),
    Mutant("a halving with the wrong weights down", "engines", "separable/fused/halving.hpp", "down.values[$y$]", "y / 2"),
    Mutant("a doubling in the wrong phase", "engines", "separable/fused/doubling.hpp", "patterns_[$area.x % 2$]", "0"),
    Mutant("a volume without its last slices", "contract", "separable/down/depth_pass.hpp", "first < $taps$;", "(std::min)(taps, chunk)"),
    Mutant("a mean with the wrong pixel", "engines", "separable/fused/averaging.hpp", "side_ + $at % 4$;", "at % 4 / 2"),
    Mutant("a ring whose weights stand still", "routes", "separable/slice_ring.hpp", "weights[$slice % blend.table.taps$]", "tap"),
    # The routes of a blit.
    Mutant("a cell that looks at too little", "even_alpha", "pixels/alpha_cells.hpp", "with.along(axis), $last$).end", "last - last % 2"),
    Mutant("a wrong guess that is kept", "even_alpha", "pipeline/even_alpha.hpp", "$of_all == guess$", "true"),
    Mutant("a rim that is too narrow", "routes", "pipeline/routed_blit.hpp", "source_span::first, $1$)", "-1"),
    # Short light.
    Mutant("parabolas that do not bend", "short_light", "simd/loops/short_light.inl", "x & splat_bits($0x00ff00ff$)", "0U", "avx2"),
    Mutant("sums that pass 32 bits", "short_light", "separable/down/light_lines.hpp",
           "> $most_light_weight$", "4 * most_light_weight", "avx2"),
    Mutant("dots that stop short", "engines", "simd/loops/dots.inl", "< $job.walk + early$", "job.walk - cells", "avx2"),
    Mutant("cells halved by the wrong tap", "engines", "simd/loops/halve_cells.inl", "weights[$k * step + tap$]", "k * step", "avx2"),
    Mutant("shares that are never found again", "radial", "footprint/row_terms.hpp",
           "($std::exchange(shared_weights_[slot], weights) != weights$)", "!std::exchange(shared_weights_[slot], weights)", "avx2"),
    # The widest vectors.
    Mutant("AVX2 cells in the wrong order", "engines", "simd/avx2.hpp",
           "square[1] = $alternate_cells<1>(square[0], square[1])$", "even", "avx2"),
    Mutant("an AVX2 table read a code too low", "engines", "simd/avx2.hpp", "value[$four >> 24$]", "four >> 24 & 0xfe", "avx2"),
    Mutant("AVX-512 sums carried from the wrong pixel", "engines", "simd/avx512/halve_across.inl",
           "before = $both.high$", "both.low", "avx512vbmi"),
    Mutant("AVX-512 rows that share their weights", "engines", "simd/avx512/down_twice.inl",
           "splat_bits($next_weights[tap]$)", "job.weights[tap]", "avx512vbmi"),
    Mutant("an AVX-512 window without its last step", "engines", "simd/avx512/across_once.inl",
           "words + $job.walk.steps$ * 2", "job.walk.steps - job.walk.steps / 4", "avx512vbmi"),
    # The block encoders.
    Mutant("BC1 endpoints in the wrong order", "compress", "compress/bc1_encoder.hpp", "!= ($steps == 3$))", "true"),
    Mutant("BC4 that never takes fifths", "compress", "compress/bc4_encoder.hpp",
           "has_fifths = $lines[job][1].error < lines[job][0].error$", "false"),
    Mutant("anchors whose top bit is lost", "compress", "compress/bptc_writing.hpp", "0; subset < $partition.subsets$;", "1U"),
    # The environments.
    Mutant("a face of the cube mirrored", "environment", "environment/layouts.hpp", "case 3: return {at.u, -1, $-at.v$}", "at.v"),
    Mutant("light lost at the seams", "environment", "environment/light_sums.hpp", ".add((*this)[at], $1$)", "0"),
    Mutant("lamps that are too coarse", "environment", "environment/lamp_tree.hpp", "here.size <= $allowed$", "100 * allowed"),
    Mutant("a lobe of the wrong roughness", "environment", "environment/ggx_filter.hpp",
           "alpha_(roughness * $roughness$)", "1.1 * roughness"),
]  # fmt: skip


def write_headers(folder: Path) -> None:
    shutil.copytree(TESTS.parent / "include", folder, dirs_exist_ok=True)
    (folder / "switch.hpp").write_text(SWITCH)
    for number, mutant in enumerate(MUTANTS):
        header = folder / "phaseblit/detail" / mutant.header
        before, right, after = mutant.place.split("$")
        text = header.read_text()
        if text.count(before + right + after) != 1:
            sys.exit(f"{mutant.header} does not have '{mutant.place}' exactly once")
        is_on = f"!__builtin_is_constant_evaluated() && mutant_number == {number}"
        header.write_text(text.replace(before + right + after, f"{before}({is_on} ? ({mutant.wrong}) : ({right})){after}"))


def build_tests(build: Path, pool: ThreadPoolExecutor) -> Path:
    folder = build / "mutants"
    write_headers(folder)

    def compile_one(source: Path, flags: list[str]) -> Path:
        made = folder / f"{source.stem}.o"
        command = ["c++", "-std=c++20", "-O1", "-w", f"-I{folder}", "-includeswitch.hpp", *flags]
        subprocess.run([*command, "-c", source, "-o", made], check=True)
        return made

    # The block encoders are compiled with their tests.
    sources = [folder / "phaseblit/compiled/engine.cpp", TESTS / "compress_test.cpp"]
    mutated = list(pool.map(compile_one, sources, [[], [f"-I{TESTS}", "-DPHASEBLIT_SEPARATE_ENGINE"]]))
    others = [line for line in (build / "tests/objects.txt").read_text().splitlines() if "/compress_test." not in line]
    # The linker keeps the first copy of an inline function.
    subprocess.run(["c++", "-pthread", *mutated, *others, "-o", folder / "tests"], check=True)
    return folder / "tests"


def main() -> None:
    flags = Path("/proc/cpuinfo").read_text().split()
    trials = [(-1, "no fault", tag) for tag in sorted({each.tests for each in MUTANTS})]
    for number, mutant in enumerate(MUTANTS):
        if not mutant.needs or mutant.needs in flags:
            trials.append((number, mutant.fault, mutant.tests))
        else:
            print("This processor cannot run", mutant.fault)
    with ThreadPoolExecutor(2) as pool:
        program = build_tests(Path(sys.argv[1]), pool)

        def is_as_expected(trial: tuple[int, str, str]) -> bool:
            number, fault, tag = trial
            environment = os.environ | {"MUTANT": str(number)}
            run = subprocess.run([program, "--abort", f"[{tag}]"], env=environment, capture_output=True, check=False)
            print(f"The {tag} tests", "fail" if run.returncode else "pass", "with", fault, flush=True)
            return (run.returncode != 0) == (number >= 0)

        sys.exit(0 if all(list(pool.map(is_as_expected, trials))) else 1)


if __name__ == "__main__":
    main()
