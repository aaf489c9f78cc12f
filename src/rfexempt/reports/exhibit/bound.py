"""An exhibit for a least distance or a most gain: the product at that bound, and the sentence for its manual."""

from collections.abc import Iterable, Iterator, Sequence

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds, TableRow
from rfexempt.engine.bounds.safe_side import LEAST, MOST, Bound
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.exhibit.document import Block, BoundSection, Paragraph, Strong, Text, filled_table, section
from rfexempt.reports.exhibit.manual import quoted
from rfexempt.reports.layout import capital
from rfexempt.reports.words.glossary import Glossary, cited
from rfexempt.rulesets.wording import BOUND
from rfexempt.support.errors import Fault, InputError, abridged, gathered, listed


def at_bound(found: MarketBounds) -> Assessment:
    """The product with the input at its bound, which is what the exhibit assesses. Raises InputError."""
    if not found.overall.found:
        why = f'"rfexempt headroom --for {found.input.key}" shows why'
        needs = listed(f'"{key}"' for key in found.overall.needs)
        message = f"the {found.input.label} has no bound{f' without {needs}' * bool(needs)}, so no exhibit was written"
        raise InputError(Fault(found.device.place, message, why, "no-bound"))
    return found.at_table() if _is_by_band(found) else found.at_overall()


def _is_by_band(found: MarketBounds) -> bool:
    """A manual gives a most gain or power for each band, but one least distance for the whole product."""
    bounded = [row.bound for row in found.table if row.bound.value is not None] if found.varied else []
    return found.overall.direction == MOST and bool(bounded) and all(row.bound.found for row in found.table)


def bound_section(found: MarketBounds, assessed: Assessment) -> BoundSection:
    """The section on the bound, and the statements for the manual. `assessed` is the product at the bound."""
    glossary = Glossary(next(each.ruleset for each in found.sets if found.input.key in each.ruleset.inputs))
    label, least = glossary.label(found.input), found.overall.direction == LEAST
    title = f"{'minimum' if least else 'maximum'} {label}"
    sentence = glossary.words(found.input).manual or f"The {label} must be at {'least' if least else 'most'} {BOUND}."
    whose = listed(abridged(found.varied)) if 0 < len(found.varied) < len(found.device.transmitters) else ""
    blocks: list[Block]
    statements: list[Block] = []
    if _is_by_band(found):
        blocks, statements = [*_band_blocks(found, title)], [quoted(sentence.replace(BOUND, _by_band(found)))]
    elif found.overall.value is None or found.overall.unlimited:
        blocks = [Paragraph(f"The requirements are met at any {label}.")]
    else:
        filed = _filed(found, assessed)
        blocks, statements = [*_overall_blocks(found, filed, title)], [*_statements(found, filed, sentence, whose)]
    blocks += [Paragraph(text) for text in found.notes]
    return BoundSection(found.input.key, title, whose, section(capital(title), blocks), statements)


def _band_blocks(found: MarketBounds, title: str) -> Iterator[Block]:
    others = ", beside the other transmitters as declared" * (len(found.varied) < len(found.device.transmitters))
    yield Paragraph(
        f"The results above are for each transmitter at the {title} of its row. All rows may be used at once{others}. "
        "Each figure is rounded to the safe side.",
        "lead",
    )
    rows: list[list[Text]] = [
        [row.name, row.antenna, row.band, _cell(row.bound), _set_by(row.bound, found)] for row in found.table
    ]
    yield filled_table(f"{capital(title)} by band", ("Transmitter", "Antenna", "Band", capital(title), "Set by"), rows)
    yield from _unconfirmed_note(row.bound for row in found.table)


def _set_by(bound: Bound, found: MarketBounds) -> str:
    """The clause that sets a bound, with its market if there are several, and the group if it is a group's clause."""
    if bound.value is None or (binds := bound.binds) is None:
        return ""
    rulesets = {each.ruleset.id: each.ruleset for each in found.sets}
    ruleset = rulesets[binds.ruleset]
    market = f"{ruleset.market}: " * (len({each.market for each in rulesets.values()}) > 1)
    rule = ruleset.provisions.get(bound.rule or "")
    subject = ", ".join(filter(None, (binds.name * (binds.name != bound.name), binds.position)))
    return (
        market
        + (cited(Glossary(ruleset).title(rule), rule) if rule else ruleset.title)
        + f" ({subject})" * bool(subject)
    )


def _by_band(found: MarketBounds) -> str:
    """For example, "9 dBi for LTE B2 and LTE B25, and 6 dBi for LTE B4"."""
    rows = (row for row in found.table if row.bound.value is not None)
    names = gathered((_band_name(row), _figure(row.bound, row.bound.value or 0.0)) for row in rows)
    if len(found.device.transmitters) == 1:
        return next(iter(names))
    *most, last = (f"{figure} for {listed(own)}" for figure, own in names.items())
    return f"{', '.join(most)}, and {last}" if most else last


def _band_name(row: TableRow) -> str:
    return row.name if row.band in ("", row.name) else f"{row.name} ({row.band})"


def _filed(found: MarketBounds, assessed: Assessment) -> list[Bounds]:
    """The other standards of a market have no bearing, unless the range that passes needs them too."""
    filed: list[Bounds] = []
    for sets, market in zip(found.by_market, assessed.markets, strict=True):
        met = next(each for each in sets if each.ruleset.id == market.deciding.ruleset.id)
        filed += [met] if _covers(met, found) else sets
    return filed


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


def _overall_blocks(found: MarketBounds, filed: Sequence[Bounds], title: str) -> Iterator[Block]:
    overall = found.overall
    figure = _figure(overall, overall.value or 0.0)
    reach = f"{figure} or {'more' if overall.direction == LEAST else 'less'}"
    if overall.holds_to is not None:
        reach = f"{figure} to {_figure(overall, overall.holds_to)}; nothing beyond that was assessed"
    yield Paragraph(
        f"The results above are for the {title}, {figure}. The requirements are met at {reach}. "
        "Each figure below is rounded to the safe side.",
        "lead",
    )
    own = [(each, bounds) for bounds in filed for each in (*bounds.transmitters, *bounds.simultaneous) if not each.kept]
    rows: list[list[Text]] = [
        [each.name, each.position, bounds.ruleset.title.partition(",")[0] * (len(filed) > 1), _cell(each)]
        for each, bounds in own
    ]
    header = ("Transmitter or combination", "Position", "Standard", capital(title))
    yield filled_table(f"{capital(title)} for each case on its own", header, rows)
    yield from _unconfirmed_note(each for each, _ in own)


def _statements(found: MarketBounds, filed: Sequence[Bounds], sentence: str, whose: str) -> Iterator[Block]:
    """One statement, or one for each position if they need different figures."""
    for position, value in (_by_position(found, filed) or {"": found.overall.value}).items():
        about = ", ".join(filter(None, (whose and f"For {whose}", position)))
        if value is None:
            yield Paragraph((f"{about}: ", Strong("No restriction.")))
        else:
            yield quoted(sentence.replace(BOUND, _figure(found.overall, value)), about)


def _unconfirmed_note(bounds: Iterable[Bound]) -> list[Block]:
    text = "A figure marked † rests on a provision that is unconfirmed against the published text."
    return [Paragraph(text, "note")] if any(each.unconfirmed for each in bounds) else []


def _figure(bound: Bound, value: float) -> str:
    return with_unit(plain(value, 12), bound.unit)


def _cell(bound: Bound) -> str:
    if bound.value is None or bound.unlimited:
        return ("No restriction" if bound.unlimited else "None passes") + " †" * bool(bound.unconfirmed)
    return _figure(bound, bound.value) + " †" * bool(bound.unconfirmed)
