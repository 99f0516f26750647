"""What `draw` takes, and what a diagram gives."""

import io
import json
import pickle
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import orthopipe


def touches(box, point):
    return box.x <= point.x <= box.x + box.width and box.y <= point.y <= box.y + box.height


def holds(frame, box):
    corners = [orthopipe.Point(box.x, box.y), orthopipe.Point(box.x + box.width, box.y + box.height)]
    return all(touches(frame, corner) for corner in corners)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_comes_back_by_its_own_keys(kind):
    nodes = [1, "1", (0, 1), frozenset({2}), 2.5, "", " a\n", "a", object(), b"\x00", "\x01</data>"]
    graph = kind()
    nx.add_cycle(graph, nodes)
    graph.add_edges_from([(1, "1"), (1, 1)])
    graph.add_node("alone")
    diagram = orthopipe.draw(graph)
    assert list(diagram.boxes) == list(graph.nodes)
    assert list(diagram.routes) == list(graph.edges)
    for (source, target, *_), route in diagram.routes.items():
        assert touches(diagram.boxes[source], route[0]) and touches(diagram.boxes[target], route[-1])
    assert {edge["target_arrow"] for edge in diagram.artifacts["annotations"]["edges"]} == {graph.is_directed()}


def test_an_undirected_edge_is_found_from_either_end():
    routes = orthopipe.draw(nx.path_graph(3)).routes
    assert routes[1, 0] == routes[0, 1][::-1]
    with pytest.raises(KeyError):
        orthopipe.draw(nx.path_graph(3, nx.DiGraph)).routes[1, 0]


def test_attributes_give_text_size_and_colour_and_keep_their_types():
    graph = nx.Graph()
    graph.add_node("a", label="Pump <1>", width=np.int64(150), height=60, color="red", spare=True)
    graph.add_edge("a", "b", weight=np.float32(2.5))
    diagram = orthopipe.draw(graph, edge_label="weight")
    assert diagram.boxes["a"][2:] == (150, 60)
    assert [label.text for label in diagram.labels["b", "a"]] == ["2.5"]
    assert "Pump &lt;1&gt;" in diagram._repr_svg_() and "#ff0000" in diagram._repr_svg_()
    again = nx.read_graphml(io.BytesIO(diagram.render("graphml")))
    assert again.nodes["a"]["spare"] is True
    assert [weight for *_, weight in again.edges(data="weight")] == [2.5]


def test_a_path_text_and_bytes_give_what_the_command_gives(project):
    path = project / "examples/services.dot"
    expected = subprocess.check_output(["orthopipe", "draw", path, "--preset=fast", "--delta=16", "--theme=dark"])
    for graph in [path, str(path), path.read_text(), path.read_bytes()]:
        assert orthopipe.draw(graph, preset="fast", delta=16, theme="dark").render() == expected


def test_an_elk_dict_keeps_its_ids():
    children = [{"id": 1, "width": 40, "height": 30, "ports": [{"id": "out"}]}, {"id": "b", "width": 40, "height": 30}]
    edge = {"id": 7, "sources": ["out"], "targets": ["b"], "labels": [{"text": "feeds"}]}
    diagram = orthopipe.draw({"id": "root", "children": children, "edges": [edge]})
    assert list(diagram.boxes) == [1, "b"]
    assert diagram.routes[7] == diagram.routes[1, "b"]
    assert diagram.routes[7][0] == diagram.ports["out"].centre
    assert diagram.labels[7][0].text == "feeds"


def test_a_list_of_edges_may_have_labels_attributes_and_repeats():
    edges = iter([("a", "b"), ["a", "b", "again"], ("b", (1, 2), {"label": "last"})])
    diagram = orthopipe.draw(edges, directed=True, direction="down")
    assert list(diagram.routes) == [("a", "b"), ("a", "b", 1), ("b", (1, 2))]
    assert {edge: label.text for edge, [label] in diagram.labels.items()} == {
        ("a", "b", 1): "again",
        ("b", (1, 2)): "last",
    }
    assert diagram.boxes["a"].y < diagram.boxes["b"].y < diagram.boxes[1, 2].y
    assert orthopipe.draw([]).boxes == {}


def test_groups_come_from_an_attribute_or_a_mapping():
    graph = nx.path_graph("abcd")
    sites = {"a": "a", "b": ["a", 2], "c": ["a", 2]}
    nx.set_node_attributes(graph, sites, "site")
    for groups in ["site", sites]:
        diagram = orthopipe.draw(graph, groups=groups)
        inside = {key: {n for n in graph if holds(frame, diagram.boxes[n])} for key, frame in diagram.groups.items()}
        assert inside == {"a": set("abc"), ("a", 2): set("bc")}
        assert diagram.node_labels["a", 2][0].text == "2"


def test_a_diagram_saves_to_every_format():
    diagram = orthopipe.draw(nx.cycle_graph(4))
    marks = {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF", "json": b'"children"', "drawio": b"<mxfile"}
    marks |= {"graphml": b"<graphml", "dot": b"pos=", "tglf": b"#", "tex": b"tikzpicture", "bundle": b"ORTHOPIPE"}
    for extension, mark in marks.items():
        diagram.save(f"out.{extension}")
        assert mark in Path(f"out.{extension}").read_bytes()
    assert diagram.render(theme="dark") != diagram.render()
    for stored in ["out.bundle", "out.json", json.loads(Path("out.json").read_text())]:
        assert orthopipe.reopen(stored).metrics == diagram.metrics


def test_a_diagram_survives_pickling():
    diagram = orthopipe.draw(nx.grid_2d_graph(2, 2), theme="dark")
    again = pickle.loads(pickle.dumps(diagram))
    assert (again.boxes, again.render()) == (diagram.boxes, diagram.render())


def test_layout_is_scaled_as_networkx_scales():
    graph = nx.path_graph(4, nx.DiGraph)
    positions = orthopipe.layout(graph, direction="down", scale=3, center=(10, 20))
    table = np.array([positions[node] for node in graph])
    assert np.allclose(table - (10, 20), nx.rescale_layout(table.copy(), 3))
    assert list(table[:, 1]) == sorted(table[:, 1], reverse=True)
    assert orthopipe.layout(nx.Graph()) == {}
    assert list(orthopipe.layout(nx.empty_graph(1))[0]) == [0, 0]


def test_positions_come_from_a_diagram_or_a_dict():
    graph = nx.cycle_graph(3)
    centres = {0: (0, 0), 1: np.array([200.0, 0]), 2: [100, 150]}
    first = orthopipe.draw(graph, "route", positions=centres)
    assert np.allclose([box.centre for box in first.boxes.values()], list(centres.values()), atol=0.01)
    assert orthopipe.draw(graph, "route", positions=first).boxes == first.boxes


def test_a_previous_diagram_keeps_its_arrangement():
    graph = nx.grid_2d_graph(3, 4)
    first = orthopipe.draw(graph, seed=7)
    assert orthopipe.draw(graph, previous=first).boxes == first.boxes
    graph.add_edge((0, 0), "new")
    second = orthopipe.draw(graph, previous=first)
    for axis in (0, 1):
        steps = [
            (first.boxes[a].centre[axis] - first.boxes[b].centre[axis], a, b) for a in first.boxes for b in first.boxes
        ]
        assert all(second.boxes[a].centre[axis] > second.boxes[b].centre[axis] for step, a, b in steps if step > 60)


def test_constraints_and_pins_name_nodes_by_their_keys():
    diagram = orthopipe.draw(nx.star_graph(5), constraints=[{"row": [1, 2, 3]}], pin=["0=40,50"])
    assert len({diagram.boxes[node].centre[1] for node in (1, 2, 3)}) == 1
    assert (diagram.boxes[0].x, diagram.boxes[0].y) == (40, 50)
