"""Edits graphs in ELK JSON, and measures how much their drawings change."""

import json
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import hypot
from pathlib import Path
from statistics import fmean, median
from typing import Any
from xml.etree import ElementTree

from tools import Bench, Results

Json = dict[str, Any]
Span = tuple[float, float]
# The extent of a box across and down.
Box = tuple[Span, Span]


def elements(parent: Json) -> Iterator[Json]:
    """`parent` and all nodes below it."""
    yield parent
    for child in parent.get("children", []):
        yield from elements(child)


def boxes(path: Path) -> dict[str, Box]:
    """Those in an SVG of orthopipe, without its frames."""
    nodes = (group for group in ElementTree.parse(path).iter() if group.get("class", "").split()[:1] == ["node"])
    numbers = ((node.attrib["data-id"], map(float, node.attrib["data-box"].split())) for node in nodes)
    return {name: ((x, x + width), (y, y + height)) for name, (x, y, width, height) in numbers}


def edit(graph: Json, number: int, rng: random.Random) -> None:
    """Hangs a new node on some box, and joins two neighbours of another."""
    nodes = list(elements(graph))
    leaves = [node["id"] for node in nodes if not node.get("children")]
    neighbours: dict[str, set[str]] = defaultdict(set)
    for edge in (edge for node in nodes for edge in node.get("edges", [])):
        source, target = edge["sources"][0], edge["targets"][0]
        if source != target and source in leaves and target in leaves:
            neighbours[source].add(target)
            neighbours[target].add(source)
    forks = [pair for near in neighbours.values() for pair in combinations(sorted(near), 2)]
    unjoined = [rng.sample(pair, 2) for pair in forks if pair[1] not in neighbours[pair[0]]]
    graph["children"].append({"id": f"edit{number}", "width": 60, "height": 38})
    for role, (source, target) in zip(
        "ab", [[rng.choice(leaves), f"edit{number}"], *rng.sample(unjoined, bool(unjoined))], strict=False
    ):
        graph.setdefault("edges", []).append({"id": f"edit{number}{role}", "sources": [source], "targets": [target]})


def flips(old: dict[str, Box], new: dict[str, Box]) -> float:
    """Of the pairs of boxes that lay apart on an axis, the share that now lie the other way round."""

    def order(a: Span, b: Span) -> int:
        return (a[1] <= b[0]) - (b[1] <= a[0])

    pairs = [
        (order(old[a][axis], old[b][axis]), order(new[a][axis], new[b][axis]))
        for a, b in combinations(old, 2)
        for axis in (0, 1)
    ]
    return fmean([before == -after for before, after in pairs if before] or [0])


def moved(old: dict[str, Box], new: dict[str, Box]) -> float:
    """The mean way of a box, apart from the median way of all, in mean diagonals."""
    across, down = ([fmean(new[name][axis]) - fmean(old[name][axis]) for name in old] for axis in (0, 1))
    left, top = median(across), median(down)
    diagonal = fmean(hypot(x[1] - x[0], y[1] - y[0]) for x, y in old.values())
    return fmean(hypot(x - left, y - top) for x, y in zip(across, down, strict=True)) / diagonal


@dataclass
class Edited:
    """The last of some edits: its drawings close to the one before, those made afresh, and the mean changes."""

    close: Results
    afresh: Results
    flips: float
    moved: float


def after_edits(bench: Bench, graphs: list[Path], out: Path, count: int) -> Edited:
    """Edits each of `graphs` `count` times, and draws it each time close to its last drawing, on one thread."""
    contents = {out / "graphs" / path.name: json.loads(path.read_bytes()) for path in graphs}
    (out / "graphs").mkdir(parents=True, exist_ok=True)
    rng, close = random.Random(0), bench.variant("auto", graphs, out / "0", 1)
    for number in range(1, count + 1):
        for path, graph in contents.items():
            edit(graph, number, rng)
            path.write_text(json.dumps(graph))
        close = bench.variant(
            "auto", list(contents), out / str(number), 1, previous=out / f"{number - 1}/drawings/auto"
        )
    pairs = [[boxes(out / f"{number}/drawings/auto/{name}.svg") for number in (count - 1, count)] for name in close]
    afresh = bench.variant("auto", list(contents), out / "afresh", 1)
    return Edited(close, afresh, fmean(flips(*pair) for pair in pairs), fmean(moved(*pair) for pair in pairs))
