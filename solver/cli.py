"""The `lotstream` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation

from solver.commands import curve, solve, trace
from solver.errors import PlanError
from solver.files.plan_file import load
from solver.model import values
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


def _parser() -> argparse.ArgumentParser:
    # Without abbreviations, a later option cannot break a script that shortened an earlier one.
    parser = argparse.ArgumentParser(
        prog="lotstream",
        description="Split production lots so that machines overlap and the work finishes sooner.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lotstream {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, purpose: str, run: object) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(run=run)
        sub.add_argument("file", metavar="FILE", help="a plan file")
        sub.add_argument("--json", action="store_true", help="print JSON instead of tables")
        sub.add_argument(
            "--time-limit",
            type=_seconds,
            default=DEFAULT_TIME_LIMIT,
            metavar="S",
            help="seconds to search at most (default: %(default)g)",
        )
        return sub

    solving = command("solve", "print the best schedule", solve.run)
    solving.add_argument("--seed", type=int, default=0, metavar="N", help="seed of the search")
    tracing = command("trace", "print the textbook's iterations", trace.run)
    tracing.add_argument(
        "--start", choices=("simple", "continuous"), default="simple", help="the first M to try"
    )
    tracing.add_argument("--sublots", type=_count, metavar="N", help="the n of the algorithm")
    tracing.add_argument(
        "--limit", type=_count, metavar="N", help="iterations at most (default: up to 1000)"
    )
    counting = command("curve", "print the makespan for each limit on sublots", curve.run)
    counting.add_argument(
        "--deadline", type=_duration, metavar="T", help="also find the fewest sublots that meet T"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console's code page may lack a name's letters
    options = _parser().parse_args(arguments)
    try:
        options.run(load(options.file), options)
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
