"""Replace parts of a term by equal ones, wherever they stand: under sums, "for all"s and indicators."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic

from .. import kernel
from ..kernel import Term, Theorem, assume, combination, congruence, discharge, eq, iff, indicator, tautology
from ..kernel.normal import logical_form, negate
from ..kernel.terms import STATEMENT, bind, body_at, fresh
from .equations import chain, right
from .facts import Facts, Known

LEAVE = False


def reflexive(value: Term) -> Theorem:
    return combination(eq(value, value))


def value_of_indicator(condition: Term, value: int, *premises: Theorem) -> Theorem:
    return tautology(eq(indicator(condition), value), kernel.indicator_value(condition), *premises)


def equal_indicators(same: Theorem) -> Theorem:
    """[P] = [Q], from P ⇔ Q."""
    first, second = same.conclusion.args[0].args
    goal = eq(indicator(first), indicator(second))

    def case(assumed: Term, value: int) -> Theorem:
        values = (value_of_indicator(side, value, same, assume(assumed)) for side in (first, second))
        return discharge(assumed, combination(goal, *zip((1, -1), values, strict=True)))

    return tautology(goal, case(first, 1), case(~first, 0))


def times_indicator(facts: Known, condition: Term, prove: Callable[[Known], Theorem]) -> Theorem:
    """[P]·a = [P]·b, where `prove` shows a = b under P."""
    inner, weight = prove(facts.assuming(condition)), indicator(condition)
    a, b = inner.conclusion.args
    goal, zero = eq(weight * a, weight * b), value_of_indicator(condition, 0, assume(~condition))
    yes, no = combination(goal, (weight, inner)), combination(goal, (a - b, zero))
    return tautology(goal, discharge(condition, yes), discharge(~condition, no))


def _new_side(step: Theorem) -> Term:
    claim = step.conclusion
    return claim.args[1] if claim.op == "eq" else claim.args[0].args[1]


class Rewriter(Generic[Known]):
    """`visit` gives part = part′, or None to look further inside, or `LEAVE`.

    `shown` turns a part into the term that the equations speak of, so that one term can serve as a template.
    """

    def __init__(
        self, visit: Callable[[Known, Term], Theorem | bool | None], shown: Callable[[Term], Term] = lambda part: part
    ) -> None:
        self._visit, self._shown = visit, shown

    def __call__(self, facts: Known, whole: Term) -> Theorem:
        return self._changed(facts, whole) or reflexive(self._shown(whole))

    def _changed(self, facts: Known, whole: Term) -> Theorem | None:
        if (found := self._visit(facts, whole)) is not None:
            return found if isinstance(found, Theorem) else None
        if whole.op == "mul" and whole.args[0].op == "indicator" and not self._changed(facts, whole.args[0]):
            condition = self._shown(whole.args[0].args[0])
            inner = self._changed(facts.assuming(condition), whole.args[1])
            return None if inner is None else times_indicator(facts, condition, lambda _: inner)
        if whole.op in ("sum", "forall"):
            return self._under_binder(facts, whole)
        steps = [self._changed(facts, part) for part in whole.args]
        if not any(steps):
            return None
        before = self._shown(whole)
        if whole.op == "indicator" and steps[0]:
            return equal_indicators(steps[0])
        if whole.args[0].sort == STATEMENT:
            parts = (_new_side(step) if step else part for step, part in zip(steps, before.args, strict=True))
            return tautology(iff(before, Term(whole.op, tuple(parts))), *filter(None, steps))
        return self._by_congruence(before, steps)

    @staticmethod
    def _by_congruence(before: Term, steps: list[Theorem | None]) -> Theorem:
        parts, links = list(before.args), []
        for place, step in enumerate(steps):
            if step:
                parts[place] = hole = fresh("hole", parts[place].sort)
                links.append(congruence(step, hole, Term(before.op, tuple(parts), before.data)))
                parts[place] = right(step)
        if not links[1:]:
            return links[0]
        return tautology(iff(before, _new_side(links[-1])), *links) if before.sort == STATEMENT else chain(*links)

    def _under_binder(self, facts: Known, whole: Term) -> Theorem | None:
        before, index = self._shown(whole), fresh(whole.hint)
        start, stop, _ = before.args
        inside = kernel.within(index, start, stop)
        if (step := self._changed(facts.assuming(inside), body_at(whole, index))) is None:
            return None
        if whole.op == "sum":
            return kernel.sum_compare(kernel.generalize(index, start, stop, step))
        after = bind("forall", index, start, stop, _new_side(step))

        def carried(source: Term, target: Term) -> Theorem:
            premises = kernel.specialize(source, index), assume(source), assume(inside), step
            return discharge(
                source, kernel.generalize(index, start, stop, tautology(body_at(target, index), *premises))
            )

        return tautology(iff(before, after), carried(before, after), carried(after, before))


def with_values(whole: Term, *equations: Theorem) -> Theorem:
    """whole = whole′, with each left side replaced as it is written, and each indicator that is then settled."""
    values = {equation.conclusion.args[0]: equation for equation in equations}
    step = Rewriter[Facts](lambda _, part: values.get(part))(Facts(), whole)
    while (settled := Rewriter(_settled)._changed(Facts(), right(step))) is not None:
        step = chain(step, settled)
    return step


def _settled(_: Facts, part: Term) -> Theorem | None:
    if part.op == "indicator" and (truth := _truth(logical_form(part.args[0]))) is not None:
        return value_of_indicator(part.args[0], int(truth))
    return None


def _truth(form: tuple[object, ...]) -> bool | None:
    if form[0] == "not":
        inner = _truth(negate(form))
        return None if inner is None else not inner
    if form[0] != "and" or not isinstance(form[1], frozenset):
        return None
    parts = [_truth(part) for part in form[1]]
    return False if False in parts else None if None in parts else True
