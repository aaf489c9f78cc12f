"""An equation as one line of text that keeps its structure: 10³, (P·G)/(4πR²), √(f)."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.package import is_on, setting
from rfexempt.documents.markup.runs import LOWERED, NEW_LINE, RAISED, Run, seen, unknown

_PLAIN = {"oMath", "e", "num", "den", "sub", "sup", "deg", "fName", "lim", "box", "ins", "moveTo", "sdt", "sdtContent"}
_DECORATED = {"acc", "bar", "groupChr"}
_UNSEEN = {"del", "moveFrom", "bookmarkStart", "bookmarkEnd", "proofErr", "commentRangeStart", "commentRangeEnd"}


def equation_runs(element: Element, read_run: Callable[[Element], list[Run]]) -> list[Run]:
    def inner(parent: Element) -> list[Run]:
        return [run for child in parent for run in equation_runs(child, read_run)]

    def part(name: str) -> list[Run]:
        return [run for child in element.findall(name) for run in inner(child)]

    def joined(name: str, between: Run) -> list[Run]:
        return [run for child in element.findall(name) for run in (between, *inner(child))][1:]

    def option(name: str, usual: str) -> str:
        found = setting(element, f"{element.tag}Pr", name)
        return usual if found is None else found

    def at(level: int, name: str) -> list[Run]:
        return [run._replace(level=level) for run in part(name)]

    match element.tag:
        case "r":
            return read_run(element)
        case tag if tag in _UNSEEN or tag.endswith("Pr"):
            return []
        case tag if tag in _PLAIN or tag in _DECORATED:
            return inner(element)
        case "oMathPara":
            return joined("oMath", NEW_LINE)
        case "eqArr":
            return joined("e", NEW_LINE)
        case "sSup" | "sSub" | "sSubSup":
            return [*part("e"), *at(LOWERED, "sub"), *at(RAISED, "sup")]
        case "limLow" | "limUpp":
            return [*part("e"), *at(LOWERED if element.tag == "limLow" else RAISED, "lim")]
        case "f" if option("type", "bar") != "noBar":
            # The space keeps 2½ from becoming 21/2.
            return [Run("\0"), *_grouped(part("num")), Run("/"), *_grouped(part("den")), Run("\0")]
        case "rad":
            return [*at(RAISED, "deg"), Run("√("), *part("e"), Run(")")]
        case "d":
            return [Run(option("begChr", "(")), *joined("e", Run(option("sepChr", "|"))), Run(option("endChr", ")"))]
        case "func":
            return [*part("fName"), Run(" "), *part("e")]
        case "nary":
            return [Run(option("chr", "∫")), *at(LOWERED, "sub"), *at(RAISED, "sup"), Run(" "), *part("e")]
        case "phant":
            return part("e") if is_on(option("show", "1")) else []
        case "borderBox" if not any(each.tag.startswith("strike") for each in element.iter()):
            return part("e")
    text = " ".join(each.text or "" for each in element.iter("t"))
    return [Run(f" {text} "), unknown("holds an equation whose layout cannot be read")]


def _grouped(runs: list[Run]) -> list[Run]:
    return runs if re.fullmatch(r"[\d.]+|[^\W\d]+", seen(runs)[0]) else [Run("("), *runs, Run(")")]
