import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, with a store of its own and the wheel's command on the path."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ORTHOPIPE_CACHE", str(tmp_path / "store"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.fixture
def project():
    return Path(__file__).resolve().parents[3]
