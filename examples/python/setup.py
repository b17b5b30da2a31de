"""Compiles the C library into the package. ctypes loads it, so one wheel serves every Python from 3.10 on."""

import os
import re
import shutil
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source archive has its own copy of the headers.
ROOT = HERE if (HERE / "include").exists() else HERE.parents[1]
HEADERS = ROOT / "include" / "phaseblit"


class SourceWithHeaders(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        shutil.copytree(HEADERS, Path(base_dir, "include", "phaseblit"))
        shutil.copy(ROOT / "LICENSE", base_dir)


setup(
    version=".".join(re.findall(r"#define PHASEBLIT_VERSION_\w+ (\d+)", (HEADERS / "core" / "version.hpp").read_text())),
    cmdclass={"sdist": SourceWithHeaders},
    license_files=[os.path.relpath(ROOT / "LICENSE", HERE)],
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
    ext_modules=[
        Extension(
            "phaseblit._library",
            ["library.cpp"],
            include_dirs=[str(HEADERS.parent)],
            depends=[str(path) for path in HEADERS.rglob("*.*")],
            # Python's own flags may ask for no optimisation, or for debug information that triples the time to build.
            extra_compile_args=["-std=c++20", "-g0", "-pthread", "-fno-exceptions", "-fno-rtti", "-fvisibility=hidden",
                                *["-O2"] * ("-O" not in os.environ.get("CFLAGS", ""))],
            extra_link_args=["-pthread"],
            py_limited_api=True,
        )
    ],
)
