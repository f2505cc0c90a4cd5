#!/usr/bin/env python3
"""Measures time and memory on large scenes, and prints the table in docs/limits.md.

Usage: scripts/scaling.py target/release/kampyle
"""

import json
import math
import os
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

Table = dict[str, object]
Vertex = tuple[float, float, float]
Triangle = tuple[int, int, int]
# Makes a scene or a single object with `count` elements, and writes any data files to the folder.
SceneMaker = Callable[[int, Path], Table]
MeshEncoder = Callable[[list[Vertex], list[Triangle]], Iterator[bytes]]


def spiral(count: int) -> Iterator[tuple[float, float]]:
    for index in range(count):
        radius = index / count
        angle = 200 * radius
        yield round(radius * math.cos(angle), 6), round(radius * math.sin(angle), 6)


def sunflower(count: int) -> list[str]:
    """Expressions for point `i` of Vogel's spiral, which fills the unit disc evenly."""
    return [f"sqrt(i / {count}) * {function}(2.4 * i)" for function in ("cos", "sin")]


def repeated(count: int, **keys: object) -> Table:
    return {"repeat": {"i": [1, count]}, **keys}


def short_lines(count: int) -> list[Table]:
    return [{"type": "line", "points": [[x, y], [x + 0.01, y + 0.01]]} for x, y in spiral(count)]


def large_canvas(pixels: int, _folder: Path) -> Table:
    side = round(math.sqrt(pixels))
    return {"canvas": {"size": [side, side]}, "object": [{"type": "torus", "edges": "feature"}]}


def json_lines(count: int, _folder: Path) -> Table:
    return {"type": "group", "object": short_lines(count)}


def toml_lines(count: int, folder: Path) -> Table:
    with (folder / "lines.toml").open("w") as file:
        for line in short_lines(count):
            file.write(f"[[object]]\ntype = 'line'\npoints = {line['points']}\n")
    return {"include": "lines.toml"}


def circles(count: int, _folder: Path) -> Table:
    return repeated(count, type="circle", center=sunflower(count), radius=0.004)


def spheres(count: int, _folder: Path) -> Table:
    return repeated(count, type="sphere", center=sunflower(count), radius=0.004)


def markers(count: int, _folder: Path) -> Table:
    return {"type": "points", "points": list(spiral(count)), "size": 2}


def csv_line(count: int, folder: Path) -> Table:
    with (folder / "data.csv").open("w") as file:
        file.writelines(f"{x},{y}\n" for x, y in spiral(count))
    return {"type": "line", "points": {"file": "data.csv"}}


def tex_labels(count: int, _folder: Path) -> Table:
    return repeated(count, type="text", at=sunflower(count), text="$P_{#{i}}$", size=6)


def corrugated_sheet(triangle_count: int) -> tuple[list[Vertex], list[Triangle]]:
    side = round(math.sqrt(triangle_count / 2)) + 1
    heights = [round(side / 9 * math.sin(9 * x / side), 3) for x in range(side)]
    vertices: list[Vertex] = [(x, y, heights[x]) for y in range(side) for x in range(side)]
    triangles: list[Triangle] = []
    for corner in range(side * (side - 1)):
        if (corner + 1) % side:
            above = corner + side
            triangles += [(corner, corner + 1, above), (corner + 1, above + 1, above)]
    return vertices, triangles


def encode_obj(vertices: list[Vertex], triangles: list[Triangle]) -> Iterator[bytes]:
    yield from (b"v %g %g %g\n" % vertex for vertex in vertices)
    yield from (b"f %d %d %d\n" % (a + 1, b + 1, c + 1) for a, b, c in triangles)


def encode_stl(vertices: list[Vertex], triangles: list[Triangle]) -> Iterator[bytes]:
    yield struct.pack("<80xI", len(triangles))
    for a, b, c in triangles:
        yield struct.pack("<12x9f2x", *vertices[a], *vertices[b], *vertices[c])


def encode_ply(vertices: list[Vertex], triangles: list[Triangle]) -> Iterator[bytes]:
    yield b"ply\nformat binary_little_endian 1.0\nelement vertex %d\n" % len(vertices)
    yield b"property float x\nproperty float y\nproperty float z\n"
    yield b"element face %d\nproperty list uchar int vertex_indices\nend_header\n" % len(triangles)
    yield from (struct.pack("<3f", *vertex) for vertex in vertices)
    yield from (struct.pack("<B3i", 3, *triangle) for triangle in triangles)


def model(file_name: str, encode: MeshEncoder) -> SceneMaker:
    def make(count: int, folder: Path) -> Table:
        with (folder / file_name).open("wb") as file:
            file.writelines(encode(*corrugated_sheet(count)))
        return {"type": "mesh", "file": file_name}

    return make


CASES: list[tuple[str, int, SceneMaker]] = [
    ("Pixels, of a torus with its edges", 10_000_000, large_canvas),
    ("Lines, in JSON", 100_000, json_lines),
    ("Lines, in TOML", 100_000, toml_lines),
    ("Circles, by `repeat`", 10_000, circles),
    ("Spheres, by `repeat`", 2_000, spheres),
    ("Markers, in JSON", 100_000, markers),
    ("Rows of a CSV file, as a line", 100_000, csv_line),
    ("Triangles of an OBJ file", 500_000, model("model.obj", encode_obj)),
    ("Triangles of a binary PLY file", 500_000, model("model.ply", encode_ply)),
    ("Triangles of a binary STL file", 500_000, model("model.stl", encode_stl)),
    ("Labels with TeX", 2_000, tex_labels),
]


def write_scene(make: SceneMaker, count: int, folder: Path) -> None:
    # A child process builds the scene so that this one stays small: the renderer's peak resident
    # memory starts from that of the process that spawns it.
    if os.fork() == 0:
        table = make(count, folder)
        scene = {"object": [table]} if "type" in table else table
        (folder / "scene.json").write_text(json.dumps(scene))
        os._exit(0)
    _, status = os.wait()
    assert status == 0, "the scene could not be written"


def measure(binary: str, folder: Path) -> str:
    """The processor time and peak memory of the fastest of three runs."""
    scene, output = str(folder / "scene.json"), str(folder / "out.png")
    runs = []
    for _ in range(3):
        process = subprocess.Popen([binary, "render", scene, "-o", output, "--threads", "1"])
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, "the scene could not be rendered"
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    seconds, mebibytes = min(runs)
    return f"{seconds:.2f} s, {mebibytes:.0f} MiB"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("| Scene | Count | At that count | At ten times |\n|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for title, base_count, make in CASES:
            cells = []
            for count in (base_count, 10 * base_count):
                write_scene(make, count, Path(folder))
                cells.append(measure(sys.argv[1], Path(folder)))
            print(f"| {title} | {base_count:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
