"""How to read a file that leaves something open. The window asks; the commands take options."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, slots=True, kw_only=True)
class Choices:
    """Columns are given by title, letter or index."""

    max_sublots: int | None = None
    # For sheets:
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    time_per: str | None = None
    time_unit: str | None = None
    columns: Mapping[str | int, str] = field(default_factory=dict)
    units: Mapping[str | int, str] = field(default_factory=dict)
    # For benchmark instances:
    quantity: int | None = None
    instance: int | None = None
    rows: Literal["jobs", "machines"] | None = None
