"""Exceptions and warnings."""

import pickle

import networkx as nx
import pytest

import orthopipe


def test_a_syntax_error_carries_its_place(tmp_path):
    (tmp_path / "bad.dot").write_text("digraph {\n  a -> ;\n}")
    with pytest.raises(orthopipe.InputError, match="bad.dot:2:8") as caught:
        orthopipe.draw("bad.dot")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.file, error.line, error.column) == ("bad.dot", 2, 8)


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        ("absent.graphml", FileNotFoundError, "absent.graphml"),
        (7, TypeError, "not int"),
        ([(1, 2), "ab"], orthopipe.InputError, "edge 1"),
        ([([], 2)], orthopipe.InputError, "hashable"),
        ({"children": [], "edges": [{"id": "e", "sources": ["x"], "targets": ["x"]}]}, orthopipe.InputError, '"x"'),
    ],
)
def test_a_bad_graph_is_named(graph, error, message):
    with pytest.raises(error, match=message):
        orthopipe.draw(graph)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"detla": 3}, "did you mean `delta`"),
        ({"delta": -1}, "`delta` must be"),
        ({"delta": float("nan")}, "`delta`"),
        ({"delta": object()}, "`delta`"),
        ({"margin": -1}, "`margin`"),
        ({"preset": "fats"}, "did you mean `fast`"),
        ({"groups": "site"}, "no node has the attribute"),
        ({"jobs": 0}, "`jobs`"),
    ],
)
def test_a_bad_option_is_refused_before_any_stage_runs(options, message):
    ran = []
    with pytest.raises(orthopipe.OptionError, match=message):
        orthopipe.draw(nx.path_graph(2), progress=lambda *stage: ran.append(stage), **options)
    assert not ran


def test_an_unknown_format_writes_nothing(tmp_path):
    with pytest.raises(orthopipe.OptionError, match="svg, elk"):
        orthopipe.draw([(1, 2)]).save("out.bmp")
    assert not (tmp_path / "out.bmp").exists()


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(orthopipe.LayoutWarning, match="`direction` is ignored") as caught:
        diagram = orthopipe.draw([(1, 2)], with_="planar", direction="down")
    assert [warning.filename for warning in caught] == [__file__]
    assert [warning.stage for warning in diagram.warnings] == ["place"]


def test_faults_name_the_callers_keys():
    diagram = orthopipe.draw([((0, 0), 5)])
    drawing = diagram.artifacts["drawing"]
    drawing["boxes"][1] = drawing["boxes"][0]
    with pytest.raises(orthopipe.FaultyDrawingError) as caught:
        diagram.edited(drawing=drawing).checked()
    assert ("boxes-meet", ((0, 0), 5)) in [(fault.kind, fault.subjects) for fault in caught.value.faults]
    assert "<svg" in caught.value.workpiece._repr_svg_()
