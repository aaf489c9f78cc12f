"""explain: what decided comes first."""

from helpers import EXAMPLES, REFERENCE, ROOT, V06, run


def first_screen(*words):
    return run("explain", *words).stdout.splitlines()[:24]


def test_the_first_screen_has_the_verdict_the_clause_and_the_numbers():
    lines = first_screen(REFERENCE)
    assert lines[0].startswith("Conclusion: PASS.")
    path, number = next(each for each in lines if each.startswith("4.3.1 a)")).rpartition(" at ")[2].split(":")
    assert "id: sar-exclusion-within-50mm" in (ROOT / path).read_text(encoding="utf-8").splitlines()[int(number) - 1]
    text = " ".join(" ".join(lines).split())
    assert "BLE GFSK: Exempt round(2 / 5 * sqrt(2.402), 1) = 0.6 ≤ 3.0" in text
    assert "≤ 474 * 1.86774 / 2 = 442.65 mW" in text and "= 0.36 ≤ 1" in text


def test_what_fails_is_on_the_first_screen_of_a_long_table(tmp_path):
    rows = [f"T{n},2250,5,{40 if n == 50 else 1}" for n in range(60)]
    (tmp_path / "t.csv").write_text("\n".join(["Name,Frequency (MHz),Distance (mm),Power (mW)", *rows]))
    assert any("T50" in each and "= 12.0 > 3.0" in each for each in first_screen(tmp_path / "t.csv", "--rules", V06))


def test_each_route_not_taken_has_a_line_and_idle_steps_wait_for_full():
    words = ("explain", EXAMPLES / "gateway.yaml", "--transmitter", "LTE band 2")
    brief, full = run(*words).stdout, run(*words, "--full").stdout
    routes = [line.split()[1] for line in brief.splitlines() if line.startswith("  Route ")]
    assert routes == ["measured-sar:", "one-milliwatt:", "mpe-based:", "mpe:"]
    assert "316.23 <= 1, not met" in brief
    assert "duty_cycle_percent" in full and "duty_cycle_percent" not in brief


def test_markets_and_one_position(tmp_path):
    (device := tmp_path / "d.yaml").write_text(
        f"rules: [{V06}, rss102@issue6]\ntransmitters:\n"
        "  - {name: BLE, frequency: 2450 MHz, power: 4 mW, gain: 0 dBi, distance: {Back: 5 mm, Top: 25 mm}}\n"
    )
    result = run("explain", device, "--position", "Back")
    assert result.exit_code == 1 and "(Top)" not in result.stdout
    assert result.stdout.index("4 mW > 3 mW") < result.stdout.index("= 1.3 ≤ 3.0")
    assert 'did you mean "Back"?' in run("explain", device, "--position", "Bak").stderr


def test_an_amended_provision_names_its_revision_and_file(tmp_path):
    (folder := tmp_path / "lab/v1").mkdir(parents=True)
    (folder / "ruleset.yaml").write_text(
        f"format: 1\ntitle: Ours\namends: {V06}\nconstants:\n  numeric_threshold_1g: {{value: 0.5}}\n"
    )
    text = " ".join(run("explain", REFERENCE, "--rules", "lab@v1", "--rules-dir", tmp_path).stdout.split())
    assert "numeric_threshold_1g: value changed by lab@v1," in text and "v1/ruleset.yaml:5" in text
