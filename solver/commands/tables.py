"""Plain tables for a terminal."""

from collections.abc import Iterable, Sequence

from solver.formatting import printable


def table(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 0) -> str:
    """The first `words` columns are text and stand left; the rest are numbers and stand right."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < words else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    )
