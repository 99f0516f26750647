"""The examples in the docs work."""

import doctest
import re
import subprocess
import sys

import orthopipe


def test_the_python_blocks_of_the_manual_run(project, tmp_path):
    (tmp_path / "examples").symlink_to(project / "examples")
    blocks = re.findall(r"```python\n(.*?)```", (project / "docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) >= 3
    exec("\n".join(blocks), {})
    assert doctest.testmod(orthopipe) == (0, 3)


def test_the_notebook_gives_the_row_of_hybrid2(project):
    table = subprocess.check_output([sys.executable, project / "examples/paper_table.py"], text=True)
    head, _paper, ours = (line.split() for line in table.splitlines())
    row = dict(zip(head, map(float, ours[1:]), strict=True))
    # Nudging alone keeps the crossings, and improves on the drawing that it starts from.
    assert row["crossings"] == 1
    assert row["bends"] <= 1 and row["length"] < 1 and row["area"] < 1
