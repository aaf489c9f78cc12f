"""An exhibit for a least distance or a most gain: the product at that bound, and the sentence for its manual."""

from collections.abc import Iterator, Sequence

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Assessment, Market
from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds
from rfexempt.engine.bounds.safe_side import LEAST, Bound
from rfexempt.engine.bounds.sought_input import with_values
from rfexempt.engine.results.model import Evaluation
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.exhibit.document import Block, BoundSection, Paragraph, Strong, Text, filled_table, section
from rfexempt.reports.layout import capital
from rfexempt.reports.words.glossary import Glossary
from rfexempt.rulesets.wording import BOUND
from rfexempt.support.errors import Fault, InputError, listed


def at_bound(found: MarketBounds) -> Assessment:
    """One figure for all transmitters, positions and markets, since a manual states one. Raises InputError."""
    if not found.overall.found:
        why = f'"rfexempt headroom --for {found.input.key}" shows why'
        needs = listed(f'"{key}"' for key in found.overall.needs)
        message = f"the {found.input.label} has no bound{f' without {needs}' * bool(needs)}, so no exhibit was written"
        raise InputError(Fault(found.sets[0].device.place, message, why, "no-bound"))
    markets = tuple(Market(tuple(_evaluated(each, found) for each in market)) for market in found.by_market)
    return Assessment(found.sets[0].device, markets)


def _evaluated(bounds: Bounds, found: MarketBounds) -> Evaluation:
    """If any figure passes, the one at the less safe end of the input's range stands for them."""
    spec, ruleset, overall = found.input, bounds.ruleset, found.overall
    figure = overall.value
    if figure is None and spec.key in bounds.evaluation.needs:
        figure = spec.at_least if overall.direction == LEAST else spec.at_most
    if figure is None or spec.key not in ruleset.inputs:
        return bounds.evaluation
    values = dict.fromkeys(bounds.evaluation.positions or [""], spec.measure.convert(figure, bounds.input.measure))
    device = with_values(bounds.device, ruleset, bounds.input, values)
    beside = [each.ruleset for each in found.sets]
    return evaluate(device, ruleset, confirmed_only=bounds.evaluation.confirmed_only, beside=beside)


def bound_section(found: MarketBounds, assessed: Assessment) -> BoundSection:
    """`assessed` is the product at the bound."""
    glossary = Glossary(next(each.ruleset for each in found.sets if found.input.key in each.ruleset.inputs))
    extreme = "minimum" if found.overall.direction == LEAST else "maximum"
    title = f"{extreme} {glossary.label(found.input)}"
    filed: list[Bounds] = []
    for sets, market in zip(found.by_market, assessed.markets, strict=True):
        # The other standards of a market have no bearing, unless the range that passes needs them too.
        met = next(each for each in sets if each.ruleset.id == market.deciding.ruleset.id)
        filed += [met] if _covers(met, found) else sets
    return BoundSection(found.input.key, title, section(capital(title), _blocks(found, filed, glossary, title)))


def _covers(bounds: Bounds, found: MarketBounds) -> bool:
    """Whether this rule set passes wherever the exhibit says that the product does."""
    own, overall = bounds.overall, found.overall
    if own.unlimited or own.value is None or overall.value is None:
        return own.unlimited
    value = bounds.input.measure.convert(own.value, found.input.measure)
    within = value <= overall.value if overall.direction == LEAST else value >= overall.value
    return within and own.direction == overall.direction and own.holds_to in (None, overall.holds_to)


def _by_position(found: MarketBounds, filed: Sequence[Bounds]) -> dict[str, float | None]:
    """The least distance in each position, or None where any passes. Empty if one figure must serve for all."""
    headroom = filed[0].ruleset.headroom
    if not headroom or headroom.distance != found.input.key or found.overall.direction != LEAST:
        return {}  # nothing else changes from one position to the next
    if not all(_covers(each, found) for each in filed):
        return {}
    figures: dict[str, list[float]] = {each.name: [] for bounds in filed for each in bounds.positions}
    for bounds in filed:
        for each in bounds.positions or [bounds.overall]:
            if each.unlimited:
                continue
            if each.value is None or each.holds_to is not None or each.direction != LEAST or not bounds.positions:
                return {}
            figures[each.name].append(bounds.input.measure.convert(each.value, found.input.measure))
    least = {name: max(own, default=None) for name, own in figures.items()}
    return least if len(set(least.values())) > 1 else {}


def _blocks(found: MarketBounds, filed: Sequence[Bounds], glossary: Glossary, title: str) -> Iterator[Block]:
    overall, label = found.overall, glossary.label(found.input)
    if overall.value is None or overall.unlimited:
        yield Paragraph(f"The requirements are met at any {label}.")
        return
    figure, side = _figure(overall, overall.value), "more" if overall.direction == LEAST else "less"
    reach = f"{figure} or {side}"
    if overall.holds_to is not None:
        reach = f"{figure} to {_figure(overall, overall.holds_to)}; nothing beyond that was assessed"
    yield Paragraph(
        f"The results above are for the {title}, {figure}. The requirements are met at {reach}. "
        "Each figure below is rounded to the safe side.",
        "lead",
    )
    several = len(filed) > 1
    rows: list[list[Text]] = [
        [
            each.name,
            each.position,
            bounds.ruleset.title.partition(",")[0] * several,
            _cell(each) + " †" * bool(each.unconfirmed),
        ]
        for bounds in filed
        for each in (*bounds.transmitters, *bounds.simultaneous)
    ]
    header = ("Transmitter or combination", "Position", "Standard", capital(title))
    yield filled_table(f"{capital(title)} for each case on its own", header, rows)
    if any(each.unconfirmed for bounds in filed for each in (*bounds.transmitters, *bounds.simultaneous)):
        yield Paragraph(
            "A figure marked † rests on a provision that is unconfirmed against the published text.", "note"
        )
    sentence = glossary.words(found.input).manual or f"The {label} must be {BOUND} or {side}."
    if positions := _by_position(found, filed):
        yield Paragraph("The user manual is to carry a statement for each position that needs one.", "lead")
        for name, value in positions.items():
            own = "No restriction." if value is None else f"“{sentence.replace(BOUND, _figure(overall, value))}”"
            yield Paragraph((f"{name}: ", Strong(own)))
        return
    yield Paragraph("The user manual is to carry this statement.", "lead")
    yield Paragraph(Strong(f"“{sentence.replace(BOUND, figure)}”"))


def _figure(bound: Bound, value: float) -> str:
    return with_unit(plain(value, 12), bound.unit)


def _cell(bound: Bound) -> str:
    if bound.unlimited:
        return "No restriction"
    return "None passes" if bound.value is None else _figure(bound, bound.value)
