"""What is known at one point of a proof, and the usual ways to go on from there."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, wraps
from inspect import signature
from typing import Self, TypeVar

from .. import kernel
from ..kernel import ProofError, Term, Theorem, assume, discharge, eq, generalize, tautology, within
from ..kernel.terms import Value, body_at, fresh, term
from .equations import chain, rewrite
from .linear import arithmetic


class Facts:
    """Theorems that settle side conditions. A result has the hypotheses of only those that it needed."""

    def __init__(self, *known: Theorem) -> None:
        self.known = known

    def also(self, *known: Theorem) -> Self:
        return type(self)(*self.known, *known)

    def assuming(self, *claims: Term) -> Self:
        return self.also(*map(assume, claims))

    def show(self, goal: Term, *also: Theorem) -> Theorem:
        """Prove a goal by logic and linear arithmetic."""
        return arithmetic(term(goal), *also, *self.known)

    def use(self, implication: Theorem, *also: Theorem) -> Theorem:
        """From P ⇒ Q, show P and conclude Q."""
        if implication.conclusion.op != "implies":
            raise ProofError(f"use: {implication.conclusion!r} is not an implication")
        condition, claim = implication.conclusion.args
        return tautology(claim, implication, self.show(condition, *also))

    def at(self, general: Theorem, *values: Value) -> Theorem:
        """From ∀i ∀j … P, show that the values are in range and conclude P at them."""
        for value in values:
            general = self.use(kernel.specialize(general.conclusion, value), general)
        return general

    def product(self, a: Value, b: Value) -> Theorem:
        """Show 0 ≤ a and 0 ≤ b, and conclude 0 ≤ ab."""
        return self.use(kernel.product_sign(a, b))

    def prove(self, goal: Term, finish: Callable[..., Theorem]) -> Theorem:
        """Open the leading "for all"s and "if"s of a goal. `finish(facts, claim, *indices)` proves the rest."""

        def enter(facts: Facts, claim: Term, *indices: Term) -> Theorem:
            if claim.op == "implies":
                condition, rest = claim.args
                return discharge(condition, enter(facts.assuming(condition), rest, *indices))
            if claim.op != "forall":
                return tautology(claim, finish(facts, claim, *indices))
            return facts.each(claim, lambda inner, index: enter(inner, body_at(claim, index), *indices, index))

        return enter(self, goal)

    def each(self, binder: Term, prove: Callable[[Self, Term], Theorem]) -> Theorem:
        """∀i P(i) over the range of a sum or a "for all", from `prove(facts, i)`."""
        index, (start, stop, _) = fresh(binder.hint), binder.args
        return generalize(index, start, stop, prove(self.assuming(within(index, start, stop)), index))

    def cases(self, condition: Term, *branches: Callable[[Self], Theorem]) -> Theorem:
        """Prove one conclusion with the condition and with its negation: by two functions, or by one for both."""
        yes, no = branches[0](self.assuming(condition)), branches[-1](self.assuming(~condition))
        return tautology(yes.conclusion, discharge(condition, yes), discharge(~condition, no))

    def induct(
        self, claim: Callable[[Term], Term], n: Value, base: Theorem, step: Callable[[Facts, Term, Theorem], Theorem]
    ) -> Theorem:
        """claim(n) for an n ≥ 0, from claim(0) and from `step(facts, j, claim(j))`, which proves claim(j + 1)."""
        variable = fresh("n")
        rule = kernel.instantiate(kernel.induction(variable, claim(variable)), {variable: n})
        steps = self.each(
            rule.conclusion.args[0].args[1],
            lambda facts, j: discharge(claim(j), tautology(claim(j + 1), step(facts, j, assume(claim(j))))),
        )
        return tautology(claim(term(n)), rule, self.show(term(n) >= 0), base, steps)

    def same(self, a: Term, b: Term, *also: Theorem) -> Theorem:
        """f(x, y, …) = f(x′, y′, …), by showing that the arguments are equal."""
        steps, args = [kernel.combination(eq(a, a))], list(a.args)
        for place, wanted in enumerate(b.args):
            if args[place] != wanted:
                hole = fresh("hole", args[place].sort)
                context = Term(a.op, (*args[:place], hole, *args[place + 1 :]), a.data, a.hint)
                steps.append(kernel.congruence(self.show(eq(args[place], wanted), *also), hole, context))
                args[place] = wanted
        return tautology(eq(a, b), chain(*steps))

    def decide(self, number: Term) -> Theorem:
        """number = number′, with 0 or 1 for each indicator whose condition the facts settle."""
        values = []
        for bracket in dict.fromkeys(outermost(number, "indicator")):
            (condition,) = bracket.args
            for claim, value in ((condition, 1), (~condition, 0)):
                try:
                    settled = self.show(claim)
                except ProofError:
                    continue
                values.append(tautology(eq(bracket, value), kernel.indicator_value(condition), settled))
                break
        return rewrite(number, *values)


Known = TypeVar("Known", bound=Facts)


def lemma(conditions: Callable[..., Term]) -> Callable[[Callable[..., Theorem]], Callable[..., Theorem]]:
    """Prove a derived rule once, for integer variables. Each use then shows `conditions` and instantiates it."""

    def decorate(prove: Callable[..., Theorem]) -> Callable[..., Theorem]:
        names = [fresh(name) for name in signature(conditions).parameters]
        general = cache(lambda: discharge(conditions(*names), prove(Facts().assuming(conditions(*names)), *names)))

        @wraps(prove)
        def use(facts: Facts, *values: Value) -> Theorem:
            return facts.use(kernel.instantiate(general(), dict(zip(names, values, strict=True))))

        return use

    return decorate


def outermost(whole: Term, op: str) -> Iterator[Term]:
    """The largest parts with this operator that mention no bound index from outside themselves."""
    if whole.op == op and not whole.loose:
        yield whole
    else:
        for arg in whole.args:
            yield from outermost(arg, op)
