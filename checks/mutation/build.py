"""Builds the tests of a copy of the repository that holds every mutant that compiles."""

import json
import subprocess
from pathlib import Path
from typing import Any

from schemata import Mutant, SourceFile

TARGETS = ["--locked", "-p", "truereal", "-p", "truereal-core-tests", "--lib", "--test", "suite", "--test", "core"]
ADDITIONS = {
    "src/lib.rs": b"#[doc(hidden)]\npub mod mutation;\n",
    # That crate compiles the intervals again.
    "fuzz/checks/src/lib.rs": b"use truereal::mutation;\n",
}


def update(path: Path, content: bytes) -> None:
    """Leaves an unchanged file alone, so that cargo does not rebuild it."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def copy_the_rest(root: Path, copy: Path, files: list[SourceFile]) -> None:
    listing = subprocess.check_output(["git", "ls-files", "--cached", "--others", "--exclude-standard"], cwd=root, text=True)
    for name in set(listing.splitlines()) - {str(file.path) for file in files}:
        if (root / name).is_file():
            update(copy / name, (root / name).read_bytes() + ADDITIONS.get(name, b""))
    update(copy / "src/mutation.rs", (Path(__file__).parent / "switch.rs").read_bytes())


def cargo(copy: Path, arguments: list[str]) -> tuple[bool, list[dict[str, Any]]]:
    run = subprocess.run(["cargo", *arguments, "--quiet", "--message-format=json"], cwd=copy, stdout=subprocess.PIPE)
    return run.returncode == 0, [json.loads(line) for line in run.stdout.splitlines()]


def culprits(error: dict[str, Any], files: list[SourceFile]) -> list[Mutant]:
    spans = sorted(error["spans"], key=lambda span: not span["is_primary"])
    for file in files:
        places = [range(span["byte_start"], span["byte_end"]) for span in spans if span["file_name"].endswith(str(file.path))]
        if places:
            return file.blame(places)
    return []


def build_tests(root: Path, copy: Path, files: list[SourceFile]) -> list[Path]:
    """Only the compiler knows the types, so mutants are taken out until it is content."""
    copy_the_rest(root, copy, files)
    for command in (["check", "--locked", "--lib"], ["test", "--no-run", *TARGETS]):
        while True:
            for file in files:
                update(copy / file.path, file.instrumented())
            is_built, messages = cargo(copy, command)
            if is_built:
                break
            errors = [message["message"] for message in messages if message.get("message", {}).get("level") == "error"]
            dropped = {mutant for error in errors for mutant in culprits(error, files)}
            if not dropped:
                raise SystemExit("".join(error["rendered"] for error in errors))
            for mutant in dropped:
                mutant.compiles = False
            print(f"{len(dropped)} mutants do not compile", flush=True)
    return [Path(message["executable"]) for message in messages if message.get("executable") and message["profile"]["test"]]
