#!/usr/bin/env python3
"""Writes seeded test graphs as ELK JSON, one for each size."""

import argparse
import json
import math
import random
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Edges = list[tuple[int, int]]


def multigraph(nodes: int, rng: random.Random) -> tuple[int, Edges]:
    """Hegemann and Wolff's timing graphs: a random tree, then random edges up to an average degree of 4."""
    edges = [(rng.randrange(node), node) for node in range(1, nodes)]
    return nodes, edges + [(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(nodes + 1)]


def network(nodes: int, rng: random.Random) -> tuple[int, Edges]:
    """A sparse, nearly planar network: towns on a map, joined by a tree of short roads and a third as many more."""
    cells = math.ceil(math.sqrt(nodes / 2))
    towns = [(rng.uniform(0, cells), rng.uniform(0, cells)) for _ in range(nodes)]
    in_cell: dict[tuple[int, int], list[int]] = {}
    for town, (x, y) in enumerate(towns):
        in_cell.setdefault((int(x), int(y)), []).append(town)
    roads = sorted(
        (math.dist(towns[a], towns[b]) * rng.uniform(1, 1.5), a, b)
        for a, (x, y) in enumerate(towns)
        for dx in range(-2, 3)
        for dy in range(-2, 3)
        for b in in_cell.get((int(x) + dx, int(y) + dy), [])
        if a < b
    )
    leader = list(range(nodes))

    def find(town: int) -> int:
        while leader[town] != town:
            leader[town] = leader[leader[town]]
            town = leader[town]
        return town

    tree: Edges = []
    spare: Edges = []
    for _, a, b in roads:
        (spare if find(a) == find(b) else tree).append((a, b))
        leader[find(a)] = find(b)
    short = spare[: 2 * nodes]
    return nodes, tree + rng.sample(short, min(nodes // 3, len(short)))


def process(nodes: int, rng: random.Random) -> tuple[int, Edges]:
    """An acyclic graph in which each step follows a recent one, and one in four also leads some way ahead."""
    edges = [(max(0, node - rng.randint(1, 6)), node) for node in range(1, nodes)]
    starts = rng.sample(range(nodes - 1), nodes // 4)
    return nodes, edges + [(node, min(nodes - 1, node + rng.randint(2, 60))) for node in starts]


def nested(children: list[Json], prefix: str = "g", depth: int = 4) -> list[Json]:
    """Groups that keep the order of `children`: ten of them in each, and the rest in up to five inner groups."""
    share = 10 * max(1, math.ceil(len(children) / 50)) if depth > 1 else 10
    runs = [children[at : at + share] for at in range(0, len(children), share)]
    names = [f"{prefix}{number}" for number in range(len(runs))]
    return [
        {"id": name, "labels": [{"text": name}], "children": run[:10] + nested(run[10:], f"{name}.", depth - 1)}
        for name, run in zip(names, runs, strict=True)
    ]


FAMILIES: dict[str, Callable[[int, random.Random], tuple[int, Edges]]] = {
    "multigraph": multigraph,
    "network": network,
    "process": process,
    "labelled": process,
    "nested": process,
    "star": lambda leaves, _: (leaves + 1, [(0, leaf + 1) for leaf in range(leaves)]),
    "complete": lambda nodes, _: (nodes, [(a, b) for b in range(nodes) for a in range(b)]),
    "parallel": lambda edges, _: (2, [(0, 1)] * edges),
    "path": lambda nodes, _: (nodes, [(node - 1, node) for node in range(1, nodes)]),
    "components": lambda pairs, _: (2 * pairs, [(2 * pair, 2 * pair + 1) for pair in range(pairs)]),
}


def elk_json(family: str, size: int, seed: int) -> str:
    """Boxes are 38 high, and wide enough for a name and for half of their edges at gaps of 18."""
    # The kinds of process are one graph, so that they can be compared.
    is_process = FAMILIES[family] is process
    rng = random.Random(f"{'process' if is_process else family} {size} {seed}")
    nodes, ends = FAMILIES[family](size, rng)
    degree = Counter(node for edge in ends for node in edge)
    widths = [max(rng.randint(30, 90), 9 * degree[node]) for node in range(nodes)]
    children = [{"id": f"n{node}", "width": width, "height": 38} for node, width in enumerate(widths)]
    edges: list[Json] = [{"id": f"e{at}", "sources": [f"n{a}"], "targets": [f"n{b}"]} for at, (a, b) in enumerate(ends)]
    for edge in edges if family == "labelled" else []:
        edge["labels"] = [{"text": edge["id"]}]
    options = {"layoutOptions": {"elk.direction": "DOWN"}} if is_process else {}
    top = nested(children) if family == "nested" else children
    return json.dumps({"id": "root", **options, "children": top, "edges": edges})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("sizes", type=int, nargs="+")
    parser.add_argument("--seeds", type=int, default=1, help="graphs of each size")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for size in arguments.sizes:
        for seed in range(arguments.seeds):
            path = arguments.folder / f"{arguments.family}-{size}-{seed}.json"
            path.write_text(elk_json(arguments.family, size, seed))
            print(path)


if __name__ == "__main__":
    main()
