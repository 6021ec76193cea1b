"""Runs the release programs on a text, on one thread, and measures them."""

import os
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

PROGRAMS = Path(__file__).resolve().parents[2] / "target/release"
ADDRESS_SPACE = 3 << 30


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
