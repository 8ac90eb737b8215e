"""Fitting text to cells, and rows to printed pages."""

import math
from collections.abc import Mapping, Sequence

_MOST_BREAKS = 1000


def longest_word(text: str) -> int:
    """The least room in which `text` can wrap. It cannot wrap at a no-break space."""
    return max(map(len, text.replace("\n", " ").split(" ")))


def lines_needed(text: str, room: float) -> int:
    """How many lines of `room` characters `text` wraps to."""
    lines = 0
    for paragraph in text.split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            used += len(word) + 1
            if used > room:
                lines += max(1, math.ceil(len(word) / room))
                used = len(word) % room
    return lines


def page_breaks(
    heights: Sequence[float], unbroken: Mapping[int, int], first: int, room: float
) -> list[int]:
    """The rows that start a page. `unbroken` gives how many rows must stay with one that leads."""

    def group(row: int) -> float:
        """A heading that is kept with a chart or a table needs room for all of it."""
        end, inner = row + unbroken.get(row, 1), row + 1
        while inner < end and sum(heights[row : inner + unbroken.get(inner, 1)]) <= room:
            end = max(end, inner + unbroken.get(inner, 1))
            inner += 1
        return sum(heights[row:end])

    breaks, used, held_until = [], 0.0, 0
    for row in range(first, len(heights)):
        needed = group(row) if row in unbroken and row >= held_until else heights[row]
        if needed > room:
            needed = sum(heights[row : row + 6])
        elif row >= held_until:
            held_until = row + unbroken.get(row, 1)
        if used and used + needed > room:
            breaks.append(row)
            used = 0.0
        used += heights[row]
    return breaks[:_MOST_BREAKS]
