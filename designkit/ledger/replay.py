"""Work recorded expressions out again, on arrays of changed inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from designkit.ledger.entries import Entry
from designkit.ledger.traced import Traced


def in_calculation_order(outputs: Sequence[Entry]) -> list[Entry]:
    """`outputs` and all that they depend on, each after its precedents."""
    ordered: dict[Entry, None] = {}
    waiting = list(outputs)
    while waiting:
        entry = waiting[-1]
        missing = [precedent for precedent in entry.precedents if precedent not in ordered]
        if missing:
            waiting.extend(missing)
        else:
            ordered.setdefault(waiting.pop())
    return list(ordered)


def replay(outputs: Sequence[Entry], changed: Mapping[Entry, Any]) -> list[Any]:
    """The SI values of `outputs` when some entries take other values, floats or 1-D arrays.

    This is the workbook's own recalculation: solver values stay as they are, and a result that
    ceases to exist is NaN.
    """
    moved: dict[Traced, Any] = dict(changed.items())
    with np.errstate(all="ignore"):
        for entry in in_calculation_order(outputs):
            if entry in moved or entry.expression is None:
                continue
            if any(precedent in moved for precedent in entry.precedents):
                moved[entry] = _evaluate(entry.expression, moved, {})
    return [moved.get(entry, entry.value) for entry in outputs]


def _evaluate(node: Traced, moved: Mapping[Traced, Any], known: dict[Traced, Any]) -> Any:
    if node.operation is None:
        return moved.get(node, node.value)
    if node not in known:
        operands = (_evaluate(operand, moved, known) for operand in node.operands)
        known[node] = node.operation.compute(*operands)
    return known[node]
