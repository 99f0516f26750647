"""The two kinds of plot, as SVG, so that the benchmarks need nothing but Python."""

import math
from dataclasses import dataclass
from html import escape

# Okabe and Ito's palette, which holds up under colour blindness.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#555555"]
LEFT, TOP, RIGHT, BOTTOM = 70, 40, 560, 330

Curve = list[tuple[float, float]]


@dataclass
class Scale:
    """An axis, from its first tick to its last."""

    title: str
    ticks: list[float]
    logarithmic: bool

    @staticmethod
    def linear(title: str, most: float) -> "Scale":
        unit = 10 ** math.floor(math.log10(most / 8))
        step = next(unit * factor for factor in (1, 2, 5, 10) if 8 * unit * factor >= most)
        return Scale(title, [step * tick for tick in range(math.ceil(most / step) + 1)], False)

    @staticmethod
    def decades(title: str, values: list[float]) -> "Scale":
        low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
        return Scale(title, [10.0**power for power in range(low, max(high, low + 1) + 1)], True)

    def place(self, value: float, start: float, end: float) -> float:
        low, at, high = (math.log(x) if self.logarithmic else x for x in (self.ticks[0], value, self.ticks[-1]))
        return round(start + (end - start) * (at - low) / (high - low), 1)


def text(x: float, y: float, content: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{escape(content)}</text>'


def chart(title: str, x: Scale, y: Scale, curves: dict[str, Curve], filled: bool) -> str:
    parts = ['<rect width="100%" height="100%" fill="white"/>', text((LEFT + RIGHT) / 2, 22, title)]
    for tick in x.ticks:
        at = x.place(tick, LEFT, RIGHT)
        parts += [f'<path d="M{at} {TOP}V{BOTTOM}" stroke="#ddd"/>', text(at, BOTTOM + 18, f"{tick:,g}")]
    for tick in y.ticks:
        at = y.place(tick, BOTTOM, TOP)
        parts += [f'<path d="M{LEFT} {at}H{RIGHT}" stroke="#ddd"/>']
        parts += [text(LEFT - 6, at + 4, f"{tick:,g}", 'text-anchor="end"')]
    parts += [text((LEFT + RIGHT) / 2, BOTTOM + 38, x.title)]
    parts += [text(-(TOP + BOTTOM) / 2, 18, y.title, 'text-anchor="middle" transform="rotate(-90)"')]
    for row, (name, curve) in enumerate(curves.items()):
        colour = COLOURS[row % len(COLOURS)]
        points = [(x.place(a, LEFT, RIGHT), y.place(b, BOTTOM, TOP)) for a, b in curve]
        paint = f'fill="{colour}"' if filled else f'fill="none" stroke="{colour}" stroke-width="2"'
        parts += [f'<polyline points="{" ".join(f"{a},{b}" for a, b in points)}" {paint}/>']
        parts += [f'<circle cx="{a}" cy="{b}" r="3" fill="{colour}"/>' for a, b in points if not filled]
        parts += [f'<rect x="{RIGHT + 20}" y="{TOP + 20 * row}" width="12" height="12" fill="{colour}"/>']
        parts += [text(RIGHT + 38, TOP + 20 * row + 11, name, "")]
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="700" height="380" font-family="sans-serif" font-size="13">'
    return "\n".join([head, *parts, "</svg>\n"])


def stacked(title: str, nodes: list[int], milliseconds: dict[str, list[float]]) -> str:
    """The stages' times on top of each other, the first at the bottom."""
    floor = [0.0] * len(nodes)
    bands: dict[str, Curve] = {}
    for stage, times in milliseconds.items():
        ceiling = [below + time for below, time in zip(floor, times)]
        bands[stage] = [*zip(nodes, ceiling), *reversed(list(zip(nodes, floor)))]
        floor = ceiling
    x, y = Scale.linear("nodes", max(nodes)), Scale.linear("milliseconds", max(floor))
    return chart(title, x, y, dict(reversed(bands.items())), filled=True)


def scaling(title: str, seconds: dict[str, Curve]) -> str:
    """Time over size, both logarithmic."""
    sizes, times = zip(*(point for curve in seconds.values() for point in curve))
    return chart(title, Scale.decades("nodes", list(sizes)), Scale.decades("seconds", list(times)), seconds, False)
