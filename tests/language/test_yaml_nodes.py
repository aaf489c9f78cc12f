import json

import pytest

from rfexempt import InputError
from rfexempt.language.schema import validator
from rfexempt.language.yaml_nodes import parse_document
from rfexempt.support.errors import Source
from rfexempt.support.files import packaged

BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


def parsed(text, faults=None):
    return parse_document(Source("f.yaml", text), [] if faults is None else faults)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [("1.1310", 1.131), ("1e3", 1000), ("TRUE", True), ("~", None)]
    + [(text, text) for text in ("010", "1:30", "no", "2024-01-02", ".nan", ".inf", "1e999", "1_000")],
)
def test_a_scalar_stays_as_typed(text, meaning):
    node = parsed(f"key: {text}")["key"]
    assert (node, node.data, node.place.line, node.place.column) == (text, meaning, 1, 6)


def test_a_repeated_key_is_a_fault():
    parsed("a: 1\nb: 2\na: 3", faults := [])
    assert str(faults[0]).startswith('f.yaml:3:1: "a" is given twice, first on line 1')


def test_aliases_merges_and_json_work():
    assert parsed("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"] == {"x": "1", "y": "3"}
    assert parsed(json.dumps({"a": "😀"}, indent="\t")) == {"a": "😀"}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a: &a [*a]", "1:8: .* refers to nothing"),
        pytest.param(BOMB, "limit of 500,000 keys and values", id="aliases"),
        pytest.param("[" * 31 + "]" * 31, "limit of 30 levels", id="nesting"),
        pytest.param("[" * 100_000, "limit of 30 levels", id="brackets"),
        ("a: !!python/name:os.getcwd x", "tags are not allowed"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a:\n\tb: 1", "2:1: a tab"),
        ("a: \x1b[2J", r"1:4: control character U\+001B"),
        ("[1]: 2", "key must be plain text"),
        ("a: >5 mm", "in quotes"),
        ("# nothing", "is empty"),
    ],
)
def test_refused(text, said):
    with pytest.raises(InputError, match=said):
        parsed(text)


@pytest.mark.parametrize("path", sorted(packaged("schemas").glob("*.schema.json")), ids=lambda path: path.name)
def test_schemas_are_valid_local_and_describe_every_property(path):
    checker = validator(path.name.removesuffix(".schema.json"))
    checker.check_schema(checker.schema)

    def described(schema):
        target = schema.get("$ref", "").removeprefix("#/$defs/")
        return "description" in schema or (target and described(checker.schema["$defs"][target]))

    def lacking(node):
        if isinstance(node, dict):
            assert node.get("$ref", "#").startswith("#")
            for name, schema in node.get("properties", {}).items():
                if isinstance(schema, dict) and not described(schema):
                    yield name
            # Conditions only narrow properties that are described where they are declared.
            node = [part for key, part in node.items() if key not in ("if", "not")]
        for part in node if isinstance(node, list) else ():
            yield from lacking(part)

    assert list(lacking(checker.schema)) == []


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("rules:\n  - id: a\n   route: b\n", 3, "does not line up with the list"),
        ("a:\n    b: 1\n  c: 2\n", 3, "does not line up with the keys"),
        ('a: "b" and c\n', 1, "put the whole value in quotes"),
        ("```yaml\na: 1\n```\n", 1, "Markdown"),
    ],
)
def test_common_slips_of_layout_are_told_in_plain_words(text, line, words):
    with pytest.raises(InputError, match=words) as error:
        parse_document(Source("d.yaml", text), [])
    assert error.value.faults[0].place.line == line
