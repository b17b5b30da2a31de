"""Builds and runs the compatibility programs with the single header alone. Usage: from_one_file.py HEADER COMPILER"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parents[1] / "compatibility"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]
OPT_IN = {"phaseblit/texture/compress": "COMPRESS", "phaseblit/io/": "IO", "phaseblit/video": "VIDEO", "phaseblit/gpu/plan": "GPU"}


def run(*command: str | Path) -> None:
    subprocess.run([str(word) for word in command], check=True)


def flags_for(program: Path, folder: Path) -> list[str]:
    """Makes each header that it names stand for the single one, and asks for only the parts that it uses."""
    names = re.findall(r"#include <(phaseblit/.*)>", program.read_text())
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("#include <phaseblit_single.h>\n")
    return [f"-DPHASEBLIT_INCLUDE_{part}" for start, part in OPT_IN.items() if any(name.startswith(start) for name in names)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header, engine, program = shutil.copy(sys.argv[1], folder), folder / "engine.o", folder / "program"
        cxx = [sys.argv[2], "-std=c++20", "-pthread", f"-I{folder}", *WARNINGS]
        alone = ["-include", header, "-x", "c++", "/dev/null"]
        run(*cxx, "-DPHASEBLIT_IMPLEMENTATION", "-DPHASEBLIT_C_IMPLEMENTATION", "-DPHASEBLIT_INCLUDE_VIDEO", *alone, "-c", "-o", engine)
        for source in sorted(PROGRAMS.glob("*.cpp")):
            run(*cxx, "-DPHASEBLIT_SEPARATE_ENGINE", *flags_for(source, folder), source, engine, "-o", program)
            run(program)
        for source in sorted(PROGRAMS.glob("*.c")):
            run("cc", "-std=c99", f"-I{folder}", *WARNINGS, *flags_for(source, folder), source, "-c", "-o", folder / "c.o")
            run(*cxx, folder / "c.o", engine, "-o", program)
            run(program)

        # With no macro it is header-only.
        has_vulkan = subprocess.run([*cxx, "-E", "-include", "vulkan/vulkan_core.h", *alone[2:]], capture_output=True).returncode == 0
        run(*cxx, *["-DPHASEBLIT_INCLUDE_VULKAN"] * has_vulkan, PROGRAMS / "thumbnailer.cpp", "-o", program)
        run(program)


if __name__ == "__main__":
    main()
