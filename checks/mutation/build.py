"""Builds the tests of a copy of the repository that holds every mutant that compiles."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

from ledger import Ledger
from schemata import Mutant, SourceFile

TARGETS = ["--locked", "-p", "truereal", "-p", "truereal-core-tests", "--lib", "--test=suite", "--test=core", "--test=leaks"]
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
            # Printing thousands of warnings would take longer than compiling.
            quiet = b"#![allow(warnings)]" if name in ADDITIONS else b""
            update(copy / name, quiet + (root / name).read_bytes() + ADDITIONS.get(name, b""))
    # A module that has moved into a folder must not be found twice.
    for path in (copy / "src").rglob("*.rs"):
        if not (root / path.relative_to(copy)).exists() and path != copy / "src/mutation.rs":
            path.unlink()
    update(copy / "src/mutation.rs", (Path(__file__).parent / "switch.rs").read_bytes())


def cargo(copy: Path, arguments: list[str]) -> tuple[bool, list[dict[str, Any]]]:
    command, variables = ["cargo", *arguments, "--quiet", "--message-format=json"], {"CARGO_INCREMENTAL": "1"}
    run = subprocess.run(command, cwd=copy, env=os.environ | variables, stdout=subprocess.PIPE)
    return run.returncode == 0, [json.loads(line) for line in run.stdout.splitlines()]


def culprits(error: dict[str, Any], files: list[SourceFile]) -> list[Mutant]:
    spans = sorted(error["spans"], key=lambda span: not span["is_primary"])
    # Only a note points at an assignment that was left out after a move.
    spans += [span for note in error["children"] if "reinitialization" in note["message"] for span in note["spans"]]
    for name in (span["file_name"] for span in spans):
        if file := next((file for file in files if name.endswith(str(file.path))), None):
            return file.blame([range(span["byte_start"], span["byte_end"]) for span in spans if span["file_name"] == name])
    return []


def build_tests(root: Path, copy: Path, files: list[SourceFile], ledger: Ledger) -> list[Path]:
    """Only the compiler knows the types, so mutants are taken out until it is content."""
    copy_the_rest(root, copy, files)
    for mutant in (mutant for file in files for mutant in file.mutants()):
        mutant.compiles = ledger.ends.get(mutant.name) != "did not compile"
    for command in (["check", "--locked", "--lib"], ["test", "--no-run", *TARGETS]):
        while True:
            for file in files:
                update(copy / file.path, file.instrumented())
            is_built, messages = cargo(copy, command)
            if is_built:
                break
            errors = [message["message"] for message in messages if message.get("message", {}).get("level") == "error"]
            dropped = {mutant for error in errors for mutant in culprits(error, files)}
            if not dropped or any(not culprits(error, files) for error in errors if error["spans"]):
                raise SystemExit("".join(error["rendered"] for error in errors))
            for mutant in dropped:
                mutant.compiles = False
            print(f"{len(dropped)} mutants do not compile", flush=True)
    # Only now is it certain that the errors were not the source's own.
    for mutant in (mutant for file in files for mutant in file.mutants()):
        if not mutant.compiles and mutant.name not in ledger.ends:
            ledger.add(mutant.name, "", "did not compile")
    return [Path(message["executable"]) for message in messages if message.get("executable") and message["profile"]["test"]]
