"""Exceptions and warnings."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Hashable, Iterable, Sequence
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._values import Fault
    from ._workpiece import Workpiece


class Error(Exception):
    """Why there is no drawing."""


class InputError(Error, ValueError):
    """The input is no usable graph. `line` and `column` count from 1, and are `None` if the cause has no place."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None, column: int | None = None):
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column


class OptionError(Error, ValueError):
    """A preset, stage, option or format does not exist, or a value is out of range."""


class StageError(Error):
    """A stage lacks an artifact, found no result, or made one that does not fit."""

    def __init__(self, message: str, stage: str | None = None):
        super().__init__(message)
        self.stage = stage


class FaultyDrawingError(Error):
    """The drawing fails the check. `workpiece` holds it, to be looked at."""

    def __init__(self, message: str, faults: Sequence[Fault] = (), workpiece: Workpiece | None = None):
        super().__init__(message)
        self.faults = list(faults)
        self.workpiece = workpiece


class LayoutWarning(UserWarning):
    """Something was ignored or could not be granted. `subjects` are the keys of the elements that it speaks of."""

    def __init__(self, message: str, stage: str | None = None, subjects: Sequence[Hashable] = ()):
        super().__init__(message)
        self.stage = stage
        self.subjects = tuple(subjects)


def issue(found: Iterable[LayoutWarning]) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for warning in found:
        warnings.warn(warning, stacklevel=level)
