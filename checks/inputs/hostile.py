#!/usr/bin/env python3
"""Gives every way in inputs at and past its limits. Each must be answered or refused in five seconds and a gigabyte.

    cargo build --release -p truereal -p truereal-checks --features text
    checks/inputs/hostile.py [WORD...]

With words, only the cases whose names hold one of them are run. Times are processor time, on one thread.
No case shows less memory than this script has.
"""

import sys
from typing import NamedTuple

sys.dont_write_bytecode = True

from running import check_chosen, run
from texts import nested, record, roots, surds, total

SECONDS = 5
MEGABYTES = 1024


class Case(NamedTuple):
    name: str
    command: str
    script: str


# Each of these is asked for its exact form and its minimal polynomial.
VALUES = {
    "tiny-beside-cosine": "cos(pi/7) + 2^(-10^9)",
    "tiny-beside-root": "sqrt(2) + 2^(-10^9)",
    "tiny-beside-fraction": "1/3 + 2^(-10^9)",
    "small-beside-cosine": "cos(pi/7) + 3^(-10^6)",
    "small-beside-rootof": "rootof(1, x^5 - x - 1) + 3^(-10^7)",
    "tiny-under-root": "sqrt(2 + 3^(-10^8))",
    "tiny-cosine": "cos(pi/7) * 2^(-10^9)",
    "long-power": "(1 + 1/10^6)^(10^6)",
    "longer-power": "(1 + 1/10^9)^(10^9)",
    "long-unit": "(1 + sqrt(2))^(10^7)",
    "long-cosine-power": "(2*cos(pi/7) - 4/5)^(10^7)",
    "huge-angle": "cos(pi/(2^61 - 1))",
    "huge-angles": "cos(pi/(2^61 - 1)) + cos(pi/(2^31 - 1))",
    "huge-tangent": "tan(pi/1000003)",
    "large-angle": "cos(pi/2039)",
    "large-angle-squared": "1/cos(pi/509)^2",
    "large-secant": "1/cos(pi/509)",
    "large-angles": total(lambda k: f"cos({k}*pi/509)/{k + 1}", 254),
    "surds-squared": f"({surds(200)})^2",
    "surds-squared-past": f"({surds(1000)})^2",
    "high-root": "root(2, 1000003) + 1",
    "high-roots": "root(2, 1009) + root(3, 1013)",
    "field-256": surds(8),
    "field-512": surds(9),
    "field-huge": f"1/({surds(1000)})",
    "nested-8": nested("sqrt(x + 3)", "2", 8),
    "nested-10000": nested("sqrt(x + 3)", "2", 10_000),
    "logistic": nested("39/10*x*(1 - x)", "1/3", 200),
    "logistic-surd": nested("39/10*x*(1 - x)", "sqrt(1/3)", 200),
    "high-rootof": "rootof(1, x^1001 - x - 1) + 1",
}

QUESTIONS = {
    "angle-tie": "cos(pi/(2^61 - 1))^2 + sin(pi/(2^61 - 1))^2 == 1",
    "angle-near-one": "cos(pi/(2^62 - 1)) < 1",
    "angle-past": "cos(pi/2^64)",
    "angle-many": total(lambda k: f"cos({2 * k}*pi/20011)", 20011) + " == 0",
    "angle-product": "*".join(f"(2*sin({k}*pi/1001))" for k in range(1, 1001)) + " == 1001",
    "degree-past": "roots(x^2000000 - 2)",
    "degree-sparse": "roots(x^1000000 - x - 1)",
    "degree-sparse-odd": "roots(x^1000001 - x - 1)",
    "degree-dense": roots([1] * 100_001),
    "degree-dense-within": roots(k * k % 19 - 9 for k in range(4000)),
    "degree-expanded": "roots((x + 1)^100000)",
    "degree-repeated": "roots((x^2 - 2)^500)",
    "degree-close": "roots(x^2000 - 2*(1000*x - 1)^2)",
    "degree-many-roots": "roots(" + "*".join(f"(x^2 - {k})" for k in range(2, 300)) + ")",
    "coefficient-long": "roots(3^4000000*x + 5^3000000)",
    "coefficient-tiny": "roots(x^3 - x + 2^(-10^9))",
    "coefficient-tiny-surd": "roots(x^3 - x + sqrt(2) + 2^(-10^9))",
    "coefficient-field": f"roots(x^3 - x + {surds(8)})",
    "coefficient-field-past": f"roots(x^3 - x + {surds(9)})",
    "coefficient-norm": "roots(x^511 - x + sqrt(2))",
    "coefficient-norm-past": "roots(x^600 - x + sqrt(2))",
    "coefficient-angle": "roots(x^3 - x + cos(pi/1000003))",
    "exponent-tower": "2^2^2^2^2^2",
    "exponent-long": "2^(1 + 2^(-10^9))",
    "exponent-irrational": "2^(sqrt(2) + 2^(-10^9))",
    "angle-long": "cos(pi*(1 + 1/10^6)^(10^6))",
    "angle-nearly-rational": "cos(pi*(1/3 + sqrt(2)*2^(-10^9)))",
    "floor-huge": "floor(3^(10^9))",
    "remainder-huge": "3^(10^9) % 7",
    "literal-exponent": "1e999999999999 > 1",
    "literal-long": "7" * 3_000_000 + " > 1",
    "text-brackets": "(" * 5_000_000 + "1" + ")" * 5_000_000,
    "text-sum": total(lambda k: f"1/{k + 1}", 1_000_000),
    "text-signs": "-" * 3_000_000 + "sqrt(2)",
    "tie-past-precision": "cos(pi/7) + 2^(-10^9) > cos(pi/7)",
    "tie-hidden": "(sqrt(2) + 2^(-10^9))^2 > 2",
    "tie-hidden-cosine": "8*(cos(pi/9) + 2^(-10^9))^3 - 6*cos(pi/9) > 1",
}

HASHED = {
    "huge": "3^(10^11)",
    "tie": "(1 + 2^(-127))*(sqrt(2) + sqrt(3))/sqrt(5 + 2*sqrt(6))",
    "near-tie": "sqrt((1 + 2^(-127))^2 + 3^(-10^9))",
    "deep": nested("sqrt(x + 3)", "2", 300_000),
}

INTERVALS = {
    "narrow": "sqrt(2) .. sqrt(2) + 2^(-10^6)",
    "narrower": "sqrt(2) .. sqrt(2) + 2^(-5*10^6)",
    "too-narrow": "sqrt(2) .. sqrt(2) + 2^(-3*10^7)",
    "far-too-narrow": "1/3 .. 1/3 + 2^(-10^9)",
    "narrow-but-simple": "1/3 - 2^(-3*10^7) .. 1/3 + 2^(-3*10^7)",
    "huge": "3^(10^9) .. 3^(10^9 + 1)",
    "tiny": "3^(-10^7) .. 3^(1 - 10^7)",
}

SAVED = {
    "squares": record([], [{"short": [3, 0]}] + [{"mul": [k, k]} for k in range(1_000_000)]),
    "exponent": record([], [{"short": [3, 2**63 - 1]}]),
    "long": record([], [{"long": ["f" * 30_000_000, 0]}]),
    "angles": record([], [{"cos": [f"{2**62 + k:x}", f"{2**64 - 1 - 2 * k:x}"]} for k in range(1000)]),
    "dense": record([["1"] * 100_000], [{"algebraic": [0, 0]}]),
    "sparse": record([["-2"] + ["0"] * 1_000_000 + ["1"]], [{"algebraic": [0, 0]}]),
    "close-roots": record([["-2", f"{2**40_002:x}", f"-{2**80_001:x}"] + ["0"] * 500 + ["1"]], [{"algebraic": [0, 0]}]),
    "digits": '"' + "7" * 30_000_000 + '"',
    "decimal-exponent": '"1e-999999999999"',
}

GROUPS = [
    ("exact", "truereal --exact", VALUES),
    ("minpoly", "truereal --minpoly", VALUES),
    ("script", "truereal --digits=20", QUESTIONS),
    ("hash", "ask hash", HASHED),
    ("simplest", "ask simplest", INTERVALS),
    ("load", "ask load", SAVED),
]
CASES = [Case(f"{kind}-{name}", command, text) for kind, command, group in GROUPS for name, text in group.items()]


def passes(case: Case) -> bool:
    status, seconds, megabytes, words = run(case.command, case.script, SECONDS + 1)
    names_cause = status == 0 or "limit" in words or "rational" in words
    is_good = names_cause and seconds <= SECONDS and megabytes <= MEGABYTES
    print(f"{'ok' if is_good else 'FAILED':6} {case.name:30} {seconds:5.2f} s {megabytes:5} MB  {words[:90]}", flush=True)
    return is_good


if __name__ == "__main__":
    sys.exit(check_chosen(CASES, passes, "ended in time"))
