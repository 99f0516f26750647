# %% [markdown]
# # The row "Hybrid2" of Hegemann and Wolff's Table 1
#
# Hybrid2 takes another tool's drawing and only nudges it. The row gives its means relative to that tool's.
#
#     python examples/paper_table.py [GRAPHS DRAWINGS]
#
# The paper has the Internet Topology Zoo as GRAPHS and PRALINE's DRAWINGS of it: two folders of ELK JSON with the
# same file names. Without them, ten random networks and their layered drawings stand in.

# %%
import random
import sys
from pathlib import Path
from typing import Any

import orthopipe

PAPER = {"crossings": 1.00, "bends": 0.49, "variance": 0.37, "length": 0.49, "area": 0.56, "aspect": 1.07}


def network(seed: int, size: int = 25) -> list[tuple[int, int]]:
    """A random tree with further links."""
    choose = random.Random(seed).randrange
    return [(choose(node), node) for node in [*range(1, size), *range(8, size)]]


# %% The graphs, each with the drawing to start from
pairs: list[tuple[Any, orthopipe.Workpiece]]
if len(sys.argv) == 3 and Path(sys.argv[1]).is_dir():
    pairs = [
        (path, orthopipe.reopen(Path(sys.argv[2], path.name))) for path in sorted(Path(sys.argv[1]).glob("*.json"))
    ]
else:
    layered = orthopipe.Pipeline("hybrid2", delta=24, passes=2)
    pairs = [(network(seed), layered.draw(network(seed))) for seed in range(10)]

# %% Hybrid2
before = [start.metrics for _, start in pairs]
after = [orthopipe.draw(graph, "hybrid2", positions=start).metrics for graph, start in pairs]

# %% The row
sums = {name: [sum(getattr(one, name) for one in results) for results in (after, before)] for name in PAPER}
row = {name: ours / theirs if theirs else float("nan") for name, (ours, theirs) in sums.items()}
print(" " * 9, *(f"{name:>9}" for name in PAPER))
for title, values in [("paper", PAPER), ("orthopipe", row)]:
    print(f"{title:9}", *(f"{value:9.2f}" for value in values.values()))
