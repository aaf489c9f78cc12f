"""Moved."""

from rfexempt.engine.checks.examples import run_examples as run_examples
