"""Spells a graph of Python objects as GraphML, which keeps groups and the types of attributes."""

from __future__ import annotations

import json
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any
from xml.etree import ElementTree

from ._keys import Keys
from .errors import InputError

Attributes = Mapping[Any, Any]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Document:
    """Nodes are added before their edges. Ids follow from the keys, so that two versions of a graph agree on them."""

    def __init__(self, directed: bool, attributes: Attributes):
        self.keys = Keys(directed=directed)
        self._node_ids: dict[Hashable, str] = {}
        self._declared: dict[tuple[str, str, str], str] = {}
        self._graph = ElementTree.Element("graph", edgedefault="directed" if directed else "undirected")
        self._groups: dict[tuple[Hashable, ...], ElementTree.Element] = {(): self._graph}
        self._frames: list[tuple[ElementTree.Element, tuple[Hashable, ...]]] = []
        self._add_data(self._graph, attributes)

    def add_node(self, key: Hashable, attributes: Attributes, groups: tuple[Hashable, ...]) -> None:
        """`groups` are those around the node, from the outermost."""
        self._node_ids[key] = _claim(self.keys.nodes, _name(key), key)
        node = ElementTree.SubElement(self._group(groups), "node", id=self._node_ids[key])
        is_labelled = any(attributes.get(name) is not None for name in ("label", "name"))
        self._add_data(node, attributes if is_labelled else {**attributes, "label": str(key)})

    def add_edge(self, key: tuple[Hashable, ...], attributes: Attributes) -> None:
        """`key` begins with the two nodes."""
        source, target = (self._node_ids[end] for end in key[:2])
        ends = [source, target] if self.keys.directed else sorted([source, target])
        wanted = " ".join([" -> ".join(ends) if self.keys.directed else " -- ".join(ends), *map(_name, key[2:])])
        edge = ElementTree.SubElement(self._graph, "edge", id=_claim(self.keys.edges, wanted, key))
        edge.attrib.update(source=source, target=target)
        self._add_data(edge, attributes)

    def finish(self) -> bytes:
        # Frames get their ids last, so that a node keeps its own where a group has the same name.
        for frame, path in self._frames:
            frame.set("id", _claim(self.keys.nodes, "/".join(map(_name, path)), path if len(path) > 1 else path[0]))
        root = ElementTree.Element("graphml")
        for (kind, name, type_name), key in self._declared.items():
            ElementTree.SubElement(root, "key", {"id": key, "for": kind, "attr.name": name, "attr.type": type_name})
        root.append(self._graph)
        return ElementTree.tostring(root, encoding="unicode").encode()

    def _group(self, path: tuple[Hashable, ...]) -> ElementTree.Element:
        for depth in range(1, len(path) + 1):
            if path[:depth] not in self._groups:
                frame = ElementTree.SubElement(self._groups[path[: depth - 1]], "node")
                self._add_data(frame, {"label": str(path[depth - 1])})
                self._frames.append((frame, path[:depth]))
                self._groups[path[:depth]] = ElementTree.SubElement(frame, "graph")
        return self._groups[path]

    def _add_data(self, element: ElementTree.Element, attributes: Attributes) -> None:
        for name, value in attributes.items():
            if value is not None:
                type_name, text = _typed(value)
                key = self._declared.setdefault((element.tag, _text(name), type_name), f"d{len(self._declared)}")
                ElementTree.SubElement(element, "data", key=key).text = _text(text)


def _text(value: object) -> str:
    return _NOT_IN_XML.sub("\ufffd", str(value))


def _name(key: Hashable) -> str:
    return " ".join(_text(key).split()) or "unnamed"


def _claim(taken: dict[str, Hashable], wanted: str, key: Hashable) -> str:
    """Keys such as `1` and `"1"` differ, though they read alike."""
    name = wanted
    while name in taken:
        name = f"{name} #{len(taken)}"
    taken[name] = key
    return name


def _typed(value: Any) -> tuple[str, str]:
    """GraphML's type for `value`, and its text."""
    if hasattr(value, "tolist"):  # numpy's arrays and scalars
        value = value.tolist()
    if isinstance(value, bool):
        return "boolean", str(value).lower()
    if isinstance(value, numbers.Integral):
        return "long", str(value)
    if isinstance(value, numbers.Real):
        return "double", repr(float(value))
    if isinstance(value, list | tuple):
        return "string", json.dumps(value, default=lambda item: _typed(item)[1], skipkeys=True)
    return "string", str(value)


def of_edges(edges: Iterable[Any]) -> tuple[dict[Hashable, Attributes], list[tuple[tuple[Hashable, ...], Attributes]]]:
    """The nodes and keyed edges of a list of pairs, each perhaps with attributes or a label as a third item."""
    nodes: dict[Hashable, Attributes] = {}
    repeats: dict[Hashable, int] = {}
    keyed: list[tuple[tuple[Hashable, ...], Attributes]] = []
    for number, edge in enumerate(edges):
        items = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping) else ()
        if len(items) not in (2, 3) or not all(isinstance(end, Hashable) for end in items[:2]):
            raise InputError(f"edge {number}: expected two hashable nodes and perhaps a label or a dict, not {edge!r}")
        pair, extra = items[:2], items[2] if len(items) == 3 else {}
        nodes.update(dict.fromkeys(pair, {}))
        repeat = repeats[pair] = repeats.get(pair, -1) + 1
        keyed.append(((*pair, repeat) if repeat else pair, extra if isinstance(extra, Mapping) else {"label": extra}))
    return nodes, keyed
