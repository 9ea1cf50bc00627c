"""The readers and the check on the real files, where their folder is given."""

import csv
import os
from pathlib import Path

import pytest

from benchmarks import days
from benchmarks.options import DATA_VARIABLE
from benchmarks.readers.detect import read_problem
from benchmarks.readers.published import read_plan
from benchmarks.rules.check import rank

DATA = Path(os.environ.get(DATA_VARIABLE, ""))
pytestmark = pytest.mark.skipif(not os.environ.get(DATA_VARIABLE), reason=f"needs {DATA_VARIABLE}")


def test_each_public_file_is_read_and_its_published_plan_is_valid_at_its_reference():
    rows = list(csv.DictReader((DATA / "public.csv").read_text().splitlines()))
    assert any(row["solution"] for row in rows)
    for row in rows:
        problem = read_problem(DATA / row["file"], row["flags"].split())
        if row["solution"]:
            figures = rank(problem, read_plan(DATA / row["solution"], problem))
            decimals = len(row["reference"].partition(".")[2])
            assert figures.unserved == (0, 0), row["file"]
            assert round(figures.value, decimals) == float(row["reference"]), row["file"]


def test_each_day_is_read():
    cases = days.cases(DATA)
    assert any(case.reference for case in cases)
    assert all(read_problem(case.file).jobs for case in cases)
