"""Writes the site's pages of flags and keys, from the command's own help and schemas."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def ask(command: str, *arguments: str) -> str:
    return subprocess.run([command, *arguments], check=True, capture_output=True, text=True).stdout


def flags(command: str) -> Iterator[str]:
    yield "# Every flag\n"
    listed = ask(command, "--help").split("Commands:\n")[1].split("\n\n")[0]
    for name in re.findall(r"^  (?!help)(\w+)", listed, re.MULTILINE):
        yield f"## {name}\n\n```text\n{ask(command, name, '--help')}```\n"


def table(title: str, shape: Any) -> Iterator[str]:
    yield f"## {title}\n\n| key | meaning |\n| --- | --- |"
    for key, value in shape["properties"].items():
        yield f"| `{key}` | {' '.join(value.get('description', '').split())} |"
    yield ""


def keys(command: str) -> Iterator[str]:
    yield "# Every key\n"
    for document in ("problem", "plan"):
        schema = json.loads(ask(command, "schema", document))
        yield from table(f"A {document}", schema)
        for name, shape in schema["$defs"].items():
            if "properties" in shape:
                yield from table(f"A {document}'s {name}", shape)


if __name__ == "__main__":
    for page in (flags, keys):
        Path(sys.argv[2], f"{page.__name__}.md").write_text("\n".join(page(sys.argv[1])))
