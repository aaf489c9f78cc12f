"""Working that is written out. The right figures were worked out on a calculator."""

import pytest
from audit.audits import audit, errors

TABLE = "MHz|mW|mm|Result\n2402|4|5|1.2\n\n"
WORKED = [
    ("(2.45 / 5) x sqrt(2.48) = {}, which is under 3.0.", "0.77"),
    ("Result = [(2.00mW / 5 mm)] · [√2.402GHz] = {} ①", "0.62"),
    ("(2 mW / 5 mm) × √(2402 MHz) = {}", "0.62"),
    ("2/5*2.402^0.5={}<3", "0.62"),
    ("S = 158 mW / (4π × (20 cm)²) = {} W/m²", "0.314"),
    ("S = 158 mW / (4 × π × 20 cm²) = {} mW/cm²", "0.0314"),
    ("E = √(30 × 0.1 × 2) / 0.2 = {} V/m", "12.25"),
    ("EIRP = 85.2 - 95.2 + 13 = {} dBm", "3.00"),
    ("EIRP = 85.2 dBµV/m + 20 log(3) - 104.77 + 13 = {} dBm", "2.97"),
    ("So 1 dBm + 2 dBi = {} mW.", "2.00"),
    ("P = 10^(3.9/10) = {} mW", "2.45"),
    ("4 mW × 25 % = {} mW", "1.00"),
    ("0.0199/1 + 0.0995/0.6 = {} %", "18.6"),
    ("Limit = 1.31 × 10⁻² × 2402^0.6834 = {} W", "2.68"),
    ("That is 3.9 dBm = {} mW.", "2.45"),
    ("That is 3.9 dBm ({} mW).", "2.45"),
    ("That is 2±1 dBm = {} mW.", "2.00"),
    ("P = (0.074x3)2 / (30x1) = {} W", "0.00164"),  # a copy loses the raised 2
    ("The antenna has 2 dBi (numeric {}).", "1.58"),
]


@pytest.mark.parametrize(("line", "right"), WORKED)
def test_a_worked_figure_is_recomputed(line, right):
    wrong = f"{float(right) * 1.2:.{len(right.partition('.')[2])}f}"
    assert errors(TABLE + line.format(right)) == []
    assert [printed for printed, _ in errors(TABLE + line.format(wrong))] == [wrong]


@pytest.mark.parametrize(
    "line",
    [
        "P = E + 20 log d - 104.8 = 3 dBm",
        "EIRP = E - 95.2 = 3.1 dBm",
        "Pth = ERP20cm (d/20)^x = 2.7 mW",
        "802.11b/g/n = 2412-2462 MHz",
        "Channels 1/6/11 = 2412/2437/2462 MHz",
        "Band 2400-2483.5 = 2.4 GHz",
        "Issued 2024-05-06 = revision 2, for 15.247(b) = 1 W",
        "The output is 3 dBm (1.2 mW ERP).",
        "S = 100 * 1.58 / 4*π*20² = 0.0314 mW/cm²",
        "S = PG/4πR² = (100 × 1.58) / (4 × 3.14 × 202) = 0.0314 mW/cm2",
        "π/4-DQPSK = 2 Mbps",
        "1 mW/cm² = 10 W/m², and 1/0 = 5",
    ],
)
def test_what_is_no_plain_arithmetic_is_left_alone(line):
    assert [each for each in audit(TABLE + line)["findings"] if each["row"] == "Text"] == []


def test_a_transmitter_in_prose_is_held_to_its_own_inputs():
    text = "The module works at 2412 MHz with a power of 20 dBm and a gain of 3 dBi, 20 cm from the body.\n"
    assert errors(text + "The power density is 0.0397 mW/cm².") == []
    assert errors(text + "G = 10^(3/10) = 2.0\nThe density is 0.0397 mW/cm², where the rules give 1.0 mW/cm².") == []
    assert errors(text + "The power density is 0.0199 mW/cm².") == [("0.0199", "0.0397")]
    assert errors(text + "S = 100 / (4π × 20²) = 0.0199 mW/cm².") == [("0.0199", "0.0397")]


def test_a_slip_in_prose_that_is_carried_on_is_one_error():
    text = "It works at 2480 MHz, 5 mm from the body. The power is 5 dBm = 3.61 mW.\n(3.61 / 5) x sqrt(2.48) = 1.14"
    assert errors(text) == [("3.61", "3.16")]
