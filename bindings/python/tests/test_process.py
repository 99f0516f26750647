"""The wheel in its process: threads, signals, forks, and the command."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from importlib import metadata
from pathlib import Path

import networkx as nx
import pytest

import orthopipe


def test_it_is_the_installed_abi3_wheel():
    assert Path(orthopipe.__file__).is_relative_to(sys.prefix)
    assert "-abi3-" in metadata.distribution("orthopipe").read_text("WHEEL")
    for command in [["orthopipe"], [sys.executable, "-m", "orthopipe"]]:
        assert subprocess.check_output([*command, "--version"], text=True) == f"orthopipe {orthopipe.__version__}\n"
    assert subprocess.run(["orthopipe", "draw", "absent.dot"], capture_output=True).returncode == 1


def test_ctrl_c_stops_a_long_layout_in_its_stage():
    graph, stages, placing = nx.gnm_random_graph(3000, 6000, seed=1), [], threading.Event()

    def note(stage, _done, _total):
        stages.append(stage)
        if stage == "place":
            placing.set()

    def interrupt():
        placing.wait()
        os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        orthopipe.draw(graph, "best", with_="planar", progress=note)
    signal.signal(signal.SIGINT, handler)
    assert stages == ["import", "place"]
    assert orthopipe.draw([(1, 2)]).metrics.bends == 0


def picture(size):
    return orthopipe.draw(nx.wheel_graph(size)).render()


def test_a_forked_process_draws_the_same():
    expected = [picture(size) for size in (5, 6)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(picture, (5, 6)) == expected
