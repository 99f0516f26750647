"""Orthogonal graph drawing: boxes, joined by horizontal and vertical lines.

>>> import orthopipe
>>> diagram = orthopipe.draw([("router", "switch"), ("switch", "printer"), ("switch", "laptop")])
>>> diagram.metrics.crossings
0
"""

from ._functions import draw, layout, load, reopen
from ._native import VERSION as _VERSION
from ._pipeline import Pipeline
from ._values import Box, Fault, Label, Metrics, Point
from ._workpiece import Diagram, Workpiece
from .errors import Error, FaultyDrawingError, InputError, LayoutWarning, OptionError, StageError

__version__ = _VERSION

__all__ = [
    "Box",
    "Diagram",
    "Error",
    "Fault",
    "FaultyDrawingError",
    "InputError",
    "Label",
    "LayoutWarning",
    "Metrics",
    "OptionError",
    "Pipeline",
    "Point",
    "StageError",
    "Workpiece",
    "draw",
    "layout",
    "load",
    "reopen",
]
