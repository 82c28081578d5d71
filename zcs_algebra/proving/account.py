"""A verdict on a formula as a short account that can go into an appendix."""

from __future__ import annotations

import json
import shlex
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version

from ..formulas.case import assignments
from ..formulas.formula import Formula, operation_of
from ..formulas.quantifiers import ForAll, words_of
from ..formulas.scope import fixed_text, truly_fixed
from ..writing.documents import Aligned, Block, Heading, Items, Paragraph, Verbatim, with_code
from .verdict import Verdict, seed_texts

_MEANING = (
    "Entry i of sequence s of set p is ξ^c, where ξ is the q-th root of unity exp(2πj/q) and c is as below. A name "
    "under `[digits]` gives the digits of a number, the least significant first. The values of the parameters in the "
    "file are only defaults."
)
_MEANING_ON_SEEDS = (
    "Each table `[[seeds]]` stands for any unimodular set of its sizes. `cat` joins sequences, `rev` reverses one, "
    "`conj` conjugates it, and `kron(c, a)` is the sequence of the blocks c[i]·a."
)
_NOTATION = (
    "A sequence a is the polynomial a(x) with the coefficients a[i], and a*(x) is its conjugate at 1/x. The "
    "correlation of a and b at the shift u is then the coefficient of x^u in a(x)·b*(x). R and S stand for the terms "
    "of a seed's sums outside its zone. For all allowed sizes, no term of a last line, apart from the peak, is in the "
    "claimed zone."
)


def account_of(verdict: Verdict, formula: Formula, command: Sequence[str]) -> Iterator[Block]:
    """`command` has the words that follow `zcs prove NAME`."""
    yield Heading("Statement")
    yield Paragraph(f"{verdict.claim}.")
    yield with_code(_MEANING_ON_SEEDS if operation_of(formula) else _MEANING)
    yield Verbatim(str(formula).strip())
    yield Heading("Result")
    yield Paragraph(f"{verdict.verdict.capitalize()}: {verdict.scope}.")
    if found := verdict.counterexample:
        seeds = "; ".join(f"{label}: {text}" for label, text in seed_texts(found))
        yield Paragraph(f"{found}, with {seeds or assignments(found.coefficients) or 'all coefficients 0'}.")
    if fixed := truly_fixed(verdict.fixed):
        yield Paragraph(f"Held fixed: {fixed_text(fixed)}.")
    if verdict.method:
        yield from (Heading("Method"), Paragraph(f"In short: {verdict.method}."))
    if verdict.reductions:
        yield Items([*map(with_code, verdict.reductions)], numbered=True)
    if verdict.identity:
        yield from (Heading("The identity"), Paragraph(_NOTATION))
    for heading, lines in verdict.identity:
        yield from (Paragraph(f"{heading}:"), Aligned(lines))
    yield from (Heading("Repeating the check"), Paragraph(f"With zcs-algebra {version('zcs-algebra')}:"))
    yield Verbatim(shlex.join(["zcs", "prove", formula.name, *command]))


def command_words(values: Mapping[str, object], for_all: ForAll) -> list[str]:
    words = [
        f"{name}={value if isinstance(value, str) else json.dumps(value, separators=(',', ':'), default=list)}"
        for name, value in values.items()
    ]
    ranges = ",".join(map(str, words_of(for_all))).replace(" ", "")
    return [*words, "--for-all", ranges] if ranges else words
