"""Which of a field's measures a typed unit belongs to."""

import math
import re
from functools import lru_cache

from designkit.errors import Refusal
from designkit.units import measures as m
from designkit.units.measures import Measure
from designkit.units.registry import Unit, registry, unit

_BARE = ("", "money", "hab", "year", "°API")
_SYMBOLS = {"US$": "USD", "COL$": "COP", "R$": "BRL", "€": "EUR", "£": "GBP"}
CURRENCY = r"(?:[A-Z]{3} ?\$?|US ?\$|R\$|[$€£])"
_CURRENCY_WORD = re.compile(r"(?:US|COL|R) ?\$|[$€£]|\b(?:pesos|[a-z]{3})\b", re.IGNORECASE)

# Dimensions cannot tell these from a plain number, or hertz from rpm; only their names can.
_TELLTALES = {"hab", "year", "API", "percent", "Hz", "rpm"}
_NAMES = {name.casefold(): registry.get_name(name) for name in registry}


@lru_cache(maxsize=1024)
def resolve(
    spelling: str, measures: tuple[Measure, ...], currency: str
) -> tuple[str, Measure] | None:
    """The first measure that `spelling` fits, and the unit in that measure's usual spelling."""
    if not spelling:
        return next(((measure.si, measure) for measure in measures if measure.si in _BARE), None)
    spelling = _with_money(spelling, currency).replace("%/", "percent/")
    found = unit(spelling)
    for measure in measures:
        if measure.name == m.HEAD.name and _is_same(found, unit("mca")):
            return "m", measure
        if _fits(found, measure):
            usual = (choice for choice in measure.choices if _is_same(found, unit(choice)))
            return spelling if spelling in measure.choices else next(usual, spelling), measure
    return None


def _is_same(one: Unit, other: Unit) -> bool:
    alike = one.dimension == other.dimension and math.isclose(one.offset, other.offset)
    return alike and math.isclose(one.scale, other.scale, rel_tol=1e-12)


def _fits(found: Unit, measure: Measure) -> bool:
    is_absolute = unit(measure.si).reference == "absolute"
    if found.dimension != measure.dimension or not measure.si:
        return False
    if found.reference == ("gauge" if is_absolute else "absolute"):
        return False
    typed, usual = _telltales(found.text), _telltales(" ".join(measure.choices))
    if "/" in found.text:
        typed -= {"year"}  # A yearly figure is one year's amount.
    if measure is m.DAILY_USE:
        typed -= {"hab"}
    is_plain_ratio = not (typed or measure.dimension) and measure.si in _BARE
    return typed <= usual and not is_plain_ratio


def _telltales(spelling: str) -> set[str]:
    words = re.findall(r"[^\W\d]+", spelling.casefold().replace("%", " percent "))
    return {_NAMES.get(word, "") for word in words} & _TELLTALES


def _with_money(spelling: str, currency: str) -> str:
    """`spelling` with the project's currency as the unit `money`. Any other is refused."""

    def money(word: re.Match[str]) -> str:
        typed = word[0].upper().replace(" ", "")
        code = _SYMBOLS.get(typed, typed)
        if code == currency.upper() or typed == currency:
            return " money "
        if code in ("$", "PESOS") and currency.upper() not in ("EUR", "GBP"):
            return " money "
        if word[0].casefold() in _NAMES or (code.isalpha() and not _is_currency(code)):
            return word[0]
        key = "units.other_currency" if currency else "units.no_currency"
        raise Refusal(key, typed=word[0], currency=currency)

    marked = re.sub(r"money(\s+money)+", "money", _CURRENCY_WORD.sub(money, spelling))
    return re.sub(r" ?/ ?", "/", " ".join(marked.split()))


def _is_currency(code: str) -> bool:
    from babel.numbers import is_currency

    return is_currency(code)
