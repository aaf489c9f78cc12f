"""Running an audit on a few lines, with | between the cells."""

import json

from helpers import V06, run


def attempt(text, *options, rules=V06):
    named = [word for each in rules.split() for word in ("--rules", each)]
    return run("audit", "-", *named, "--format", "json", *options, stdin=text.replace("|", "\t"))


def audit(text, *options, rules=V06):
    result = attempt(text, *options, rules=rules)
    assert result.exit_code != 2, result.stderr
    data = json.loads(result.stdout)
    assert result.exit_code == any(each["severity"] == "error" for each in data["findings"])
    return data


def errors(text, *options, rules=V06):
    found = audit(text, *options, rules=rules)["findings"]
    return [(each["printed"], each["expected"]) for each in found if each["severity"] == "error"]
