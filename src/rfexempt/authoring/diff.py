"""Moved."""

from rfexempt.authoring.comparing.difference import diff_rulesets as diff_rulesets
