"""A doubt is asked if the verdict depends on it, settled by the working if that shows it, and otherwise assumed."""

import csv
import json
import pickle

import openpyxl
import pytest
import yaml
from helpers import RULESETS, V06, run
from reading_helpers import HEAD, asked, density, evaluate, figure, figures, read, saved, tabbed, workbook

import rfexempt
from rfexempt.cli import common

# Each has a {} for its power in dBm. At 2402 MHz and 5 mm, up to 9.7 dBm passes.
# With the dB that the doubt may add, and the answer under which it adds none.
DOUBTS = [
    ("MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm\n2402|{0}|{0}|5", 3.0103, "chains=apart"),
    ("MHz|Power per chain (dBm)|Number of chains|mm\n2402|{}|2|5", 3.0103, "chains=apart"),
    ("MHz|Power (dBm)|Spread (dB)|mm\n2402|{}|3|5", 3, "column-spread-db=ignore"),
    ("Mode|MHz|dBm|Tolerance (dB)|mm\nA|2402|-9|3|5\nB|2402|{}||5", 3, "merged-tune-up=none"),
    ("Mode|MHz|dBm|Tolerance (dB)|mm\nB|2402|{}||5\nA|2402|-9|3|5", 3, "merged-tune-up=none"),
    ("MHz|Power (dBm)|mm|Remark\n2402|{0}|5|Tune-up: {1} dBm", 3, "remark=ignore"),
    ("MHz|Average power (dBm)|Duty cycle (%)|mm\n2402|{1}|50|5", 3, "average-power=burst"),
    ("MHz|Peak power (dBm)|Average power (dBm)|mm\n2402|{1}|{0}|5", 3, "averaged-power=average"),
    ("MHz|Power (dBm)|Duty cycle (%)|mm\n2402|{1}|1|5", 3, "duty-cycle-is=percent"),
    ("MHz|dBm|mm\n2402|{0}|5\n\nIn boost mode the output power is {1} dBm.", 3, "other-power-more=ignore"),
    ("MHz|Tune-up power (dBm)|mm\n2402|{}|5\n\nTolerance: ±3 dB", 3, "tolerance=includes"),
]


def at(text, dbm):
    return tabbed(text.format(dbm, dbm + 3))


@pytest.mark.parametrize(("text", "added", "answer"), DOUBTS)
class TestADoubt:
    def test_is_asked_if_the_verdict_depends_on_it(self, text, added, answer):
        (flags,) = asked(at(text, 8)).values()
        assert f"--answer {answer}" in flags
        assert sorted(evaluate(at(text, 8), *flag.split()).exit_code for flag in flags) == [0, 1]

    def test_shows_the_severest_reading_if_all_pass(self, text, added, answer):
        data = read(at(text, 2))
        assert data["passed"]
        assert max(each["unrounded"] for each in data["transmitters"]) == figure(2 + added)
        assert any("Assumed:" in each for each in data["warnings"])

    def test_is_not_asked_if_none_passes(self, text, added, answer):
        assert evaluate(at(text, 40)).exit_code == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("MHz|Power (dBm)|Gain|cm|Density (mW/cm2)\n2412|30|6|20|0.792", density(36)),
        ("MHz|Power (dBm)|Gain|cm|Density (mW/cm2)\n2412|30|4|20|0.796", density(36.0206)),
        ("MHz|Power (dBm)|Gain|Gain (numeric)|cm\n2412|30|6|3.98|20", density(36)),
        ("MHz|Power|mm|Result\n2402|9|5|2.79", figure(9.5424)),
        ("MHz|Power|mm|Result\n2402|9|5|2.46", figure(9)),
        ("MHz|Average power (dBm)|Duty cycle (%)|mm|Result\n2402|12|25|5|1.23", figure(5.9794)),
        ("MHz|Power (dBm)|Duty cycle (%)|mm|Result\n2402|8|25|5|1.96", figure(8)),
        ("MHz|Power (dBm)|Duty cycle (%)|mm|Result\n2402|20|1|5|0.31", figure(0)),
        ("MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm|Result\n2402|8|7|5|1.96", figure(8)),
        ("MHz|Burst power (dBm)|Frame-averaged power (dBm)|mm|Result\n2402|15|6|5|1.23", figure(6)),
    ],
)
def test_the_printed_working_settles_a_meaning(text, expected):
    assert figures(tabbed(text)) == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "MHz|Power (dBm)|Power (mW)|mm|Result\n2402|12|1.58|5|0.49",
        "MHz|Power (dBm)|Power (mW)|mm|Result\n2402|2|15.8|5|0.49",
        "MHz|Target (dBm)|Tolerance (dB)|Max (dBm)|mm|Result\n2402|9|2|9|5|2.46",
        "MHz|Power (dBm)|mm|Result\n2402|9|5|2.46\n\nThe tune-up tolerance is 2 dB.",
        "MHz|Power (dBm)|Correction (dB)|mm|Result\n2402|9|2|5|2.46",
        "MHz|Power (dBm)|Gain (dBi)|cm|Density (mW/cm2)\n2412|33|6|20|0.397",
        "Mode|MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm|Result\nHT20 MIMO|2402|8|8|5|1.96",
    ],
)
def test_a_slip_does_not_talk_the_reader_into_a_lower_power(text):
    assert evaluate(tabbed(text)).exit_code in (1, 2)


def test_everything_that_matters_is_asked_at_once_and_nothing_else():
    text = "MHz|Ant 1 (dBm)|Ant 2 (dBm)|Spread (dB)|Gain|mm\n2402|6|6|2|3|5"
    assert list(asked(tabbed(text))) == ["chains", "column-spread-db"]


def test_what_cannot_be_read_is_asked_about_only_beside_a_pass():
    text = "Mode|MHz|dBm|mm\nA|2402|{}|5\n||(W)|\nB|1900|0.2|5"
    assert asked(tabbed(text.format(4))) == {"stray-line": ["--answer stray-line=ignore", None]}
    assert evaluate(tabbed(text.format(20))).exit_code == 1


def test_struck_out_figures_are_a_question():
    book = workbook([*HEAD, "Duty cycle (%)"], ["BLE", 2402, 15, 5, 10])
    book.active["E2"].font = openpyxl.styles.Font(strike=True)
    assert asked(saved(book)) == {"struck-out": ["--answer struck-out=as-written", "--answer struck-out=void"]}


CHAINS = tabbed("Mode|MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm\nHT20|2402|8|8|5\nLow|2402|1|1|5")


@pytest.fixture
def chains(tmp_path):
    (tmp_path / "chains.tsv").write_text(CHAINS)
    return tmp_path / "chains.tsv"


def test_a_question_gives_its_place_and_a_flag_for_each_answer():
    result = evaluate(CHAINS)
    (question,) = json.loads(result.stdout)["questions"]
    assert (question["line"], question["cell"]) == (2, "column 3")
    assert "One at a time: --answer chains=apart" in result.stderr


@pytest.mark.parametrize(
    ("answer", "cause"), [("chain=apart", "no such question"), ("chains=no", "no answer"), ("x", "ID=ANSWER")]
)
def test_a_mistyped_answer_is_refused(answer, cause):
    assert cause in evaluate(CHAINS, "--answer", answer).stderr


@pytest.mark.parametrize(
    "command", [["explain"], ["headroom"], ["import"], ["compare", "--rules", "kdb447498-d01@v05"]]
)
def test_every_command_asks(chains, command):
    result = run(*command, chains, "--rules", V06)
    assert result.exit_code == 2 and "--answer chains=apart" in result.stderr


def test_a_terminal_prompts(chains, monkeypatch):
    monkeypatch.setattr(common, "can_prompt", lambda file: True)
    result = run("evaluate", chains, "--rules", V06, stdin="2\n")
    assert result.exit_code == 0 and "Next time, give --answer chains=apart" in result.stderr


def test_import_and_records_keep_the_answer(chains, tmp_path):
    options = ("--rules", V06, "--answer", "chains=apart")
    (kept,) = yaml.safe_load(run("import", chains, *options).stdout)["answers"]
    assert kept.endswith("Do the chains transmit at once? Answer: One at a time.")
    assert run("evaluate", chains, *options, "--record", tmp_path / "r.json").exit_code == 0
    assert run("verify", tmp_path / "r.json").exit_code == 0
    assert json.loads(run("evaluate", tmp_path / "r.json", "--format", "json").stdout)["answers"] == [kept]


@pytest.mark.parametrize("suffix", ["tsv", "xlsx"])
def test_batch_marks_only_the_row_whose_verdict_depends_on_it(tmp_path, suffix):
    path, out = tmp_path / f"t.{suffix}", tmp_path / "out.csv"
    rows = [line.split("\t") for line in CHAINS.split("\n")]
    path.write_bytes(saved(workbook(*rows)) if suffix == "xlsx" else CHAINS.encode())

    def outcomes(*options):
        run("batch", path, "--rules", V06, "-o", out, *options)
        return [
            (row["outcome"], "--answer chains=apart" in row["error"])
            for row in csv.DictReader(out.open(encoding="utf-8-sig"))
        ]

    assert outcomes() == [("question", True), ("exempt", False)]
    assert outcomes("--answer", "chains=together") == [("evaluation_required", False), ("exempt", False)]


def test_a_program_gets_the_questions_and_can_answer_them(chains):
    with pytest.raises(rfexempt.QuestionError) as raised:
        rfexempt.evaluate(rfexempt.load_device(chains), RULESETS[V06])
    assert [each.id for each in pickle.loads(pickle.dumps(raised.value)).questions] == ["chains"]
    assert rfexempt.evaluate(rfexempt.load_device(chains, answers=["chains=apart"]), RULESETS[V06]).passed


def test_a_row_whose_verdict_depends_on_the_answer_is_asked_although_another_fails():
    assert list(asked(tabbed("Mode|MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm\nA|2402|8|8|5\nB|2402|20|20|5"))) == ["chains"]


def test_an_assumed_figure_is_marked_as_such(tmp_path):
    (path := tmp_path / "t.tsv").write_text(tabbed("MHz|Ant 1 (dBm)|Ant 2 (dBm)|mm\n2402|2|2|5"))
    (transmitter,) = rfexempt.evaluate(rfexempt.load_device(path), RULESETS[V06]).device.transmitters
    assert [each.key for each in transmitter.entries if each.assumed] == ["power"]


@pytest.mark.parametrize("cells", ["4.9|3.0|Pass", "2.0|3.0|Fail"])
def test_a_printed_result_or_verdict_that_fails_is_a_question(cells):
    assert asked(tabbed(f"MHz|Power (dBm)|mm|Result|Limit|Verdict\n2402|8|5|{cells}"))
