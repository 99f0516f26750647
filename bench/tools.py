"""Runs orthopipe and its peers on graph files, and collects what they measured."""

import csv
import glob
import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
METRICS = ["crossings", "bends", "variance", "length", "area", "aspect", "delta"]
# Each driver takes an output folder and graph files, and writes a drawing with its `seconds` for each.
PEERS = {
    "ogdf": [sys.executable, str(HERE / "peers/ogdf_layout.py")],
    "graphviz": [sys.executable, str(HERE / "peers/dot_layout.py")],
    "elk": ["node", "--stack-size=7000", str(HERE / "peers/elk_layout.cjs")],
}


@dataclass
class Result:
    """One tool's drawing of one graph."""

    metrics: dict[str, float]
    seconds: float | None = None
    stages: dict[str, float] = field(default_factory=dict)
    nodes: int = 0
    # Of the process that made it.
    megabytes: float | None = None


# By the graph's name; a graph that the tool did not draw is missing.
Results = dict[str, Result]


def generate(folder: Path, family: str, sizes: list[int], seeds: int = 1) -> list[Path]:
    """In a process of its own, since children inherit the peak memory of this one."""
    command = [sys.executable, HERE / "generate.py", folder, family, *map(str, sizes), f"--seeds={seeds}"]
    return [Path(line) for line in subprocess.check_output(command, text=True).splitlines()]


def is_installed(peer: str) -> bool:
    try:
        return subprocess.run(PEERS[peer], capture_output=True).returncode == 0
    except FileNotFoundError:
        return False


@dataclass
class Bench:
    binary: Path
    # After this many seconds on one graph, a peer is stopped.
    patience: float
    # Whether orthopipe failed on any graph.
    failed: bool = False

    def variant(
        self,
        name: str,
        graphs: list[Path],
        out: Path,
        jobs: int,
        positions: Path | None = None,
        previous: Path | None = None,
    ) -> Results:
        """Runs one variant of pipeline.toml, without the store."""
        table = out / "metrics.csv"
        table.unlink(missing_ok=True)
        command = [self.binary, "run", HERE / "pipeline.toml", "--no-cache", f"--jobs={jobs}", f"--variant={name}"]
        command += [f"--out-dir={out}", *(f"--input={glob.escape(str(graph))}" for graph in graphs)]
        command += [f"--positions={positions}"] if positions else []
        command += [f"--previous={previous}"] if previous else []
        _, status, usage = os.wait4(os.posix_spawn(self.binary, command, os.environ), 0)
        self.failed |= status != 0
        if not table.exists():
            return {}
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        with table.replace(out / f"{name}.csv").open(newline="", encoding="utf-8") as file:
            return {row["name"]: result_of(row, megabytes) for row in csv.DictReader(file) if not row["error"]}

    def peer(self, name: str, graphs: list[Path], out: Path) -> Results:
        """Runs a peer on the graphs in ELK JSON, starting it again after one that it fails on."""
        folder = out / "drawings" / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        waiting = [graph for graph in graphs if graph.suffix == ".json"]
        while waiting:
            try:
                subprocess.run([*PEERS[name], folder, *waiting], timeout=self.patience)
            except subprocess.TimeoutExpired:
                pass
            if not (folder / waiting[0].name).exists():
                print(f"{name} did not draw {waiting[0]}", file=sys.stderr)
            waiting = [graph for graph in waiting[1:] if not (folder / graph.name).exists()]
        return self.measure(folder, graphs)

    def measure(self, folder: Path, graphs: list[Path]) -> Results:
        """The metrics of any tool's drawings in ELK JSON, which are named like the graphs."""
        results: Results = {}
        for path in filter(Path.exists, (folder / f"{graph.stem}.json" for graph in graphs)):
            run = subprocess.run([self.binary, "metrics", "--json", path], stdout=subprocess.PIPE)
            if run.returncode == 0:
                results[path.stem] = Result(json.loads(run.stdout), json.loads(path.read_bytes()).get("seconds"))
        return results


def result_of(row: dict[str, str], megabytes: float) -> Result:
    """Its time is that of the layout alone, as for the peers."""
    stages = {key.removeprefix("seconds_"): float(cell) for key, cell in row.items() if "seconds_" in key and cell}
    stages = {stage: seconds for stage, seconds in stages.items() if stage not in ("import", "render")}
    metrics = {metric: float(row[metric]) for metric in METRICS}
    return Result(metrics, sum(stages.values()), stages, int(row["nodes"]), megabytes)
