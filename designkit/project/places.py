"""Where an input was typed, for messages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from designkit.errors import Problem


@dataclass
class Places:
    """`cells` maps a key to its sheet and cell; `files`, a table to its file and lines."""

    cells: dict[str, str] = field(default_factory=dict)
    files: dict[str, tuple[str, Sequence[int]]] = field(default_factory=dict)

    def of(self, key: str) -> str:
        """The key, after the cell or line that holds it or its row."""
        holder, member = key, ""
        while holder:
            if holder in self.cells:
                return f"{self.cells[holder]} ({key})"
            if holder in self.files:
                name, lines = self.files[holder]
                is_row = member.isdecimal() and 0 < int(member) <= len(lines)
                return f"{name}:{lines[int(member) - 1]} ({key})" if is_row else f"{name} ({key})"
            holder, _, member = holder.rpartition(".")
        return key

    def locate(self, problems: Iterable[Problem]) -> list[Problem]:
        return [Problem(self.of(problem.place), problem.cause) for problem in problems]
