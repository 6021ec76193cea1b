"""Remembers each test that a mutant has met, so that a run can be resumed, and a new test be tried on the survivors alone."""

import json
from collections import defaultdict
from pathlib import Path


class Ledger:
    def __init__(self, path: Path) -> None:
        self.path = path
        # By the mutant's name: what ended it, the test that did, and the tests that it passed.
        self.ends: dict[str, str] = {}
        self.catchers: dict[str, str] = {}
        self.passed: dict[str, set[str]] = defaultdict(set)
        for line in path.read_text().splitlines() if path.exists() else []:
            self.note(*json.loads(line))

    def note(self, mutant: str, test: str, outcome: str) -> None:
        if outcome == "passed":
            self.passed[mutant].add(test)
        else:
            self.ends[mutant], self.catchers[mutant] = outcome, test

    def add(self, mutant: str, test: str, outcome: str) -> None:
        self.note(mutant, test, outcome)
        with self.path.open("a") as file:
            print(json.dumps([mutant, test, outcome]), file=file)
