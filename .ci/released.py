#!/usr/bin/env python3
"""Runs the examples and doc tests of the released commit against today's crate, and compiles its suite.

They come from released.tar.xz, since a copy of the repository may have no history. Where it has, the archive is
compared with the commit. `--write` makes the archive anew.
"""

import io
import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

COMMIT = "4e36494"
ARCHIVE = Path(".ci/released.tar.xz")


def output(*command: str) -> bytes:
    return subprocess.check_output(command)


def contents(archive: bytes) -> dict[str, bytes]:
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        return {member.name: file.read() for member in files if (file := files.extractfile(member))}


def doc_tests(name: str, text: str) -> list[str]:
    if name.endswith(".rs"):
        text = "\n".join(re.findall(r"(?m)^\s*//[/!] ?(.*)", text))
    blocks = re.findall(r"(?ms)^```(.*?)\n(.*?)^```$", text)
    return [f"From {name}:\n\n```\n{code}```\n" for language, code in blocks if language in ("", "rust")]


def from_history() -> dict[str, bytes]:
    files = contents(output("git", "archive", COMMIT))
    documented = [name for name in files if re.fullmatch(r"src/.*\.rs|docs/.*\.md|README\.md", name)]
    tests = "\n".join(test for name in documented for test in doc_tests(name, files[name].decode()))
    kept = {name: text for name, text in files.items() if re.match(r"examples/|tests/(suite|fixtures)/|docs/.*\.md", name)}
    return kept | {"doc_tests.md": tests.encode(), "doc_tests.rs": b'#![doc = include_str!("doc_tests.md")]\n'}


def write_archive() -> None:
    with tarfile.open(ARCHIVE, "w:xz") as archive:
        for name, text in from_history().items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))


def compiler_options() -> list[str]:
    """They name the libraries that `cargo test` builds, so nothing is built twice."""
    graph = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform=host-tuple"))["resolve"]
    direct = next(node["dependencies"] for node in graph["nodes"] if node["id"] == graph["root"])
    options = ["--edition=2024", "--cap-lints=allow"]
    for line in output("cargo", "test", "--locked", "--no-run", "--test=leaks", "--message-format=json").splitlines():
        message = json.loads(line)
        for library in message.get("filenames", []):
            if library.endswith(".rlib") and message["package_id"] in direct:
                options += [f"--extern={message['target']['name']}={library}", f"-Ldependency={Path(library).parent}"]
    return options


def check(folder: Path, options: list[str]) -> None:
    def run(*command: str | Path) -> None:
        variables = {"CARGO_BIN_EXE_truereal": "", "CARGO_MANIFEST_DIR": "", "CARGO_TARGET_TMPDIR": "", "CARGO_PKG_VERSION": ""}
        subprocess.run(command, cwd=folder, env=os.environ | variables, check=True)

    # Some of its tests assert counts and pictures, which may change.
    run("rustc", *options, "--test", "--emit=metadata", "tests/suite/main.rs")
    run("rustdoc", *options, "--test", "doc_tests.rs")
    for example in sorted(folder.glob("examples/*.rs")):
        run("rustc", *options, example)
        run(folder / example.stem)


def main() -> None:
    if sys.argv[1:] == ["--write"]:
        write_archive()
    files = contents(ARCHIVE.read_bytes())
    if subprocess.run(["git", "cat-file", "-e", COMMIT], stderr=subprocess.DEVNULL).returncode != 0:
        print(f"This copy lacks commit {COMMIT}, so {ARCHIVE} is not compared with it.")
    elif files != from_history():
        raise SystemExit(f"{ARCHIVE} differs from commit {COMMIT}")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            (Path(folder) / name).parent.mkdir(parents=True, exist_ok=True)
            (Path(folder) / name).write_bytes(text)
        check(Path(folder), compiler_options())


if __name__ == "__main__":
    main()
