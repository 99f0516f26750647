"""Stage by stage, functions as stages, and the store."""

import networkx as nx
import pytest

import orthopipe

RING = nx.cycle_graph(5)


def test_stages_one_by_one_give_the_presets_drawing():
    work = orthopipe.load(RING).run("place", with_="force", seed=3)
    pictures = {work._repr_svg_()}
    for stage, kind in [
        ("ports", "ports"),
        ("routing-graph", "routing-graph"),
        ("route", "paths"),
        ("order", "orders"),
    ]:
        work = work.run(*["separate"] * (stage == "ports"), stage)
        assert list(work.artifacts)[-1] == kind
        pictures.add(work._repr_svg_())
    assert len(pictures) >= 4
    assert work.run("nudge").checked().render() == orthopipe.draw(RING, "force", seed=3).render()


def test_an_edited_artifact_outdates_what_came_from_it():
    diagram = orthopipe.draw(RING, "force")
    placement = diagram.artifacts["placement"]
    placement["boxes"][0]["x"] = -900_000
    assert diagram.artifacts["placement"] != placement
    edited = diagram.edited(placement=placement)
    assert "drawing" not in edited.artifacts
    assert orthopipe.Pipeline("route").after("place").draw(edited).boxes[0].x == -900


def test_a_missing_or_unfit_artifact_is_an_error():
    work = orthopipe.load(RING)
    with pytest.raises(orthopipe.StageError, match="placement") as caught:
        work.run("nudge")
    assert caught.value.stage == "nudge"
    with pytest.raises(orthopipe.StageError, match="boxes has 0 entries"):
        work.edited(placement={"boxes": [], "flow": None})
    with pytest.raises(orthopipe.StageError, match="node 1 has no position"):
        work.placed({0: (0, 0)})


def test_a_function_takes_the_place_of_a_stage():
    def by_key(work):
        return work.placed({node: (200 * node, 0) for node in work.nodes})

    def by_artifact(work):
        placement = work.artifacts["placement"]
        return {"placement": {**placement, "boxes": [{**box, "y": 7000} for box in placement["boxes"]]}}

    pipeline = orthopipe.Pipeline("route").replace("place", by_key).insert_after("place", by_artifact)
    assert pipeline.stages == ["import", "place", "by_artifact", "connect", "order", "nudge"]
    boxes = pipeline.draw(RING).boxes
    assert [(round(boxes[node].centre.x), boxes[node].y) for node in RING] == [(200 * node, 7) for node in RING]


def test_a_functions_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        orthopipe.Pipeline().replace("refine", lambda work: 1 / 0).draw(RING)
    with pytest.raises(orthopipe.StageError, match="refine: expected a workpiece"):
        orthopipe.Pipeline().replace("refine", lambda work: None).draw(RING)


@pytest.mark.parametrize("cache", [True, "store"])
def test_the_store_spares_the_stages_that_a_change_does_not_reach(cache, tmp_path):
    def stages_that_run(**options):
        ran = []
        orthopipe.draw(RING, progress=lambda *stage: ran.append(stage), **options)
        return ran

    everything = [(stage, done, 6) for done, stage in enumerate(orthopipe.Pipeline().stages)]
    assert stages_that_run() == everything
    assert not (tmp_path / "store").exists()
    assert stages_that_run(cache=cache) == everything
    assert stages_that_run(cache=cache) == []
    assert stages_that_run(cache=cache, delta=20) == [("nudge", 5, 6)]
    assert (tmp_path / "store").is_dir()
