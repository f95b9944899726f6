"""The `lotstream` command."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal, InvalidOperation

from solver.commands import compare, curve, export, solve, trace
from solver.errors import PlanError
from solver.files.choices import Choices
from solver.formatting import printable
from solver.model import values
from solver.model.result import Result
from solver.opening import open_file
from solver.sheets.headers import ROLES, SECONDS
from solver.solving import DEFAULT_TIME_LIMIT
from solver.version import VERSION


def _duration(text: str) -> Decimal:
    try:
        return values.duration(Decimal(text))
    except InvalidOperation:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None
    except PlanError as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def _seconds(text: str) -> float:
    return float(_duration(text))


def _count(text: str) -> int:
    number = _duration(text)
    if number < 1 or number != int(number):
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(number)


def _span(text: str) -> tuple[int, int]:
    ends = [_count(end) for end in text.split("-", 1)]
    if ends[0] > ends[-1]:
        raise argparse.ArgumentTypeError("the first iteration must not come after the last")
    return ends[0], ends[-1]


def _setting(choices: Collection[str]) -> Callable[[str], tuple[str, str]]:
    def read(text: str) -> tuple[str, str]:
        column, _, value = text.rpartition("=")
        if not column or value not in choices:
            raise argparse.ArgumentTypeError(f"write it as COLUMN=one of {', '.join(choices)}")
        return column, value

    return read


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a plan, a sheet or a benchmark instance")
    parser.add_argument(
        "--max-sublots", type=_count, metavar="N", help="limit every job to N sublots"
    )
    add = parser.add_argument_group("reading a sheet").add_argument
    add("--sheet", metavar="NAME", help="which sheet of the workbook")
    add(
        "--column",
        type=_setting(ROLES),
        action="append",
        metavar="COLUMN=ROLE",
        help=f"what a column, given by title or letter, holds: {', '.join(ROLES)}",
    )
    add(
        "--unit",
        type=_setting(SECONDS),
        action="append",
        metavar="COLUMN=UNIT",
        help="a column's unit: s, min, h or d",
    )
    add("--time-unit", choices=SECONDS, help="the unit of times that name none (default: min)")
    add("--time-per", choices=("unit", "order"), help='what a bare "Time" or "Duration" is for')
    add(
        "--decimal", choices=("point", "comma"), help="the decimal mark, where 1,250 leaves it open"
    )
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    add = parser.add_argument_group("reading a benchmark instance").add_argument
    add("--instance", type=_count, metavar="N", help="which of several, from 1")
    add("--rows", choices=("jobs", "machines"), help="what the rows of a square matrix are")
    add("--quantity", type=_count, metavar="U", help="units in every job (default: 1)")


def _parser() -> argparse.ArgumentParser:
    # Without abbreviations, a later option cannot break a script that shortened an earlier one.
    parser = argparse.ArgumentParser(
        prog="lotstream",
        description="Split production lots so that machines overlap and the work finishes sooner.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lotstream {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")

    def command(name: str, purpose: str) -> Callable[..., object]:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name != "template":
            _add_reading_options(sub)
            sub.add_argument(
                "--time-limit",
                type=_seconds,
                default=DEFAULT_TIME_LIMIT,
                metavar="S",
                help="seconds to search at most (default: %(default)g)",
            )
        if name not in ("export", "template"):
            sub.add_argument("--json", action="store_true", help="print JSON instead of tables")
        if name in ("solve", "compare", "export"):
            sub.add_argument("--seed", type=int, default=0, metavar="N", help="seed of the search")
        return sub.add_argument

    command("solve", "print the best schedule")
    add = command("trace", "print the textbook's iterations")
    add("--start", choices=("simple", "continuous"), default="simple", help="the first M to try")
    add("--sublots", type=_count, metavar="N", help="the n of the algorithm")
    add("--limit", type=_count, metavar="N", help="iterations at most (default: up to 1000)")
    add(
        "--format",
        choices=("text", "latex", "markdown", "csv"),
        help="of the tables (default: text)",
    )
    add("--range", type=_span, metavar="A-B", help="print only these iterations")
    add("--fractions", action="store_true", help="print exact fractions instead of decimals")
    add = command("curve", "print the makespan for each limit on sublots")
    add("--deadline", type=_duration, metavar="T", help="also find the fewest sublots that meet T")
    command("compare", "compare with today's practice, and print the best send-ahead quantities")
    add = command("export", "write the schedule as a report, a picture, a spreadsheet or a plan")
    add("out", metavar="OUT", help="a name ending in .pdf, .png, .svg, .xlsx, .csv or .json")
    add("--list", choices=("moves", "dispatch", "jobs"), help="the list for a CSV (default: moves)")
    command("template", "write a blank routing sheet")(
        "out", metavar="OUT", help="a name ending in .xlsx or .csv"
    )
    return parser


def _choices(options: argparse.Namespace) -> Choices:
    plain = (
        "max_sublots",
        "sheet",
        "encoding",
        "time_per",
        "time_unit",
        "quantity",
        "instance",
        "rows",
    )
    return Choices(
        **{key: getattr(options, key) for key in plain},
        decimal={"point": ".", "comma": ","}.get(options.decimal),
        columns=dict(options.column or ()),
        units=dict(options.unit or ()),
    )


def _run(options: argparse.Namespace) -> None:
    if options.command == "template":
        export.write_template(options)
        return
    opened = open_file(options.file, _choices(options))
    for note in opened.notes:
        print(f"Note: {printable(note)}", file=sys.stderr)
    modules = {"solve": solve, "trace": trace, "curve": curve, "compare": compare, "export": export}
    modules[options.command].run(opened, options)


def main(
    arguments: Sequence[str] | None = None, draw: Callable[[Result, str], bytes] | None = None
) -> int:
    """`draw` makes PDFs and pictures. It needs Qt, so it is handed in from outside this package."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console's code page may lack a name's letters
    options = _parser().parse_args(arguments, argparse.Namespace(draw=draw))
    try:
        _run(options)
        sys.stdout.flush()
    except PlanError as error:
        print(f"lotstream: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
