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

_OVERALL = ("passed", "confirmed_only", "device")
_VERDICT = ("passed", "outcome", "rule", "clause", "basis", "value", "unrounded", "limit", "ratio", "unit", "needs")
_SUBJECTS = {"transmitters": ("name", "antenna"), "simultaneous": ("members", "transmitters")}
_FIGURE = ("name", "value", "unit")
_STEP = ("typed", "value", "unit")

Data = dict[str, Any]


def differences(recorded: Data, replayed: Data) -> Iterator[str]:
    for section, identity in _SUBJECTS.items():
        old, new = recorded[section], replayed[section]
        if len(old) != len(new):
            yield _difference(f'the number of results under "{section}"', len(old), len(new))
        for was, now in zip(old, new, strict=False):
            yield from _verdict(was, now, identity)
    yield from _facts("the device", recorded, replayed, _OVERALL)
    yield from _facts("the results' rule set", recorded["ruleset"], replayed["ruleset"], ("id", "sha256"))


def _verdict(old: Data, new: Data, identity: tuple[str, ...]) -> Iterator[str]:
    subject = f'"{new["name"]}"'
    yield from _facts(subject, old, new, (*identity, *_VERDICT))
    if set(old["unconfirmed"]) != set(new["unconfirmed"]):
        yield _difference(f"{subject}, unconfirmed", old["unconfirmed"], new["unconfirmed"])
    yield from _facts(f"{subject}, worst case", old.get("worst_case") or {}, new.get("worst_case") or {}, _FIGURE)
    yield from _entries(f"{subject}, figure", old["figures"], new["figures"], _FIGURE)
    yield from _entries(f"{subject}, trace", old["trace"], new["trace"], _STEP)


def _entries(where: str, old: list[Data], new: list[Data], keys: tuple[str, ...]) -> Iterator[str]:
    """Every recorded entry must be found again."""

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
