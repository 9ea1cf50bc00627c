"""Runs the Python in the manual and the README. A `text` block after one is what it prints."""

import doctest
import re
import subprocess
import sys

import pytest
from conftest import ROOT

import fleetbound

BLOCK = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
SEPARATOR = "<next example>"


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_print_what_the_page_says(page):
    examples = BLOCK.findall((ROOT / page).read_text())
    assert examples
    # As in a notebook, there is no main file for a worker's process to run again.
    code = f"print({SEPARATOR!r})\n".join(code for code, _ in examples)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    for (_, shown), printed in zip(examples, done.stdout.split(f"{SEPARATOR}\n"), strict=True):
        assert not shown or printed.split() == shown.split()


def test_the_example_in_the_packages_docstring():
    assert doctest.testmod(fleetbound) == (0, 3)
