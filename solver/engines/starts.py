"""Sizes that need no search."""

from __future__ import annotations

from solver.engines.splits import equal_split, fixed_split, on_every_link
from solver.model.problem import Lot, Sizes, Split


def _fixed_near(lot: Lot, sublots: int) -> Split | None:
    size = -(-lot.quantity // sublots)
    if lot.fewest > 1:
        size = min(size, (lot.quantity - 1) // (lot.fewest - 1))
    return fixed_split(lot.quantity, size) if size * lot.most >= lot.quantity else None


def plain_sizes(lot: Lot, fixed: bool, sublots: int) -> Sizes | None:
    """Equal or fixed sublots, as near to that many as the job allows; its own sizes if it has any.

    `None` where no fixed size gives a count within the job's bounds.
    """
    if lot.given:
        return lot.given
    count = min(max(sublots, lot.fewest_on()), lot.most)
    split = _fixed_near(lot, count) if fixed else equal_split(lot.quantity, count)
    return None if split is None else on_every_link(lot, split)
