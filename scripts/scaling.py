#!/usr/bin/env python3
"""Prints the table of docs/limits.md. Usage: scripts/scaling.py target/release/kampyle"""

import json
import math
import os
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


def strokes(count, _):
    lines = [{"type": "line", "points": [[x, y], [x + 0.01, y + 0.01]]} for x, y in spiral(count)]
    return {"type": "group", "object": lines}


def table(count, folder):
    with open(folder / "data.csv", "w") as file:
        file.writelines(f"{x},{y}\n" for x, y in spiral(count))
    return {"type": "line", "points": {"file": "data.csv"}}


def model(count, folder):
    side = round(math.sqrt(count / 2)) + 1
    with open(folder / "model.obj", "w") as file:
        for row in range(side):
            file.writelines(f"v {x} {row} {side / 9 * math.sin(9 * x / side):.3f}\n" for x in range(side))
        corners = (k for k in range(1, side * (side - 1)) if k % side)
        file.writelines(f"f {k} {k + 1} {k + side + 1} {k + side}\n" for k in corners)
    return {"type": "mesh", "file": "model.obj"}


CASES = [
    ("Lines, in JSON", 100_000, strokes),
    ("Circles, by `repeat`", 10_000, lambda n, _: repeated(n, type="circle", center=scattered(n), radius=0.004)),
    ("Spheres, by `repeat`", 2_000, lambda n, _: repeated(n, type="sphere", center=scattered(n), radius=0.004)),
    ("Markers, in JSON", 100_000, lambda n, _: {"type": "points", "points": list(spiral(n)), "size": 2}),
    ("Rows of a CSV file, as a line", 100_000, table),
    ("Triangles of an OBJ file", 200_000, model),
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
        (folder / "scene.json").write_text(json.dumps({"object": [make(count, folder)]}))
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
