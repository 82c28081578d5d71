"""A formula's claim as a few sums of roots of unity that must be 0."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from itertools import islice, product
from typing import TYPE_CHECKING, NamedTuple

from ... import kernel
from ...kernel import Term, Theorem, assume, eq, for_all, indicator, root, term, total, within
from ...kernel.terms import body_at, fresh
from ...tactics.cancelling import pigeonhole
from ...tactics.equations import chain, right
from ...tactics.laws import all_of, conjuncts
from ...tactics.products import alike, equal_products, tidy
from ...tactics.reasoner import Reasoner, values_in
from ...theorems.definitions import is_claimed, turned
from ..translation import Claim, Translation
from .digit_form import DigitForm
from .families import Loop, Values, at, families_of
from .numerals import Numeral, numerals_for

if TYPE_CHECKING:
    from .remainder import Table

MOST_NUMERALS = 16


def facts_of(translation: Translation) -> Reasoner:
    """The hypotheses. Where they put n entries of a list among 1 … n, also that those entries are all of them."""
    facts = Reasoner(*map(assume, translation.hypotheses.values()))
    for part in (part for hypothesis in facts.known for part in conjuncts(hypothesis)):
        if part.conclusion.op == "forall" and (onto := _onto(translation, facts, part.conclusion)):
            facts = facts.also(onto)
    return facts


def _onto(translation: Translation, facts: Reasoner, claim: Term) -> Theorem | None:
    index, (start, stop, _) = fresh("l"), claim.args
    inner = facts.assuming(within(index, start, stop))
    for entry in values_in(body_at(claim, index)):
        place = next((k for k, argument in enumerate(entry.args) if alike(argument, index)), None)
        inverse = translation.symbols.get(("inverse", entry.data, place))
        if inverse is None or any(value.data == inverse for value in values_in(body_at(claim, index))):
            continue
        if inner.holds(within(entry, 1, stop - start + 1) & eq(inverse(entry), index)):
            values = start, stop, lambda x: at(entry, {index: x}), inverse  # noqa: B023 (it is used at once)
            return pigeonhole.proving(facts, values, lambda known, goal, _: known.show(goal))
    return None


class Construction:
    """A translated formula. e(p, s, i) stands for its exponent until the proof is done."""

    def __init__(self, translation: Translation, claim: Claim) -> None:
        self.translation, self.claim, self.indices = translation, claim, translation.indices
        self.kind, self.exponent = claim.kind, claim.exponent
        self.q, self.M, self.N, self.L, self.Z = claim.q, claim.M, claim.N, claim.L, claim.Z
        self.e, self.t, self.u = translation.unused("e", 3), translation.unused("t")(), translation.unused("u")()
        (p, s, i), self.sizes = self.indices.values(), {"p": self.M, "s": self.N, "i": self.L}
        self.definition = for_all(
            p, 0, self.M, for_all(s, 0, self.N, for_all(i, 0, self.L, eq(self.e(p, s, i), self.exponent)))
        )
        self.facts = facts_of(translation)
        self._expansions: dict[tuple[Numeral, ...], Expansion] = {}

    def entry(self, p: Term, s: Term, i: Term) -> Term:
        return root(self.q, self.e(p, s, i))

    def choices_of_numerals(self) -> Iterator[dict[str, Numeral]]:
        choices = []
        for name in "ips":
            found = numerals_for(
                self.facts, self.sizes[name], list(dict.fromkeys(_bases(self.exponent, self.indices[name])))
            )
            choices.append([one for one in found if name == "i" or one.is_full or (name == "p" and one.top)])
        return (dict(zip("ips", chosen, strict=True)) for chosen in islice(product(*choices), MOST_NUMERALS))

    def expansion(self, numerals: Mapping[str, Numeral]) -> Expansion:
        if (key := tuple(numerals.values())) not in self._expansions:
            self._expansions[key] = Expansion(self, numerals)
        return self._expansions[key]

    def solved(self, loops: tuple[Loop, ...], place: Term, target: Term) -> Values:
        """A guess at the values of the loops for which `place` is `target`. Whoever uses it checks it."""
        found: dict[Term, Term] = {}
        self._solve(place, target, [loop.variable for loop in loops], found)
        for loop in loops:
            found.setdefault(loop.variable, at(loop.start, found))
        return {loop.variable: found[loop.variable] for loop in loops}

    def _solve(self, expression: Term, target: Term, variables: list[Term], found: dict[Term, Term]) -> None:
        expression, unknown = tidy(at(expression, found)), {variable.data for variable in variables}
        parts = [atom.example for monomial in kernel.normal.polynomial(expression) for atom, _ in monomial]
        inner = next((part for part in parts if part.symbols & unknown), None)
        if inner is None:
            return
        sign = next((sign for sign in (1, -1) if not tidy(expression - sign * inner).symbols & unknown), None)
        if sign is None:
            return
        target = tidy(sign * (target - (expression - sign * inner)))
        if inner in variables:
            found[inner] = target
        for place, argument in enumerate(inner.args):
            if inverse := self.translation.symbols.get(("inverse", inner.data, place)):
                self._solve(argument, inverse(target), variables, found)


def _bases(part: Term, index: Term) -> Iterator[Term]:
    """Those of the digits of an index that the formula takes."""
    if index.data in part.symbols:
        if part.op == "mod" and part.args[0].op == "div":
            unit, base = part.args[0].args[1], part.args[1]
            if unit.op == "pow" and unit.args[0] == base and not base.loose:
                yield base
        for argument in part.args:
            yield from _bases(argument, index)


class Expansion:
    """The exponent as families of terms in the digits of some numerals."""

    def __init__(self, construction: Construction, numerals: Mapping[str, Numeral]) -> None:
        self.form, facts = DigitForm(construction.indices, numerals), construction.facts
        for name, numeral in numerals.items():
            if (
                numeral.is_full
                and numeral.top
                and not alike(construction.sizes[name], top := numeral.unit(numeral.top))
            ):
                facts = facts.also(equal_products(facts, construction.sizes[name], top))
        self.facts, indices = facts, construction.indices
        ranges = [within(index, 0, construction.sizes[name]) for name, index in indices.items()]
        in_digits = self.form.rewritten(facts.assuming(*ranges), construction.exponent)
        self.families, split = families_of(right(in_digits), self.form.varies)
        defined = facts.assuming(*ranges).at(assume(construction.definition), *indices.values())
        self._equation = chain(defined, in_digits, split)
        for inside in ranges[::-1]:
            self._equation = kernel.discharge(inside, self._equation)

    def at(self, point: Values, *ranges: Theorem) -> Theorem:
        """e = the sum of the families, at values of p, s and i that are shown to be in range."""
        equation = kernel.instantiate(self._equation, point)
        return kernel.tautology(equation.conclusion.args[1].args[1].args[1], equation, *ranges)


class Sums(NamedTuple):
    """ρ(C^p, C^t; u) for the shifts u > 0 of the zone, or for u = 0 and p ≠ t."""

    shifted: bool
    turn: int = 0
    """1 if set t has the next sequence, as in a cross sum, and −1 if set p has it."""


def sums_of(construction: Construction) -> list[Sums]:
    crossed = [Sums(True, 1), Sums(True, -1)] if construction.kind.name == "cross" else []
    return [Sums(True), *crossed, Sums(False)]


def window_of(construction: Construction, sums: Sums) -> Term:
    """Which of these sums must be 0."""
    kind, L, Z, u = construction.kind, construction.L, construction.Z, construction.u
    if not sums.shifted:
        return ~eq(construction.indices["p"], construction.t)
    return within(u, 1, L) & ((u < Z) | (u > L - Z) if kind.wrap else is_claimed(kind, abs(sums.turn), L, Z, u))


class Problem:
    """Each term of a sum has two entries: one *ahead*, at position i + u of set p, and one *behind*, at i of set t."""

    def __init__(self, construction: Construction, sums: Sums, expansion: Expansion) -> None:
        self.construction, self.sums, self.expansion = construction, sums, expansion
        self.form, self.families, self.numerals = expansion.form, expansion.families, expansion.form.numerals
        (self.p, self.s, self.i), self.q = construction.indices.values(), construction.q
        self.u, self.window = construction.u if sums.shifted else term(0), window_of(construction, sums)
        self.given = [within(self.p, 0, construction.M), within(construction.t, 0, construction.M), self.window]
        self.members, self.positions = (
            Loop(self.s, term(0), construction.N),
            Loop(self.i, term(0), construction.L - self.u),
        )
        self.open_index = "i" if sums.shifted else "p"
        """The index in which the two entries must differ."""
        self.tables: dict[Hashable, Table] = {}

    def entries(self, s: Term, i: Term) -> tuple[dict[str, Term], dict[str, Term]]:
        N, turn = self.construction.N, self.sums.turn
        ahead = {"p": self.p, "s": turned(s, int(turn < 0), N), "i": i + self.u if self.sums.shifted else i}
        return ahead, {"p": self.construction.t, "s": turned(s, int(turn > 0), N), "i": i}

    @cached_property
    def sides(self) -> tuple[dict[str, Term], dict[str, Term]]:
        return self.entries(self.s, self.i)

    def point(self, entry: Mapping[str, Term]) -> Values:
        return {self.construction.indices[name]: value for name, value in entry.items()}

    def phase(self, s: Term, i: Term) -> Term:
        ahead, behind = (self.construction.e(*entry.values()) for entry in self.entries(s, i))
        return ahead - behind

    @cached_property
    def summand(self) -> Term:
        return root(self.q, self.phase(self.s, self.i))

    def over_terms(self, summand: Term) -> Term:
        return total(*self.members, total(*self.positions, summand))

    def sum_where(self, conditions: list[Term]) -> Term:
        return self.over_terms(indicator(all_of(*conditions)) * self.summand)
