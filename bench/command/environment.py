"""Times `phaseblit environment` beside Filament's cmgen, and measures both against brute-force integration.

Usage: environment.py PHASEBLIT [MAP]... Each map is equirectangular. A sun of 30,000 in a sky of 0.1 is always raced."""

import resource
import statistics
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
SIZE = 256
LEVELS = 6
ROUNDS = 3
# Of each level, about this many texels are integrated, and the brightest is among them.
CHECKED = 1500
FACES = ["px", "nx", "py", "ny", "pz", "nz"]


def read_levels(path: Path) -> list[Floats]:
    """Of a KTX2 file of RGB32F, each as a list of texels."""
    file = path.read_bytes()
    spans = [struct.unpack_from("<2Q", file, 80 + 24 * i) for i in range(struct.unpack_from("<I", file, 40)[0])]
    return [np.frombuffer(file[at:at + size], "<f4").reshape(-1, 3).astype(float) for at, size in spans]


def texels_of(tool: str, path: Path, folder: Path) -> Floats:
    subprocess.run([tool, "resize", path, folder / "plain.ktx2", "--format", "rgb32f"], check=True)
    return read_levels(folder / "plain.ktx2")[0]


def write_sun(tool: str, path: Path) -> None:
    sky = np.full((512, 1024, 3), 0.1, "<f4")
    sky[150:152, 700:702] = 30000
    header = struct.pack("<4s7I44x2I4s10I", b"DDS ", 124, 0x1007, 512, 1024, 0, 0, 1, 32, 4, b"DX10", *[0] * 5, 0x1000, *[0] * 4)
    path.with_suffix(".dds").write_bytes(header + struct.pack("<5I", 6, 3, 0, 1, 0) + sky.tobytes())
    subprocess.run([tool, "resize", path.with_suffix(".dds"), path], check=True)


def cube_texels(side: int) -> tuple[Floats, Floats]:
    """Directions, and solid angles."""
    v, u = np.meshgrid(*[(np.arange(side) + 0.5) * 2 / side - 1] * 2, indexing="ij")
    one = np.ones_like(u)
    points = np.moveaxis(np.array([(one, -v, -u), (-one, -v, u), (u, one, v), (u, -one, -v), (u, -v, one), (-u, -v, -one)]), 1, -1).reshape(-1, 3)
    lengths = np.linalg.norm(points, axis=1)
    return points / lengths[:, None], lengths**-3 * 4 * np.pi / np.sum(lengths**-3)


def map_texels(height: int) -> tuple[Floats, Floats]:
    down, turn = np.meshgrid((np.arange(height) + 0.5) * np.pi / height, (np.arange(2 * height) + 0.5) * np.pi / height - np.pi, indexing="ij")
    directions = np.dstack([np.sin(down) * np.cos(turn), np.cos(down), np.sin(down) * np.sin(turn)])
    return directions.reshape(-1, 3), np.sin(down).reshape(-1) * (np.pi / height) ** 2


def integrate(light: Floats, normals: Floats, roughness: float) -> Floats:
    directions, angles = map_texels(round(np.sqrt(len(light) / 2)))
    sources = directions.T.astype("f4")
    powers = (np.column_stack([light, np.ones(len(light))]) * angles[:, None]).astype("f4")
    sums = []
    for part in np.array_split(normals.astype("f4"), max(len(normals) // 8, 1)):
        cosines = np.maximum(part @ sources, 0)
        sums.append((cosines / ((1 + roughness**4) - (1 - roughness**4) * cosines) ** 2) @ powers)
    total = np.vstack(sums).astype(float)
    return np.asarray(total[:, :3] / total[:, 3:])


def worst_errors(light: Floats, levels: list[Floats], roughnesses: list[float], axes: list[int]) -> tuple[float, float]:
    """The greatest RMS error of a level after the first, and the greatest change in any level's total light."""
    total = np.sum(light.sum(1) * map_texels(round(np.sqrt(len(light) / 2)))[1])
    errors, changes = [], []
    for level, roughness in zip(levels, roughnesses):
        directions, angles = cube_texels(round(np.sqrt(len(level) / 6)))
        changes.append(abs(np.sum(level.sum(1) * angles) / total - 1))
        if roughness > 0:
            stride = len(level) // CHECKED | 1
            picked = slice(int(np.argmax(level.sum(1))) % stride, None, stride)
            exact = integrate(light, directions[picked][:, axes], roughness)
            errors.append(np.sqrt(np.sum((level[picked] - exact) ** 2) / np.sum(exact**2)))
    return 100 * max(errors), 100 * max(changes)


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cmgen_roughness(share: float) -> float:
    """Its levels are spaced so that share = r (2 - r)."""
    return float(1 - np.sqrt(1 - share))


def race(tool: str, source: Path, folder: Path) -> str:
    commands = [[tool, "environment", str(source), str(folder / "ours.ktx2"), f"--size={SIZE}", f"--levels={LEVELS}", "--format=rgb32f"],
                ["cmgen", "--quiet", "--no-mirror", f"--size={SIZE}", f"--ibl-min-lod-size={SIZE >> (LEVELS - 1)}", "--format=exr",
                 f"--ibl-ld={folder}", str(source)]]
    ours, theirs = (statistics.median(times) for times in zip(*[[processor_seconds(each) for each in commands] for _ in range(ROUNDS)]))
    light = texels_of(tool, source, folder)
    shares = [i / (LEVELS - 1) for i in range(LEVELS)]
    rivals = [np.vstack([texels_of(tool, folder / source.stem / f"m{i}_{face}.exr", folder) for face in FACES]) for i in range(LEVELS)]
    # The middle of cmgen's map is +Z, where ours is +X.
    errors = [*worst_errors(light, read_levels(folder / "ours.ktx2"), shares, [0, 1, 2]),
              *worst_errors(light, rivals, [cmgen_roughness(share) for share in shares], [2, 1, 0])]
    return f"| {source.name} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} | " + " | ".join(f"{error:.2f}" for error in errors) + " |"


def main() -> None:
    tool = sys.argv[1]
    print("| map | seconds | cmgen's | times as fast | RMS error % | light lost or gained % | cmgen's RMS error % | cmgen's light % |")
    print("| --- " * 8 + "|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sun(tool, folder / "sun.exr")
        sources = [folder / "sun.exr"]
        for given in map(Path, sys.argv[2:]):
            # cmgen cannot read every compression of OpenEXR, so both get a copy.
            sources.append(folder / f"{given.stem}.exr")
            subprocess.run([tool, "resize", given, sources[-1]], check=True)
        for source in sources:
            print(race(tool, source, folder), flush=True)


main()
