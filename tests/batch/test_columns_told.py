import pytest
from support import V06, run


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_summary_says_once_how_each_column_was_read(tmp_path, jobs):
    (tmp_path / "t.csv").write_text("Frequency (MHz),Power (mW),Distance (mm),Zap\n" + "2402,1,5,7\n" * 5000)
    result = run("batch", tmp_path / "t.csv", "--rules", V06, "--output", tmp_path / "out.csv", "--jobs", jobs)
    assert result.exit_code == 0
    assert " ".join(result.stderr.split()).count("Zap ignored, not recognised") == 1
