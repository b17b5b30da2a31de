"""Writes the whole library as one header. Usage: single_header.py OUTPUT

Each header's text appears once, in the order that a compiler would meet it if everything were included. It stands under
the condition on which some chain of includes reaches it, so a file compiles only what it would from the separate headers.
"""

import re
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parents[2]
LIBRARY = PROJECT / "include" / "phaseblit"

# The headers that phaseblit.hpp leaves out, by the macro that asks for them.
OPT_IN = {
    "PHASEBLIT_INCLUDE_COMPRESS": ["texture/compress.hpp"],
    "PHASEBLIT_INCLUDE_IO": ["io/dds.hpp", "io/ktx1.hpp", "io/ktx2.hpp"],
    "PHASEBLIT_INCLUDE_VIDEO": ["video.hpp"],
    "PHASEBLIT_INCLUDE_GPU": ["gpu/plan.hpp"],
    "PHASEBLIT_INCLUDE_VULKAN": ["gpu/vulkan.hpp"],
    "PHASEBLIT_C_IMPLEMENTATION": ["detail/c/c_api_impl.hpp"],
}
INTRODUCTION = """phaseblit: image resampling and mipmaps, for C++20 and C99. This file is generated from the library's headers.

From C++ it is <phaseblit/phaseblit.hpp>. Define any of these before it is first included, to add:
  PHASEBLIT_INCLUDE_COMPRESS   the block encoders
  PHASEBLIT_INCLUDE_IO         KTX and DDS
  PHASEBLIT_INCLUDE_VIDEO      frames in YCbCr
  PHASEBLIT_INCLUDE_GPU        plans for the compute shader, whose source is not in this file
  PHASEBLIT_INCLUDE_VULKAN     the ready path for Vulkan

From C it is <phaseblit/phaseblit.h>. One C++ file must then define PHASEBLIT_C_IMPLEMENTATION and include it.
"""
ENGINE = "PHASEBLIT_DEFINES_ENGINE"
INCLUDE = re.compile(r'#include "(.+)"')
# The whole file has these once.
DROPPED = {"#pragma once", "PHASEBLIT_BEGIN_HEADERS", "PHASEBLIT_END_HEADERS"}

Terms = frozenset[str]
"""Conditions of the preprocessor that must all hold."""


class Include(NamedTuple):
    header: Path
    needs: Terms


def parts_of(header: Path) -> Iterator[str | Include]:
    """Its lines and its includes. An .inl is written out in place, since each vector layer has its own copy."""
    open_conditions: list[str] = []
    for line in header.read_text(encoding="utf-8").splitlines():
        if line.startswith("#if"):
            open_conditions.append(line)
        is_for_engine = open_conditions == [f"#if {ENGINE}"]
        if not (found := INCLUDE.match(line)):
            if line not in DROPPED and not (is_for_engine and line.startswith(("#if", "#endif"))):
                assert not (is_for_engine and line), f"{header} has more than includes under {ENGINE}"
                yield line
        elif (included := (header.parent / found[1]).resolve()).suffix == ".inl":
            yield from parts_of(included)
        else:
            assert is_for_engine or open_conditions in ([], ["#ifndef PHASEBLIT_H"]), f"{header} includes {found[1]} conditionally"
            yield Include(included, frozenset([ENGINE] if is_for_engine else []))
        if line.startswith("#endif"):
            open_conditions.pop()


class Flattener:
    def __init__(self, roots: list[Include]) -> None:
        self.parts: dict[Path, list[str | Include]] = {}
        self.ways: dict[Path, set[Terms]] = {}
        self.written: set[Path] = set()
        for root in roots:
            self.reach(root.header, root.needs)

    def reach(self, header: Path, way: Terms) -> None:
        if header not in self.parts:
            self.parts[header], self.ways[header] = list(parts_of(header)), set()
        if any(known <= way for known in self.ways[header]):
            return
        self.ways[header] = {known for known in self.ways[header] if not way <= known} | {way}
        for part in self.parts[header]:
            if isinstance(part, Include):
                self.reach(part.header, way | part.needs)

    def lines(self, header: Path) -> Iterator[tuple[str, str]]:
        """Each line that has not been written yet, with its condition."""
        if header in self.written:
            return
        self.written.add(header)
        condition = " || ".join(sorted(f"({' && '.join(sorted(way))})" for way in self.ways[header] if way))
        for part in self.parts[header]:
            yield from self.lines(part.header) if isinstance(part, Include) else [(condition, part)]

    def text(self, *headers: Path) -> str:
        runs = []
        for condition, run in groupby((line for header in headers for line in self.lines(header)), key=lambda line: line[0]):
            if body := "\n".join(line for _, line in run).strip():
                runs.append(f"#if {condition}\n{body}\n#endif" if condition else body)
        return re.sub(r"\n{3,}", "\n\n", "\n\n".join(runs))


def main() -> None:
    for_c, linkage, always = LIBRARY / "phaseblit.h", LIBRARY / "detail/base/linkage.hpp", frozenset[str]()
    for_cpp = [Include(LIBRARY / "phaseblit.hpp", always)]
    for_cpp += [Include(LIBRARY / name, frozenset([f"defined({macro})"])) for macro, names in OPT_IN.items() for name in names]
    flattener = Flattener([Include(for_c, always), *for_cpp])
    heading = INTRODUCTION + "\n" + (PROJECT / "LICENSE").read_text(encoding="utf-8")
    sections = [
        "\n".join(f"// {line}".rstrip() for line in heading.splitlines()),
        "#ifndef PHASEBLIT_SINGLE_H\n#define PHASEBLIT_SINGLE_H",
        flattener.text(for_c),
        "#ifdef __cplusplus",
        flattener.text(linkage),
        "PHASEBLIT_BEGIN_HEADERS",
        flattener.text(*(root.header for root in for_cpp)),
        "PHASEBLIT_END_HEADERS",
        "#endif\n#endif\n",
    ]
    if missed := set(LIBRARY.rglob("*.hpp")) - flattener.written:
        sys.exit(f"No root in {Path(__file__).name} reaches: {', '.join(sorted(map(str, missed)))}")
    Path(sys.argv[1]).write_bytes("\n\n".join(sections).encode())


if __name__ == "__main__":
    main()
