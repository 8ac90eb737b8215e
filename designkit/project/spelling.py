"""Matching words however they were capitalised, accented or spaced."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

_FLAGS = {
    **dict.fromkeys(("true", "yes", "si", "verdadero", "1"), True),
    **dict.fromkeys(("false", "no", "falso", "0"), False),
}


def plain(text: str) -> str:
    """`text` in lower case, without accents or punctuation: "Año_censo:" is "ano censo"."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters).casefold()))


def nearest(typed: str, known: Iterable[str], cutoff: float = 0) -> str:
    """The one of `known` most like `typed`, or nothing if none is as like as `cutoff`."""
    by_spelling = {plain(word): word for word in known}
    close = get_close_matches(plain(typed), by_spelling, n=1, cutoff=cutoff)
    return by_spelling[close[0]] if close else ""


def yes_or_no(typed: object) -> bool | None:
    """What a word means as a flag, in either language; None if it is neither."""
    return _FLAGS.get(plain(str(typed)))
