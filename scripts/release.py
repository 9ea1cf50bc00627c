"""Builds the crate, the wheel, the sdist and an archive of the command, into target/dist."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOTICES = "LICENSE-THIRD-PARTY"
LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")


def run(*command: str | Path) -> str:
    done = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout


def licence_files(folder: Path) -> list[Path]:
    """At any depth, since a crate may hold the source of a C library."""
    named = (it for it in folder.rglob("*") if it.name.upper().startswith(LICENCE_NAMES))
    return sorted(it for it in named if it.is_file() and it.suffix not in (".rs", ".js"))


def linked(packages: list[Any]) -> Iterator[tuple[str, str, Path]]:
    """The name, the licence and the folder of all that the command or the wheel holds."""
    flags = ["--features=python", "--edges=normal,no-proc-macro", "--prefix=none", "--locked"]
    used = {" ".join(line.split()[:2]) for line in run("cargo", "tree", *flags).splitlines()}
    for it in packages:
        if (name := f"{it['name']} v{it['version']}") in used and it["source"]:
            yield name, it["license"], Path(it["manifest_path"]).parent
    for path, it in json.loads((ROOT / "web/package-lock.json").read_bytes())["packages"].items():
        if path and not it.get("dev"):
            yield f"{Path(path).name} v{it['version']}", it["license"], ROOT / "web" / path


def notices(packages: list[Any]) -> str:
    """Each text stands once, after all who use it."""
    users: dict[str, list[str]] = {}
    for name, licence, folder in linked(packages):
        texts = [it.read_text("utf-8", "replace").strip() for it in licence_files(folder)]
        for text in dict.fromkeys(texts or [f"{licence}. The package holds no text of it."]):
            users.setdefault(text, []).append(f"{name} ({licence})")
    head = (
        "fleetbound holds the packages below. COIN-OR Clp and CoinUtils are under the Eclipse\n"
        "Public License 2.0, and their source is in the crates clp-src and coinutils-src.\n"
    )
    parts = ("\n".join(["=" * 80, *names, "", text, ""]) for text, names in users.items())
    return "\n".join([head, *parts])


def build_packages(dist: Path, scratch: Path) -> None:
    venv.create(scratch / "tools", with_pip=True)
    programs = scratch / "tools" / ("Scripts" if os.name == "nt" else "bin")
    requirements = (ROOT / "python/requirements.txt").read_text().splitlines()
    run(programs / "pip", "install", *(it for it in requirements if it.startswith("maturin")))
    run(programs / "maturin", "build", "--release", "--locked", "--out", dist)
    run(programs / "maturin", "sdist", "--out", dist)


def build_archive(dist: Path, folder: Path, target: Path) -> None:
    run("cargo", "build", "--release", "--locked")
    for name in ("docs", "examples", "schema"):
        shutil.copytree(ROOT / name, folder / name)
    program = target / "release" / ("fleetbound.exe" if os.name == "nt" else "fleetbound")
    for file in [program, *ROOT.glob("LICENSE-*"), *ROOT.glob("*.md")]:
        shutil.copy(file, folder)
    kind = "zip" if os.name == "nt" else "gztar"
    shutil.make_archive(str(dist / folder.name), kind, folder.parent, folder.name)


def main() -> None:
    if run("git", "status", "--porcelain"):
        sys.exit("The checkout has changes. Commit them first.")
    about = json.loads(run("cargo", "metadata", "--format-version=1", "--all-features", "--locked"))
    version = next(it["version"] for it in about["packages"] if not it["source"])
    target, host = Path(about["target_directory"]), run("rustc", "--print=host-tuple").strip()
    dist = target / "dist"
    shutil.rmtree(dist, ignore_errors=True)
    dist.mkdir(parents=True)
    run("cargo", "package", "--locked", "--no-verify")
    shutil.copy(target / "package" / f"fleetbound-{version}.crate", dist)
    run(shutil.which("npm") or "npm", "ci", "--silent", "--prefix", "web")
    (ROOT / NOTICES).write_text(notices(about["packages"]), "utf-8")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            build_archive(dist, Path(scratch) / f"fleetbound-{version}-{host}", target)
            build_packages(dist, Path(scratch))
    finally:
        (ROOT / NOTICES).unlink()
    print(*sorted(dist.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
