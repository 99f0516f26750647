#!/usr/bin/env python3
"""A placer as an outside command: puts the boxes on a square grid, in the order of the input.

Reads the JSON view of a bundle from standard input and writes one that holds the new placement.
Coordinates are integers in thousandths of a pixel.
"""

import json
import math
import sys

GAP: int = 40_000


def place(sizes: list[dict[str, int]]) -> list[dict[str, int]]:
    columns = math.ceil(math.sqrt(len(sizes)))
    pitch = max((max(size.values()) for size in sizes), default=0) + GAP
    return [{"x": at % columns * pitch, "y": at // columns * pitch, **size} for at, size in enumerate(sizes)]


def main() -> None:
    artifacts = {artifact["kind"]: artifact["payload"] for artifact in json.load(sys.stdin)["artifacts"]}
    boxes = place([node["size"] for node in artifacts["graph"]["nodes"]])
    json.dump({"orthopipe": 1, "artifacts": [{"kind": "placement", "payload": {"boxes": boxes}}]}, sys.stdout)


if __name__ == "__main__":
    main()
