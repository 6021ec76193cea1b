"""Runs the release programs on a text, on one thread, and measures them."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple, Protocol, Sequence, TypeVar

PROGRAMS = Path(__file__).resolve().parents[2] / "target/release"
ADDRESS_SPACE = 3 << 30


class Named(Protocol):
    @property
    def name(self) -> str: ...


Item = TypeVar("Item", bound=Named)


class Run(NamedTuple):
    status: int
    # Processor time.
    seconds: float
    # At least what this script holds.
    megabytes: int
    first_words: str


def run(command: str, text: str, seconds: int) -> Run:
    def confine() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))

    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
        source.write(text.encode())
        source.seek(0)
        program, option = command.split()
        child = subprocess.Popen(
            [PROGRAMS / program, option], env={"RAYON_NUM_THREADS": "1"}, stdin=source, stdout=output, stderr=output, preexec_fn=confine
        )
        _, child.returncode, usage = os.wait4(child.pid, 0)
        output.seek(0)
        words = " ".join(output.read(300).decode(errors="replace").split())
    return Run(child.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, words)


def check_chosen(items: Sequence[Item], is_good: Callable[[Item], bool], verdict: str) -> int:
    """Checks the items whose names hold a word of the command line, or all. Returns the exit status."""
    words = sys.argv[1:]
    results = [is_good(item) for item in items if not words or any(word in item.name for word in words)]
    print(f"{sum(results)} of {len(results)} {verdict}")
    return 0 if results and all(results) else 1
