"""Words that tell against a table's own figures. At 2402 MHz and 5 mm, up to 9.7 dBm passes."""

import math

import pytest
from helpers import V06, run
from reading_helpers import asked, density, evaluate, figure, figures, read, refusal, tabbed

NEAR = "Mode|MHz|Power (dBm)|mm\nBLE|2402|{}|5\n\n"
FAR = "Mode|MHz|Power (dBm)|Gain (dBi)|cm\nLink|2402|{}|6|20\n\n"  # up to 31 dBm passes
CAVEATS = [
    (NEAR + "The final firmware runs 4 dB hotter.", 2, 8),
    (NEAR + "The powers are per chain.", 2, 8),
    ("Mode|MHz|Power (dBm)|mm|Remark\nBLE|2402|{}|5|per chain", 2, 8),
    ("Mode|MHz|Power (dBm)|mm\nBLE|2402|{}|10\n\nIn the holster the separation is 5 mm.", 8, 11),
    ("MHz|Burst power (dBm)|Duty cycle|mm\n2402|{}|10 %|5\n\nIn an alarm the duty cycle is 20 %.", 8, 18),
    ("MHz|Target power (dBm)|Tolerance (dB)|mm\n2402|{}|1|5\n\nIn the cold the tolerance is 3 dB.", 2, 8),
    (NEAR + "The meter was fed through a 3 dB pad.", 2, 8),
    ("Mode|MHz|Power (dBm)|mm\nBLE|2402|{}|20\n\nOhne Clip sind es 5 mm.", 8, 14),
    ("Mode|MHz|Power (dBm)|mm\nBLE|2402|{}|20\n\nThe holster leaves 8 mm between antenna and hip.", 8, 14),
    (FAR + "An antenna with a gain of 9 dBi is also sold.", 25, 30),
    (FAR + "The unit is handheld.", 2, 20),
    ("MHz|Time-averaged power (dBm)|Duty cycle (%)|mm\n2402|{}|20|5\n\nWhen streaming, the duty cycle is 80 %.", 2, 8),
    ("Mode|MHz|Power (dBm)|mm\nBLE|2402|{}|20\n\nWhen it is docked, the distance is 5 mm.", 8, 14),
]


DECLARED = ("Transmitters, as declared\n" + NEAR + "The shipped power is 3 dB higher.", 2, 8)


@pytest.mark.parametrize(("text", "harmless", "telling"), [*CAVEATS, DECLARED])
def test_a_caveat_is_asked_only_if_the_verdict_depends_on_it(text, harmless, telling):
    assert read(tabbed(text.format(harmless)))["passed"]
    (flags,) = asked(data := tabbed(text.format(telling))).values()
    assert sorted(evaluate(data, *flag.split()).exit_code for flag in flags) == [0, 1]


@pytest.mark.parametrize(("text", "harmless", "telling"), CAVEATS[::2])
def test_batch_does_not_pass_over_a_caveat(text, harmless, telling, tmp_path):
    table, _, words = text.partition("\n\n")
    header, row = table.split("\n")
    rows = [row.format(harmless)] * 115 + [row.format(telling)]
    for lines in ([words, header, *rows], [header, *rows, f"Note: {words}"]):
        (path := tmp_path / "t.tsv").write_text(tabbed("\n".join(lines)), "utf-8")
        assert run("batch", path, "--rules", V06, "--output", tmp_path / "out.csv").exit_code in (1, 2)


@pytest.mark.parametrize(
    "words",
    [
        "When the separation distance is < 5 mm, a distance of 5 mm is applied.",
        "The power was assessed against the limits.",
        "The powers are not per chain.",
        "For limb-worn devices the limits are multiplied by 2.5.",
        "Clock frequency (maximum): 32 MHz",
    ],
)
def test_ordinary_prose_is_no_caveat(words):
    assert figures(tabbed(NEAR.format(9) + words)) == [figure(9)]
    assert evaluate(tabbed(NEAR.format(11) + words)).exit_code == 1


@pytest.mark.parametrize(
    ("words", "dbm"),
    [
        ("A tune-up tolerance of 1.5 dB is not included.", 5.5),
        ("The powers do not yet include the tolerance of 1.5 dB.", 5.5),
        ("The production spread is +1.5/-3 dB.", 5.5),
        ("Note: add 1.5 dB of tune-up.", 5.5),
        ("A tune-up tolerance of 1.5 dB is included.", 4),
    ],
)
def test_a_denial_turns_a_tolerance_round(words, dbm):
    assert figures(tabbed(NEAR.format(4) + words)) == [figure(dbm)]


@pytest.mark.parametrize(
    ("words", "name", "added"),
    [
        ("The WLAN radio has a maximum power of {} dBm at 5180 MHz.", "other-power-for", figure(3, 5180)),
        ("The LTE Band 12 radio has a conducted power of {} dBm.", "other-power-for", figure(3, 716)),
    ],
)
def test_a_radio_that_has_no_row_is_judged_at_the_rows_distance(words, name, added):
    assert list(asked(tabbed(NEAR.format(4) + words.format(23)))) == [name]
    assert figures(tabbed(NEAR.format(4) + words.format(3)), "--answer", f"{name}=counts") == [figure(4), added]


def test_a_gain_that_every_result_implies_is_offered():
    rows = "".join(
        f"\n{2402 + dbm}|{dbm}|20|{10 ** ((dbm + 3) / 10) / (4 * math.pi * 400):.5f}" for dbm in (17, 20, 23)
    )
    text = tabbed(f"MHz|Power (dBm)|Distance (cm)|Power density (mW/cm2){rows}")
    assert asked(text) == {"implied-gain": ["--answer implied-gain=3dBi", None]}
    assert figures(text, "--answer", "implied-gain=3dBi") == [density(20), density(23), density(26)]


def test_a_power_that_no_row_has_is_a_question():
    assert list(asked(tabbed(NEAR.format(4) + "A second radio sends 500 mW."))) == ["other-power-more"]


@pytest.mark.parametrize(
    "limits",
    [
        "Limits\nFixed stations are limited to an antenna gain of 9 dBi and a separation of 5 mm from any person.",
        "EN 62311: exposure restrictions for electromagnetic fields (10 MHz to 300 GHz)",
        "Frequency (MHz)|Power density (mW/cm2)|Averaging time (min)\n300-1500|f/1500|30\nNote: at a distance of 5 cm.",
    ],
)
def test_the_regulators_text_gives_no_input_and_raises_no_question(limits):
    assert figures(tabbed(f"{limits}\n\nResults\n" + FAR.format(30))) == [density(36)]
    message = refusal(tabbed(f"{limits}\n\nResults\nMode|Power (dBm)\nLink|30"))
    assert '--set "frequency=..." --set "distance=..." --set "gain=..."' in message


def test_a_figure_for_one_radio_is_not_explained_by_the_row_of_another():
    text = FAR.format(20) + "The gain of the WLAN antenna is 6 dBi."
    assert asked(tabbed(text.replace("Link", "BLE").replace("\n\n", "\nWLAN|2412|33|2|20\n\n")))
