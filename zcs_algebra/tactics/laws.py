"""General lemmas that are proved once, when they are first used, and can be quoted before that."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from inspect import signature
from typing import NamedTuple

from ..kernel import Symbol, Term, Theorem, assume, discharge, instantiate, tautology
from ..kernel.normal import logical_form
from ..kernel.terms import Value, fresh, substitute, symbol_of, term
from .facts import Facts

Argument = Value | Callable[..., Value]


class Suggestion(NamedTuple):
    """A statement that can be proved, and whose proof is made only if it turns out to be needed."""

    claim: Term
    prove: Callable[[], Theorem]


def proven(theorem: Theorem) -> Suggestion:
    return Suggestion(theorem.conclusion, lambda: theorem)


class Law:
    """conditions ⇒ conclusion. A parameter is an integer, unless its default is a `Symbol` for a function."""

    def __init__(
        self, claim: Callable[..., Term], prove: Callable[..., Theorem], parameters: Sequence[Term | Symbol] = ()
    ) -> None:
        named = signature(claim).parameters.items()
        self._parameters = parameters or [
            fresh(name) if one.default is one.empty else one.default for name, one in named
        ]
        self._claim, self._prove = claim(*self._parameters), prove

    @cached_property
    def _theorem(self) -> Theorem:
        conditions, conclusion = self._claim.args
        facts = Facts(*conjuncts(assume(conditions)))
        return discharge(conditions, tautology(conclusion, self._prove(facts, conclusion, *self._parameters)))

    def at(self, *values: Argument) -> Theorem:
        return instantiate(self._theorem, dict(zip(self._parameters, values, strict=True)))

    def __call__(self, facts: Facts, *values: Argument, given: tuple[Theorem, ...] = ()) -> Theorem:
        """The conclusion. Each condition is one of those `given`, or is shown by the facts."""
        return _concluded(facts, self.at(*values), given)

    def proving(self, facts: Facts, values: Sequence[Argument], *finishes: Callable[..., Theorem]) -> Theorem:
        """The same, where the last conditions are "for all"s, which `facts.prove` shows with these functions."""
        implication = self.at(*values)
        last = parts_of(implication.conclusion.args[0])[-len(finishes) :]
        return _concluded(facts, implication, tuple(map(facts.prove, last, finishes)))

    def suggested(self, *values: Value) -> Suggestion:
        pairs = zip(self._parameters, values, strict=True)
        templates = {name if isinstance(name, Symbol) else symbol_of(name): ((), term(value)) for name, value in pairs}
        return Suggestion(substitute(self._claim, templates), lambda: self.at(*values))


def _concluded(facts: Facts, implication: Theorem, given: tuple[Theorem, ...]) -> Theorem:
    conditions, conclusion = implication.conclusion.args
    return tautology(conclusion, implication, *(shown(facts, part, given) for part in parts_of(conditions)))


def law(claim: Callable[..., Term]) -> Callable[[Callable[..., Theorem]], Law]:
    """The function that is decorated gets the conditions as facts, the conclusion, and the parameters."""
    return lambda prove: Law(claim, prove)


def function(name: str, arity: int = 1, sort: str = "complex") -> Symbol:
    return Symbol(f"_{name}", arity, sort)


def shown(facts: Facts, claim: Term, given: tuple[Theorem, ...]) -> Theorem:
    form = logical_form(claim)
    for theorem in given:
        if any(logical_form(part) == form for part in parts_of(theorem.conclusion)):
            return theorem
    return facts.show(claim)


def parts_of(claim: Term) -> list[Term]:
    """The parts of a conjunction."""
    return [part for side in claim.args for part in parts_of(side)] if claim.op == "and" else [claim]


def conjuncts(theorem: Theorem) -> list[Theorem]:
    parts = parts_of(theorem.conclusion)
    return [tautology(part, theorem) for part in parts] if parts[1:] else [theorem]


def all_of(*claims: Term) -> Term:
    result = claims[0] if claims else term(0) <= 0
    for claim in claims[1:]:
        result &= claim
    return result


def any_of(*claims: Term) -> Term:
    result = claims[0] if claims else term(1) <= 0
    for claim in claims[1:]:
        result |= claim
    return result


def sum_of(*terms: Value) -> Term:
    return sum(map(term, terms[1:]), term(terms[0])) if terms else term(0)


def product_of(*terms: Value) -> Term:
    result = term(terms[0]) if terms else term(1)
    for factor in terms[1:]:
        result *= factor
    return result
