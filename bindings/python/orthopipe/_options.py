"""Keyword arguments as the options of stages."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from . import _native
from ._sources import plain
from .errors import OptionError


def configured(pipeline: _native.Pipeline, options: Mapping[str, Any]) -> _native.Pipeline:
    """`bend_weight` is `--bend-weight`, and `with_` is `--with`. An option of one stage wins over that of all."""
    for name in sorted(options, key=lambda name: "." in name):
        try:
            value = json.dumps(options[name], default=plain)
        except TypeError as error:
            raise OptionError(f"option `{name}`: {error}") from None
        if options[name] is not None:
            pipeline = pipeline.set(name.rstrip("_").replace("_", "-"), value)
    return pipeline


def of_picture(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `options` that `render` has."""

    def is_known(name: str) -> bool:
        try:
            configured(_native.Pipeline.of_stages([]), {f"render.{name.removeprefix('render.')}": options[name]})
        except OptionError:
            return False
        return True

    return {name.removeprefix("render."): value for name, value in options.items() if is_known(name)}
