"""The rules of logic."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from .language import eq, for_all, iff, implies, within
from .normal import logical_form
from .terms import (
    INTEGER,
    STATEMENT,
    ProofError,
    Symbol,
    Term,
    Value,
    body_at,
    fresh,
    replace,
    substitute,
    symbol_of,
    term,
)
from .theorem import Theorem, _derive, checked, statement

MAX_ATOMS = 20


def assume(claim: Term) -> Theorem:
    """P ⊢ P."""
    return _derive("assume", claim, hypotheses=[statement("assume", claim)])


def discharge(condition: Term, premise: Theorem) -> Theorem:
    """From P ⊢ Q, conclude ⊢ P ⇒ Q."""
    checked("discharge", premise)
    conclusion = implies(condition, premise.conclusion)
    return _derive("discharge", conclusion, premise, hypotheses=_without(premise, condition))


def tautology(goal: Term, *premises: Theorem) -> Theorem:
    """Conclude a goal that follows from the premises by truth tables: cases, contradiction and the like."""
    checked("tautology", *premises)
    forms = [logical_form(claim) for claim in (~statement("tautology", goal), *(p.conclusion for p in premises))]
    whole = ("and", frozenset(forms))
    atoms = frozenset[Any]().union(*map(_atoms, forms))
    if len(atoms) > MAX_ATOMS:
        raise ProofError(f"tautology: {len(atoms)} distinct comparisons are more than {MAX_ATOMS}")
    # Bit r of a column is the truth value in row r of the table. Each atom doubles the table.
    columns: dict[Any, int] = {}
    rows = 1
    for atom in atoms:
        columns = {other: column | column << rows for other, column in columns.items()}
        columns[atom], rows = (1 << rows) - 1, 2 * rows

    def truth(form: tuple[Any, ...]) -> int:
        if form[0] == "not":
            return ~truth(form[1])
        if form[0] != "and":
            return columns[form]
        column = -1
        for part in form[1]:
            column &= truth(part)
        return column

    if truth(whole) & (1 << rows) - 1:
        known = "; ".join(repr(premise.conclusion) for premise in premises) or "nothing"
        raise ProofError(f"tautology: left to prove: {goal!r}\n  which does not follow from: {known}")
    return _derive("tautology", goal, *premises)


def instantiate(premise: Theorem, values: Mapping[Any, Value | Callable[..., Value]]) -> Theorem:
    """Put terms for variables, and Python functions that give terms for function symbols, all at once."""
    checked("instantiate", premise)
    templates = {}
    for key, value in values.items():
        symbol = key if type(key) is Symbol else symbol_of(key)
        # The function is called once, on variables, so it stands for one term whatever it does.
        parameters = [fresh("a") for _ in range(symbol.arity)]
        if callable(value) != bool(parameters):
            raise ProofError(f"instantiate: {symbol.name} takes {symbol.arity} arguments, unlike {value!r}")
        result = term(value(*parameters) if callable(value) else value)
        templates[symbol] = (tuple(map(symbol_of, parameters)), result)
    hypotheses = [substitute(hypothesis, templates) for hypothesis in premise.hypotheses]
    conclusion = substitute(premise.conclusion, templates)
    return _derive("instantiate", conclusion, premise, hypotheses=hypotheses, arguments=tuple(templates.items()))


def generalize(index: Term, start: Value, stop: Value, premise: Theorem) -> Theorem:
    """From start ≤ i < stop ⊢ P(i), conclude ⊢ ∀i P(i), if i occurs in no limit and no other hypothesis."""
    checked("generalize", premise)
    hypotheses = _without(premise, within(index, start, stop))
    for other in (term(start), term(stop), *hypotheses):
        if symbol_of(index, INTEGER) in other.symbols:
            raise ProofError(f"generalize: {index!r} is not arbitrary: it is left in {other!r}")
    conclusion = for_all(index, start, stop, premise.conclusion)
    return _derive("generalize", conclusion, premise, hypotheses=hypotheses, arguments=(index,))


def specialize(claim: Term, value: Value) -> Theorem:
    """⊢ (∀i P(i)) ∧ start ≤ value < stop ⇒ P(value)."""
    if term(claim).op != "forall":
        raise ProofError(f"specialize: {claim!r} is not a 'for all'")
    return _derive("specialize", implies(claim & within(value, *claim.args[:2]), body_at(claim, value)))


def induction(n: Term, claim: Term) -> Theorem:
    """⊢ 0 ≤ n ∧ P(0) ∧ (∀ 0 ≤ j < n: P(j) ⇒ P(j + 1)) ⇒ P(n), for an integer variable n."""
    symbol_of(n, INTEGER)
    steps = for_all(n, 0, n, implies(claim, replace(claim, n, n + 1)))
    return _derive("induction", implies((n >= 0) & replace(claim, n, 0) & steps, claim))


def congruence(equation: Theorem, hole: Term, context: Value) -> Theorem:
    """From a = b, conclude C(a) = C(b), or C(a) ⇔ C(b) for a statement. The variable `hole` marks the place."""
    checked("congruence", equation)
    if equation.conclusion.op != "eq":
        raise ProofError(f"congruence: {equation.conclusion!r} is not an equation")
    before, after = (replace(context, hole, side) for side in equation.conclusion.args)
    conclusion = (iff if before.sort == STATEMENT else eq)(before, after)
    return _derive("congruence", conclusion, equation, arguments=(hole, term(context)))


def _without(premise: Theorem, condition: Term) -> list[Term]:
    return [other for other in premise.hypotheses if logical_form(other) != logical_form(condition)]


@lru_cache(maxsize=2**14)
def _atoms(form: tuple[Any, ...]) -> frozenset[Any]:
    if form[0] not in ("and", "not"):
        return frozenset([form])
    return frozenset[Any]().union(*map(_atoms, form[1] if form[0] == "and" else form[1:]))
