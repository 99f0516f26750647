"""Turns whatever the caller holds into the content of a file."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from . import _graphml, _native
from ._keys import Keys
from .errors import InputError, OptionError

Graph: TypeAlias = "str | bytes | os.PathLike[str] | Mapping[Any, Any] | Iterable[Any]"
"""A path, the text of a file, a dict of ELK or node-link JSON, a networkx graph, or a list of edges."""

Groups: TypeAlias = "str | Mapping[Any, Any] | None"
"""The node attribute that names each node's group, or a mapping from nodes to groups."""

_FILE_NAME = re.compile(r"[^\n,;{}<>]*\.[A-Za-z]\w*")


def source_of(graph: Graph, groups: Groups = None, directed: bool | None = None) -> tuple[_native.Source, Keys]:
    if not isinstance(graph, str | bytes | os.PathLike | Mapping):
        return _of_objects(graph, groups, directed)
    if groups is not None or directed is not None:
        raise OptionError("`groups` and `directed` are for a networkx graph or a list of edges; a file has its own")
    if isinstance(graph, Mapping):
        content = json.dumps(dict(graph), indent=1, default=plain)
        return _native.Source("dict", content.encode()), _keys_of_json(graph)
    return _native.Source(*named_content(graph)), Keys()


def named_content(file: str | bytes | os.PathLike[str]) -> tuple[str, bytes]:
    """A string is a path if there is such a file, or if it looks like the name of one and like no edge."""
    if isinstance(file, bytes):
        return "text", file
    if isinstance(file, str) and not (os.path.isfile(file) or (_FILE_NAME.fullmatch(file) and " -- " not in file)):
        return "text", file.encode(errors="replace")
    return os.fsencode(file).decode(errors="replace"), Path(file).read_bytes()


def plain(value: Any) -> Any:
    """What JSON can hold of paths, and of numpy's arrays and scalars."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise TypeError(f"{value!r} has no form in JSON")


def _of_objects(graph: Any, groups: Groups, directed: bool | None) -> tuple[_native.Source, Keys]:
    if hasattr(graph, "is_multigraph"):
        nodes, attributes = dict(graph.nodes(data=True)), graph.graph
        listed = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
        edges = [(tuple(key), data) for *key, data in listed]
        directed = graph.is_directed() if directed is None else directed
    elif isinstance(graph, Iterable):
        (nodes, edges), attributes = _graphml.of_edges(graph), {}
    else:
        raise TypeError(
            f"expected a networkx graph, a path, text, a dict or a list of edges, not {type(graph).__name__}"
        )

    group_of = {node: data.get(groups) for node, data in nodes.items()} if isinstance(groups, str) else groups or {}
    if isinstance(groups, str) and nodes and all(group is None for group in group_of.values()):
        raise OptionError(f"`groups`: no node has the attribute {groups!r}")
    document = _graphml.Document(bool(directed), attributes)
    for node, data in nodes.items():
        document.add_node(node, data, _path(node, group_of.get(node)))
    for key, data in edges:
        document.add_edge(key, data)
    return _native.Source("graph", document.finish()), document.keys


def _path(node: Hashable, group: Any) -> tuple[Hashable, ...]:
    """The groups around a node, from the outermost. pandas leaves NaN where a node has none."""
    path = tuple(group) if isinstance(group, list | tuple) else (group,)
    if not all(isinstance(level, Hashable) for level in path):
        raise InputError(f"node {node!r}: a group must be hashable, or a list of groups, not {group!r}")
    return tuple(level for level in path if level is not None and level == level)


def _keys_of_json(root: Mapping[str, Any]) -> Keys:
    """Gives ids that are numbers back as numbers."""
    keys = Keys(directed=root.get("directed") is not False)
    lists = {"children": keys.nodes, "nodes": keys.nodes, "edges": keys.edges, "links": keys.edges, "ports": keys.ports}
    pending = [root]
    while pending:
        parent = pending.pop()
        for name, known in lists.items():
            listed = parent.get(name)
            items = [item for item in listed if isinstance(item, Mapping)] if isinstance(listed, list | tuple) else []
            known.update((str(item["id"]), item["id"]) for item in items if isinstance(item.get("id"), int))
            pending.extend(items)
    return keys
