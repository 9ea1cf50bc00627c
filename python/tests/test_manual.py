"""Runs the examples of the manual and the README, page by page, in a folder with `examples`."""

import doctest
import json
import os
import re
import subprocess
import sys

import pytest
from conftest import BINARY, ROOT

import fleetbound

PYTHON = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
RUST = re.compile(r"```rust\n(.*?)```", re.DOTALL)
SHELL = re.compile(r"```(sh|console)\n(.*?)```", re.DOTALL)
SAVED = re.compile(r"Save this as `([^`]*)`:\n\n```json\n(.*?)```", re.DOTALL)
SEPARATOR = "<next example>"
PAGES = [str(it.relative_to(ROOT)) for it in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]]


def text_of(page):
    return (ROOT / page).read_text()


def commands(page):
    """Each with the lines that are shown below it. In a tutorial all of them can run, and elsewhere
    those that need no file of the reader's."""
    for kind, block in SHELL.findall(text_of(page)):
        parts = re.split(
            r"^\$ " if kind == "console" else "^", block.replace("\\\n", ""), flags=re.M
        )
        for command, *shown in (part.splitlines() for part in parts if part.strip()):
            is_own = "tutorials" in page or re.search("examples/|fleetbound generate", command)
            if is_own and re.match("head|cat|fleetbound (?!serve)", command):
                yield re.sub(r" -t \d+", " -t 1", command), shown


def run(folder, page, command):
    for name, content in SAVED.findall(text_of(page)):
        (folder / name).write_text(content)
    environment = {**os.environ, "PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=300)
    assert done.returncode == 0, (command, done.stderr)
    return done.stdout.decode()


@pytest.mark.parametrize("page", sorted(it for it in PAGES if "```python\n" in text_of(it)))
def test_the_python_prints_what_the_page_says(page, tmp_path):
    examples = PYTHON.findall(text_of(page))
    # As in a notebook, there is no main file for a worker's process to run again.
    code = f"print({SEPARATOR!r})\n".join(code for code, _ in examples)
    outputs = run(tmp_path, page, [sys.executable, "-c", code]).split(f"{SEPARATOR}\n")
    for (_, shown), printed in zip(examples, outputs, strict=True):
        assert not shown or printed.split() == shown.split()


@pytest.mark.parametrize("page", sorted(it for it in PAGES if any(commands(it))))
def test_the_commands_print_what_the_page_says(page, tmp_path):
    for command, shown in commands(page):
        printed = run(tmp_path, page, ["bash", "-o", "pipefail", "-c", command])
        pattern = "".join("(.*\n)*" if it == "..." else re.escape(f"{it}\n") for it in shown)
        assert re.match(pattern, printed), f"{command}\n{printed}"


def test_the_rust_runs(tmp_path):
    blocks = "".join(f"{{\n{code}}}\n" for page in PAGES for code in RUST.findall(text_of(page)))
    source, program = tmp_path / "manual.rs", tmp_path / "manual"
    source.write_text(f"fn main() -> Result<(), fleetbound::Error> {{\n{blocks}Ok(())\n}}")
    build = ["cargo", "test", "--no-run", "--test=command", "--message-format=json"]
    built = map(json.loads, subprocess.check_output(build, cwd=ROOT).splitlines())
    files = (file for it in built for file in it.get("filenames", []))
    library = next(it for it in files if re.search(r"libfleetbound[-\w]*\.rlib$", it))
    links = [f"--extern=fleetbound={library}", f"-L{BINARY.parent / 'deps'}"]
    subprocess.run(["rustc", "--edition=2024", *links, source, "-o", program], check=True)
    assert "dock A-front" in subprocess.check_output(program, cwd=ROOT, text=True)


def test_the_example_in_the_packages_docstring():
    assert doctest.testmod(fleetbound) == (0, 3)
