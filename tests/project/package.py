"""Takes the library into another CMake project in each of the three ways, and into projects in C."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# One of them compiles the whole engine as a user does, with the strictest flags that are promised.
WHOLE_ENGINE = "-O2 -fno-exceptions -fno-rtti -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror"
SCALAR_ONLY = "-DPHASEBLIT_NO_AVX512 -DPHASEBLIT_NO_AVX2 -DPHASEBLIT_NO_SSE4 -DPHASEBLIT_NO_NEON"
NO_DEPENDENCIES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Catch2", "benchmark", "Python3")]

CONSUMER = """cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
include(CTest)
{take}
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE phaseblit::phaseblit)
if(NOT TARGET phaseblit::compiled)
  message(FATAL_ERROR "phaseblit::compiled is missing")
endif()
if(TARGET phaseblit_tests OR TARGET phaseblit_engine)
  message(FATAL_ERROR "phaseblit's own targets leaked into its consumer")
endif()
"""
C_CONSUMER = """cmake_minimum_required(VERSION 3.21)
project(consumer C)
{take}
add_executable(consumer "{program}")
target_link_libraries(consumer PRIVATE phaseblit::c)
"""
BLITS = """#include <phaseblit/phaseblit.hpp>
namespace pb = phaseblit;
int main() {
  const unsigned char in[] = {0, 200};
  unsigned char out[4] = {};
  const pb::status s = pb::blit({in, {2, 1}, pb::formats::r8}, {out, {4, 1}, pb::formats::r8}, pb::tent{});
  return s && out[1] == 50 && pb::make_mipmaps({out, {4, 1}, pb::formats::r8})->size() == 3 ? 0 : 1;
}
"""
EVALUATES = """#include <phaseblit/kernel/tent.hpp>
int main() { return phaseblit::tent{}(0.25) == 0.75 ? 0 : 1; }
"""
BAKER = """cmake_minimum_required(VERSION 3.21)
project(assets NONE)
{take}
"""
# A game engine's static library, which installs a package of its own.
MIDDLEWARE = """cmake_minimum_required(VERSION 3.21)
project(middleware CXX)
{take}
add_library(middleware STATIC blits.cpp)
target_link_libraries(middleware PRIVATE phaseblit::compiled)
install(TARGETS middleware EXPORT middleware)
install(EXPORT middleware DESTINATION share)
"""


def run(*command: str | Path) -> None:
    subprocess.run([str(word) for word in command], check=True)


def consume(folder: Path, cmake: list[str], take: str, program: str, flags: str = "") -> None:
    folder.mkdir()
    (folder / "CMakeLists.txt").write_text(CONSUMER.format(take=take))
    (folder / "main.cpp").write_text(program)
    run(*cmake, "-S", folder, "-B", folder / "build", f"-DCMAKE_CXX_FLAGS={flags}")
    run(cmake[0], "--build", folder / "build")
    run(folder / "build" / "consumer")


def consume_from_c(folder: Path, cmake: list[str], take: str, program: Path) -> None:
    folder.mkdir()
    (folder / "CMakeLists.txt").write_text(C_CONSUMER.format(take=take, program=program))
    run(*cmake, "-S", folder, "-B", folder / "build", f"-DCMAKE_CXX_FLAGS=-O0 {SCALAR_ONLY}")
    run(cmake[0], "--build", folder / "build")
    run(folder / "build" / "consumer")


def configure(folder: Path, cmake: list[str], lists: str) -> None:
    folder.mkdir()
    (folder / "CMakeLists.txt").write_text(lists)
    (folder / "blits.cpp").write_text(BLITS.replace("main", "blits"))
    run(*cmake, "-S", folder, "-B", folder / "build", f"-DCMAKE_CXX_FLAGS={SCALAR_ONLY}")


def check_exported_library(temporary: Path, cmake: list[str], find: str, copy: Path) -> None:
    """The program that takes the library in builds the engine, once."""
    configure(temporary / "vendoring", cmake, MIDDLEWARE.format(take=f'add_subdirectory("{copy}" phaseblit)'))
    folder = temporary / "middleware"
    configure(folder, cmake, MIDDLEWARE.format(take=f"{find}\n{find}"))
    run(cmake[0], "--build", folder / "build")
    run(cmake[0], "--install", folder / "build", "--prefix", folder / "prefix")
    take = f'{find}\ninclude("{folder}/prefix/share/middleware.cmake")\nlink_libraries(middleware)'
    consume(temporary / "game", cmake, take, "int blits();\nint main() { return blits(); }\n", SCALAR_ONLY)


def check_older_standard(compiler: str, prefix: Path) -> None:
    for header in "phaseblit", "blit", "texture/compress", "io/dds", "io/ktx1", "io/ktx2", "video", "gpu/plan", "gpu/vulkan":
        command = [compiler, "-std=c++17", f"-I{prefix}/include", "-fsyntax-only", "-x", "c++", "-"]
        said = subprocess.run(command, input=f"#include <phaseblit/{header}.hpp>\nint x = y;", capture_output=True, text=True).stderr
        assert said.count("error:") == 1 and "needs C++20" in said, said


def check_static_c_library(temporary: Path, cmake: list[str], copy: Path) -> None:
    """The shared one is tested where it is built."""
    program, prefix = copy / "tests/compatibility/c_program.c", temporary / "c prefix"
    take = f'set(PHASEBLIT_C ON)\nset(PHASEBLIT_INSTALL ON)\nadd_subdirectory("{copy}" phaseblit)'
    consume_from_c(temporary / "vendored_c", cmake, take, program)
    run(cmake[0], "--install", temporary / "vendored_c/build", "--prefix", prefix)
    consume_from_c(temporary / "installed_c", cmake, f'find_package(phaseblit 1.1 REQUIRED PATHS "{prefix}")', program)

    search = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.rglob("pkgconfig")))}
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "phaseblit >= 1.1"], env=search, text=True)
    run("cc", "-std=c99", program, *shlex.split(flags), "-o", temporary / "configured")
    run(temporary / "configured")


def main() -> None:
    project = Path(sys.argv[1])
    cmake = [sys.argv[2], f"-DCMAKE_CXX_COMPILER={sys.argv[3]}", "--no-warn-unused-cli", *NO_DEPENDENCIES]
    with tempfile.TemporaryDirectory() as name:
        temporary = Path(name)
        copy = temporary / "phaseblit"
        shutil.copytree(project, copy, ignore=shutil.ignore_patterns(".git", "build", "build-*"))
        git = ["git", "-C", str(copy), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        run(*git, "init", "--quiet")
        run(*git, "add", ".")
        run(*git, "-c", "commit.gpgsign=false", "commit", "--quiet", "--message", "Test")
        run(*git, "branch", "fetched")

        prefix = temporary / "prefix"
        run(*cmake, "-S", copy, "-B", temporary / "build", "-DBUILD_TESTING=OFF")
        run(cmake[0], "--install", temporary / "build", "--prefix", prefix)
        find = f'find_package(phaseblit 1.0 REQUIRED PATHS "{prefix}")'
        consume(temporary / "installed", cmake, find, EVALUATES)
        check_exported_library(temporary, cmake, find, copy)
        configure(temporary / "baker", cmake, BAKER.format(take=find))
        late = "enable_language(CXX)\nadd_library(late blits.cpp)\ntarget_link_libraries(late phaseblit::compiled)"
        configure(temporary / "late", cmake, BAKER.format(take=f"{find}\n{late}"))
        check_older_standard(sys.argv[3], prefix)
        consume(temporary / "vendored", cmake, f'add_subdirectory("{copy}" phaseblit)', BLITS, WHOLE_ENGINE)
        fetch = f'FetchContent_Declare(phaseblit GIT_REPOSITORY "{copy.as_uri()}" GIT_TAG fetched)'
        consume(temporary / "fetched", cmake, f"include(FetchContent)\n{fetch}\nFetchContent_MakeAvailable(phaseblit)", EVALUATES)
        check_static_c_library(temporary, cmake, copy)


if __name__ == "__main__":
    main()
