"""Runs the example on folders of real images, and checks the photographs against Pillow's Lanczos."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image


def lanczos_in_linear_light(path: Path, size: tuple[int, int]) -> "np.ndarray[tuple[int, ...], np.dtype[np.float64]]":
    codes = np.asarray(Image.open(path).convert("RGB")) / 255
    light = np.where(codes > 0.04045, ((codes + 0.055) / 1.055) ** 2.4, codes / 12.92).astype(np.float32)
    planes = [np.asarray(Image.fromarray(light[..., c]).resize(size, Image.Resampling.LANCZOS)) for c in range(3)]
    small = np.clip(np.dstack(planes), 0, 1)
    return np.asarray(255 * np.where(small > 0.0031308, 1.055 * small ** (1 / 2.4) - 0.055, small * 12.92), np.float64)


def main() -> None:
    example, photographs, pngsuite = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    faults = []
    with tempfile.TemporaryDirectory() as folder:
        for path in sorted(photographs.iterdir()):
            subprocess.run([example, folder, path], check=True, capture_output=True)
            ours = Image.open(Path(folder, "resized.png")).convert("RGB")
            # Pillow renormalises at the edges. Two JPEG decoders differ a little before any resizing.
            worst = np.abs(np.asarray(ours) - lanczos_in_linear_light(path, ours.size))[4:-4, 4:-4].max()
            print(f"{path.name}: at most {worst:.2f} steps from Pillow")
            if worst > (1 if path.suffix == ".png" else 4):
                faults.append(path.name)
        # The suite's damaged files have names that start with x. They may fail, but with a message.
        for path in sorted(pngsuite.glob("*.png")):
            done = subprocess.run([example, folder, path], check=False, capture_output=True, text=True)
            if done.returncode != 0 and not (path.name[0] == "x" and done.returncode == 1 and path.name in done.stderr):
                faults.append(path.name)
    sys.exit(f"Wrong: {', '.join(faults)}" if faults else 0)


if __name__ == "__main__":
    main()
