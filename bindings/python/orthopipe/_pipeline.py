"""A preset's stages, some of which may be Python functions."""

from __future__ import annotations

import copy
import os
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Any, TypeAlias

from . import _native
from ._options import configured, of_picture
from ._sources import Graph, Groups, source_of
from ._workpiece import Diagram, Workpiece
from .errors import OptionError, StageError

Stage: TypeAlias = "Callable[[Workpiece], Workpiece | Mapping[str, Any]]"
"""Gives the next workpiece, or the artifacts that it makes, by kind."""

Progress: TypeAlias = "Callable[[str, int, int], object]"
"""Is told the stage that starts to run, the number of stages before it, and the number of all."""


class Pipeline:
    """The stages of a preset, with the options of the command line. Its methods give new pipelines.

    `cache` is the folder of a store, or `True` for the command's; without it no file is touched.
    `jobs` is the number of threads, by default one for each core.
    """

    def __init__(
        self,
        preset: str = "auto",
        *,
        cache: bool | str | os.PathLike[str] | None = None,
        jobs: int | None = None,
        progress: Progress | None = None,
        **options: Any,
    ):
        if jobs is not None and jobs < 1:
            raise OptionError(f"`jobs` must be 1 or more, not {jobs}")
        folder = (_native.default_store() if cache else None) if isinstance(cache, bool) else cache
        native = configured(_native.Pipeline(preset), options)
        native.check_options()
        self._native = native if folder is None else native.cache(folder)
        self._look = of_picture(options)
        self._threads = jobs or 0
        self._progress = progress
        self._steps: list[tuple[str, Stage | None]] = [(name, None) for name in native.stages()]

    def __repr__(self) -> str:
        return f"<Pipeline: {', '.join(self.stages)}>"

    @property
    def stages(self) -> list[str]:
        """Their names, from `import` to the last before `render`."""
        return [name for name, _ in self._steps]

    def replace(self, stage: str, function: Stage) -> Pipeline:
        """Puts `function` in the place of `stage`. It is never cached; the stages around it are."""
        at = self._position(stage)
        if at == 0:
            raise OptionError("only the stages behind `import` can be replaced")
        return self._with([*self._steps[:at], (stage, function), *self._steps[at + 1 :]])

    def insert_after(self, stage: str, function: Stage) -> Pipeline:
        """Adds `function` behind `stage`, under its own name."""
        at = self._position(stage) + 1
        return self._with([*self._steps[:at], (getattr(function, "__name__", "function"), function), *self._steps[at:]])

    def until(self, stage: str) -> Pipeline:
        """Leaves out the stages behind `stage`."""
        return self._with(self._steps[: self._position(stage) + 1])

    def after(self, stage: str) -> Pipeline:
        """Leaves out the layout stages up to and with `stage`, so as to go on from a workpiece."""
        return self._with([self._steps[0], *self._steps[self._position(stage) + 1 :]])

    def draw(
        self,
        graph: Graph | Workpiece,
        *,
        groups: Groups = None,
        directed: bool | None = None,
        positions: Graph | Workpiece | None = None,
        previous: Graph | Workpiece | None = None,
    ) -> Diagram:
        """Runs the stages and checks the drawing."""
        return self.run(graph, groups=groups, directed=directed, positions=positions, previous=previous).checked()

    def run(
        self,
        graph: Graph | Workpiece,
        *,
        groups: Groups = None,
        directed: bool | None = None,
        positions: Graph | Workpiece | None = None,
        previous: Graph | Workpiece | None = None,
    ) -> Workpiece:
        """Runs the stages, and gives what they made without checking it. A workpiece takes the place of `import`."""
        if isinstance(graph, Workpiece):
            if any(given is not None for given in (groups, directed, positions, previous)):
                raise OptionError("a workpiece is read already; `load` takes the arguments for reading")
            work = graph._after(graph._bundle, "[]", self._look)
        else:
            source, keys = source_of(graph, groups, directed)
            centres = _centres(positions)
            if positions is not None and centres is None:
                source = source.with_positions(_drawn(positions))
            if previous is not None:
                source = source.with_previous(_drawn(previous))
            bundle, notices = self._native.until("import").run(source, self._threads, self._listener(0))
            work = Workpiece(bundle, keys, {})._after(bundle, notices, self._look)
            work = work if centres is None else work.placed(centres)
        for number, (name, function) in enumerate(self._steps[1:], start=1):
            work = self._built_in(number, work) if function is None else self._own(number, name, function, work)
        return work

    def _built_in(self, number: int, work: Workpiece) -> Workpiece:
        name, names = self._steps[number][0], self._native.stages()
        alone = self._native.until(name).after(names[names.index(name) - 1])
        return work._after(*alone.resume(work._bundle, self._threads, self._listener(number)), {})

    def _own(self, number: int, name: str, function: Stage, work: Workpiece) -> Workpiece:
        if listener := self._listener(number):
            listener(name, 0, 1)
        made = function(work)
        if isinstance(made, Workpiece):
            return made
        if not isinstance(made, Mapping):
            raise StageError(f"{name}: expected a workpiece or a dict of artifacts, not {type(made).__name__}", name)
        return work._made_by(name, made)

    def _listener(self, number: int) -> Progress | None:
        progress, total = self._progress, len(self._steps)
        return None if progress is None else lambda stage, _done, _total: progress(stage, number, total)

    def _position(self, stage: str) -> int:
        if stage not in self.stages:
            raise OptionError(f"`{stage}` is not among the stages here: {', '.join(self.stages)}")
        return self.stages.index(stage)

    def _with(self, steps: list[tuple[str, Stage | None]]) -> Pipeline:
        changed = copy.copy(self)
        changed._steps = steps
        return changed


def _centres(positions: object) -> Mapping[Any, Any] | None:
    """`positions`, if it maps nodes to pairs of numbers and so is no dict of ELK JSON."""

    def is_pair(value: Any) -> bool:
        return isinstance(value, Collection) and len(value) == 2 and all(isinstance(part, Real) for part in value)

    return positions if isinstance(positions, Mapping) and all(map(is_pair, positions.values())) else None


def _drawn(earlier: Graph | Workpiece) -> _native.Source:
    if isinstance(earlier, Workpiece):
        return _native.Source("diagram", earlier._bundle.render(_native.Pipeline.of_stages([]), "elk")[0])
    return source_of(earlier)[0]
