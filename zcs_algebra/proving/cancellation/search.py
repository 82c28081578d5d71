"""The search for an argument. It is not trusted: a fault here can cost a proof, but cannot make one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import gcd

from ...errors import Undecided
from ...kernel import Term, eq, term
from ...kernel.normal import ONE, polynomial
from ...tactics.laws import all_of
from ...tactics.products import alike, number_of, ratio, tidy
from ...tactics.reasoner import Reasoner
from .endings import find_ending
from .families import Family, Loop, at, renaming
from .forcing import is_all_known, is_untouched, touched
from .numerals import Digit
from .obstacles import Stuck
from .problem import Construction, Problem, Sums
from .remainder_search import find_remainder
from .stage import Agreement, Stage
from .steps import Ending, Forcing, Split, Step, Unit

# A family that gives only one more digit each time would never come to an end.
MOST_USES, MOST_STEPS = 12, 200


def find_argument(construction: Construction, sums: Sums) -> tuple[Problem, Step]:
    failures = []
    for numerals in construction.choices_of_numerals():
        problem = Problem(construction, sums, construction.expansion(numerals))
        try:
            return problem, Search(problem).from_(Stage.first(problem))
        except Stuck as reason:
            failures.append(reason)
    if not failures:
        raise Undecided("the number of sequences is no product of powers")
    raise max(failures, key=lambda reason: len(reason.stage.agreements))


def agreement_of(problem: Problem, step: Forcing) -> Agreement:
    return Agreement(step.z, step.guard, problem.families[step.family].loops)


def at_its_turn(stage: Stage, step: Forcing) -> Stage:
    """With the loops of the family at some values, and the digits of all earlier terms known."""
    agreement = agreement_of(stage.problem, step)
    while agreement.loops:
        stage = stage.assuming(agreement.loops[0].inside).knowing(agreement.earlier(step.falling))
        agreement = agreement.inner
    return stage


class Search:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._steps = problem, 0
        self._couplings = sorted(self._all_couplings(), key=lambda step: step.z.of != problem.open_index)
        self.obstacle: tuple[Family, Family] | None = None
        """The latest family that could not force, and the one that was in its way."""

    def _all_couplings(self) -> Iterator[Forcing]:
        problem, first = self._problem, Stage.first(self._problem)
        for number, family in enumerate(problem.families):
            facts = first.outer.assuming(*family.present)
            digits = [problem.form.atom(facts, factor) for factor in family.factors]
            for y, z in (digits, digits[::-1]) if len(digits) == 2 else ():
                if not (isinstance(y, Digit) and isinstance(z, Digit) and y.of != "p" and z.of != "s"):
                    continue
                base = problem.numerals[y.of].base(y)
                if y.of == "s" and problem.sums.turn and number_of(problem.construction.N) != 2:
                    continue
                units = (
                    unit
                    for unit in _units(family.weight, base, problem.q)
                    if facts.holds(eq(base * family.weight, unit.factor * problem.q))
                )
                if (unit := next(units, None)) and facts.holds(problem.numerals[z.of].base(z) <= base):
                    yield Forcing(number, y, z, all_of(*family.conditions), unit, False, Ending())

    def from_(self, stage: Stage, uses: Counter[int] | None = None) -> Step:
        self._steps, uses = self._steps + 1, uses or Counter()
        if ending := find_ending(stage):
            return ending
        boxes = self._box_to_split(stage)
        if self._steps < MOST_STEPS and (step := self.forcing(stage, uses, in_part=boxes is None)):
            after = stage.knowing(agreement_of(self._problem, step))
            return replace(step, then=self.from_(after, uses + Counter([step.family])))
        if boxes is not None:
            return Split(boxes, self.from_(stage.assuming(boxes), uses), self.from_(stage.assuming(~boxes), uses))
        if remainder := find_remainder(stage):
            return remainder
        raise Stuck(stage, self.obstacle)

    def _box_to_split(self, stage: Stage) -> Term | None:
        numeral = self._problem.numerals["i"]
        for side, box in product(self._problem.sides[::-1], range(1, len(numeral.boxes))):
            condition: Term = side["i"] < numeral.start(box)
            if not (stage.facts.holds(condition) or stage.facts.holds(~condition)):
                return condition
        return None

    def forcing(self, stage: Stage, uses: Counter[int], in_part: bool) -> Forcing | None:
        """A use of the rule that adds to what is known: for a whole family if it can be, or else for a part."""
        couplings = [step for step in self._couplings if uses[step.family] < MOST_USES and self._adds(stage, step)]
        for whole, coupling in product((True, False) if in_part else (True,), couplings):
            loops = self._problem.families[coupling.family].loops
            is_chain = bool(loops) and coupling.y[:2] == coupling.z[:2]
            for falling in (False, True) if is_chain else (False,):
                parts = [None] if whole else _parts(stage, coupling, loops, is_chain, falling)
                for part in parts:
                    guard = coupling.guard if part is None else coupling.guard & part
                    step = replace(coupling, guard=guard, falling=falling)
                    if (whole or self._adds(stage, step)) and self.is_sound(stage, step):
                        return step
        return None

    def _adds(self, stage: Stage, step: Forcing) -> bool:
        loops = self._problem.families[step.family].loops
        facts = stage.facts.assuming(*(loop.inside for loop in loops), step.guard)
        after = stage.knowing(agreement_of(self._problem, step).at(renaming(loops)))
        return not facts.holds(stage.is_equal(step.z)) and facts.holds(after.is_equal(step.z))

    def is_sound(self, stage: Stage, step: Forcing) -> bool:
        stage = at_its_turn(stage, step)
        stage, own = stage.assuming(step.guard & ~stage.is_equal(step.z)), self._problem.families[step.family]
        if not (
            (step.y.of == "s" or stage.is_known(stage.facts, step.y)) and stage.facts.holds(stage.can_move(step.y))
        ):
            return False
        for family in self._problem.families:
            other = family.at(names := renaming(family.loops))
            facts = stage.facts.assuming(*other.present)
            if family is own:
                facts = facts.assuming(~all_of(*(eq(*pair) for pair in names.items())))
            if not self._is_harmless(stage, facts, other, step.y):
                self.obstacle = own, family
                return False
        return True

    @staticmethod
    def _is_harmless(stage: Stage, facts: Reasoner, family: Family, moved: Digit) -> bool:
        if is_untouched(stage, facts, family, moved):
            return True
        condition = touched(stage, facts, family, moved)
        hit, missed = facts.assuming(condition), facts.assuming(~condition)
        return is_all_known(stage, hit, family) and (
            is_untouched(stage, missed, family, moved) or is_all_known(stage, missed, family)
        )


def _parts(stage: Stage, step: Forcing, loops: tuple[Loop, ...], is_chain: bool, falling: bool) -> list[Term]:
    first = step.y
    if is_chain:
        variable, start, stop = loops[-1]
        first = first._replace(place=at(first.place, {variable: stop - 1 if falling else start}))
    parts = [stage.can_move(step.y)]
    for variable, start, stop in loops:
        parts += [variable > start, variable < stop - 1, eq(variable, start), eq(variable, stop - 1)]
        parts.append((variable > start) & (variable < stop - 1))
    ready = stage.is_equal(first)
    return [*parts, ready, *(ready & part for part in parts)] if first.of != "s" else parts


def _units(weight: Term, base: Term, q: Term) -> Iterator[Unit]:
    """Guesses at a factor prime to the base, such that the weight is factor·q/base."""
    factors, number = [term(1), term(-1)], number_of(base)
    if alike(base, q):
        factors.append(weight)
    elif number is not None:
        factors += map(term, range(-min(4 * number, 64), min(4 * number, 64)))
    for factor in factors:
        constant = int(polynomial(factor).get(ONE, 0))
        if abs(constant) != 1 and (number is None or gcd(constant, number) != 1):
            continue
        inverse = term(constant if abs(constant) == 1 else pow(constant, -1, number or 1))
        excess = tidy(factor * inverse - 1)
        if number is not None and (value := number_of(excess)) is not None:
            yield Unit(factor, inverse, term(value // number))
        elif number_of(excess) == 0:
            yield Unit(factor, inverse, term(0))
        elif rest := ratio(excess, base) or ratio(tidy(-excess), base):
            yield from (Unit(factor, inverse, one) for one in (rest.term, -rest.term) if alike(one * base, excess))
