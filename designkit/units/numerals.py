"""Numbers as people write them: either decimal mark, grouped digits, fractions, powers of ten."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from designkit.errors import Refusal

DecimalMark = Literal[".", ","]
MARKS: tuple[DecimalMark, ...] = (".", ",")

_EXPONENT = r"[eE][-+]?\d+| ?[x×*] ?10(?:\^ ?\(?[-+]?\d+\)?|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_DIGITS = r"[.,]?\d+(?:[.,']\d+| \d{3}(?!\d))*(?:[.,](?!\d))?"
_FRACTION = r"(?:\d+[ -])?\d+/\d+|(?:\d+ ?)?[¼½¾⅛⅜⅝⅞]"
NUMERAL = re.compile(
    rf"(?P<fraction>{_FRACTION})|(?P<digits>{_DIGITS})(?P<exponent>{_EXPONENT})?", re.ASCII
)

# Colombians mark millions with an apostrophe, and the thousands after it with a point.
_MILLIONS = re.compile(r"[1-9]\d{0,2}(?:[.']\d{3})*'\d{3}\.\d{3}(?:,\d+)?")
_WRITTEN_WITH = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in (MARKS, MARKS[::-1])
}
_LOOKALIKES = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "’": "'",
        "´": "'",
        "′": "'",
        "”": '"',
        "″": '"',
        "\ufeff": "",
        "\u200b": "",
    }
)
_LOOKALIKES |= {wide: chr(wide - 0xFEE0) for wide in range(ord("！"), ord("～"))}
_SHAPE = str.maketrans("23456789", "11111111")


def tidy(text: str) -> str:
    """`text` with plain spaces, minus signs and quotes."""
    return " ".join(text.translate(_LOOKALIKES).split())


def readings(digits: str) -> dict[DecimalMark, float]:
    """The value of `digits` under each decimal mark with which it is well written."""
    marks = [mark for mark in MARKS if _WRITTEN_WITH[mark].fullmatch(digits)]
    if _MILLIONS.fullmatch(digits):
        marks.append(",")
    return {mark: float(_ungrouped(digits, mark)) for mark in marks}


def _ungrouped(digits: str, mark: DecimalMark) -> str:
    return re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")


def value(numeral: re.Match[str], marks: tuple[DecimalMark, ...], is_money: bool = False) -> float:
    """What a match of `NUMERAL` is worth. `marks` are those that may settle a doubt."""
    if numeral["fraction"]:
        return _fraction(numeral["fraction"])
    digits = numeral["digits"]
    found = readings(digits)
    if not found:
        raise Refusal("units.badly_grouped", typed=digits)
    if is_money and _MILLIONS.fullmatch(digits):
        return found[","]
    if numeral["exponent"]:
        power = unicodedata.normalize("NFKC", re.sub(r"^ ?[x×*] ?10", "", numeral["exponent"]))
        mantissa = _ungrouped(digits, min(found, key=found.__getitem__))
        return float(f"{mantissa}e{re.sub(r'[^-0-9]', '', tidy(power))}")
    settled = {found[mark] for mark in marks if mark in found} or set(found.values())
    if len(settled) > 1:
        raise Ambiguous(digits, *sorted(settled))
    return settled.pop()


class Ambiguous(Refusal):
    """Digits such as 1,500, which nothing around them settles."""

    def __init__(self, digits: str, small: float, large: float) -> None:
        super().__init__(
            "units.ambiguous", typed=digits, small=unmistakable(small), large=f"{large:.0f}"
        )


def unmistakable(number: float, figures: int = 15) -> str:
    """`number` written so that its decimals cannot be read as a group of thousands."""
    text = f"{number:.{figures}g}"
    return f"{text}0" if len(set(readings(text).values())) > 1 else text


def _fraction(text: str) -> float:
    whole, part = re.findall(r"^(?:(\d+)[ -]?)??(\d+/\d+|\D)$", text)[0]
    if "/" not in part:
        return float(whole or 0) + unicodedata.numeric(part)
    above, below = map(float, part.split("/"))
    # 11/2 is more likely 1 1/2 with its space lost than five and a half.
    if above >= below:
        raise Refusal("units.bad_fraction", typed=text)
    return float(whole or 0) + above / below


def shapes(texts: Iterable[str]) -> set[str]:
    """The distinct ways in which `texts` are written: every digit but 0 is made a 1."""
    return set("\0".join(texts).translate(_SHAPE).split("\0"))


def marks_shown(texts: Iterable[str], whole: bool = False) -> set[DecimalMark]:
    """The decimal marks that `texts` prove to be in use. `whole` numbers can have no decimals."""
    shown: set[DecimalMark] = set()
    for shape in shapes(texts):
        numeral = NUMERAL.search(tidy(shape))
        if numeral and numeral["digits"]:
            found = readings(numeral["digits"])
            marks = [mark for mark in found if not whole or found[mark].is_integer()]
            shown.update(marks if len(marks) == 1 else ())
    return shown
