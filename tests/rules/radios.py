"""A transmitter as plain figures, which can be typed into a device file or worked out by hand."""

import math
from dataclasses import dataclass
from functools import cache

import pytest
from helpers import evaluate_text

import rfexempt

ruleset = cache(rfexempt.load_ruleset)


@dataclass(frozen=True)
class Radio:
    """`top_mhz` makes a band. `coil` is turns, amperes and mm across. `sign` stands before the distance."""

    mhz: float
    mm: float
    mw: float = 1
    dbi: float = 0
    tune_up_db: float = 0
    loss_db: float = 0
    duty: float = 100
    limb: bool = False
    worker: bool = False
    implant: bool = False
    ground: bool = False
    sar: float | None = None
    coil: tuple[int, float, float] | None = None
    top_mhz: float | None = None
    sign: str = ""

    @property
    def conducted_mw(self):
        return self.mw * 10 ** (self.tune_up_db / 10) * self.duty / 100

    @property
    def eirp_mw(self):
        return self.conducted_mw * 10 ** ((self.dbi - self.loss_db) / 10)

    @property
    def density_mw_cm2(self):
        return self.eirp_mw / (4 * math.pi * (self.mm / 10) ** 2)

    def typed(self):
        band = f"-{self.top_mhz}" if self.top_mhz else ""
        texts = [
            f'frequency: {self.mhz}{band} MHz, distance: "{self.sign}{self.mm} mm", power: {self.mw} mW',
            f"gain: {self.dbi} dBi, tune_up: {self.tune_up_db} dB, cable_loss: {self.loss_db} dB",
            f"duty_cycle: {self.duty} %",
            "exposure: extremity" * self.limb,
            "population: occupational" * self.worker,
            "implant: true" * self.implant,
            "ground_reflection: true" * self.ground,
            self.sar is not None and f"measured_sar: {self.sar} W/kg",
            self.coil and "coil_turns: {}, coil_current: {} A, coil_size: {} mm".format(*self.coil),
        ]
        return ", ".join(filter(None, texts))


def evaluated(rules, *radios, more="", **options):
    """Each radio has an antenna of its own, and they transmit together."""
    rows = "".join(f"- {{name: T{n}, antenna: A{n}, {each.typed()}}}\n" for n, each in enumerate(radios))
    return evaluate_text(f"transmitters:\n{rows}{more}", ruleset(rules), **options)


def alone(rules, radio, **options):
    return evaluated(rules, radio, **options).transmitters[0]


def together(rules, *radios, **options):
    return evaluated(rules, *radios, **options).simultaneous[0]


def figures(verdict):
    return verdict.outcome, verdict.value, verdict.limit


def near(expected):
    if isinstance(expected, tuple | list):
        return type(expected)(map(near, expected))
    return pytest.approx(expected, rel=1e-9) if isinstance(expected, float) else expected


def around(*edges):
    return [round(edge * (1 + side * 1e-6), 12) for edge in edges for side in (-1, 0, 1)]


def spread(chance, low, high):
    """Evenly in the logarithm, to four digits."""
    return float(f"{math.exp(chance.uniform(math.log(low), math.log(high))):.4g}")


def any_radio(chance, **fixed):
    drawn = {
        "mhz": spread(chance, 5, 40000),
        "mm": spread(chance, 1, 1500),
        "mw": spread(chance, 0.1, 20000),
        "dbi": round(chance.uniform(-8, 10), 1),
        "tune_up_db": chance.choice([0, 1.5]),
        "loss_db": chance.choice([0, 0.7]),
        "duty": chance.choice([100, 100, 12.5]),
        "limb": chance.random() < 0.3,
        "worker": chance.random() < 0.3,
    }
    return Radio(**drawn | fixed)
