"""Print pip constraints that hold each dependency at the lowest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
extras = [each for group in project["optional-dependencies"].values() for each in group]
print("\n".join(each.replace(">=", "==") for each in (*project["dependencies"], *extras) if ">=" in each))
