"""Writes long scripts and saved values."""

import json
from math import isqrt
from typing import Callable, Iterable

PRIMES = [n for n in range(2, 110_000) if all(n % k for k in range(2, isqrt(n) + 1))]


def nested(step: str, start: str, count: int, question: str = "x") -> str:
    return f"x = {start}\n" + f"x = {step}\n" * count + question


def total(term: Callable[[int], str], count: int) -> str:
    return " + ".join(term(k) for k in range(count))


def surds(count: int) -> str:
    return total(lambda k: f"sqrt({PRIMES[k]})", count)


def roots(coefficients: Iterable[object]) -> str:
    return f"roots({', '.join(map(str, coefficients))})"


def record(polynomials: list[list[str]], nodes: list[dict[str, object]]) -> str:
    return json.dumps({"version": 2, "polynomials": polynomials, "nodes": nodes, "values": [len(nodes) - 1]})
