#!/usr/bin/env python3
"""Mutates files of src/trusted, and fails if a mutant survives the tests without a reason in survivors/.

One copy is built with all mutants in it. Each then runs the tests that reach it, likeliest first, until one fails.
A run goes on from earlier ones: delete target/mutation/ledger.jsonl to start afresh.
It needs Linux, and `pip install tree-sitter tree-sitter-rust`.
"""

import argparse
import re
import sys
from collections import Counter
from pathlib import Path

sys.dont_write_bytecode = True

from build import build_tests
from ledger import Ledger
from schemata import Mutant, SourceFile
from tests import Test, by_mutant, listed

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/mutation"
# With a range of numbers for each file, an edit to one leaves the others compiled.
NUMBERS_PER_FILE = 2048


class Hunt:
    def __init__(self, ledger: Ledger, mutants: list[Mutant]) -> None:
        self.ledger, self.catches = ledger, Counter[tuple[object, str]]()
        for mutant in mutants:
            self.credit(mutant, ledger.catchers.get(mutant.name, ""))

    def credit(self, mutant: Mutant, test: str) -> None:
        self.catches.update([(mutant.function, test), (mutant.file, test)])

    def fate(self, mutant: Mutant, tests: list[Test], seconds: float) -> str:
        def cost_of_a_catch(test: Test) -> float:
            return test.seconds / (1 + 30 * self.catches[mutant.function, test.name] ** 0.5 + self.catches[mutant.file, test.name] ** 0.5)

        untried = 0
        for test in sorted(tests, key=cost_of_a_catch):
            if test.seconds > 3 * seconds:
                untried += 1
                continue
            outcome, spent = test.run(MUTANT=str(mutant.number))
            self.ledger.add(mutant.name, test.name, outcome)
            if outcome != "passed":
                self.credit(mutant, test.name)
                return outcome
            seconds -= spent
        return "survived the time" if untried else "survived" if self.ledger.passed[mutant.name] else "not reached"


def explanations() -> list[re.Pattern[str]]:
    """Lines that begin with a tab name mutants, and those above them give the reason. `{*}` matches anything."""
    lines = [line for path in Path(__file__).parent.glob("survivors/*.txt") for line in path.read_text().splitlines()]
    return [re.compile(".*".join(map(re.escape, line[1:].split("{*}")))) for line in lines if line[:1] == "\t"]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, help="files or folders in src/trusted")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="processor time for each mutant in this run")
    parser.add_argument("--tests", default="", help="a regular expression: run these tests alone, even where they passed before")
    parser.add_argument("--mutants", default="", help="a regular expression: try these mutants alone")
    parser.add_argument("--explained", action="store_true", help="also try the mutants that have a reason")
    parser.add_argument("--report", action="store_true", help="run nothing, and print what earlier runs left")
    return parser.parse_args()


def main() -> int:
    chosen = options()
    paths = {file.resolve().relative_to(ROOT) for path in chosen.paths for file in [path, *path.rglob("*")]}
    files = [SourceFile(ROOT, path) for path in sorted(paths) if path.suffix == ".rs" and "tests" not in str(path)]
    for place, file in enumerate(files):
        assert len(file.mutants()) <= NUMBERS_PER_FILE
        for number, mutant in enumerate(file.mutants(), place * NUMBERS_PER_FILE):
            mutant.number = number
    mutants = [mutant for file in files for mutant in file.mutants()]

    ledger = Ledger(COPY / "ledger.jsonl")
    reaching = by_mutant([] if chosen.report else listed(build_tests(ROOT, COPY, files, ledger), COPY, chosen.tests))
    hunt, reasons, fates = Hunt(ledger, mutants), explanations(), Counter[str]()
    for mutant in (mutant for mutant in mutants if re.search(chosen.mutants, mutant.name)):
        is_explained = any(reason.fullmatch(mutant.name) for reason in reasons)
        fate = ledger.ends.get(mutant.name)
        if not fate and (chosen.explained or not is_explained):
            tests = [test for test in reaching[mutant.number] if chosen.tests or test.name not in ledger.passed[mutant.name]]
            fate = hunt.fate(mutant, tests, chosen.seconds)
            if is_explained and mutant.name in ledger.ends:
                print(f"has a reason, but {ledger.catchers[mutant.name]} fails, line {mutant.line}:\t{mutant.name}", flush=True)
        if mutant.name in ledger.ends or is_explained:
            fates[ledger.ends.get(mutant.name, "explained")] += 1
        else:
            fates["left"] += 1
            print(f"{fate}, line {mutant.line}:\t{mutant.name}", flush=True)
    print(", ".join(f"{count} {fate}" for fate, count in fates.most_common()))
    return 1 if fates["left"] else 0


if __name__ == "__main__":
    sys.exit(main())
