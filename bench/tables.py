"""Markdown tables of results."""

from tools import METRICS, Result, Results


def markdown(rows: list[list[str]]) -> str:
    lines = [rows[0], ["---"] + ["---:"] * (len(rows[0]) - 1), *rows[1:]]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def relative_mean(results: Results, base: Results, metric: str) -> str:
    """The mean over the graphs that both drew, divided by the base's."""
    ours, theirs = (sum(tool[name].metrics[metric] for name in results if name in base) for tool in (results, base))
    return f"{ours / theirs:.2f}" if theirs else "-"


def share_of_best(results: Results, tools: dict[str, Results], metric: str) -> str:
    """The percentage of all graphs on which no tool did better. Ties count for each."""

    def score(result: Result) -> float:
        return round(result.metrics[metric], 2) * (-1 if metric == "delta" else 1)

    graphs = {name for tool in tools.values() for name in tool}
    best = {name: min(score(tool[name]) for tool in tools.values() if name in tool) for name in graphs}
    return f"{100 * sum(score(result) == best[name] for name, result in results.items()) / max(len(graphs), 1):.0f}%"


def comparison(tools: dict[str, Results], base: str) -> str:
    """Hegemann and Wolff's Table 1, with a row for each tool."""
    rows = [["", "drawn", *METRICS, "seconds"]]
    for name, results in tools.items():
        cells = [f"{relative_mean(results, tools[base], m)} ({share_of_best(results, tools, m)})" for m in METRICS]
        times = [result.seconds for result in results.values() if result.seconds is not None]
        rows.append([name, str(len(results)), *cells, f"{sum(times):.2f}" if times else "-"])
    return f"Means relative to {base}; in brackets, the share of graphs with the best result.\n\n{markdown(rows)}"


def single_runs(runs: list[tuple[str, str, Result | None]]) -> str:
    """A row for each graph and tool, with the seconds of each stage."""
    stages = list(dict.fromkeys(stage for *_, result in runs if result for stage in result.stages))
    stages.sort(key=lambda stage: stage in ("order", "nudge"))
    rows = [["graph", "tool", "seconds", *stages, "peak MB", "crossings", "bends", "area (Mpx)"]]
    for graph, tool, result in runs:
        cells = ["not drawn"]
        if result:
            cells = [f"{result.seconds:.2f}"]
            cells += [f"{result.stages[stage]:.2f}" if stage in result.stages else "" for stage in stages]
            cells += [f"{result.megabytes:.0f}" if result.megabytes else ""]
            cells += [f"{result.metrics[metric]:.0f}" for metric in ("crossings", "bends")]
            cells += [f"{result.metrics['area'] / 1e6:.1f}"]
        rows.append([graph, tool, *cells, *[""] * (len(rows[0]) - 2 - len(cells))])
    return markdown(rows)
