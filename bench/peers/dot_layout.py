"""dot_layout.py OUT_FOLDER GRAPH.json...: Graphviz's dot with orthogonal splines, on flat graphs without ports."""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

Json = dict[str, Any]
POINTS_PER_INCH = 72
RANKDIRS = {"DOWN": "TB", "UP": "BT", "RIGHT": "LR", "LEFT": "RL"}


def as_dot(graph: Json) -> str:
    numbers = {child["id"]: number for number, child in enumerate(graph["children"])}
    rankdir = RANKDIRS[graph.get("layoutOptions", {}).get("elk.direction", "DOWN")]
    lines = [f"splines=ortho rankdir={rankdir} nodesep={12 / POINTS_PER_INCH} ranksep={36 / POINTS_PER_INCH}"]
    lines += ['node [shape=box fixedsize=true label=""]', "edge [dir=none]"]
    for number, child in enumerate(graph["children"]):
        width, height = (child[extent] / POINTS_PER_INCH for extent in ("width", "height"))
        lines.append(f"{number} [width={width} height={height}]")
    for number, edge in enumerate(graph["edges"]):
        lines.append(f"{numbers[edge['sources'][0]]} -> {numbers[edge['targets'][0]]} [id={number}]")
    return "digraph {\n" + "\n".join(lines) + "\n}"


def point(text: str) -> dict[str, float]:
    """Graphviz's y runs upwards."""
    x, y = map(float, text.split(","))
    return {"x": x, "y": -y}


def lay_out(graph: Json) -> None:
    text = as_dot(graph)
    began = time.perf_counter()
    output = subprocess.run(["dot", "-Tjson0"], input=text, text=True, stdout=subprocess.PIPE, check=True).stdout
    graph["seconds"] = time.perf_counter() - began

    drawn = json.loads(output)
    for child, node in zip(graph["children"], drawn["objects"], strict=True):
        centre = point(node["pos"])
        child |= {"x": centre["x"] - child["width"] / 2, "y": centre["y"] - child["height"] / 2}
    for spline in drawn.get("edges", []):
        # Every third control point is a corner.
        start, *bends, end = map(point, spline["pos"].split()[::3])
        graph["edges"][int(spline["id"])]["sections"] = [{"startPoint": start, "bendPoints": bends, "endPoint": end}]


if __name__ == "__main__":
    subprocess.run(["dot", "-V"], capture_output=True, check=True)
    for path in map(Path, sys.argv[2:]):
        drawing = json.loads(path.read_bytes())
        if not any(child.get("children") or child.get("ports") for child in drawing["children"]):
            lay_out(drawing)
            Path(sys.argv[1], path.name).write_text(json.dumps(drawing))
