"""Checks that each header includes only its own layer, those before it, and the standard library."""

import re
import sys
from pathlib import Path

# A public folder shares a layer with the private one that implements it.
LAYERS = [
    ["core", "detail/base"],
    ["kernel", "detail/kernels"],
    ["image", "detail/formats"],
    ["lut", "detail/weights"],
    ["detail/simd"],
    ["detail/pixels"],
    ["detail/separable"],
    ["detail/combs", "detail/footprint", "detail/flows"],
    ["blit", "detail/pipeline"],
    ["video", "detail/video"],
    ["texture", "detail/texture", "detail/compress", "detail/environment"],
    ["render", "detail/render"],
    ["io", "detail/io"],
    ["gpu", "gpu/parts", "detail/gpu"],
    [".", "compiled", "detail/c"],
]
# Any layer may read the options, and ask what the processor can do.
SHARED = {"blit/options.hpp", "detail/simd/level_impl.hpp"}
PLATFORM = {"immintrin.h", "intrin.h", "arm_neon.h", "wasm_simd128.h", "stddef.h", "process.h",
            "pthread.h", "sched.h", "unistd.h", "sys/mman.h"}
VULKAN = "vulkan/vulkan_core.h"


def faults_in(header: Path, root: Path) -> list[str]:
    def layer(path: Path) -> int:
        folder = "/".join(path.parent.relative_to(root).parts[:2]) or "."
        return next(rank for rank, folders in enumerate(LAYERS) if folder in folders)

    faults = []
    for bracket, name in re.findall(r'^\s*#\s*include ([<"])([^>"]+)', header.read_text(), re.M):
        if bracket == "<":
            allowed = name.startswith("phaseblit needs C++20") or name in PLATFORM or re.fullmatch("[a-z_]+", name) is not None
            allowed = allowed or (name == VULKAN and header.name.startswith("vulkan"))
        else:
            included = (header.parent / name).resolve(strict=True)
            allowed = layer(included) <= layer(header) or included.relative_to(root).as_posix() in SHARED
        if not allowed:
            faults.append(f"{header.relative_to(root)} may not include {name}")
    return faults


def main() -> None:
    root = Path(sys.argv[1]).resolve()
    headers = [path for path in root.rglob("*") if path.is_file()]
    faults = [fault for header in headers for fault in faults_in(header, root)]
    print("\n".join(faults) or f"{len(headers)} headers keep to their layers")
    sys.exit(1 if faults or not headers else 0)


if __name__ == "__main__":
    main()
