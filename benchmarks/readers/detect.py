"""Tells a file's format from its content, since the public sets' extensions do not."""

from collections.abc import Sequence
from pathlib import Path

from benchmarks import tsplib
from benchmarks.readers import day, shipments, sop, tsptw, vrplib
from benchmarks.readers.flags import Flags, parse_flags
from benchmarks.rules.problem import Problem


def read_problem(file: Path, words: Sequence[str] = ()) -> Problem:
    """`words` are the flags that go with the file."""

    def parse(text: str) -> Problem:
        flags = parse_flags(words)
        return flags.apply_to_fleet(_parse(text.strip(), flags))

    return tsplib.read_text(file, parse)


def _parse(text: str, flags: Flags) -> Problem:
    if text.startswith("{"):
        flags.refuse_rounding()
        return day.parse(text.encode("latin-1").decode())
    if text[:1].isdigit():
        if len(text.partition("\n")[0].split()) > 1:
            return shipments.parse_li_lim(text, flags)
        flags.refuse_rounding()
        return tsptw.parse(text)
    header, sections = tsplib.split(text)
    if header.get("TYPE") not in ("SOP", "PDPTW"):
        return vrplib.parse(header, sections, flags)
    flags.refuse_rounding()
    return sop.parse(header, sections) if header["TYPE"] == "SOP" else shipments.parse_sartori(text)
