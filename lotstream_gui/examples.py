"""The plans that ship with the product."""

from __future__ import annotations

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import solver


class Example(NamedTuple):
    name: str
    group: str

    def load(self) -> solver.Plan:
        return load(self.name)


def _text(name: str) -> str:
    return files("lotstream_gui.resources").joinpath("examples", name).read_text(encoding="utf-8")


@cache
def load(name: str) -> solver.Plan:
    return solver.loads(_text(f"{name}.json"))


@cache
def catalogue() -> list[Example]:
    groups = tomllib.loads(_text("index.toml"))["group"]
    return [Example(name, group["title"]) for group in groups for name in group["examples"]]


def opening_plan() -> solver.Plan:
    return load("4.1.2")


def blank_plan() -> solver.Plan:
    """Small, but solved and worth splitting: the window is never empty."""
    return load("new")
