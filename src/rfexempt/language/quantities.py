"""Numbers and quantities as people type them: `8±1 dBm`, `<5 mm`, `2402 ~ 2480 MHz`, `20,37`."""

import math
import re
import unicodedata
from typing import NamedTuple

from rfexempt.support import limits


class Unreadable(ValueError):
    """Text that is not a clear quantity. The caller knows the place."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.message, self.hint = message, hint


class Quantity(NamedTuple):
    """A typed quantity, cut into its parts.

    `sign` is "", "<", ">" or "±". `joiner` is "~" if `second` is the end of a range, and "±" if it is a tolerance.
    """

    sign: str
    number: float
    unit: str
    joiner: str = ""
    second: float = 0.0
    second_unit: str = ""

    @property
    def top(self) -> float:
        """The greatest figure that it stands for, if both of its parts are in one unit."""
        return {"±": self.number + self.second, "~": max(self.number, self.second)}.get(self.joiner, self.number)


NUMBER = r"[-+]?(?:[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9])|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*\.?(?:[eE][-+]?[0-9]+)?"
_UNIT = r"(?:[%$€£°]|[^\W\d_])(?:[^\d±~<>,\-]|(?<=[m^])[23](?!\d))*"
_QUANTITY = re.compile(rf"([<>±]?) ?({NUMBER}) ?({_UNIT})?(?: ?([-~±]) ?({NUMBER}) ?({_UNIT})?)?")
_RESPELT = re.compile(r"[+=]|^- |to", re.IGNORECASE)
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("≤≦⩽", "<")
    | dict.fromkeys("≥≧⩾", ">")
    | dict.fromkeys("〜∼", "~")
    | dict.fromkeys('\u200b\u200e\u200f\u2060\ufeff“”"')
    | {"’": "'"}
)


def normalised(text: str) -> str:
    """Give each sign and space one spelling: "+/-" becomes "±", "to" becomes "~", and any dash a hyphen."""
    if not text.isascii():
        # Unicode folding would turn a footnote mark into a digit: 5¹ into 51.
        text = re.sub(r"(?<!m)[²³]|[¹⁰⁴-⁹₀-₉①-⑳]", "†", text)
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    text = " ".join(text.split())
    if not _RESPELT.search(text):
        return text
    text = re.sub(r"\+ ?/? ?-", "±", re.sub("([<>])=", r"\1", text))
    return re.sub(r"^([-+]) ", r"\1", re.sub(r"(?i) to |(?<=\d)to(?=\d)", "~", text))


def parse_number(text: str, decimal_mark: str = "") -> float:
    """`decimal_mark` is "," or "." if other figures in the file have shown which it uses. Raises Unreadable."""
    digits = re.sub("[ ']", "", text)
    if "," in digits:
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits) and not decimal_mark:
            grouped, decimal = digits.replace(",", ""), digits.replace(",", ".")
            raise Unreadable(f'"{text}" could be {grouped} or {decimal}', "write it without the comma")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits) and (decimal_mark != "," or "." in digits):
            digits = digits.replace(",", "")
        elif re.fullmatch(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+([eE][-+]?\d+)?", digits):
            digits = digits.replace(".", "").replace(",", ".")
    elif decimal_mark == "," and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", digits):
        message = f'among decimal commas, "{text}" could be {digits.replace(".", "")} or {digits}'
        raise Unreadable(message, "write it without the point")
    try:
        number = float(digits)
    except ValueError:
        raise Unreadable(f'"{text}" is not a number') from None
    if not math.isfinite(number):
        raise Unreadable(f'"{text}" is not a finite number')
    return number


def parse_quantity(text: str, decimal_mark: str = "") -> Quantity:
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise Unreadable(f"is longer than the limit of {limits.QUANTITY_CHARACTERS} characters")
    clean = re.sub(r"^\(([^()]*)\)(?=.)", r"\1", normalised(text))
    match = _QUANTITY.fullmatch(clean)
    if not match or "†" in clean:
        if re.match(r"(?i)[-+]?\.?(nan|inf)", clean):
            raise Unreadable(f'"{text}" is not a finite number')
        raise Unreadable(f'"{text}" is not a number with a unit' if clean else "has no value")
    sign, number, unit, joiner, second, second_unit = (part or "" for part in match.groups())
    first = Quantity(sign, parse_number(number, decimal_mark), unit.strip())
    if not joiner:
        return first
    return Quantity(*first[:3], joiner.replace("-", "~"), parse_number(second, decimal_mark), second_unit.strip())
