"""The plan file. Its keys are the fields of the classes in `solver.model.plan`."""

import os
from dataclasses import MISSING, fields, is_dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from solver import limits
from solver.errors import PlanError
from solver.files import disk, exact_json
from solver.formatting import printable, quoted
from solver.model import values
from solver.model.plan import Job, Machine, Operation, Plan, Setup, Transfer

FORMAT = 1

_OBJECTS: dict[str, type] = {"setup": Setup, "transfer": Transfer}
_LISTS: dict[str, tuple[type, int]] = {
    "machines": (Machine, limits.MACHINES),
    "jobs": (Job, limits.JOBS),
    "operations": (Operation, limits.MACHINES),
}
_DEFAULTS: dict[type, dict[str, Any]] = {
    kind: {field.name: field.default for field in fields(kind)}
    for kind in (Plan, Machine, Job, Operation, Setup, Transfer)
}
_WRITTEN_LAST = ("machines", "jobs", "operations", "sizes")


def load(path: disk.FilePath) -> Plan:
    """Reads a plan file. Raises `PlanError` if it is unreadable, malformed or unschedulable."""
    try:
        return loads(disk.read_text(path))
    except PlanError as error:
        raise error.in_file(os.fspath(path)) from None


def loads(text: str) -> Plan:
    """Reads a plan from the text of a plan file."""
    disk.check_length(len(text))
    data = exact_json.parse(text.removeprefix("\ufeff"))
    if not isinstance(data, dict):
        raise PlanError(f"a plan is an object in braces, not {values.describe(data)}")
    _check_format(data)
    del data["format"]
    plan: Plan = _read(Plan, data)
    return plan


def _check_format(data: dict[str, Any]) -> None:
    if "format" not in data:
        near = get_close_matches("format", [key.lower()[:50] for key in data], 1)
        remedy = f"Is {quoted(near[0])} a misspelling?" if near else f'Add "format": {FORMAT}.'
        raise PlanError("is missing", ("format",), remedy)
    version = data["format"]
    is_number = type(version) is int or (isinstance(version, Decimal) and version.is_finite())
    if is_number and version > FORMAT:
        raise PlanError(
            f"the file has format {version}, newer than the format {FORMAT} that this version reads",
            ("format",),
            "Update Lotstream to open it.",
        )
    if not is_number or version != FORMAT:
        raise PlanError(f"must be the number {FORMAT}", ("format",))


def _read(kind: type, data: object) -> Any:
    if not isinstance(data, dict):
        raise PlanError(f"must be an object in braces, not {values.describe(data)}")
    defaults = _DEFAULTS[kind]
    for key in data:
        if key not in defaults:
            raise PlanError("unknown key", (printable(key[:60]),), _suggestion(key, kind))
    arguments = {}
    for key, default in defaults.items():
        if key not in data and default is MISSING:
            raise PlanError("is missing", (key,))
        if key in data:
            try:
                arguments[key] = _read_value(key, data[key])
            except PlanError as error:
                raise error.under(key) from None
    return kind(**arguments)


def _read_value(key: str, value: object) -> object:
    if isinstance(value, exact_json.Refused):
        raise PlanError(value.cause)
    if key in _OBJECTS:
        return _read(_OBJECTS[key], value)
    if key in _LISTS:
        kind, most = _LISTS[key]
        return values.several(lambda item: _read(kind, item), most, key)(value)
    return value


def _suggestion(key: str, kind: type) -> str:
    homes = [other.__name__.lower() for other, keys in _DEFAULTS.items() if key in keys]
    near = get_close_matches(key.lower()[:60], _DEFAULTS[kind], 1)
    if near:
        return f'Did you mean "{near[0]}"?'
    if homes:
        return f"It belongs to the {' or the '.join(homes)}."
    return f"The keys here are {', '.join(_DEFAULTS[kind])}."


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if not is_dataclass(value):
        return value
    defaults = _DEFAULTS[type(value)]
    keys = sorted(defaults, key=lambda key: key in _WRITTEN_LAST)
    return {key: _plain(item) for key in keys if (item := getattr(value, key)) != defaults[key]}


def dumps(plan: Plan) -> str:
    """The text of a plan file, without the keys that have their default."""
    return exact_json.write({"format": FORMAT, **_plain(plan)}) + "\n"


def save(plan: Plan, path: disk.FilePath) -> None:
    """Writes a plan file atomically. Raises `PlanError`, and leaves the old file, on failure."""
    data = dumps(plan).encode()
    disk.check_length(len(data))  # what could not be opened again is not written
    disk.write_atomically(path, data)
