"""ogdf_layout.py OUT_FOLDER GRAPH.json...: OGDF's planarization with orthogonal layout, at a spacing of 12."""

import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import ogdf

Json = dict[str, Any]


def bend_points(attributes: ogdf.GraphAttributes) -> list[list[dict[str, float]]]:
    """The binding gives them out only through a file."""
    with tempfile.TemporaryDirectory() as folder:
        ogdf.write_graphml(attributes, f"{folder}/drawn.graphml")
        edges = ElementTree.parse(f"{folder}/drawn.graphml").findall(".//{*}edge")
    numbers = ([float(word) for word in edge.findtext("{*}data[@key='bends']", "").split()] for edge in edges)
    return [[{"x": x, "y": y} for x, y in zip(route[::2], route[1::2])] for route in numbers]


def snap(end: dict[str, float], after: dict[str, float], box: Json) -> None:
    """OGDF's routes stop a little off the border."""
    axis, extent = ("x", "width") if abs(after["x"] - end["x"]) > abs(after["y"] - end["y"]) else ("y", "height")
    end[axis] = box[axis] + box[extent] * (after[axis] > end[axis])


def lay_out(graph: Json) -> None:
    boxes = {child["id"]: child for child in graph["children"]}
    structure = ogdf.Graph()
    nodes = {name: structure.new_node() for name in boxes}
    for edge in graph["edges"]:
        structure.new_edge(nodes[edge["sources"][0]], nodes[edge["targets"][0]])
    attributes = ogdf.GraphAttributes(structure)
    for name, node in nodes.items():
        attributes.set_width(node, boxes[name]["width"])
        attributes.set_height(node, boxes[name]["height"])
    algorithm = ogdf.PlanarizationLayout()
    algorithm.use_orthogonal_layout(12)

    began = time.perf_counter()
    algorithm.call(attributes)
    graph["seconds"] = time.perf_counter() - began

    for name, node in nodes.items():
        width, height = attributes.width(node), attributes.height(node)
        boxes[name] |= {"x": attributes.x(node) - width / 2, "y": attributes.y(node) - height / 2}
        boxes[name] |= {"width": width, "height": height}
    for edge, route in zip(graph["edges"], bend_points(attributes)):
        if len(route) > 1:
            snap(route[0], route[1], boxes[edge["sources"][0]])
            snap(route[-1], route[-2], boxes[edge["targets"][0]])
            edge["sections"] = [{"startPoint": route[0], "bendPoints": route[1:-1], "endPoint": route[-1]}]


if __name__ == "__main__":
    for path in map(Path, sys.argv[2:]):
        drawing = json.loads(path.read_bytes())
        lay_out(drawing)
        Path(sys.argv[1], path.name).write_text(json.dumps(drawing))
