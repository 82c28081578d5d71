"""One rule for the theorems of the field: on each kind, on its mutants, and on other ways of writing it."""

import re
from contextlib import suppress
from itertools import islice
from random import Random

import pytest
import sympy
from field_theorems import EVEN, LINEAR, THEOREMS, golay, path, written

from zcs_algebra import Formula, InputError, Undecided, prove
from zcs_algebra.formulas.instances import Instances
from zcs_algebra.proving.account import account_of
from zcs_algebra.proving.cancellation.proof import prove_by_cancellation
from zcs_algebra.proving.fixed.one_case import decide
from zcs_algebra.proving.ranges import statement_of
from zcs_algebra.solver import solving
from zcs_algebra.writing.documents import as_markdown

USUAL = {"permuted values", "an entry at each end", "the first entry deleted", "blocks of a seed"}
SLIPS = [
    *(("pi[1]", "1"), ("pi[m]", "pi[1]"), ("l, 1,", "l, 2,"), ("q/2", "q"), ("[l+1]", "[1]"), ("+ s", "+ 0 * s")),
    *(("== 0", "== 1"), ("m - 1", "m"), ("i - 1", "i"), ("x[m]", "x[1]"), ("- 1", "+ 1"), ("b[", "a[")),
    *(('\nZ = "', '\nZ = "1 + '), ('\nc = "', '\nc = "q // 2 * x[1] * x[m] + '), ('\nc = "', '\nc = "s * x[m] + ')),
    *(('"pi[1] == m"', '"m >= 1"'), ("== 1", ">= 1"), ('\nc = "', '\nc = "(i == 1) + '), ("-(", "(")),
]


def by_the_kernel(source):
    with solving():
        return prove_by_cancellation(statement_of(source, {}, "all"))


def refuted_small_cases(source, count=12):
    """Each is written out, or for seeds tried on concrete ones, so the rule has no part in this."""
    statement = statement_of(source, {}, "all")
    cases = (statement.case(values) for values in islice(Instances(statement).small(), count))
    verdicts = [decide(case) for case in cases if case.M * case.N * case.L <= 2**12]
    assert verdicts
    return [verdict.parameters for verdict in verdicts if verdict.verdict == "refuted"]


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.thorough] * (name not in USUAL)) for name in THEOREMS]
)
def test_each_kind_is_checked_by_the_kernel_and_can_be_read(name):
    verdict = by_the_kernel(THEOREMS[name])
    assert verdict.checked_by == "kernel"
    assert not refuted_small_cases(THEOREMS[name])
    text = as_markdown([*account_of(verdict, THEOREMS[name], [])])
    assert text.count("**Step ") >= len([step for step in verdict.steps if step.id.startswith("shifted-")])
    assert not re.search(r"#\d|digit_|\b(ahead|behind|stage|guard)\b", text + " ".join(verdict.reductions))


@pytest.mark.thorough
@pytest.mark.parametrize("name", THEOREMS)
def test_no_mutant_is_proved_that_fails_in_a_small_case(name):
    text, draw = str(THEOREMS[name]), Random(name)
    slips = [slip for slip in SLIPS if slip[0] in text]
    for old, new in draw.sample(slips, len(slips)):
        with suppress(InputError):  # the slip may leave an entry without a value
            if refuted_small_cases(mutant := Formula(text.replace(old, new, 1))):
                break
    else:
        pytest.fail("no slip makes this theorem false")
    with pytest.raises(Undecided):
        by_the_kernel(mutant)


REWRITINGS = {
    "renamed": lambda text: re.sub(r"\b(m|pi|x|y|l|g|h)\b(?=.*(\n|$))", r"\1_2", text),
    "reordered": lambda text: re.sub(r"(x\[pi\[l\]\]) \* (x\[pi\[l\+1\]\])", r"\2 * \1", text),
    "counted from 0": lambda text: text.replace(path(), "sum(x[pi[k+1]] * x[pi[k+2]], k, 0, m - 2)"),
    "multiplied out": lambda text: text.replace(
        f"q/2 * ({path()} + s * x[pi[1]])", f"x[pi[1]] * s * q / 2 + {path().replace('sum(', 'sum(q/2 * ')}"
    ),
}


@pytest.mark.thorough
@pytest.mark.parametrize("way", REWRITINGS)
@pytest.mark.parametrize("name", ["an entry in front", "the reversed conjugate mate", "blocks of a seed"])
def test_the_way_of_writing_changes_nothing(name, way):
    text = str(THEOREMS[name])
    assert REWRITINGS[way](text) != text
    assert by_the_kernel(Formula(REWRITINGS[way](text)))


@pytest.mark.thorough
def test_an_inserted_entry_in_sympy():
    i, s, l, m, q, h = sympy.symbols("i s l m q h", integer=True)
    x, pi = sympy.IndexedBase("x"), sympy.IndexedBase("pi")
    pair = sympy.expand(q / 2 * (sympy.Sum(x[pi[l]] * x[pi[l + 1]], (l, 1, m - 1)) + s * x[pi[1]]))
    formula = Formula.from_sympy(
        sympy.Piecewise((h + q / 2 * s, sympy.Eq(i, 0)), (pair, True)),
        **{"q": q, "M": 1, "N": 2, "L": 2**m + 1, "Z": 2 ** (m - 1) + 1},
        **{"digits": {x: (i - 1, 2)}, "free": [h], "orderings": {pi: m}, "defaults": {m: 1, q: 2}},
        require=[sympy.Eq(q % 2, 0), m >= 1, sympy.Eq(pi[1], m)],
    )
    assert prove(formula, for_all="all").checked_by == "kernel"


def what_is_left(source):
    with pytest.raises(Undecided) as reason:
        by_the_kernel(source)
    return str(reason.value)


def test_the_terms_that_are_left_come_with_a_small_case():
    words = what_is_left(golay(f"q/2 * ({path(last='m - 1')} + s * x[pi[1]]) + {LINEAR}", ["m >= 2"]))
    assert "though x[pi[1]] and x[pi[l + 1]] are" in words
    assert "terms in 'x[l]' are left" in words
    # The positions 0 and 2 differ in the last digit of the path alone.
    assert words.endswith("the sets 0 and 0, shift 2, sequence 0 and position 0, at m=2 q=2 pi=[1,2]")


def test_a_term_is_never_in_its_own_way():
    cycle = written("q/2 * (sum(x[l] * x[l % m + 1], l, 1, m) + s * x[1])", [EVEN, "m >= 3"], {"m": 3})
    twice = written("q/2 * s * x[1] + h * s * x[1] * x[1] * (i + 1)", [EVEN, "m >= 1"], {"m": 3})
    for source in (cycle, twice):
        words = what_is_left(source)
        assert "does not reach terms such as that of the sets 0" in words
        assert not re.search(r"that in '(.*)' keeps that in '\1'", words)


def test_a_list_that_is_too_short_for_the_theorem_is_named():
    source = golay(f"q/2 * ({path()} + s * x[pi[1]]) + sum(w[l] * x[l], l, 1, m)", parameters={"w": [1, 2, 3]})
    assert what_is_left(source).endswith("1 ≤ l ≤ 3 (the list w is held fixed, and has only 3 entries)")


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["blocks of a seed", "a seed above the path"])
@pytest.mark.parametrize("n", [4, 10])
def test_a_seed_of_a_fixed_even_length(name, n):
    assert prove(THEOREMS[name], n=n).checked_by == "kernel"


@pytest.mark.thorough
@pytest.mark.parametrize("values", [{"m": 12, "k": 6}, {"q": 8, "k": 1, "for_all": "m>=3"}])
def test_a_reflection_with_some_parameters_fixed(values):
    assert prove("inserted-ends", **values).checked_by == "kernel"
