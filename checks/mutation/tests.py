"""Runs single tests, and finds out which mutants each one reaches."""

import os
import re
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from signal import SIGKILL, SIGXCPU

MEMORY = 4 << 30


@dataclass(eq=False)
class Test:
    binary: Path
    folder: Path
    name: str
    seconds: float = 300

    def run(self, **variables: str) -> tuple[str, float]:
        """The outcome and the processor time."""
        allowed = round(4 * self.seconds) + 1
        # A deadlock takes no processor time.
        limits = ["timeout", "--signal=KILL", str(10 * allowed + 20), "prlimit", f"--cpu={allowed}", f"--as={MEMORY}", "--core=0"]
        command, silence = [*limits, self.binary, "--exact", self.name], subprocess.DEVNULL
        environment = os.environ | {"RUST_BACKTRACE": "0"} | variables
        child = subprocess.Popen(command, cwd=self.folder, env=environment, stdin=silence, stdout=silence, stderr=silence)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        outcome = {0: "passed", -SIGXCPU: "ran too long", -SIGKILL: "ran too long"}.get(child.returncode, "caught")
        return outcome, usage.ru_utime + usage.ru_stime


def listed(binaries: list[Path], folder: Path, pattern: str) -> list[Test]:
    return [
        Test(binary, folder, name)
        for binary in binaries
        for name in re.findall(r"(?m)^(.*): test$", subprocess.check_output([binary, "--list"], text=True))
        # The core tests repeat a part of the suite.
        if not name.startswith("suite::") and re.search(pattern, name)
    ]


def by_mutant(tests: list[Test]) -> dict[int, list[Test]]:
    """Also times each test."""
    reaching: dict[int, list[Test]] = defaultdict(list)
    for test in tests:
        with tempfile.NamedTemporaryFile("r") as trace:
            outcome, test.seconds = test.run(MUTANT_TRACE=trace.name)
            if outcome != "passed":
                subprocess.run([test.binary, "--exact", test.name], cwd=test.folder)
                raise SystemExit(f"{test.name} fails without a mutant")
            for number in set(map(int, trace)):
                reaching[number].append(test)
    return reaching
