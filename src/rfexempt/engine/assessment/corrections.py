"""What was corrected since a rule set was superseded, and what that means for one device."""

from dataclasses import replace

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Change, Correction, Evaluation
from rfexempt.engine.results.side_by_side import side_by_side
from rfexempt.rulesets.catalog import Folders, find_homes, superseded_bases
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import RfexemptError
from rfexempt.support.files import decode, read_bytes

CORRECTIONS_FILE = "corrections.txt"  # beside the superseded files, and no rule file, so that their hash stands


def base_warnings(ruleset: RuleSet, rules_dir: Folders = None) -> list[str]:
    return [f"{each.message}: {each.hint}." for each in superseded_bases(ruleset, rules_dir)]


def with_correction(evaluation: Evaluation, rules_dir: Folders = None, device: Device | None = None) -> Evaluation:
    """If its rule set is superseded, the evaluation gains a `correction`, whose summary is its first warning.

    A set that amends a superseded one gets a warning only, since it has no corrected form to compare with.
    `device` is the whole device, which may give inputs that only the corrected rules read.
    """
    ruleset = evaluation.ruleset
    evaluation = replace(evaluation, warnings=(*base_warnings(ruleset, rules_dir), *evaluation.warnings))
    home = find_homes(rules_dir).get(ruleset.id.lower())
    earlier = (each for each in home.superseded() if each.load().sha256 == ruleset.sha256) if home else iter(())
    if home is None or (current := home.load()).sha256 == ruleset.sha256 or (old := next(earlier, None)) is None:
        return evaluation
    path = old.folder / CORRECTIONS_FILE
    text = decode(read_bytes(path), str(path))[0].text if path.is_file() else ""
    correction = Correction(current.pin, tuple(filter(None, map(str.strip, text.splitlines()))))
    try:
        own = narrowed(device or evaluation.device, current, rules_dir=rules_dir)
        now = evaluate(own, current, confirmed_only=evaluation.confirmed_only, beside=[current])
        rows = side_by_side([evaluation, now])
    except RfexemptError as error:
        correction = replace(correction, obstacle=error.faults[0].message)
    else:
        changed = ((was, new) for was, new in rows if (was.outcome, was.needs) != (new.outcome, new.needs))
        given = (entry.key for each in own.transmitters for entry in each.entries)
        newly_read = tuple(dict.fromkeys(key for key in given if key not in ruleset.inputs))
        changes = (Change(new.title, was.label, new.label) for was, new in changed)
        correction = replace(correction, passed=now.passed, changes=tuple(changes), newly_read=newly_read)
    return replace(evaluation, correction=correction, warnings=(correction.summary, *evaluation.warnings))
