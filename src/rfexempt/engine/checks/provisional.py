"""Why the verdicts of a rule set are provisional.

Checking a set takes longer than judging a device, so the result is remembered by the set's hash, both in the process
and in the user's cache folder.
"""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from rfexempt.rulesets.catalog import origin_of, published_hashes
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, counted
from rfexempt.support.files import write_file
from rfexempt.support.provisional import Provisional
from rfexempt.version import __version__

CACHE_VARIABLE = "RFEXEMPT_CACHE_DIR"
_remembered: dict[str, list[str]] = {}


def provisional_rules(ruleset: RuleSet) -> tuple[Provisional, ...]:
    """Empty if nothing is known to be wrong with the rule set."""
    if origin_of(ruleset) == "modified":
        return (Provisional("rules", f"the shipped files of {ruleset.id} were edited"),)
    if any(ruleset.sha256 in hashes for hashes in published_hashes().values()):
        return ()  # it was checked before it was published
    if ruleset.sha256 not in _remembered:
        _remembered[ruleset.sha256] = _cached_reasons(ruleset)
    return tuple(Provisional("rules", message) for message in _remembered[ruleset.sha256])


def _reasons(ruleset: RuleSet) -> list[str]:
    from rfexempt.engine.checks.examples import run_examples
    from rfexempt.engine.checks.faults import faults_without_probing
    from rfexempt.engine.checks.leftovers import lapsed_confirmations, unused_names

    reasons = []
    # A set with a unit fault gives no pass, so its examples would fail for that one cause.
    if not ruleset.unit_faults and (failed := len(run_examples(ruleset).failed)):
        reasons.append(f"{failed} of this rule set's examples {'fails' if failed == 1 else 'fail'}")
    if faults := [*faults_without_probing(ruleset), *unused_names(ruleset), *lapsed_confirmations(ruleset)]:
        reasons.append(f'"rules check" finds {counted(len(faults), "fault")} in this rule set')
    return reasons


def _cached_reasons(ruleset: RuleSet) -> list[str]:
    """A cache that cannot be read or written only costs time."""
    try:
        path, key = _cache_folder() / "checked" / f"{ruleset.sha256}.json", f"{ruleset.sha256} {_engine_version()}"
    except (OSError, RuntimeError):  # the user has no home folder
        return _reasons(ruleset)
    with suppress(OSError, ValueError, RecursionError):
        match json.loads(path.read_bytes()):
            case {"key": str(stored), "reasons": list(reasons)} if stored == key:
                return list(map(str, reasons))
    reasons = _reasons(ruleset)
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, json.dumps({"key": key, "reasons": reasons}).encode())
    return reasons


def _engine_version() -> str:
    """The checks' own files count too, since two builds can share a version number."""
    changed = max((path.stat().st_mtime_ns for path in Path(__file__).parent.glob("*.py")), default=0)
    return f"{__version__} {changed}"


def _cache_folder() -> Path:
    if chosen := os.environ.get(CACHE_VARIABLE):
        return Path(chosen)
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(usual or Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache"), "rfexempt")
