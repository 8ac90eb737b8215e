"""Work recorded expressions out again, on arrays of changed inputs."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from designkit.ledger.entries import Entry
from designkit.ledger.traced import Num, Traced


def _in_calculation_order(outputs: Sequence[Entry]) -> list[Entry]:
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


def sources(outputs: Iterable[Traced]) -> list[Entry]:
    """Every entry behind `outputs`, in calculation order."""
    named = [node for output in outputs for node in output.nodes() if isinstance(node, Entry)]
    return _in_calculation_order(named)


def replay(outputs: Sequence[Traced], changed: Mapping[Entry, Num]) -> list[Num]:
    """The SI values of `outputs` when some entries take other values, floats or 1-D arrays.

    This is the workbook's own recalculation: solver values stay as they are, and a result that
    ceases to exist is NaN.
    """
    moved: dict[Traced, Num] = dict(changed.items())
    order = sources(outputs)
    last_use = {precedent: entry for entry in order for precedent in entry.precedents}
    kept = {node for output in outputs for node in output.nodes()}
    with np.errstate(all="ignore"):
        for entry in order:
            fed = [precedent for precedent in entry.precedents if precedent in moved]
            if fed and entry not in moved and entry.expression is not None:
                moved[entry] = _evaluate(entry.expression, moved, {})
            # An array for every entry of a large ledger would not fit in the processor's cache.
            for precedent in fed:
                if last_use[precedent] is entry and precedent not in kept:
                    del moved[precedent]
        return [_evaluate(output, moved, {}) for output in outputs]


def _evaluate(node: Traced, moved: Mapping[Traced, Num], known: dict[Traced, Num]) -> Num:
    if node.operation is None:
        return moved.get(node, node.value)
    if node not in known:
        operands = (_evaluate(operand, moved, known) for operand in node.operands)
        known[node] = node.operation.evaluate(*operands)
    return known[node]
