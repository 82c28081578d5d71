"""Prove or refute a construction for all of its seeds."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from typing import Any, NamedTuple

import z3

from ...errors import InputError, LargeAlphabet, PastLimit, Progress, Undecided
from ...formulas.scope import fixed_text
from ...formulas.seeds.expressions import Expressions
from ...formulas.seeds.numbers import at
from ...formulas.seeds.scope import claim_of, hypotheses_of, scope_of
from ...formulas.seeds.statement import SeedStatement
from ...solver import Expr
from ..verdict import Counterexample, Verdict
from .equations import MOST_LINES, Printer
from .examples import counterexample, trials
from .polynomials import Lengths, Polynomial, Polynomials, Terms, correlation
from .relations import Reducer, Rest, in_zone, turns
from .sizes import Sizes
from .unimodular import is_unimodular

# Choices of sizes at which seeds are tried, after a proof and in search of a counterexample.
SIZES_TO_CONFIRM, SIZES_TO_REFUTE = 24, 150
MOST_PRODUCTS = 200_000


class Sum(NamedTuple):
    """Σ_s X[p][s]·X[t][s + turn]*, as it stands and as the relations of the seeds leave it."""

    p: int
    t: int
    turn: int
    terms: Terms
    rests: list[Rest]


class Obstacle(Undecided):
    """`where` says at which sizes the claim may fail."""

    def __init__(self, reason: str, where: Expr) -> None:
        super().__init__(reason)
        self.where = where


def decide_on_seeds(statement: SeedStatement, progress: Progress | None) -> Verdict:
    result = Verdict(
        verdict="undecided",
        claim=claim_of(statement),
        scope="",
        parameters=statement.fixed,
        for_all=[name for name, _ in statement.ranging] or statement.for_all,
        fixed=statement.fixed,
        hypotheses=hypotheses_of(statement),
    )
    try:
        return OnSeeds(statement, progress).decided(result)
    except Undecided as reason:
        return replace(result, scope=f"nothing is proved: {reason}")


class OnSeeds:
    def __init__(self, statement: SeedStatement, progress: Progress | None) -> None:
        self._statement, self._progress = statement, progress
        self._operation, self._values = statement.operation, statement.given

    def decided(self, result: Verdict) -> Verdict:
        """The open verdict as proved or refuted, or else `Undecided`."""
        sizes = self._sizes()
        try:
            return self._proved(result, sizes)
        except Undecided as reason:
            found, tried = self._tried(sizes, reason.where if isinstance(reason, Obstacle) else True, SIZES_TO_REFUTE)
            if found is None:
                examples = f"the claim holds on {tried} small examples" if tried else "no small seeds fit that case"
                raise Undecided(f"{reason}; {examples}") from None
        found = replace(found, parameters=result.fixed | found.parameters)
        scope = "the claim fails for the seeds below"
        if found.parameters:
            scope += f", at {fixed_text(found.parameters)}"
        method = "small seeds, in exact arithmetic; the sum is confirmed by the definition"
        return replace(result, verdict="refuted", scope=scope, method=method, counterexample=found)

    def _sizes(self) -> Sizes:
        sizes, kind = Sizes(self._statement), self._operation.kind
        for seed in self._operation.seeds:
            if sizes.proves(z3.Not(sizes.within_the_bound(seed))):
                raise InputError(f"seed {seed.number}: there is no such set, since Theorem 1 gives M*Z <= N*L")
        L, Z = sizes.length_and_zone(self._operation)
        for key in "MN":
            if self._statement.varies(tree := self._operation.sizes[key]):
                sizes.require(sizes.number(tree, {}) >= 1, f"{key} is below 1")
        if self._operation.free:
            sizes.require(z3.And(sizes.named("q") >= 1), "q is below 1")
        sizes.require(Z >= 1, "the zone Z is below 1")
        sizes.require(kind.depths(Z) <= L, f"the zone Z is {'not below' if kind.inclusive else 'above'} the length L")
        return sizes

    def _proved(self, result: Verdict, sizes: Sizes) -> Verdict:
        lengths = Lengths(self._operation, self._values, sizes)
        sets = self._sets(lengths, sizes)
        sums, reducer = self._sums(sets, lengths, sizes)
        self._check_zone(sums, reducer, sizes)
        found, tried = self._tried(sizes, True, SIZES_TO_CONFIRM)
        if found:
            raise RuntimeError(f"the identity holds, but concrete seeds give {found}")
        unimodular = all(is_unimodular(sequence, lengths, sizes) for row in sets for sequence in row)
        scope = scope_of(self._statement)
        scope += "; the new entries are " + ("unimodular" if unimodular else "not shown to be unimodular")
        method = "an identity of polynomials in the seeds; " + (
            f"also checked on {tried} small examples" if tried else "no small seeds of these sizes were found"
        )
        identity = list(_identity(sets, sums, reducer))
        return replace(result, verdict="proved", scope=scope, method=method, identity=identity, unimodular=unimodular)

    def _sets(self, lengths: Lengths, sizes: Sizes) -> list[list[Polynomial]]:
        expressions, (L, _) = Expressions(lengths, Polynomials(lengths, sizes)), sizes.length_and_zone(self._operation)
        if expressions.M**2 * expressions.N > MOST_PRODUCTS:
            raise Undecided(f"the correlations have more than {MOST_PRODUCTS:,} terms")
        sets, checked = [list[Polynomial]() for _ in range(expressions.M)], set[Any]()
        for p, s in product(range(expressions.M), range(expressions.N)):
            sets[p].append(sequence := expressions.sequence(node := self._operation.expression(p, s), p, s))
            if sequence.length not in checked:
                checked.add(sequence.length)
                fault = f"the length {sequence.length} is not L = {self._operation.sizes['L'].text}"
                sizes.require(sizes.of(sequence.length) == L, node.about(fault))
        return sets

    def _sums(self, sets: list[list[Polynomial]], lengths: Lengths, sizes: Sizes) -> tuple[list[Sum], Reducer]:
        if sum(sum(len(one.terms) for one in column) ** 2 for column in zip(*sets, strict=True)) > MOST_PRODUCTS:
            raise Undecided(f"the correlations have more than {MOST_PRODUCTS:,} terms")
        # Without a turn, the sum for (t, p) is that for (p, t) at the opposite shifts, conjugated.
        places = product(range(len(sets)), range(len(sets)), turns(self._operation.kind))
        with at(self._operation.expression(0, 0)):
            expanded = {
                (p, t, turn): correlation(zip(sets[p], sets[t][turn:] + sets[t][:turn], strict=True))
                for p, t, turn in places
                if p <= t or turn
            }
        reducer, sums = Reducer(lengths, sizes, list(expanded.values())), list[Sum]()
        for place, terms in expanded.items():
            sums.append(Sum(*place, terms, reducer.rest(terms)))
            if self._progress:
                self._progress(len(sums), len(expanded))
        return sums, reducer

    def _check_zone(self, sums: list[Sum], reducer: Reducer, sizes: Sizes) -> None:
        (L, Z), clear = sizes.length_and_zone(self._operation), set[str]()
        for p, t, turn, _, rests in sums:
            for rest in rests:
                shift, possible = reducer.support(rest)
                where = z3.And(possible, in_zone(self._operation.kind, turn, L, Z, shift, peak=p == t))
                if where.sexpr() not in clear and not sizes.proves(z3.Not(where)):
                    term, name = Printer().words(rest), f"{'cross ' * turn}rho(C^{p}, C^{t})"
                    raise Obstacle(f"the term {term} is left in {name}, and may fall in the zone", where)
                clear.add(where.sexpr())

    def _tried(self, sizes: Sizes, where: Expr, most: int) -> tuple[Counterexample | None, int]:
        tried = 0
        for numbers, seeds in trials(self._operation, self._values, sizes.examples(where, most)):
            with suppress(PastLimit, LargeAlphabet):  # a limit on concrete sets says nothing about the claim
                found, tried = counterexample(numbers, seeds), tried + 1
                if found:
                    return found, tried
        return None, tried


def _identity(sets: list[list[Polynomial]], sums: list[Sum], reducer: Reducer) -> Iterator[tuple[str, list[str]]]:
    printer = Printer()
    sequences = [(p, s, one.terms) for p, row in enumerate(sets) for s, one in enumerate(row)]
    relations = [one for one in reducer.relations if one.products[0][0].p <= one.products[0][1].p]
    groups: list[tuple[str, Any, list[Any]]] = [
        ("The new sequences", printer.sequence, sequences),
        ("What is known of the seeds", printer.relation, [(one,) for one in relations]),
        ("The correlations", printer.correlation, sums),
    ]
    for title, lines, items in groups:
        part = f" (the first {MOST_LINES} of {len(items)})" if len(items) > MOST_LINES else ""
        yield title + part, [line for item in islice(items, MOST_LINES) for line in lines(*item)]
