"""The suite `quick`."""

import pytest

from benchmarks import cli, quick, results
from benchmarks.readers.detect import read_problem


def test_the_cases_are_seeded_and_hold_only_rules_that_are_checked(tmp_path):
    for one, two in zip(quick.cases(tmp_path / "1"), quick.cases(tmp_path / "2"), strict=True):
        assert one.file.read_bytes() == two.file.read_bytes()
        assert len(read_problem(one.file).tasks) == quick.TASKS


def test_the_command_needs_no_table(tmp_path, monkeypatch):
    monkeypatch.delenv("FLEETBOUND_DATA", raising=False)
    monkeypatch.setattr(cli, "OUTPUT", tmp_path)
    words = ["--quick", "--case", "*/shipments", "--solvers", "commiv", "--seconds", "0.05"]
    assert cli.main([*words, "--out", str(tmp_path)]) == 0
    (run,) = results.load(tmp_path / "results.csv")
    assert (run.case, run.outcome) == ("quick/shipments", results.Outcome.VALID)


def test_it_is_never_mixed_with_a_table(capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(["table.csv", "--quick"])
    assert "takes no TABLE" in capsys.readouterr().err
