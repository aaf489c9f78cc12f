import pytest
from helpers import V06, run


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_summary_says_once_how_each_column_was_read(tmp_path, jobs):
    (tmp_path / "t.csv").write_text("Frequency (MHz),Power (mW),Distance (mm),Zap\n" + "2402,1,5,7\n" * 5000)
    result = run("batch", tmp_path / "t.csv", "--rules", V06, "--output", tmp_path / "out.csv", "--jobs", jobs)
    assert result.exit_code == 0
    assert " ".join(result.stderr.split()).count("Zap ignored, not recognised") == 1


def test_a_tolerance_in_a_note_under_a_long_table_is_not_passed_over(tmp_path):
    rows = "".join(f"T{n},2402,9,5\n" for n in range(300))
    (tmp_path / "t.csv").write_text(f"Name,MHz,dBm,mm\n{rows}Note: the tune-up tolerance is ±2 dB\n", "utf-8")
    result = run("batch", tmp_path / "t.csv", "--rules", V06, "--output", tmp_path / "out.csv")
    assert result.exit_code == 2
    assert 't.csv:302: what "Note: the tune-up tolerance is ±2 dB" says was not applied' in result.stderr
