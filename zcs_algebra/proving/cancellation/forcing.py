"""The rule on which nearly every construction of the field rests: one digit forces another.

Let y be a digit that is equal in both entries and is summed over, in base b. If it occurs in a term (q/b)·y·z, and
otherwise only beside digits that are equal too, then the sum over y is 0 wherever z differs. So z is equal as well.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ... import kernel
from ...kernel import (
    Term,
    Theorem,
    assume,
    combination,
    congruence,
    discharge,
    eq,
    generalize,
    indicator,
    root,
    tautology,
    term,
    total,
    within,
)
from ...kernel.terms import fresh
from ...tactics.cancelling import geometric, orbits, proper_turn, zero_sum
from ...tactics.equations import chain, flip
from ...tactics.facts import Facts
from ...tactics.inside import LEAVE, Rewriter, reflexive, value_of_indicator, with_values
from ...tactics.integers import remainder
from ...tactics.laws import all_of, any_of
from ...tactics.reasoner import Reasoner
from .digit_form import HOLE, Atom, by_values
from .families import Family, at
from .moves import Move, is_touched
from .numerals import Digit
from .stage import Agree, Agreement, Sides, Stage
from .steps import Forcing
from .sums import assuming_all, cut, in_range, left_of, no_term_is_left, signed_sum


def touched(stage: Stage, facts: Reasoner, family: Family, moved: Digit) -> Term:
    """A condition under which the moved digit is in a term, outside its inner sums."""
    atoms = stage.problem.form.atoms(facts, family.body)
    return any_of(*(is_touched(atom, moved, stage) for _, atom, closed in atoms if closed and atom.of == moved.of))


def is_untouched(stage: Stage, facts: Reasoner, family: Family, moved: Digit) -> bool:
    return all(
        known.holds(~is_touched(atom, moved, stage)) for known, atom, _ in stage.problem.form.atoms(facts, family.body)
    )


def is_all_known(stage: Stage, facts: Reasoner, family: Family) -> bool:
    return all(stage.is_known(known, atom) for known, atom, _ in stage.problem.form.atoms(facts, family.body))


def by_atoms(
    stage: Stage, facts: Reasoner, body: Term, entry: Mapping[str, Term], equation: Callable[[Reasoner, Atom], Theorem]
) -> Theorem:
    """The body at an entry equals what it is once each atom is replaced by its equation."""
    form, point = stage.problem.form, stage.problem.point(entry)

    def visit(known: Reasoner, part: Term) -> Theorem | bool | None:
        if not form.varies(part):
            return LEAVE
        return None if (atom := form.atom(known, part)) is None else equation(known, atom)

    return Rewriter(visit, lambda part: at(part, point))(facts, body)


class Cancellation:
    """The terms of a stage in which the digit z of one term of a family differs add up to 0."""

    def __init__(self, stage: Stage, step: Forcing) -> None:
        self._stage, self._step, self._problem = stage, step, stage.problem
        self._differs = ~Agreement(step.z, step.guard).statement(stage.problem)
        self._conditions = [*stage.conditions, self._differs]
        self._z = [stage.problem.form.value(step.z, side[step.z.of]) for side in stage.problem.sides]
        self.gap = (
            self._z[0] - self._z[1] if not self._is_crossed else self._problem.sums.turn * (self._z[0] + self._z[1])
        )

    @property
    def _is_crossed(self) -> bool:
        return self._step.y.of == "s" and self._problem.sums.turn != 0

    def theorem(self) -> Theorem:
        stage, step = self._stage, self._step
        is_open = step.guard & ~stage.is_equal(step.z)
        if stage.outer.holds(~is_open):
            return self._none(stage)
        if stage.outer.holds(is_open):
            return self._orbits(stage)
        yes, no = self._orbits(stage.assuming(is_open)), self._none(stage.assuming(~is_open))
        return tautology(yes.conclusion, discharge(is_open, yes), discharge(~is_open, no))

    def _none(self, stage: Stage) -> Theorem:
        facts = stage.facts.also(tautology(self._step.guard, assume(self._differs)))
        absurd = tautology(any_of(), stage.equal(facts, self._step.z), assume(self._differs))
        return no_term_is_left(self._problem, self._conditions, absurd, self._problem.summand)

    def _orbits(self, stage: Stage) -> Theorem:
        problem, y, live = self._problem, self._step.y, all_of(*self._conditions)
        loop, other = (problem.members, problem.positions) if y.of == "s" else (problem.positions, problem.members)
        numeral, x = problem.numerals[y.of], loop.variable
        alive = tautology(live, kernel.indicator_value(live), assume(~eq(indicator(live), 0)))
        orbit = discharge(~eq(indicator(live), 0), cut(alive, assuming_all(self._conditions, self._one_orbit(stage))))
        values = (
            loop.stop,
            numeral.unit(y.low),
            numeral.base(y),
            lambda v: at(indicator(live), {x: v}),
            lambda v: at(problem.summand, {x: v}),
        )
        row = orbits(stage.outer, *values, given=(generalize(*loop, orbit),))
        whole = chain(
            kernel.sum_compare(generalize(*other, row)),
            zero_sum(Facts(), total(*other, term(0)), lambda *_: reflexive(term(0))),
        )
        return chain(kernel.sum_swap(problem.sum_where(self._conditions)), whole) if y.of == "s" else whole

    def _one_orbit(self, stage: Stage) -> Theorem:
        """Each value d of y gives a term with the same conditions, and those terms add up to 0."""
        problem, y, facts = self._problem, self._step.y, stage.facts
        d, step, base = fresh("d"), fresh("δ"), problem.numerals[y.of].base(y)
        x = problem.s if y.of == "s" else problem.i
        old = problem.form.value(y, x)
        bounds = {x: Facts(assume(within(d, 0, base)), assume(eq(step, d - old))).show(within(old + step, 0, base))}
        if y.of == "i" and (ahead := problem.sides[0]["i"]) != x:
            bounds[ahead] = Facts(bounds[x], stage.equal(facts, y)).show(
                within(problem.form.value(y, ahead) + step, 0, base)
            )
        move = Move(stage, y, step, bounds)
        inside, kept = move.stays(facts)
        live = all_of(*self._conditions)
        kept.append(self._still_differs(move, facts))
        ones = (
            value_of_indicator(move.after(live), 1, *kept),
            value_of_indicator(live, 1, *map(assume, self._conditions)),
        )
        stays = tautology(
            inside.conclusion & eq(indicator(move.after(live)), indicator(live)), inside, chain(ones[0], flip(ones[1]))
        )
        turned = congruence(self._phase(move, facts, inside), HOLE, root(problem.q, HOLE))

        def at_d(theorem: Theorem) -> Theorem:
            general = kernel.instantiate(discharge(eq(step, d - old), theorem), {step: d - old})
            return generalize(d, 0, base, tautology(general.conclusion.args[1], general))

        weight, q = problem.families[self._step.family].weight, problem.q
        ranges = (remainder(facts, *z.args) for z in self._z)
        sized = Facts(*ranges, facts.show(self._z[0].args[1] <= base), tautology(~eq(*self._z), assume(self._differs)))
        proper = sized.show(~eq(self.gap, 0) & (self.gap < base) & (-self.gap < base))
        order = proper_turn(facts, q, base, weight, self.gap, *self._step.unit, given=(proper,))
        start = problem.phase(problem.s, problem.i) - weight * old * self.gap
        zero = chain(
            kernel.sum_compare(at_d(turned)), geometric(facts, q, base, start, weight * self.gap, given=(order,))
        )
        every = at_d(stays)
        return tautology(every.conclusion & zero.conclusion, every, zero)

    def _still_differs(self, move: Move, facts: Reasoner) -> Theorem:
        gap = Facts(move.same_gap(facts, self._step.z), tautology(~eq(*self._z), assume(self._differs)))
        return tautology(move.after(self._differs), gap.show(move.after(~eq(*self._z))), assume(self._differs))

    def _phase(self, move: Move, facts: Reasoner, inside: Theorem) -> Theorem:
        """The move adds weight·δ·gap to the phase of a term."""
        problem, entries = self._problem, [*move.sides, *self._problem.sides]
        points = [(sign, problem.point(entry)) for sign, entry in zip((1, -1, -1, 1), entries, strict=True)]
        links = [
            (sign, problem.expansion.at(point, *in_range(facts, problem, entry, inside)))
            for (sign, point), entry in zip(points, entries, strict=True)
        ]
        own = problem.families[self._step.family]
        for family in problem.families:
            terms = [tuple(loop.variable for loop in own.loops)] if family is own else []
            links.append(
                (1, left_of(facts, family, points, terms, lambda known, one: self._harmless(move, known, one)))
            )
        links += [(sign, self._own_term(move, facts, entry)) for (sign, _), entry in zip(points, entries, strict=True)]
        before = problem.phase(problem.s, problem.i)
        return combination(eq(move.after(before), before + own.weight * move.step * self.gap), *links)

    def _harmless(self, move: Move, facts: Reasoner, family: Family) -> Theorem:
        """Another term is untouched, or else is equal in both entries before the move and after it."""
        stage, problem = move.stage, self._problem
        whole = signed_sum(
            [
                (sign, problem.point(entry))
                for sign, entry in zip((1, -1, -1, 1), [*move.sides, *problem.sides], strict=True)
            ],
            family.body,
        )

        def unchanged(known: Reasoner, after: dict[str, Term], old: dict[str, Term]) -> Theorem:
            return by_atoms(stage, known, family.body, after, lambda one, atom: move.unchanged(one, atom, old[atom.of]))

        def equal(known: Reasoner, sides: Sides, agree: Agree) -> Theorem:
            return by_atoms(stage, known, family.body, sides[0], lambda one, atom: stage.known(one, atom, sides, agree))

        def either(known: Reasoner) -> Theorem:
            if is_untouched(stage, known, family, move.digit):
                first, second = (unchanged(known, *pair) for pair in zip(move.sides, problem.sides, strict=True))
            else:
                first, second = equal(known, move.sides, move.still_equal), equal(known, problem.sides, stage.equal)
            return combination(eq(whole, 0), (1, first), (-1, second))

        if not kernel.normal.polynomial(whole):
            return combination(eq(whole, 0))
        condition = touched(stage, facts, family, move.digit)
        return either(facts) if facts.holds(~condition) or facts.holds(condition) else facts.cases(condition, either)

    def _own_term(self, move: Move, facts: Reasoner, entry: dict[str, Term]) -> Theorem:
        """weight·y·z at an entry, in terms of the old y of the entry behind and the old z."""
        problem, y = self._problem, self._step.y
        is_moved = any(entry is side for side in move.sides)
        old = problem.sides[[side is entry for side in (move.sides if is_moved else problem.sides)].index(True)]

        def equation(known: Reasoner, atom: Atom) -> Theorem:
            if atom != y:
                return (
                    move.unchanged(known, atom, old[atom.of])
                    if is_moved and atom.of != "s"
                    else reflexive(problem.form.value(atom, entry[atom.of]))
                )
            x = move.variable if y.of == "s" else old["i"]
            value = move.own(known, x) if is_moved else reflexive(problem.form.value(y, x))
            if y.of == "i" and x != move.variable:
                return chain(value, congruence(move.stage.equal(known, y), HOLE, HOLE + (move.step if is_moved else 0)))
            if y.of == "s" and old["s"] != x:
                flipped = self._next_member(move, known, move.after(x) if is_moved else x)
                return chain(flipped, congruence(value, HOLE, 1 - HOLE))
            return value

        return by_atoms(move.stage, facts, problem.families[self._step.family].body, entry, equation)

    def _next_member(self, move: Move, facts: Reasoner, s: Term) -> Theorem:
        """In a pair, the digit of the next sequence is 1 minus that of this one."""
        y, member = self._step.y, fresh("s")
        this, following = (
            self._problem.form.value(y, one) for one in (member, (member + 1) % self._problem.construction.N)
        )
        cases = (
            chain(with_values(following, value), flip(with_values(1 - this, value)))
            for value in (assume(eq(member, 0)), assume(eq(member, 1)))
        )
        general = discharge(within(member, 0, 2), by_values(Facts(assume(within(member, 0, 2))), member, list(cases)))
        inside = move.stays(facts)[0], assume(self._problem.members.inside)
        return Facts(*inside).use(kernel.instantiate(general, {member: s}))
