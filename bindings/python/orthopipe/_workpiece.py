"""Artifacts as they stand after some stage, and finished diagrams."""

from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _native
from ._keys import ByEdge, Elements, Keys
from ._options import configured, of_picture
from ._sources import plain
from ._values import PX, Box, Fault, Label, Metrics, Point, box_of, point_of
from .errors import FaultyDrawingError, LayoutWarning, OptionError, StageError, issue


class Artifacts(Mapping[str, Any]):
    """The current artifacts by kind, as in the JSON view. Each look-up gives a fresh copy to edit."""

    def __init__(self, bundle: _native.Bundle):
        self._bundle = bundle

    def __getitem__(self, kind: str) -> Any:
        text = self._bundle.artifact(kind)
        if text is None:
            raise KeyError(kind)
        return json.loads(text)

    def __contains__(self, kind: object) -> bool:
        return kind in self._bundle.kinds()

    def __iter__(self) -> Iterator[str]:
        return iter(self._bundle.kinds())

    def __len__(self) -> int:
        return len(self._bundle.kinds())


class Workpiece:
    """The artifacts after some stage, finished or not, and unchecked. Its methods give new ones."""

    def __init__(self, bundle: _native.Bundle, keys: Keys, look: Mapping[str, Any], said: Iterable[LayoutWarning] = ()):
        self._bundle = bundle
        self._keys = keys
        self._look = dict(look)
        self.warnings = list(said)
        """What the stages so far ignored or could not grant."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._bundle, self._keys, self._look, self.warnings)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {', '.join(self.artifacts)}>"

    # Looking

    @property
    def artifacts(self) -> Mapping[str, Any]:
        """The artifacts by kind, as data. Their lengths are in thousandths of a pixel."""
        return Artifacts(self._bundle)

    @property
    def nodes(self) -> list[Hashable]:
        """The key of each node, frames included, in the order of the artifacts' lists."""
        return list(self._elements.nodes)

    @property
    def edges(self) -> list[Hashable]:
        """Likewise, of each edge."""
        return list(self._elements.edges)

    @cached_property
    def boxes(self) -> dict[Hashable, Box]:
        """The latest box of each node."""
        return self._boxes(of_frames=False)

    @cached_property
    def groups(self) -> dict[Hashable, Box]:
        """The latest frame of each group."""
        return self._boxes(of_frames=True)

    @cached_property
    def routes(self) -> dict[Hashable, list[Point]]:
        """The latest corners of each edge, from its source to its target."""
        routes = ByEdge[list[Point]](self._elements.aliases, lambda route: route[::-1])
        for key, route in zip(self._elements.edges, self._latest("drawing", "paths")["routes"], strict=True):
            routes[key] = [point_of(corner) for corner in route]
        return routes

    @cached_property
    def metrics(self) -> Metrics:
        measured = json.loads(self._bundle.metrics())
        return Metrics(*(measured[field.name] for field in dataclasses.fields(Metrics)))

    @property
    def faults(self) -> list[Fault]:
        """Every way in which the drawing breaks a guarantee."""
        return self._findings("faults")

    @property
    def concessions(self) -> list[Fault]:
        """What was asked for and could not be granted."""
        return self._findings("concessions")

    def render(self, format: str = "svg", **options: Any) -> bytes:
        """The picture of the latest artifact, or the `bundle`. `options` are those of the stage `render`."""
        if format == "bundle":
            return self._bundle.encode()
        content, said = self._bundle.render(configured(_native.Pipeline.of_stages([]), self._look | options), format)
        issue(LayoutWarning(text, "render") for text in said)
        return content

    def save(self, path: str | os.PathLike[str], format: str | None = None, **options: Any) -> None:
        """Writes the picture in the format that the extension names."""
        Path(path).write_bytes(self.render(format or Path(path).suffix[1:].lower() or "svg", **options))

    def _repr_svg_(self) -> str:
        return self.render().decode()

    # Going on

    def run(self, *stages: str, **options: Any) -> Workpiece:
        """Runs `stages`, each with the defaults that it has as a command."""
        if {"import", "render"} & set(stages):
            raise OptionError("`load` does the work of `import`, and `save` that of `render`")
        pipeline = _native.Pipeline.of_stages(stages)
        # Addressed to the one stage, an option means what it does in that stage's command.
        own = (
            options
            if len(stages) != 1
            else {f"{stages[0]}.{name.rpartition('.')[2]}": options[name] for name in options}
        )
        return self._after(*configured(pipeline, own).resume(self._bundle, 0, None), of_picture(own))

    def edited(self, **artifacts: Any) -> Workpiece:
        """Takes `artifacts` in the place of those of their kinds. The layout that came from the old ones goes."""
        return self._made_by("edit", artifacts)

    def placed(self, centres: Mapping[Any, Sequence[float]]) -> Workpiece:
        """Moves the centres of these nodes, in pixels. Where there is no placement yet, it takes every node's."""
        elements = self._elements
        for stranger in centres.keys() - set(elements.nodes):
            raise KeyError(stranger)
        if "placement" in self.artifacts or "drawing" in self.artifacts:
            boxes = self._latest("drawing", "placement")["boxes"]
        else:
            boxes = [{"x": 0, "y": 0, **node["size"]} for node in self.artifacts["graph"]["nodes"]]
            for number, key in enumerate(elements.nodes):
                if key not in centres and number not in elements.frames:
                    raise StageError(f"placed: node {key!r} has no position", "placed")
        members = {key for number, key in enumerate(elements.nodes) if number not in elements.frames}
        for number, (key, box) in enumerate(zip(elements.nodes, boxes, strict=True)):
            if key in centres and not (number in elements.frames and key in members):
                x, y = centres[key]
                box.update(x=round(x * PX) - box["width"] // 2, y=round(y * PX) - box["height"] // 2)
        return self.edited(placement={"boxes": boxes, "flow": self.artifacts.get("placement", {}).get("flow")})

    def checked(self) -> Diagram:
        """The diagram, if there is a drawing and it has no fault."""
        if faults := self.faults:
            listed = "".join(f"\n  {fault}" for fault in faults[:10])
            raise FaultyDrawingError(f"the drawing fails the check ({len(faults)}):{listed}", faults, self)
        return Diagram(self._bundle, self._keys, self._look, self.warnings)

    @cached_property
    def _elements(self) -> Elements:
        return Elements.of(self._keys, self.artifacts)

    @cached_property
    def _review(self) -> Any:
        return json.loads(self._bundle.review())

    def _findings(self, name: str) -> list[Fault]:
        return [Fault(one["kind"], one["text"], self._elements.subjects(one["subjects"])) for one in self._review[name]]

    def _latest(self, *kinds: str) -> Any:
        for kind in kinds:
            if kind in self.artifacts:
                return self.artifacts[kind]
        raise StageError(f"there is no {kinds[-1]} artifact yet, only {', '.join(self.artifacts)}")

    def _boxes(self, of_frames: bool) -> dict[Hashable, Box]:
        boxes = enumerate(self._latest("drawing", "placement")["boxes"])
        elements = self._elements
        return {elements.nodes[node]: box_of(box) for node, box in boxes if (node in elements.frames) == of_frames}

    def _after(self, bundle: _native.Bundle, notices: str, look: Mapping[str, Any]) -> Workpiece:
        """What stages made of this workpiece. Their warnings are issued."""
        made = Workpiece(bundle, self._keys, {**self._look, **look}, self.warnings)
        said = [
            LayoutWarning(
                one["text"], one["stage"], made._elements.subjects(one["subjects"]) if one["subjects"] else ()
            )
            for one in json.loads(notices)
        ]
        made.warnings += said
        issue(said)
        return made

    def _made_by(self, stage: str, artifacts: Mapping[str, Any]) -> Workpiece:
        listed = [{"kind": kind.replace("_", "-"), "payload": payload} for kind, payload in artifacts.items()]
        view = json.dumps({"orthopipe": 1, "artifacts": listed}, default=plain)
        bundle, dropped = self._bundle.with_artifacts(stage, view)
        return self._after(bundle, json.dumps([{"stage": stage, "text": text, "subjects": []} for text in dropped]), {})


class Diagram(Workpiece):
    """A drawing that has passed the check."""

    @cached_property
    def labels(self) -> dict[Hashable, list[Label]]:
        """The labels of each edge that has any."""
        labels = ByEdge[list[Label]](self._elements.aliases, list)
        labels.update(self._labels("edge", self._elements.edges))
        return labels

    @cached_property
    def node_labels(self) -> dict[Hashable, list[Label]]:
        """The titles of groups, and the labels of nodes other than the text in their boxes."""
        return self._labels("node", self._elements.nodes)

    @cached_property
    def port_labels(self) -> dict[Hashable, list[Label]]:
        return self._labels("port", self._elements.ports)

    @cached_property
    def ports(self) -> dict[Hashable, Box]:
        """The box of each declared port."""
        return dict(zip(self._elements.ports, map(box_of, self.artifacts["drawing"]["ports"]), strict=True))

    def _labels(self, kind: str, owners: list[Hashable]) -> dict[Hashable, list[Label]]:
        found: dict[Hashable, list[Label]] = {}
        declared, drawn = self.artifacts["graph"]["labels"], self.artifacts["drawing"]["labels"]
        for label, text, box in zip(declared, self._elements.label_texts, drawn, strict=True):
            if kind in label["owner"]:
                found.setdefault(owners[label["owner"][kind]], []).append(Label(text, box_of(box)))
        return found
