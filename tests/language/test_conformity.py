"""The quick check agrees with jsonschema."""

import copy
import json
import random

import pytest
from helpers import EXAMPLES, ROOT
from jsonschema import Draft202012Validator

from rfexempt.language.schema_precheck import plainly_conforms
from rfexempt.language.yaml_nodes import as_data, parse_document
from rfexempt.support.errors import Source

ODD = [None, True, False, 0.0, 1.0, -1.5, 99.0, "", "x", "Not a name", "quoted", [], ["a", "a"], {}, {"x": 1.0}]
FILES = {"rules": sorted((ROOT / "rules").glob("*/**/*.yaml")), "device": sorted(EXAMPLES.glob("*.yaml"))}


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text("utf-8"))


def read(path):
    return as_data(parse_document(Source(path.name, path.read_text("utf-8")), []))


def containers(data):
    if isinstance(data, dict | list) and data:
        yield data
        for each in data.values() if isinstance(data, dict) else data:
            yield from containers(each)


def altered(document, draw):
    """One entry of one section, with one thing changed."""
    section = draw.choice(list(document))
    data = {key: value for key, value in document.items() if key in ("format", "transmitters")}
    data[section] = own = document[section]
    if own and isinstance(own, dict | list):
        data[section] = dict([draw.choice(list(own.items()))]) if isinstance(own, dict) else [draw.choice(own)]
    holder = draw.choice(list(containers(data := copy.deepcopy(data))))
    key = draw.choice(list(holder)) if isinstance(holder, dict) else draw.randrange(len(holder))
    if (change := draw.randrange(4)) == 0:
        del holder[key]
    elif change == 1 and isinstance(holder, dict):
        holder[draw.choice(["below", "cases", "rows", "Odd key", "source"])] = draw.choice(ODD)
    else:
        holder[key] = draw.choice(ODD)
    return data


@pytest.mark.parametrize("name", FILES)
def test_every_shipped_file_plainly_conforms(name):
    documents = [document for document in map(read, FILES[name]) if "amends" not in document]
    assert documents
    assert all(plainly_conforms(document, schema(name)) for document in documents)


@pytest.mark.parametrize("name", FILES)
def test_an_altered_file_conforms_only_if_jsonschema_says_so(name):
    draw, wanted, documents = random.Random(name), schema(name), list(map(read, FILES[name]))
    validator, verdicts = Draft202012Validator(wanted), []
    for _ in range(600):
        data = altered(draw.choice(documents), draw)
        verdicts.append(plainly_conforms(data, wanted))
        assert verdicts[-1] == validator.is_valid(data), data
    assert 50 < sum(verdicts) < 550


@pytest.mark.parametrize("wanted", [{"maxLength": 9}, {"not": {"maxLength": 0}}, {"$ref": "other.json"}])
def test_a_keyword_that_it_does_not_know_is_left_to_jsonschema(wanted):
    assert not plainly_conforms("text", wanted)
