"""Decides what each column of a sheet holds."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from solver.errors import PlanError
from solver.files.choices import Choices
from solver.formatting import quoted
from solver.sheets import headers
from solver.sheets.grid import Cell, Sheet, column_letters, text_of
from solver.sheets.headers import TIMES, UNSURE_TIME, Header, read_header, squeezed, unit_named

T = TypeVar("T")
_RUN_TIMES = ("unit_time", "order_time", UNSURE_TIME)
_UNIT_OF = re.compile(r"(.+?)(?:unitofmeas(?:ure)?(?:code)?|unit|uom)")
_OF_MACHINE = re.compile(r"(setup|move)(?:time)?(.+)|(.+?)(setup|move)(?:time)?")
_HAS_DIGIT = re.compile(r"[+-]?[.,]?\d[\d.,:'’\s]*(?:e[+-]?\d+|[a-z]{1,7}\.?)?", re.IGNORECASE)
_DATE = re.compile(r"\d{1,2}\.\s?\d{1,2}\.\s?\d{4}|\d{1,2}\.\d{1,2}\.\d{2}")
_SAMPLE = 200


@dataclass(slots=True)
class Column:
    """`units` is the column that gives this one's unit row by row; `machine`, whose time it is."""

    index: int
    title: str
    header: Header
    role: str = "ignore"
    unit: str | None = None
    units: int | None = None
    machine: str = ""
    chosen: bool = False

    @property
    def label(self) -> str:
        letters = column_letters(self.index)
        return f"column {letters} ({quoted(self.title)})" if self.title else f"column {letters}"


def header_row(sheet: Sheet) -> int | None:
    """The row that names the most fields; failing that, the first that is as wide as a table."""
    filled = [
        index for index, row in enumerate(sheet.rows[:2000]) if any(cell != "" for cell in row)
    ]
    first = filled[: headers.HEADER_SEARCH]
    best = max(first, key=lambda index: headers.header_score(sheet.rows[index]), default=None)
    if best is None or headers.header_score(sheet.rows[best]) >= 2:
        return best
    return next(
        (index for index in first if sum(cell != "" for cell in sheet.rows[index]) > 2), best
    )


def units_row(sheet: Sheet, top: int) -> list[str | None]:
    """The units, if they stand in a row of their own under the titles; else empty."""
    texts = [text_of(cell).strip("()[]") for row in sheet.rows[top + 1 : top + 2] for cell in row]
    units = list(map(unit_named, texts))
    return (
        units
        if any(units) and not any(letter.isdigit() for text in texts for letter in text)
        else []
    )


def _sample(sheet: Sheet, top: int, index: int) -> list[Cell]:
    cells = (row[index] for row in sheet.rows[top + 1 :] if index < len(row) and row[index] != "")
    return [cell for cell, _ in zip(cells, range(_SAMPLE), strict=False)]


def _mostly_numbers(cells: list[Cell]) -> bool:
    numbers = sum(
        not isinstance(c, str) or bool(_HAS_DIGIT.fullmatch(c) and not _DATE.fullmatch(c))
        for c in cells
    )
    return numbers > 0 and 2 * numbers >= len(cells)


def _by_column(columns: list[Column], choices: Mapping[str | int, T]) -> dict[int, T]:
    found = {}
    for key, value in choices.items():
        named = [
            c
            for c in columns
            if isinstance(key, str)
            and squeezed(key) in (squeezed(c.title), squeezed(c.header.name))
        ]
        named = named or [c for c in columns if key in (c.index, column_letters(c.index))]
        if not named:
            raise PlanError(
                f"there is no column {quoted(key)}", remedy="Give its title or its letter."
            )
        found[named[0].index] = value
    return found


def _keep_best(columns: list[Column], roles: tuple[str, ...]) -> None:
    rivals = [column for column in columns if column.role in roles and not column.machine]
    rivals.sort(key=lambda c: (not c.chosen, roles.index(c.role), c.header.rank))
    for column in rivals[1:]:
        column.role = "ignore"


def _name_machines(columns: list[Column], samples: list[list[Cell]]) -> None:
    """With no machine column, each column of numbers that is nothing else is a machine."""
    unknown = [c for c in columns if c.title and not (c.chosen or c.header.role)]
    for column in unknown:
        if _mostly_numbers(samples[column.index]):
            column.role = "machine_time"
    machines = {squeezed(c.header.name): c.header.name for c in columns if c.role == "machine_time"}
    for column in columns:
        found = _OF_MACHINE.fullmatch(squeezed(column.header.name))
        machine = machines.get(found[2] or found[3]) if found else None
        if found and machine and column in unknown:
            column.role = found[1] or found[4]
        if machine and column.role in ("setup", "move"):
            column.machine = machine
        elif column.role == "machine_time":
            column.machine = column.header.name or column_letters(column.index)


def _attach_units(columns: list[Column], samples: list[list[Cell]]) -> None:
    general = []
    for column in columns:
        found = _UNIT_OF.fullmatch(squeezed(column.title))
        role = read_header(found[1]).role if found and not column.header.role else None
        owner = next((c for c in columns if c.role == role and role in TIMES), None)
        if (
            owner
            and column.role in ("ignore", "unit")
            and not (column.chosen and column.role == "ignore")
        ):
            column.role, owner.units = "unit", column.index
        elif column.role == "unit":
            # A bare "Unit" may as well be the quantity's: pieces, kilograms.
            if column.chosen or any(unit_named(text_of(cell)) for cell in samples[column.index]):
                general.append(column)
            else:
                column.role = "ignore"
    for column in general:
        neighbour = columns[column.index - 1]
        for owner in [neighbour] if len(general) > 1 else columns:
            if owner.role in TIMES and owner.units is None and not owner.unit:
                owner.units = column.index


def read_columns(sheet: Sheet, top: int, choices: Choices) -> list[Column]:
    titles = [text_of(cell) for cell in sheet.rows[top]]
    titles += [""] * (max(map(len, sheet.rows[top:])) - len(titles))
    if len(titles) > 1000:
        raise PlanError(f"the sheet has {len(titles):,} columns, over the limit of 1,000")
    columns = [Column(index, title, read_header(title)) for index, title in enumerate(titles)]
    samples = [_sample(sheet, top, column.index) for column in columns]
    roles, units = _by_column(columns, choices.columns), _by_column(columns, choices.units)
    for column, unit in zip(columns, units_row(sheet, top), strict=False):
        column.header = column.header._replace(unit=column.header.unit or unit)
    for column in columns:
        column.chosen = column.index in roles
        column.role = roles.get(column.index) or column.header.role or "ignore"
        column.unit = units.get(column.index) or column.header.unit
    for column in (c for c in columns if c.role == "sequence" and not c.chosen):
        if not _mostly_numbers(samples[column.index]):  # the operation's name, not its number
            column.role = "ignore" if any(c.role == "machine" for c in columns) else "machine"
    if not any(column.role == "machine" for column in columns):
        _name_machines(columns, samples)
    _keep_best(columns, _RUN_TIMES)
    for role in set(headers.ROLES) - {"unit", "machine_time", "ignore", *_RUN_TIMES}:
        _keep_best(columns, (role,))
    _attach_units(columns, samples)
    for column in columns:
        column.units = None if column.index in units else column.units
        if column.role == UNSURE_TIME:
            column.role = _settle_time(columns, choices)
    return columns


def _settle_time(columns: list[Column], choices: Choices) -> str:
    if choices.time_per:
        return f"{choices.time_per}_time"
    if any(column.role == "base_quantity" for column in columns):
        return "unit_time"
    # ERPNext's work orders hold each operation's time for the whole quantity.
    erpnext = any(squeezed(column.title) == "qtytomanufacture" for column in columns)
    return "order_time" if erpnext else UNSURE_TIME
