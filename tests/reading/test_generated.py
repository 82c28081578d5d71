"""Random sets, printed in every notation: none is read as another set without a doubt, and nearly all are read."""

import re
from ast import literal_eval
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pytest
from printers import PRINTERS

from zcs_algebra import InputError, read

SEED, ROUNDS = 0, 6
RIGHT, ADVISED, REFUSED, DOUBTED, WRONG = "right", "right as advised", "refused", "wrong with a doubt", "silently wrong"
OPTION = r"read_each|\b(transpose|hex|pages|pad|q|length|flock|phases|variables)=(True|\d+|'\w+'|\[.*?\])"
ADVICE = re.compile(rf"(?P<options>(?:(?:{OPTION}),? ?)+)(?:reads M=(?P<M>\d+), N=(?P<N>\d+), L=(?P<L>\d+))?")


@dataclass
class Case:
    name: str
    content: bytes
    values: np.ndarray
    options: dict
    summary: str


def roots(exponents, q):
    return np.exp(2j * np.pi * exponents / q)


def entries(exponents, q, scale, rng):
    """The values as a program holds them: whole numbers where it can, and at times with the noise of exp."""
    values = scale * roots(exponents, q)
    if q == 2 and np.isreal(scale):
        return (scale * (1 - 2 * exponents)).astype(type(scale) if rng.integers(2) else float)
    if scale == 32767:
        return values.round() + 0
    return values.round(15) + 0 if rng.integers(2) else values


def random_case(name, rng):
    printer = PRINTERS[name]
    kind = str(rng.choice(printer.entries))
    q = 2 if printer.real and kind != "exponents" else int(rng.choice(printer.orders))
    M, N = 1 if printer.single else int(rng.integers(1, 5)), int(rng.integers(2, 5))
    L = int(rng.choice(range(4, 41, printer.step)))
    x = exponents = rng.integers(q, size=(M, N, L))
    scale = (32767, 0.3162, 1 + 1j)[rng.integers(2 if printer.real else 3)] if kind == "scaled" else 1
    if kind in ("values", "scaled"):
        x = entries(exponents, q, scale, rng)
    # A square table in columns is, byte for byte, another set in rows.
    columns = printer.columns and L != N and bool(rng.integers(2))
    x = x.swapaxes(1, 2) if columns else x
    content = printer.write(x, q) if kind == "powers" else printer.write(x)
    summary = f"{name}: {kind} in {'columns' if columns else 'rows'}, {M=}, {N=}, {L=}, {q=}, {scale=}"
    content = content.encode() if isinstance(content, str) else content
    return Case(name, content, roots(exponents, q), {"q": q} if kind == "exponents" else {}, summary)


def same(codes, values):
    """Whether it is that set, but for a common phase."""
    if (codes.M, codes.N, codes.L) != values.shape or not codes.unimodular:
        return False
    ratio = roots(codes.exponents, codes.q) / values
    return np.allclose(ratio, ratio.flat[0])


def advice(message, shape):
    """The options that a message names, but for those that it says give another shape."""
    for match in ADVICE.finditer(message):
        if "read_each" in match["options"]:  # separate sets, which these are not
            continue
        if match["M"] and tuple(map(int, match.group("M", "N", "L"))) != shape:
            continue
        yield {name: literal_eval(value) for name, value in re.findall(OPTION, match["options"])}


def attempt(path, case, options):
    try:
        codes = read(path, **{**options, **case.options})
    except InputError as error:
        return REFUSED, str(error)
    if same(codes, case.values):
        return RIGHT, ""
    return (DOUBTED, "; ".join(codes.doubts)) if codes.doubts else (WRONG, f"{codes!r} with {options}: {codes.origin}")


def outcome(case, folder):
    """What comes to a user who knows the shape and follows the advice once."""
    path = folder / f"data{PRINTERS[case.name].suffix}"
    path.write_bytes(case.content)
    result, message = attempt(path, case, {})
    if result in (RIGHT, WRONG):
        return result, message
    retries = dict(attempt(path, case, options) for options in advice(message, case.values.shape))
    if RIGHT in retries:
        return ADVISED, message
    return (WRONG, retries[WRONG]) if WRONG in retries else (result, message)


def survey(seed, rounds, folder):
    for name in PRINTERS:
        rng = np.random.default_rng([seed, *name.encode()])  # a new printer leaves the others' cases as they are
        for _ in range(rounds):
            case = random_case(name, rng)
            yield case, *outcome(case, folder)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return list(survey(SEED, ROUNDS, tmp_path_factory.mktemp("printed")))


def test_no_output_is_read_as_another_set_without_a_doubt(results):
    wrong = [f"{case.summary}: {message}" for case, result, message in results if result == WRONG]
    assert not wrong, "\n".join(wrong)


def test_nearly_every_output_is_read_at_once_or_as_advised(results):
    unread = Counter(case.name for case, result, _ in results if result not in (RIGHT, ADVISED))
    assert unread.total() <= 0.05 * len(results), unread
