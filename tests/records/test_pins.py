import codecs
import json
import random
import re
import shutil

import pytest
import yaml
from helpers import EXAMPLES, ROOT, RULESETS, V05, V06, run

from rfexempt import InputError, load_ruleset
from rfexempt.records.pins import with_pin

PIN = RULESETS[V06].pin
ROWS = "transmitters:\n  - {name: Café, frequency: 2402 MHz, power: 1 mW, distance: 5 mm}   # kept\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# rules: a@b\nrules:   a@b  # why\nx: 1", "# rules: a@b\nrules:   PIN  # why\nx: 1"),
        ("rules: 'a@b#0123456789ab'\n", "rules: 'PIN'\n"),
        ('"rules": "a@b"\n', '"rules": "PIN"\n'),
        ("rules: >-\n  a@b\nx: 1\n", "rules: >-\n  PIN\nx: 1\n"),
        ("rules:\n  a@b\n", "rules:\n  PIN\n"),
        ("rules: # none yet\nx: 1\n", "rules: PIN # none yet\nx: 1\n"),
        ("---\n# head\n\n  x: {rules: a@b}\n", "---\n# head\n\n  rules: PIN\n  x: {rules: a@b}\n"),
        ('{\n\t"x": 1\n}', '{\n\t"rules": "PIN",\n\t"x": 1\n}'),
        ('{"x":1}', '{"rules": "PIN", "x":1}'),
        ('{"x": "\\ud83d\\ude00😀", "rules": "a\\u0040b"}', '{"x": "\\ud83d\\ude00😀", "rules": "PIN"}'),
        ("x: 1\r\ny: 2\nrules:\xa0a@b\r", "x: 1\r\ny: 2\nrules:\xa0PIN\r"),
    ],
)
def test_only_the_pin_changes(before, after):
    assert with_pin(before.encode(), "d.yaml", PIN).decode() == after.replace("PIN", PIN)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_encoding_and_line_ends_are_kept(mark, codec, line_end):
    def saved(text):
        return mark + text.replace("\n", line_end).encode(codec)

    assert with_pin(saved(ROWS), "d.yaml", PIN) == saved(f"rules: {PIN}\n{ROWS}")
    assert with_pin(saved(f"{ROWS}rules: a@b\n"), "d.yaml", PIN) == saved(f"{ROWS}rules: {PIN}\n")


def test_a_stated_code_page_is_kept():
    text = "device: {name: 手环}\nrules: "
    assert with_pin(f"{text}a@b".encode("gbk"), "d.yaml", PIN, "gbk") == f"{text}{PIN}".encode("gbk")


def test_a_pin_that_would_change_something_else_is_refused():
    with pytest.raises(InputError, match="without changing something else"):
        with_pin(b"note: &id a@b\nrules: *id\n", "d.yaml", PIN)


def test_changed_rules_are_refused_until_accepted(tmp_path):
    rules, device = shutil.copytree(ROOT / "tests/data/other-rules", tmp_path / "rules"), tmp_path / "d.json"
    device.write_text(json.dumps({"transmitters": [{"mass": "25 kg", "length": "10 cm"}]}))

    def command(name, *words):
        return run(name, device, "--rules-dir", rules, *words)

    assert "no rule set is named" in command("pin").stderr
    assert command("pin", "--rules", "parcel@v1").exit_code == 0
    old = json.loads(device.read_text())["rules"]
    assert "already pinned" in command("pin").stdout
    assert command("evaluate").exit_code == 0

    main = rules / "parcel/v1/ruleset.yaml"
    main.write_text(main.read_text().replace("[30, 20]", "[24, 20]"))
    refusals = [command("evaluate"), command("pin"), command("pin", "--rules", "parcel@v1")]
    assert json.loads(device.read_text())["rules"] == old
    assert old in command("pin", "--update").stdout
    new = json.loads(device.read_text())["rules"]
    for result in refusals:
        assert result.exit_code == 2
        assert all(part in result.stderr for part in (old[-12:], new[-12:], "pin --update"))
    assert command("evaluate").exit_code == 1


def test_rules_moves_a_file_to_another_revision(tmp_path):
    device = tmp_path / "d.yaml"
    device.write_text(f"rules: {PIN}\n{ROWS}", "utf-8")
    assert run("pin", device, "--rules", V05).exit_code == 0
    assert device.read_text("utf-8") == f"rules: {RULESETS[V05].pin}\n{ROWS}"


def test_a_full_hash_is_not_shortened(tmp_path):
    device = tmp_path / "d.yaml"
    device.write_text(f"rules: {V06}#{RULESETS[V06].sha256}\n{ROWS}", "utf-8")
    assert "already pinned" in run("pin", device).stdout


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("t.csv", "a,b\n1,2\n", "rfexempt import"),
        ("t.dat", "Mode,Power (dBm)\nBLE,2\n", "rfexempt import"),
        ("t.yaml", "Mode,Power (dBm)\nBLE,2\n", "rfexempt import"),
        ("d.yaml", "%PDF-1.7\nrules: a@b\n", "rfexempt import"),
        ("d.yaml", "\n%PDF-1.7\n\0", "rfexempt import"),
        ("sheet", "PK\x03\x04", "rfexempt import"),
        ("d.doc", "{\\rtf1\\ansi Power}", "rfexempt import"),
        ("d.yaml", f"rules: [{V06}, {V06}]\n{ROWS}transmiters: []\n", '"transmiters"'),
        ("r.json", '{"record": "rfexempt"}', "is a record"),
        ("d.yaml", f"rules: {V06}\nrules: {V05}\n{ROWS}", "given twice"),
    ],
)
def test_other_files_are_left_alone(tmp_path, name, text, said):
    (path := tmp_path / name).write_bytes(text.encode())
    result = run("pin", path, "--rules", V06)
    assert result.exit_code == 2 and said in result.stderr
    assert path.read_bytes() == text.encode()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("rules: [ a@1,b@1 OR  c@1 ] # x\n", "rules: [ A,B OR  C ] # x\n"),
        ("rules:\n- a@1  # US\n\n# EU\n- 'b@1 or c@1'\n", "rules:\n- A  # US\n\n# EU\n- 'B or C'\n"),
        ("rules:\n  - a@1\n  - b@1 or\n    c@1\n", "rules:\n  - A\n  - B or\n    C\n"),
        ('{"rules":["a@1","b@1"]}', '{"rules":["A","B or C"]}'),
        ("rules: a@1 # x\n", "rules: [A, B or C] # x\n"),
        ("rules: >-\n  a@1\nx: 1\n", "rules: [A, B or C]\nx: 1\n"),
        ('{"rules": "a@1"}', '{"rules": ["A", "B or C"]}'),
        ('{"rules": null}', '{"rules": ["A", "B or C"]}'),
        ("x: 1\n", "rules: [A, B or C]\nx: 1\n"),
        ("rules:\r\n  - a@0 # US\r\nx: 1", "rules:\r\n  - A # US\r\n  - B or C\r\nx: 1"),
        ("rules:\n  - b@1 # EU", "rules:\n  - A\n  - B or C # EU"),
        ("rules:\n  - z@1 # Z\n  - a@1 # US\n  - b@1\n  - y@1 # Y", "rules:\n  - A # US\n  - B or C"),
        ("rules: [z@1, a@1, y@1, b@1, x@1]\n", "rules: [A, B or C]\n"),
        ("rules: [\n  a@1 # US\n]\n", "rules: [\n  A, # US\n  B or C\n]\n"),
        ("rules: [\n  a@1,\n  b@1, # EU\n  z@1 # Z\n]\n", "rules: [\n  A,\n  B or C # EU\n]\n"),
    ],
)
def test_a_list_keeps_its_style_and_each_market_its_comment(before, after):
    for letter in "ABC":
        after = re.sub(rf"\b{letter}\b", f"{letter.lower()}@1#0123", after)
    assert with_pin(before.encode(), "d.yaml", ["a@1#0123", "b@1#0123 or c@1#0123"]).decode() == after


def test_any_list_can_become_any_other_and_json_stays_json():
    chance = random.Random(1)
    styles = [
        (json.dumps, json.loads),
        (lambda data: json.dumps(data, indent="\t").replace("\n", "\r\n"), json.loads),
        (yaml.safe_dump, yaml.safe_load),
        (lambda data: yaml.safe_dump(data, default_flow_style=None, width=20), yaml.safe_load),
    ]
    for _ in range(400):
        old, new = (chance.sample("abcdef", chance.randint(1, 5)) for _ in range(2))
        (write, read), pins = chance.choice(styles), [f"{each}@2#01" for each in new]
        data = write({"a": "x", "rules": [f"{each}@1" for each in old], "z": "y"}).encode()
        assert read(with_pin(data, "d", pins)) == {"a": "x", "rules": pins, "z": "y"}


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("蓝牙手环 天线 发射功率", "gbk"),
        ("藍牙手環 天線 發射功率", "big5"),
        ("無線モジュールの出力", "cp932"),
        ("블루투스 안테나", "cp949"),
    ],
)
def test_a_code_page_that_is_not_stated_is_kept(name, codec):
    text = f"{{device: {{name: {name}}}, rules: 'a@b', note: {name}}}"
    assert with_pin(text.encode(codec), "d.yaml", PIN) == text.replace("a@b", PIN).encode(codec)


def test_a_character_that_its_code_page_can_write_in_two_ways_keeps_its_bytes():
    head = b"# \xfa\x54 \x81\xca\nrules: "
    assert with_pin(head + b"a@b", "d.yaml", PIN, "cp932") == head + PIN.encode()


def test_every_market_of_a_file_is_pinned(tmp_path):
    text = (EXAMPLES / "three-market-tag.yaml").read_text("utf-8")
    (device := tmp_path / "tag.txt").write_bytes(text.encode())
    assert run("pin", device).exit_code == 0
    assert device.read_bytes().decode() == re.sub(r"[\w-]+@\w+", lambda found: load_ruleset(found[0]).pin, text)
    assert "already pinned" in run("pin", device).stdout
    assert run("evaluate", device).exit_code == 1


def test_adding_a_market_keeps_a_superseded_pin_until_it_is_updated(tmp_path):
    old, canada = f"{V06}#a141b62c9322", load_ruleset("rss102@issue6")
    (device := tmp_path / "d.yaml").write_text(f"rules: {old}\n{ROWS}", "utf-8")
    assert f"{old} is superseded by {PIN}" in run("pin", device, "--rules", V06, "--rules", canada.id).stdout
    assert device.read_text("utf-8") == f"rules: [{old}, {canada.pin}]\n{ROWS}"
    assert f"no longer names {old}" in run("pin", device, "--update").stdout
    assert device.read_text("utf-8") == f"rules: [{PIN}, {canada.pin}]\n{ROWS}"
    assert f"no longer names {canada.pin}" in run("pin", device, "--rules", V06).stdout


@pytest.mark.parametrize(("second", "said"), [("rss102@issue7", "unknown rule set"), (V06, "named twice")])
def test_one_bad_market_leaves_the_file_alone(tmp_path, second, said):
    (device := tmp_path / "d.yaml").write_text(text := f"rules: [{V06}, {second}]\n{ROWS}", "utf-8")
    result = run("pin", device)
    assert result.exit_code == 2 and said in result.stderr
    assert device.read_text("utf-8") == text
