#!/usr/bin/env python3
"""Measures orthopipe, and the peers that are installed, in one run. docs/benchmarks.md describes the method."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

import plots
import tables
from edits import after_edits
from tools import PEERS, Bench, Result, generate, is_installed

VARIANTS = ["force", "hybrid1", "hybrid2", "fast", "auto", "best"]
SCALED = ["force", "fast", "auto"]
HARD_SHAPES = {"star": 2000, "complete": 40, "parallel": 500, "path": 50_000, "components": 10_000}
DIAGRAMS = {"process": [2000], "nested": [2000], "labelled": [300, 3000]}


def graph_sets(data: Path) -> dict[str, list[Path]]:
    """The graphs in `data`; if it has none of its own, those in each of its folders."""

    def graphs(folder: Path) -> list[Path]:
        files = (path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
        return sorted(path for path in files if not path.name.upper().startswith(("README", "LICEN")))

    folders = [data] if graphs(data) else sorted(filter(Path.is_dir, data.iterdir()))
    return {folder.resolve().name: graphs(folder) for folder in folders if graphs(folder)}


def chosen_sets(options: argparse.Namespace) -> dict[str, list[Path]]:
    if options.data:
        return graph_sets(options.data)
    return {"networks": generate(options.out / "graphs", "network", list(range(10, 101, 10)), seeds=3)}


def quality(bench: Bench, options: argparse.Namespace) -> str:
    """The paper's Table 1 for each set of graphs, on one thread."""
    sections = []
    for name, graphs in chosen_sets(options).items():
        out = options.out / "quality" / name
        reference = Path(options.reference.replace("{set}", name)) if options.reference else None
        tools = {
            variant: bench.variant(variant, graphs, out, 1, reference if variant.startswith("hybrid") else None)
            for variant in options.variants
        }
        tools |= {peer: bench.peer(peer, graphs, out) for peer in options.peers}
        base = options.variants[0]
        if reference:
            base = f"{reference.resolve().name} (given)"
            tools[base] = bench.measure(reference, graphs)
            for result in tools[base].values():
                result.seconds = None  # It was not taken in this run.
        sections.append(f"## Quality: {name}, {len(graphs)} graphs\n\n{tables.comparison(tools, base)}")
    return "\n".join(sections)


def stages(bench: Bench, options: argparse.Namespace) -> str:
    """The paper's plot of running time by stage."""
    sizes = list(range(5, 151, 5))
    graphs = generate(options.out / "graphs", "multigraph", sizes, seeds=10)
    results = list(bench.variant("force", graphs, options.out / "stages", 1).values())
    if len(results) < len(graphs):
        return "## Running time by stage\n\nNot all graphs were drawn.\n"
    milliseconds = {
        stage: [1000 * fmean(result.stages[stage] for result in results if result.nodes == size) for size in sizes]
        for stage in results[0].stages
    }
    title = "force on random multigraphs of average degree 4, one thread"
    (options.out / "stages.svg").write_text(plots.stacked(title, sizes, milliseconds))
    rows = [["nodes", *milliseconds]]
    rows += [[str(sizes[at]), *(f"{times[at]:.1f}" for times in milliseconds.values())] for at in (9, 19, 29)]
    return f"## Running time by stage\n\n![{title}](stages.svg)\n\nIn milliseconds:\n\n{tables.markdown(rows)}"


def each_alone(
    bench: Bench, options: argparse.Namespace, graphs: list[Path], peers: list[str]
) -> list[tuple[str, str, Result | None]]:
    """A process for each graph and tool. A peer that fails on a graph is spared the later ones."""
    runs: list[tuple[str, str, Result | None]] = []
    for graph in graphs:
        name, out = graph.stem.removesuffix("-0"), options.out / "single" / graph.stem
        variants = [variant for variant in SCALED if variant in options.variants]
        results = {variant: bench.variant(variant, [graph], out, options.jobs) for variant in variants}
        results |= {peer: bench.peer(peer, [graph], out) for peer in peers}
        peers = [peer for peer in peers if results[peer]]
        runs += [(name, tool, drawn.get(graph.stem)) for tool, drawn in results.items()]
    return runs


def scaling(bench: Bench, options: argparse.Namespace) -> str:
    runs = each_alone(bench, options, generate(options.out / "graphs", "network", sorted(options.sizes)), options.peers)
    curves: dict[str, plots.Curve] = {}
    for graph, tool, result in runs:
        if result and result.seconds:
            curves.setdefault(tool, []).append((int(graph.removeprefix("network-")), result.seconds))
    title = f"Layout time on sparse networks; orthopipe with --jobs {options.jobs}"
    if curves:
        (options.out / "scaling.svg").write_text(plots.scaling(title, curves))
    return f"## Scaling\n\n![{title}](scaling.svg)\n\n{tables.single_runs(runs)}"


def shapes(bench: Bench, options: argparse.Namespace) -> str:
    graphs = [generate(options.out / "graphs", family, [size])[0] for family, size in HARD_SHAPES.items()]
    return f"## Hard shapes\n\n{tables.single_runs(each_alone(bench, options, graphs, []))}"


def diagrams(bench: Bench, options: argparse.Namespace) -> str:
    """What groups and labels cost in a large directed graph."""
    graphs = [graph for family, sizes in DIAGRAMS.items() for graph in generate(options.out / "graphs", family, sizes)]
    return f"## Large diagrams\n\n{tables.single_runs(each_alone(bench, options, graphs, []))}"


def edits(bench: Bench, options: argparse.Namespace) -> str:
    """Drawings with `--previous` beside fresh ones: after one edit, after thirty, and of large graphs."""
    cases: list[tuple[str, list[Path], int]] = []
    for name, graphs in chosen_sets(options).items():
        graphs = [graph for graph in graphs if graph.suffix == ".json"]
        cases += [(name, graphs, 1), (name, graphs[:: max(1, len(graphs) // 8)], 30)] if graphs else []
    for family in ("network", "process"):
        cases.append((f"{family} of 1000", generate(options.out / "graphs", family, [1000], seeds=3), 1))
    metrics = ["crossings", "bends", "area"]
    rows = [["set", "graphs", "edits", "flips", "moved", *metrics, "seconds", "seconds afresh"]]
    for name, graphs, count in cases:
        edited = after_edits(bench, graphs, options.out / "edits" / f"{name}-{count}", count)
        ratios = [tables.relative_mean(edited.close, edited.afresh, metric) for metric in metrics]
        seconds = [f"{sum(one.seconds or 0 for one in all.values()):.2f}" for all in (edited.close, edited.afresh)]
        rows.append(
            [name, str(len(graphs)), str(count), f"{edited.flips:.4f}", f"{edited.moved:.2f}", *ratios, *seconds]
        )
    return f"## Edits\n\nThe last edit of each series; sums relative to a fresh drawing.\n\n{tables.markdown(rows)}"


PARTS: dict[str, Callable[[Bench, argparse.Namespace], str]] = {
    part.__name__: part for part in (quality, stages, scaling, diagrams, edits, shapes)
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--binary", type=Path, default=Path("target/release/orthopipe"))
    add("--out", type=Path, default=Path("target/bench"), help="where report.md, the plots and the drawings go")
    add("--data", type=Path, help="a folder of graphs, or of such folders; default: generated networks")
    add("--reference", help="a folder of another tool's drawings of --data in ELK JSON; {set} is the graphs' folder")
    add("--parts", nargs="+", choices=PARTS, default=["quality", "stages", "scaling", "diagrams", "edits"])
    add("--variants", nargs="+", choices=VARIANTS, default=VARIANTS)
    add("--peers", nargs="*", choices=PEERS, help="default: those that are installed")
    add("--sizes", nargs="+", type=int, default=[100, 300, 1000, 3000, 10_000], help="nodes, for the scaling part")
    add("--jobs", type=int, default=os.cpu_count(), help="threads for the parts with large graphs")
    add("--patience", type=float, default=60, help="seconds that a peer may take for a graph")
    options = parser.parse_args()

    options.binary = options.binary.resolve()
    if not options.binary.is_file():
        parser.error(f"{options.binary} is not there; `cargo build --release` makes it")
    if options.data and not (options.data.is_dir() and graph_sets(options.data)):
        parser.error(f"{options.data} is not a folder with graphs in it")
    if options.reference and not options.data:
        parser.error("--reference needs --data")
    missing = [peer for peer in (PEERS if options.peers is None else options.peers) if not is_installed(peer)]
    if missing:
        message = f"{' and '.join(missing)} not found; docs/benchmarks.md says how to install the peers"
        parser.error(message) if options.peers else print(message, file=sys.stderr)
    if options.peers is None:
        options.peers = [peer for peer in PEERS if peer not in missing]
    return options


def main() -> int:
    options = parse_options()
    bench = Bench(options.binary, options.patience)
    options.out.mkdir(parents=True, exist_ok=True)
    sections = ["# Benchmarks\n"]
    for part in options.parts:
        print(f"measuring: {part}", file=sys.stderr)
        sections.append(PARTS[part](bench, options))
        print(sections[-1], flush=True)
        (options.out / "report.md").write_text("\n".join(sections), encoding="utf-8")
    print(f"wrote {options.out / 'report.md'}", file=sys.stderr)
    return int(bench.failed)


if __name__ == "__main__":
    sys.exit(main())
