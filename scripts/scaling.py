#!/usr/bin/env python3
"""Prints the table of docs/limits.md. Usage: scripts/scaling.py target/release/kampyle"""

import json
import math
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path


def spiral(count):
    for index in range(count):
        share = index / count
        yield round(share * math.cos(200 * share), 6), round(share * math.sin(200 * share), 6)


def repeated(count, **keys):
    return {"repeat": {"i": [1, count]}, **keys}


def scattered(count):
    return [f"sqrt(i / {count}) * {wave}(2.4 * i)" for wave in ("cos", "sin")]


def lines(count):
    return [{"type": "line", "points": [[x, y], [x + 0.01, y + 0.01]]} for x, y in spiral(count)]


def in_json(count, _):
    return {"type": "group", "object": lines(count)}


def in_toml(count, folder):
    with open(folder / "lines.toml", "w") as file:
        file.writelines(f"[[object]]\ntype = 'line'\npoints = {it['points']}\n" for it in lines(count))
    return {"include": "lines.toml"}


def poster(count, _):
    side = round(math.sqrt(count))
    return {"canvas": {"size": [side, side]}, "object": [{"type": "torus", "edges": "feature"}]}


def table(count, folder):
    with open(folder / "data.csv", "w") as file:
        file.writelines(f"{x},{y}\n" for x, y in spiral(count))
    return {"type": "line", "points": {"file": "data.csv"}}


def waves(count):
    """The vertices and the triangles of a corrugated sheet."""
    side = round(math.sqrt(count / 2)) + 1
    vertices = [(x, y, round(side / 9 * math.sin(9 * x / side), 3)) for y in range(side) for x in range(side)]
    corners = (k for k in range(side * (side - 1)) if (k + 1) % side)
    return vertices, [half for k in corners for half in [(k, k + 1, k + side), (k + 1, k + side + 1, k + side)]]


def obj(vertices, triangles):
    yield from (b"v %g %g %g\n" % vertex for vertex in vertices)
    yield from (b"f %d %d %d\n" % (a + 1, b + 1, c + 1) for a, b, c in triangles)


def stl(vertices, triangles):
    yield struct.pack("<80xI", len(triangles))
    yield from (struct.pack("<12x9f2x", *vertices[a], *vertices[b], *vertices[c]) for a, b, c in triangles)


def ply(vertices, triangles):
    yield b"ply\nformat binary_little_endian 1.0\nelement vertex %d\n" % len(vertices)
    yield b"property float x\nproperty float y\nproperty float z\n"
    yield b"element face %d\nproperty list uchar int vertex_indices\nend_header\n" % len(triangles)
    yield from (struct.pack("<3f", *vertex) for vertex in vertices)
    yield from (struct.pack("<B3i", 3, *triangle) for triangle in triangles)


def model(encode):
    def make(count, folder):
        name = f"model.{encode.__name__}"
        with open(folder / name, "wb") as file:
            file.writelines(encode(*waves(count)))
        return {"type": "mesh", "file": name}

    return make


CASES = [
    ("Pixels, of a torus with its edges", 10_000_000, poster),
    ("Lines, in JSON", 100_000, in_json),
    ("Lines, in TOML", 100_000, in_toml),
    ("Circles, by `repeat`", 10_000, lambda n, _: repeated(n, type="circle", center=scattered(n), radius=0.004)),
    ("Spheres, by `repeat`", 2_000, lambda n, _: repeated(n, type="sphere", center=scattered(n), radius=0.004)),
    ("Markers, in JSON", 100_000, lambda n, _: {"type": "points", "points": list(spiral(n)), "size": 2}),
    ("Rows of a CSV file, as a line", 100_000, table),
    ("Triangles of an OBJ file", 500_000, model(obj)),
    ("Triangles of a binary PLY file", 500_000, model(ply)),
    ("Triangles of a binary STL file", 500_000, model(stl)),
    ("Labels with TeX", 2_000, lambda n, _: repeated(n, type="text", at=scattered(n), text="$P_{#{i}}$", size=6)),
]


def measure(binary, folder):
    """The least processor time of three runs, and the peak memory."""
    render = [binary, "render", folder / "scene.json", "-o", folder / "out.png", "--threads", "1"]
    runs = []
    for _ in range(3):
        _, status, usage = os.wait4(subprocess.Popen(render).pid, 0)
        assert status == 0
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return "{:.2f} s, {:.0f} MiB".format(*min(runs))


def write(make, count, folder):
    # In a child, because a process inherits the peak memory of the one that starts it.
    if os.fork() == 0:
        made = make(count, folder)
        (folder / "scene.json").write_text(json.dumps({"object": [made]} if "type" in made else made))
        os._exit(0)
    os.wait()


print("| Scene | Count | At that count | At ten times |\n|---|---|---|---|")
with tempfile.TemporaryDirectory() as name:
    for title, usual, make in CASES:
        figures = []
        for count in (usual, 10 * usual):
            write(make, count, Path(name))
            figures.append(measure(sys.argv[1], Path(name)))
        print(f"| {title} | {usual:,} | {' | '.join(figures)} |", flush=True)
