"""The plain values of a drawing. Lengths are in pixels, and `y` grows downwards."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

PX = 1000
"""The units of an artifact in a pixel."""


class Point(NamedTuple):
    x: float
    y: float


class Box(NamedTuple):
    """A rectangle, from its top left corner."""

    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return Point(self.x + self.width / 2, self.y + self.height / 2)


class Label(NamedTuple):
    text: str
    box: Box


@dataclass(frozen=True)
class Metrics:
    """What `orthopipe metrics` measures."""

    crossings: int
    bends: int
    length: float
    variance: float
    area: float
    aspect: float
    delta: float
    growth: float


@dataclass(frozen=True)
class Fault:
    """A broken guarantee, such as `boxes-meet`, with the keys of the offenders."""

    kind: str
    text: str
    subjects: tuple[Hashable, ...]

    def __str__(self) -> str:
        return self.text


def point_of(stored: Mapping[str, int]) -> Point:
    return Point(stored["x"] / PX, stored["y"] / PX)


def box_of(stored: Mapping[str, int]) -> Box:
    return Box(*(stored[name] / PX for name in Box._fields))
