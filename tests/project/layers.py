"""Checks that each header includes only its own folder, those above it, and the standard library."""

import re
import sys
from pathlib import Path

LAYERS = ["core", "kernel", "image", "lut", "simd", "blit", "texture", "render", "io", "gpu"]
PLATFORM = {"immintrin.h", "intrin.h", "arm_neon.h", "process.h", "pthread.h", "unistd.h", "sys/mman.h"}
VULKAN = "vulkan/vulkan_core.h"


def faults_in(header: Path, root: Path) -> list[str]:
    def layer(path: Path) -> int:
        parts = path.relative_to(root).parts
        return LAYERS.index(parts[0]) if len(parts) > 1 else len(LAYERS)

    faults = []
    for bracket, name in re.findall(r'^\s*#\s*include ([<"])([^>"]+)', header.read_text(), re.M):
        if bracket == "<":
            allowed = name in PLATFORM or re.fullmatch("[a-z_]+", name) is not None
            allowed = allowed or (name == VULKAN and header.name.startswith("vulkan"))
        else:
            allowed = layer((header.parent / name).resolve(strict=True)) <= layer(header)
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
