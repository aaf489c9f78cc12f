"""Noting who saved a rule set of the user's own, and the route that lists those saves."""

from contextlib import suppress
from dataclasses import asdict

from flask import Blueprint, request

from rfexempt.reports.history import rule_changes
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import RuleError
from rfexempt.web.api.payload import Json
from rfexempt.web.library import library
from rfexempt.web.products.history import record_followers
from rfexempt.web.workspace import has_workspace, workspace
from rfexempt.web.workspace.history import add_rule_save, rule_saves

routes = Blueprint("rule_history", __name__)


def as_saved(name: str) -> RuleSet | None:
    """None while its files have faults."""
    with suppress(RuleError):
        return library().ruleset(name)
    return None


def note_save(name: str, before: RuleSet | None, by: str, reason: str) -> list[str]:
    """Call this once the files are written. It gives the products whose history now has the new verdicts."""
    if not has_workspace():
        return []
    now = as_saved(name)
    changes = [asdict(each) for each in rule_changes(before, now)] if before and now else []
    add_rule_save(workspace(), name, {"by": by, "reason": reason, "pin": now and now.pin, "changes": changes})
    return record_followers(now, by) if now and (before is None or before.pin != now.pin) else []


@routes.get("/rules/history")
def history() -> Json:
    return {"saves": rule_saves(workspace(), request.args.get("id", ""))[::-1]}
