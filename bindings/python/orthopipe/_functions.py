"""The short ways to a drawing."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from . import _native
from ._keys import Keys
from ._pipeline import Pipeline
from ._sources import Graph, Groups, named_content, plain
from ._workpiece import Diagram, Workpiece


def draw(
    graph: Graph | Workpiece,
    preset: str = "auto",
    *,
    groups: Groups = None,
    directed: bool | None = None,
    positions: Graph | Workpiece | None = None,
    previous: Graph | Workpiece | None = None,
    **options: Any,
) -> Diagram:
    """Draws a networkx graph, a file, the text of one, a dict of ELK JSON, or a list of edges.

    `groups` names the node attribute that holds each node's group, or maps nodes to groups; a list nests them.
    `directed` gives the edges arrowheads. `positions`, a drawing or a centre for each node, is what the presets
    `hybrid1`, `hybrid2` and `route` start from. `previous` is a diagram of an earlier version of the graph, to stay
    close to. `options` are those of `Pipeline` and of the command line, such as `delta=20`, `direction="down"` or
    `edge_label="weight"`.
    """
    pipeline = Pipeline(preset, **options)
    return pipeline.draw(graph, groups=groups, directed=directed, positions=positions, previous=previous)


def layout(
    graph: Graph, preset: str = "auto", *, scale: float | None = 1, center: Sequence[float] = (0, 0), **options: Any
) -> dict[Hashable, Any]:
    """The centre of each node, as networkx's layouts give it: with `y` upwards, and within `scale` of `center`.

    With `scale=None`, distances stay in pixels. A position is a numpy array, or a tuple where numpy is not installed.
    """
    centres = {node: box.centre for node, box in draw(graph, preset, **options).boxes.items()}
    if not centres:
        return {}
    mean_x, mean_y = (sum(along) / len(centres) for along in zip(*centres.values(), strict=True))
    reach = max(max(abs(x - mean_x), abs(y - mean_y)) for x, y in centres.values())
    factor = 1 if scale is None or reach == 0 else scale / reach
    pairs = {
        node: (center[0] + (x - mean_x) * factor, center[1] + (mean_y - y) * factor) for node, (x, y) in centres.items()
    }
    try:
        import numpy
    except ImportError:
        return dict(pairs)
    return {node: numpy.array(pair) for node, pair in pairs.items()}


def load(
    graph: Graph,
    *,
    groups: Groups = None,
    directed: bool | None = None,
    positions: Graph | Workpiece | None = None,
    previous: Graph | Workpiece | None = None,
    **options: Any,
) -> Workpiece:
    """Runs `import` alone on what `draw` takes, so as to go on stage by stage."""
    reading = Pipeline(**options).until("import")
    return reading.run(graph, groups=groups, directed=directed, positions=positions, previous=previous)


def reopen(drawing: str | bytes | os.PathLike[str] | Mapping[str, Any]) -> Workpiece:
    """Opens a bundle, or any tool's drawing in ELK JSON, exactly as it is: to measure it, check it or go on from it."""
    if isinstance(drawing, Mapping):
        drawing = json.dumps(dict(drawing), default=plain).encode()
    return Workpiece(_native.Bundle(*named_content(drawing)), Keys(), {})
