"""The bounds of an input, for a device whose document may leave questions open."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from rfexempt.devices.open_device import plausible, variants_of
from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds, bounds_of
from rfexempt.engine.device import Device
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.markets import Markets
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import listed
from rfexempt.support.questions import QuestionError


def find_bounds(
    device: Device,
    ruleset: RuleSet,
    key: str,
    *,
    of: Sequence[str] = (),
    confirmed_only: bool = False,
    direction: str = "",
) -> Bounds:
    """The bounds of the input that a device file calls `key`, which the device may lack. Raises InputError.

    `of` names the transmitters or antennas in which the input varies. Without it, those that lack the input vary, or
    all if none lacks it. `direction` is "least" or "most". Without it, the rules show which side is the safe one.
    A bound holds under every plausible reading of a document. If only some pass, this raises QuestionError.
    """
    return market_bounds(device, [ruleset], key, of=of, confirmed_only=confirmed_only, direction=direction).sets[0]


def market_bounds(
    device: Device,
    markets: Markets,
    key: str,
    *,
    of: Sequence[str] = (),
    confirmed_only: bool = False,
    direction: str = "",
    rules_dir: Folders = None,
) -> MarketBounds:
    """As find_bounds(). Each of `markets` is a rule set, or several of which any one is enough."""
    readings = plausible(device)
    solve = partial(
        bounds_of,
        markets=markets,
        key=key,
        of=[of] if isinstance(of, str) else of,
        confirmed_only=confirmed_only,
        direction=direction,
        rules_dir=rules_dir,
    )
    found = solve(readings)
    questions = {question.id: question for each in variants_of(device) for question, _ in each.taken.values()}
    if questions and not found.passed and any(solve([each]).passed for each in readings):
        raise QuestionError(*questions.values())
    flags = "; ".join(listed(filter(None, map(each.flag, each.answers)), "or") for each in questions.values())
    note = f"This is for the strictest reading of the document. Another may allow more: give {flags}."

    def noted(bounds: Bounds) -> Bounds:
        overall = replace(bounds.overall, notes=(*bounds.overall.notes, note))
        return replace(bounds, overall=overall) if bounds.readings_differ else bounds

    return replace(found, by_market=tuple(tuple(map(noted, market)) for market in found.by_market))
