#!/usr/bin/env python3
"""Gives every way in an input within its limits, and one ten times as large. The time may grow only as the job does.

Build the programs as for hostile.py. With words, only the families whose names hold one of them are run.
"""

import math
import sys
from typing import Callable, NamedTuple

sys.dont_write_bytecode = True

from running import check_chosen, run
from texts import PRIMES, nested, record, roots, surds, total

# For logarithmic factors, caches and noise.
SLACK = 3
# A shorter time is mostly the start of the process.
LEAST_SECONDS = 0.004
DIGITS, EXACT, MINPOLY = "truereal --digits=20", "truereal --exact", "truereal --minpoly"


class Family(NamedTuple):
    name: str
    command: str
    size: int
    # The power of the size that the job needs: 2 where n numbers of n bits are unavoidable, or n numbers are handled n times.
    power: int
    text: Callable[[int], str]


def prime_from(n: int) -> int:
    return next(p for p in PRIMES if p >= n)


def small(k: int) -> int:
    return k * k * k % 101 % 19 - 9 or 1


FAMILIES = [
    Family("angle-denominator", DIGITS, 10**17, 0, lambda n: f"cos(pi/{n + 1})^2 + sin(pi/{n + 1})^2 == 1"),
    Family("angle-digits", DIGITS, 30_000, 1, lambda n: f"floor(cos(pi/7) * 10^{n}) % 10"),
    Family("angle-huge-digits", DIGITS, 3000, 2, lambda n: f"floor(cos(10^17*pi/(2^61 - 1)) * 10^{n}) % 10"),
    Family("angle-many", DIGITS, 1000, 1, lambda n: total(lambda k: f"cos(pi/{k + 7})", n)),
    Family("angle-polygon", DIGITS, 2001, 1, lambda n: total(lambda k: f"cos({2 * k}*pi/{n})", n) + " == 0"),
    Family("angle-prime-polygon", DIGITS, 2000, 1, lambda n: total(lambda k: f"cos({2 * k}*pi/{prime_from(n)})", prime_from(n)) + " == 0"),
    Family("angle-squares", DIGITS, 500, 1, lambda n: total(lambda k: f"sin({k}*pi/{n + 1})^2", n + 1) + f" == {n + 1}/2"),
    Family("angle-product", DIGITS, 100, 3, lambda n: "*".join(f"sin({k}*pi/{n + 1})" for k in range(1, n + 1)) + f" == {n + 1}/2^{n}"),
    Family("angle-tangents", DIGITS, 50, 3, lambda n: total(lambda k: f"tan({k + 1}*pi/{2 * n + 1})^2", n) + f" == {n * (2 * n + 1)}"),
    Family("angle-minpoly", MINPOLY, 200, 2, lambda n: f"cos(pi/{prime_from(n)})"),
    Family("angle-field", MINPOLY, 50, 3, lambda n: f"1/cos(pi/{prime_from(n)})^2"),
    Family("degree-binomial", DIGITS, 100_000, 1, lambda n: f"roots(x^{n} - 2)"),
    Family("degree-sparse", DIGITS, 100_000, 1, lambda n: f"roots(x^{n} - x - 1)"),
    Family("degree-few-roots", DIGITS, 100_000, 1, lambda n: f"roots(x^{n + 1} - x - 1)"),
    Family("degree-rational-root", DIGITS, 10_000, 1, lambda n: f"roots(x^{n} - 3*x^{n // 2} + x^3 - x + 2)"),
    Family("degree-dense", DIGITS, 400, 2, lambda n: roots(map(small, range(n)))),
    Family("degree-repeated", DIGITS, 50, 2, lambda n: f"roots((x^2 - 2)^{n})"),
    Family("degree-close", DIGITS, 200, 2, lambda n: f"roots(x^{n} - 2*(1000*x - 1)^2)"),
    Family("degree-all-real", DIGITS, 30, 3, lambda n: "roots(" + "*".join(f"(x^2 - {k})" for k in range(2, n)) + ")"),
    Family("degree-norm", DIGITS, 50, 2, lambda n: f"roots(x^{n + 1} - x + sqrt(2))"),
    Family("degree-factored", MINPOLY, 60, 3, lambda n: f"rootof(1, x^{n + 1} - x - 1)"),
    Family("degree-root", DIGITS, 100_000, 0, lambda n: f"root(3, {n})^{n} == 3"),
    Family("degree-root-tie", DIGITS, 100, 2, lambda n: f"r = rootof(1, x^{n + 1} - x - 1); r^{n + 1} == r + 1"),
    Family("coefficient-length", DIGITS, 30_000, 1, lambda n: f"roots(3^{n}*x^3 - 5^{n}*x + 7^{n})"),
    Family("coefficient-fractions", DIGITS, 30, 3, lambda n: roots(f"{small(k)}/{k + 1}" for k in range(n))),
    Family("root-digits", DIGITS, 100_000, 1, lambda n: f"floor(rootof(1, x^5 - x - 1) * 10^{n}) % 10"),
    Family("field-nested", DIGITS, 30_000, 1, lambda n: nested("sqrt(x + 3)", "2", n)),
    Family("field-nested-asked", DIGITS, 3000, 1, lambda n: nested("sqrt(x + 3) + 1/7; x > 2", "2", n)),
    Family("field-nested-tie", DIGITS, 3000, 1, lambda n: "y = 2\n" + nested("sqrt(x + 3); y = sqrt(3 + y)", "2", n, "x == y")),
    Family("field-nested-undone", DIGITS, 300, 1, lambda n: nested("sqrt(x + 3)", "2", n, "x = x*x - 3\n" * n + "x == 2")),
    Family("field-limit", DIGITS, 1000, 2, lambda n: nested("sqrt(x + 2)", "0", n, "x < 2")),
    Family("field-surds", EXACT, 1000, 1, surds),
    Family("field-cube-roots", EXACT, 500, 1, lambda n: total(lambda k: f"cbrt({PRIMES[k]})", n)),
    Family("field-surds-tie", DIGITS, 1000, 1, lambda n: f"2*({surds(n)}) == " + total(lambda k: f"sqrt({4 * PRIMES[n - 1 - k]})", n)),
    Family("field-surds-squared", EXACT, 20, 2, lambda n: f"({surds(n)})^2"),
    Family("field-power", EXACT, 30_000, 1, lambda n: f"(1 + sqrt(2))^{n}"),
    Family("field-steps", DIGITS, 3000, 1, lambda n: nested("1/(1 + x) + 0*sqrt(3); x*(1 + x) == 1", "(sqrt(5) - 1)/2", n)),
    Family("field-telescope", DIGITS, 1000, 1, lambda n: total(lambda k: f"1/(sqrt({k + 1}) + sqrt({k}))", n) + f" == sqrt({n})"),
    Family("text-sum", DIGITS, 100_000, 1, lambda n: total(lambda k: f"1/{k + 1}", n)),
    # Each step is brought to lowest terms, as a fraction type would do.
    Family("text-sum-exact", EXACT, 20_000, 2, lambda n: total(lambda k: f"1/{k + 1}", n)),
    Family("text-sum-tie", DIGITS, 20_000, 1, lambda n: total(lambda k: f"1/{k + 1}", n) + " == " + total(lambda k: f"1/{n - k}", n)),
    Family("text-product", EXACT, 15_000, 1, lambda n: "*".join(map(str, range(1, n)))),
    Family("text-horner", EXACT, 30_000, 1, lambda n: nested("x*10 + 7", "0", n)),
    Family("text-continued", EXACT, 20_000, 1, lambda n: "1/(1 + " * n + "1" + ")" * n),
    Family("text-brackets", DIGITS, 300_000, 1, lambda n: "(" * n + "1" + ")" * n),
    Family("text-calls", DIGITS, 10_000, 1, lambda n: "abs(1/3 - " * n + "sqrt(2)" + ")" * n),
    Family("text-arguments", DIGITS, 10_000, 1, lambda n: "max(" + ", ".join(f"sqrt({k % 50})" for k in range(n)) + ")"),
    Family("text-floors", DIGITS, 10_000, 1, lambda n: nested("x*7/3 % 1000 + floor(x)/7 - x/7", "sqrt(2)", n // 10)),
    Family("text-signs", DIGITS, 100_000, 1, lambda n: "-" * n + "sqrt(2)"),
    Family("text-names", DIGITS, 30_000, 1, lambda n: "a0 = 1\n" + "".join(f"a{k + 1} = a{k // 2} + 1/3\n" for k in range(n)) + f"a{n}"),
    Family("text-one-line", DIGITS, 20_000, 1, lambda n: "√2 × 3 ≤ 5; " * n),
    Family("text-warnings", DIGITS, 5000, 1, lambda n: "1\n- 3\n" * n),
    Family("text-integer", EXACT, 90_000, 1, lambda n: "7" * n),
    Family("text-decimal", EXACT, 40_000, 1, lambda n: "0." + "".join(str(abs(small(k))) for k in range(n))),
    Family("text-polynomial", DIGITS, 100, 2, lambda n: "roots(" + total(lambda k: f"{small(k)}*x^{k}", n) + ")"),
    Family("hash-deep", "ask hash", 30_000, 1, lambda n: nested("sqrt(x + 3)", "2", n)),
    Family("hash-long", "ask hash", 100_000, 1, lambda n: f"(1 + 1/7^{n})/(1 + 1/3^{n})"),
    Family("simplest", "ask simplest", 100_000, 1, lambda n: f"sqrt(2) .. sqrt(2) + 2^(-{n})"),
    Family("load-nodes", "ask load", 100_000, 1, lambda n: record([], [{"short": [3, 0]}] + [{"add": [k, k // 2]} for k in range(n)])),
    Family("load-integer", "ask load", 1_000_000, 1, lambda n: record([], [{"long": ["f" * n, 0]}])),
    Family("load-fraction", "ask load", 30_000, 1, lambda n: f'"{"7" * n}/{"123" * (n // 3)}1"'),
    Family("load-angles", "ask load", 100, 1, lambda n: record([], [{"cos": [f"{2**62 + k:x}", f"{2**64 - 1 - 2 * k:x}"]} for k in range(n)])),
    Family("load-polynomials", "ask load", 1000, 1, lambda n: record([[f"-{k + 2:x}", "1", "0", "1"] for k in range(n)], [{"algebraic": [k, 0]} for k in range(n)])),
    Family("load-one-polynomial", "ask load", 1000, 1, lambda n: record([[f"{small(k):x}" for k in range(100)]], [{"algebraic": [0, 0]}] * n)),
]


def scales(family: Family) -> bool:
    tenth, whole = (run(family.command, family.text(family.size * factor), 20) for factor in (1, 10))
    ratio = whole.seconds / max(tenth.seconds, LEAST_SECONDS)
    is_good = tenth.status == whole.status == 0 and ratio <= SLACK * 10**family.power
    times = f"{tenth.seconds:6.3f} s {whole.seconds:6.3f} s, power {math.log10(ratio):4.1f} of {family.power}"
    print(f"{'ok' if is_good else 'FAILED':6} {family.name:22} {times}  {whole.first_words[:70]}", flush=True)
    return is_good


if __name__ == "__main__":
    sys.exit(check_chosen(FAMILIES, scales, "grew as their job does"))
