#!/usr/bin/env python3
"""Mutates files of src/trusted, and fails if a mutant survives the tests without a reason in survivors.txt.

One copy is built with all mutants in it. Each then runs the tests that reach it, quickest first, until one fails.
It needs `pip install tree-sitter tree-sitter-rust`.
"""

import argparse
import json
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

sys.dont_write_bytecode = True

from build import build_tests
from schemata import Mutant, SourceFile

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/mutation"
# The test that last caught each mutant. With it, a run that was interrupted soon catches up.
CATCHERS = COPY / "catchers.jsonl"
MEMORY = 8 << 30


@dataclass(eq=False)
class Test:
    binary: Path
    name: str
    seconds: float = 300

    def run(self, **variables: str) -> tuple[int, float]:
        """The exit status and the processor time."""
        allowed = round(4 * self.seconds) + 1

        def confine() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (allowed, allowed + 1))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            # A deadlock takes no processor time.
            signal.alarm(10 * allowed + 60)

        command, silence = [self.binary, "--exact", self.name], subprocess.DEVNULL
        child = subprocess.Popen(command, cwd=COPY, env=os.environ | variables, stdout=silence, stderr=silence, preexec_fn=confine)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        return child.returncode, usage.ru_utime + usage.ru_stime


def tests_by_mutant(binaries: list[Path], pattern: str) -> dict[int, list[Test]]:
    reaching: dict[int, list[Test]] = defaultdict(list)
    for binary in binaries:
        for name in re.findall(r"(?m)^(.*): test$", subprocess.check_output([binary, "--list"], text=True)):
            # The core tests repeat a part of the suite.
            if name.startswith("suite::") or not re.search(pattern, name):
                continue
            test = Test(binary, name)
            with tempfile.NamedTemporaryFile("r") as trace:
                status, test.seconds = test.run(MUTANT_TRACE=trace.name)
                if status != 0:
                    raise SystemExit(f"{name} fails without a mutant")
                for number in set(map(int, trace)):
                    reaching[number].append(test)
    return reaching


def fate(mutant: Mutant, tests: list[Test], seconds: float) -> tuple[str, Test | None]:
    for test in tests:
        if seconds <= 0:
            return "survived the time", None
        status, spent = test.run(MUTANT=str(mutant.number))
        if status != 0:
            return "ran too long" if -status in (signal.SIGXCPU, signal.SIGALRM) else "caught", test
        seconds -= spent
    return "survived" if tests else "not reached", None


def explained_patterns() -> list[str]:
    """Lines that begin with a tab name mutants, and those above them give the reason. `{*}` matches anything."""
    lines = (Path(__file__).parent / "survivors.txt").read_text().splitlines()
    return [re.sub(r"\{\*\}|[][*?]", lambda x: "*" if x[0] == "{*}" else f"[{x[0]}]", line[1:]) for line in lines if line[:1] == "\t"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="files or folders in src/trusted")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="processor time after which a mutant has survived")
    parser.add_argument("--tests", default="", help="a regular expression for the tests to run")
    parser.add_argument("--mutants", default="", help="a regular expression for the mutants to try")
    options = parser.parse_args()

    paths = {file.resolve().relative_to(ROOT) for path in options.paths for file in [path, *path.rglob("*")]}
    files = [SourceFile(ROOT, path) for path in sorted(paths) if path.suffix == ".rs" and "tests" not in str(path)]
    mutants = [mutant for file in files for site in file.sites for mutant in site.mutants]
    for number, mutant in enumerate(mutants):
        mutant.number = number
    reaching = tests_by_mutant(build_tests(ROOT, COPY, files), options.tests)

    catchers = dict(map(json.loads, CATCHERS.read_text().splitlines())) if CATCHERS.exists() else {}
    patterns, fates, catches = explained_patterns(), Counter[str](), Counter[tuple[str, Test]]()
    for mutant in mutants:
        if not re.search(options.mutants, mutant.name):
            continue
        if not mutant.compiles or any(fnmatchcase(mutant.name, pattern) for pattern in patterns):
            fates["explained" if mutant.compiles else "did not compile"] += 1
            continue

        def promise(test: Test) -> tuple[bool, float]:
            return test.name != catchers.get(mutant.name), test.seconds / (1 + 10 * catches[mutant.function, test])

        outcome, test = fate(mutant, sorted(reaching[mutant.number], key=promise), options.seconds)
        fates[outcome] += 1
        if test:
            catches[mutant.function, test] += 1
            with CATCHERS.open("a") as log:
                print(json.dumps([mutant.name, test.name]), file=log)
        else:
            print(f"{outcome}, line {mutant.line}:\t{mutant.name}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in fates.most_common()))
    return 1 if any(outcome.startswith(("survived", "not reached")) for outcome in fates) else 0


if __name__ == "__main__":
    sys.exit(main())
