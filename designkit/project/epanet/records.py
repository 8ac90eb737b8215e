"""An EPANET input file split into sections and records, each of which knows its line."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass

from designkit.errors import InputError, refuse

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')


@dataclass(frozen=True)
class Record:
    """The words of one line, without its comment."""

    place: str
    words: tuple[str, ...]

    @property
    def id(self) -> str:
        return self.words[0]

    def refusal(self, key: str, /, **params: object) -> InputError:
        return refuse(self.place, f"epanet.refused.{key}", **params)

    def word(self, index: int) -> str:
        if index >= len(self.words):
            raise self.refusal("short_line", found=len(self.words), needed=index + 1)
        return self.words[index]

    def keyword(self, index: int) -> str:
        """The word in capitals, or nothing where the line has ended."""
        return self.words[index].upper() if index < len(self.words) else ""

    def number(self, index: int, default: float | None = None) -> float:
        if default is not None and index >= len(self.words):
            return default
        word = self.word(index)
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.refusal("not_a_number", word=word)
        return value

    def positive(self, index: int) -> float:
        if (value := self.number(index)) <= 0:
            raise self.refusal("not_positive", word=self.words[index])
        return value


def sections(text: str, name: str) -> defaultdict[str, list[Record]]:
    """The records of each section, by its name in capitals. `name` is the file's."""
    found: defaultdict[str, list[Record]] = defaultdict(list)
    section = ""
    for number, line in enumerate(text.splitlines(), 1):
        content = line.partition(";")[0].strip()
        if content.startswith("["):
            section = content[1:].partition("]")[0].strip().upper()
            if section == "END":
                break
        elif content:
            words = tuple(quoted or bare for quoted, bare in _TOKEN.findall(content))
            found[section].append(Record(f"{name}:{number}", words))
    return found
