"""Comparing recorded results with replayed ones.

Only facts are compared. The engine's wording may improve, and keys and steps may be added, without failing
a stored record; the record's checksum guards those instead.
"""

import json
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import Any

TOLERANCE = 1e-9  # relative: far above what maths libraries differ by, and far below any measurement
_NEAR_ZERO = 1e-12

_MARKET = ("passed", "rulesets", "deciding", "needs")
_OVERALL = ("passed", "confirmed_only", "device")
_LISTS = ("positions", "answers", "not_judged", "left_out")  # an early record has none of these keys
_SOURCE = ("name", "sha256", "reviewed_by", "unread")
_OPTION = ("key", "value", "default")
_VERDICT = ("passed", "outcome", "rule", "clause", "basis", "value", "unrounded", "limit", "ratio", "unit", "needs")
_SUBJECT = ("name", "position", "antenna", "members", "transmitters", "requirement")
_FIGURE = ("name", "value", "unit")
_STEP = ("typed", "value", "unit")

Data = dict[str, Any]


def evaluations_in(results: Data) -> list[Data]:
    found: list[Data] = results.get("evaluations", [results])
    return found


def differences(recorded: Data, replayed: Data) -> Iterator[str]:
    """A sentence for each fact that differs between two results, as "evaluate" prints them in JSON."""
    old, new = evaluations_in(recorded), evaluations_in(replayed)
    yield from _count("rule sets with results", old, new)
    for was, now in zip(old, new, strict=False):
        under = f"under {now['ruleset']['id']}, " if len(new) > 1 else ""
        yield from (under + each for each in _evaluation(was, now))
    old, new = recorded.get("markets", []), replayed.get("markets", [])
    yield from _count("markets", old, new)
    for was, now in zip(old, new, strict=False):
        yield from _facts(f'the market "{now["name"]}"', was, now, _MARKET)
    yield from _facts("the device", recorded, replayed, ("passed",))
    yield from _facts("the source document", recorded.get("reading") or {}, replayed["reading"] or {}, _SOURCE)


def _evaluation(old: Data, new: Data) -> Iterator[str]:
    for section in ("transmitters", "simultaneous"):
        yield from _count(f'results under "{section}"', old[section], new[section])
        for was, now in zip(old[section], new[section], strict=False):
            yield from _verdict(f'"{now["name"]}"' + (f" ({now['position']})" if "position" in now else ""), was, now)
    yield from _facts("the device", {key: [] for key in _LISTS} | old, new, (*_OVERALL, *_LISTS))
    yield from _count("options", old.get("options", []), new["options"])
    for was, now in zip(old.get("options", []), new["options"], strict=False):
        yield from _facts(f'the option "{now["key"]}"', was, now, _OPTION)
    yield from _facts("the results' rule set", old["ruleset"], new["ruleset"], ("id", "sha256"))


def _verdict(subject: str, old: Data, new: Data) -> Iterator[str]:
    yield from _facts(subject, old, new, (*_SUBJECT, *_VERDICT))
    if set(old["unconfirmed"]) != set(new["unconfirmed"]):
        yield _difference(f"{subject}, unconfirmed", old["unconfirmed"], new["unconfirmed"])
    yield from _facts(f"{subject}, worst case", old.get("worst_case") or {}, new.get("worst_case") or {}, _FIGURE)
    yield from _entries(f"{subject}, figure", old["figures"], new["figures"], _FIGURE)
    yield from _entries(f"{subject}, trace", old.get("trace", []), new.get("trace", []), _STEP)
    old_parts, new_parts = old.get("requirements", []), new.get("requirements", [])
    yield from _count(f"requirements of {subject}", old_parts, new_parts)
    for was, now in zip(old_parts, new_parts, strict=False):
        yield from _verdict(f'{subject}, requirement "{now.get("requirement", "")}"', was, now)


def _count(what: str, old: list[Data], new: list[Data]) -> Iterator[str]:
    if len(old) != len(new):
        yield _difference(f"the number of {what}", len(old), len(new))


def _entries(where: str, old: list[Data], new: list[Data], keys: tuple[str, ...]) -> Iterator[str]:
    """Compare lists of figures or steps. The replay must have every recorded entry, and may have more."""

    def identity(entry: Data) -> tuple[str, ...]:
        return tuple(entry.get(key, "") for key in ("kind", "name", "subject"))

    waiting: dict[tuple[str, ...], deque[Data]] = defaultdict(deque)
    for entry in new:
        waiting[identity(entry)].append(entry)
    for entry in old:
        label = " ".join([where, *filter(None, identity(entry))])
        if found := waiting[identity(entry)]:
            yield from _facts(label, entry, found.popleft(), keys)
        else:
            yield f"{label}: it is in the record, but replay does not give it"


def _facts(where: str, old: Data, new: Data, keys: Iterable[str]) -> Iterator[str]:
    # The checksum leaves numbers out, so one under a key that is not listed is compared too.
    numbers = [key for key, value in old.items() if isinstance(value, float) and key in new]
    for key in dict.fromkeys([*keys, *numbers]):
        if not _agree(old.get(key), new.get(key)):
            yield _difference(f"{where}, {key}", old.get(key), new.get(key))


def _agree(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_agree, old, new))
    if type(old) is float and type(new) in (int, float):
        return math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=_NEAR_ZERO)
    return bool(old == new) and isinstance(old, bool) == isinstance(new, bool)


def _difference(where: str, old: Any, new: Any) -> str:
    was, now = (json.dumps(value, ensure_ascii=False)[:200] for value in (old, new))
    return f"{where}: the record has {was}, replay gives {now}"
