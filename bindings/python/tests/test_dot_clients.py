"""Programs that call Graphviz, unmodified, with a link named `dot` first on the path."""

import json
import os
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import diagrams
import graphviz
import pytest
from diagrams.aws.compute import EC2
from diagrams.aws.database import RDS

SVG, XLINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}"


@pytest.fixture(autouse=True)
def link(scratch, tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/dot").symlink_to(shutil.which("orthopipe"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)


def test_the_package_graphviz():
    graph = graphviz.Digraph("flow", edge_attr={"color": "red"})
    graph.edge("a", "b", label="go")
    assert graphviz.version() == (2, 43, 0)
    assert 'class="orthopipe"' in graph.pipe(format="svg", encoding="utf-8")
    assert Path(graph.render(format="png", renderer="cairo")).read_bytes().startswith(b"\x89PNG")
    assert Path(graph.render()).read_bytes().startswith(b"%PDF")
    assert [node["name"] for node in json.loads(graph.pipe(format="json", engine="neato"))["objects"]] == ["a", "b"]
    with pytest.raises(graphviz.CalledProcessError, match="does not write this format"):
        graph.pipe(format="bmp", quiet=True)


def build_site(image_format):
    Path("source").mkdir()
    settings = ["sphinx.ext.graphviz", "sphinx.ext.inheritance_diagram"]
    Path("source/conf.py").write_text(f"extensions = {settings}\ngraphviz_output_format = {image_format!r}")
    Path("source/other.rst").write_text(":orphan:\n\nOther\n=====\n")
    graph = 'digraph { start -> other; other [href="other.html", target="_top", style=filled, fillcolor="#ff0000"] }'
    Path("source/index.rst").write_text(
        f"Index\n=====\n\n.. graphviz::\n\n   {graph}\n\n.. inheritance-diagram:: json.JSONDecodeError\n"
    )
    subprocess.run([sys.executable, "-m", "sphinx", "-W", "-q", "source", "site"], check=True)
    return Path("site/index.html").read_text()


def test_sphinx_maps_a_link_onto_its_node_in_the_png():
    page = build_site("png")
    name, area = re.search(r'<map id="([^"]+)".*?(<area [^>]*>)', page, re.DOTALL).groups()
    picture = Path("site", re.search(rf'<img src="([^"]+)"[^>]*usemap="#{name}"', page)[1]).read_bytes()
    width, height = struct.unpack(">II", picture[16:24])
    left, top, right, bottom = map(int, re.search('coords="([^"]+)"', area)[1].split(","))
    assert 'href="other.html"' in area
    # The lower of two boxes, in the middle of the picture, at the margin of 12 pixels or 16 dots.
    assert abs(left + right - width) <= 2 and top > height / 2 and abs(height - bottom - 16) <= 1


def test_sphinx_adjusts_a_link_in_the_svg():
    picture = Path("site", re.search(r'<object data="([^"]+)"', build_site("svg"))[1])
    [link] = ElementTree.parse(picture).iter(f"{SVG}a")
    assert (picture.parent / link.attrib[f"{XLINK}href"]).is_file()
    assert link.get("href") is None and link.get("target") == "_top"


@pytest.mark.parametrize("is_allowed", [True, False])
def test_diagrams_has_its_clusters_and_the_icons_that_are_allowed(is_allowed, monkeypatch):
    monkeypatch.setenv("ORTHOPIPE_IMAGE_FOLDER", str(Path(diagrams.__file__).parents[1]) if is_allowed else "")
    with diagrams.Diagram("Shop", show=False, outformat=["svg", "png"]):
        with diagrams.Cluster("Servers"):
            servers = [EC2("web 1"), EC2("web 2")]
        servers >> RDS("orders")
    picture = ElementTree.parse("shop.svg")
    [group] = (element for element in picture.iter(f"{SVG}g") if element.get("class") == "group")
    assert {"Servers", "web 1", "web 2"} == {text.strip() for text in group.itertext()} - {""}
    assert ("data:image/png;base64," in Path("shop.svg").read_text()) == is_allowed
    assert Path("shop.png").read_bytes().startswith(b"\x89PNG")
