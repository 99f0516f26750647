"""What the caller calls the elements of a graph."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

_Value = TypeVar("_Value")


@dataclass
class Keys:
    """The caller's key for each id of the artifacts. An id that is not listed is its own key."""

    nodes: dict[str, Hashable] = field(default_factory=dict)
    edges: dict[str, Hashable] = field(default_factory=dict)
    ports: dict[str, Hashable] = field(default_factory=dict)
    directed: bool = True


@dataclass
class Elements:
    """The keys of a graph's elements, in the order of the artifacts' lists."""

    nodes: list[Hashable]
    edges: list[Hashable]
    ports: list[Hashable]
    label_texts: list[str]
    frames: set[int]
    aliases: dict[Hashable, tuple[Hashable, bool]]
    """For other names of an edge: its key, and whether the name runs against it."""

    @staticmethod
    def of(keys: Keys, artifacts: Mapping[str, Any]) -> Elements:
        notes = artifacts["annotations"]
        nodes, edges, ports = (
            [known.get(item["id"], item["id"]) for item in notes[name]]
            for name, known in (("nodes", keys.nodes), ("edges", keys.edges), ("ports", keys.ports))
        )
        forward: dict[Hashable, tuple[Hashable, bool]] = {}
        backward: dict[Hashable, tuple[Hashable, bool]] = {}
        for key, edge in zip(edges, artifacts["graph"]["edges"], strict=True):
            source, target = nodes[edge["source"]["node"]], nodes[edge["target"]["node"]]
            forward.setdefault((source, target), (key, False))
            if not keys.directed:
                backward.setdefault((target, source), (key, True))
                if isinstance(key, tuple):
                    backward.setdefault((target, source, *key[2:]), (key, True))
        frames = {frame["node"] for frame in artifacts.get("nesting", {"frames": []})["frames"]}
        return Elements(nodes, edges, ports, [label["text"] for label in notes["labels"]], frames, backward | forward)

    def subjects(self, stored: list[dict[str, int]]) -> tuple[Hashable, ...]:
        """The keys of a message's subjects. A label goes by its text."""
        lists: dict[str, Any] = {"node": self.nodes, "edge": self.edges, "port": self.ports, "label": self.label_texts}
        return tuple(lists[kind][number] for subject in stored for kind, number in subject.items())


class ByEdge(dict[Hashable, _Value]):
    """A dictionary whose `[]` also finds an edge by its two nodes, in either order if it is undirected."""

    def __init__(self, aliases: Mapping[Hashable, tuple[Hashable, bool]], turn: Callable[[_Value], _Value]):
        super().__init__()
        self._aliases = aliases
        self._turn = turn

    def __missing__(self, name: Hashable) -> _Value:
        key, is_turned = self._aliases.get(name, (name, False))
        if key not in self:
            raise KeyError(name)
        return self._turn(self[key]) if is_turned else self[key]
