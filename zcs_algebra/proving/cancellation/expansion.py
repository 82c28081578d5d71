"""From the exponent c of a formula to its families of terms, for all parameters at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import prod
from typing import Any

import z3

from ...formulas.integers import COMPARISONS, EvaluationError, Listing, UnsupportedExpression, digit
from ...formulas.interpreter import Locals, placed
from ...formulas.syntax import Node
from .facts import Expr, between, constant, simple
from .numbers import Integer, Number, atom, number
from .numerals import Cut, Digit, Numeral
from .setting import OpenInterpreter, Setting
from .terms import Loop, Read, Term, Terms, added, multiplied, some_function_of

MOST_CASES, MOST_LISTED_DIGITS = 64, 4
_TOTAL = ("min", "max", "gcd", "lcm", *COMPARISONS)


@dataclass(frozen=True)
class _Run:
    """The number that the digits of an index between two cuts stand for."""

    of: str
    low: Cut
    high: Cut | None = None


def expanded(setting: Setting, numerals: Mapping[str, Numeral], unroll: bool, tree: Node | None = None) -> Terms:
    """With `unroll`, a sum of a fixed number of terms is written out."""
    expander, tree = _Expander(setting, numerals, unroll), tree or setting.program.c
    try:
        return expander.terms(expander.number(tree, {}))
    except (EvaluationError, UnsupportedExpression) as error:
        raise placed(error, tree) from None


class _Expander(OpenInterpreter):
    def __init__(self, setting: Setting, numerals: Mapping[str, Numeral], unroll: bool) -> None:
        runs = {index: _Run(index, Cut(0, simple(0))) for index in numerals}
        super().__init__(setting.program, {**setting.given, **runs}, setting.facts)
        self._numerals, self._unroll = numerals, unroll

    def value(self, node: Node, local: Locals) -> Any:
        result = super().value(node, local)
        if isinstance(result, Terms) and not all(term.text for term in result.terms):
            return Terms(tuple(term if term.text else replace(term, text=node.text) for term in result.terms))
        return result

    def base_of(self, tree: Node) -> Any:
        base = self.whole(tree)
        if not isinstance(base, Integer):
            raise UnsupportedExpression("the base is a list")
        self.facts.require(number(base).expr >= 2, "this base is at least 2")
        return base

    def terms(self, value: Any) -> Terms:
        if isinstance(value, Terms):
            return value
        if isinstance(value, Integer):
            return Terms((Term(value),) * (value != 0))
        if not isinstance(value, _Run):
            raise EvaluationError("this is a list, where a number is needed")
        stretches = self._stretches(value)
        if len(stretches) == 1 and (count := constant(stretches[0][2] - stretches[0][1])) in range(
            MOST_LISTED_DIGITS + 1
        ):
            block, below, _ = stretches[0]
            base = atom(simple(self._numerals[value.of].blocks[block].base))
            places = (Digit(value.of, block, simple(below + k + 1)) for k in range(count or 0))
            return Terms(tuple(Term(self.apply("^", base, k), ((at, None),)) for k, at in enumerate(places)))
        d = z3.FreshInt()
        reads = (Read((d,), between(below + 1, d, top), Digit(value.of, block, d)) for block, below, top in stretches)
        return Terms((Term(reads=tuple(reads)),) * bool(stretches))

    def _stretches(self, run: _Run) -> list[tuple[int, Expr, Expr]]:
        """For each block that has digits in the run: its number, and the places above one and up to another."""
        blocks = self._numerals[run.of].blocks
        high = run.high or Cut(len(blocks) - 1, blocks[-1].count)
        found = [
            (k, run.low.below if k == run.low.block else simple(0), high.below if k == high.block else blocks[k].count)
            for k in range(run.low.block, high.block + 1)
        ]
        return [stretch for stretch in found if constant(stretch[2] - stretch[1]) != 0]

    def apply(self, op: str, a: Any, b: Any) -> Any:
        if isinstance(a, Integer) and isinstance(b, Integer):
            return super().apply(op, a, b)
        if (
            isinstance(a, _Run)
            and op in ("//", "%")
            and isinstance(b, Integer)
            and (run := self._part(op, a, number(b)))
        ):
            return run
        return self._on_terms(op, a, b)

    def _on_terms(self, op: str, a: Any, b: Any) -> Any:
        x, y = self.terms(a), self.terms(b)
        if op in ("+", "-"):
            return added(self.facts, (*x.terms, *(y if op == "+" else multiplied(self.facts, self.terms(-1), y)).terms))
        if op == "*":
            return multiplied(self.facts, x, y)
        if op in ("/", "//") and isinstance(b, Integer) and self._divides(number(b).expr, x):
            return Terms(tuple(replace(term, weight=self.apply("/", term.weight, b)) for term in x.terms))
        return self._function(lambda u, v: self.apply(op, u, v), [a, b], self._is_total(op, b))

    def _is_total(self, op: str, right: Any) -> bool:
        """Whether the operation has a value whatever stands on its left."""
        least = {"^": 0, "//": 1, "%": 1}.get(op)
        return op in _TOTAL or (
            least is not None and isinstance(right, Integer) and self.facts.proves(number(right).expr >= least)
        )

    def _divides(self, divisor: Expr, value: Terms) -> bool:
        return self.facts.proves(z3.And(divisor >= 1, *(number(t.weight).expr % divisor == 0 for t in value.terms)))

    def _part(self, op: str, run: _Run, divisor: Number) -> _Run | None:
        """The digits above or below a divisor, if that is the unit of some place in the run."""
        numeral = self._numerals[run.of]
        cut = divisor.single and numeral.cut_at(self.facts, numeral.unit(run.low).times(divisor.single))
        if not cut or not self._in_order(run.low, cut) or (run.high and not self._in_order(cut, run.high)):
            return None
        return replace(run, low=cut) if op == "//" else replace(run, high=cut)

    def _in_order(self, low: Cut, high: Cut) -> bool:
        return low.block < high.block or (low.block == high.block and self.facts.proves(low.below <= high.below))

    def _function(self, function: Callable[..., Any], arguments: list[Any], total: bool) -> Any:
        """A function of values that depend on digits: from its table if that is small, or else only what it reads.

        Without a table it must be `total`, which is to have a value whatever the digits are.
        """
        open_ones = {k: self.terms(value) for k, value in enumerate(arguments) if not isinstance(value, Integer)}
        terms = [term for value in open_ones.values() for term in value.terms]
        digits = {(d.of, d.block, d.place.get_id()): d for term in terms for d, _ in term.factors}
        bases = [self._numerals[d.of].blocks[d.block].base for d in digits.values()]
        if not (all(map(_is_plain, terms)) and _are_few(bases)):
            if not total:
                raise UnsupportedExpression("this depends on many digits, and may have no value for some of them")
            return some_function_of(open_ones.values())

        def at(values: tuple[int, ...]) -> Any:
            if len(values) == len(digits):
                known = dict(zip(digits, values, strict=True))
                return function(
                    *(_evaluated(open_ones[k], known) if k in open_ones else value for k, value in enumerate(arguments))
                )
            place, base = list(digits.values())[len(values)], bases[len(values)]
            result = at_zero = at((*values, 0))
            for d in range(1, base):
                indicator = Terms((Term(factors=((place, None if base == 2 else d),)),))
                result = self.apply("+", result, self.apply("*", indicator, self.apply("-", at((*values, d)), at_zero)))
            return result

        return at(())

    def digit(self, value: Any, base: Any, place: Any) -> Any:
        if not isinstance(place, Integer):
            return self._function(lambda at: self.digit(value, base, at), [place], False)
        self.facts.require(number(place).expr >= 1, "this digit's index is at least 1")
        if isinstance(value, _Run) and (stretches := self._stretches(value)):
            block, below, top = stretches[0]
            if simple(self._numerals[value.of].blocks[block].base).eq(number(base).expr):
                return self._digit_in(value, stretches, base, simple(below + number(place).expr))
            if len(stretches) > 1 or constant(top - below) != 1:
                raise UnsupportedExpression("the size is not a product with digits in this base")
        if isinstance(base, int) and isinstance(place, int) and not isinstance(value, Number):
            return self._function(lambda known: digit(known, base, place), [value], True)
        return some_function_of([self.terms(value)])

    def _digit_in(self, run: _Run, stretches: list[tuple[int, Expr, Expr]], base: Integer, place: Expr) -> Any:
        block, _, top = stretches[0]

        def above() -> Any:
            rest = replace(run, low=Cut(block + 1, simple(0)))
            return self.digit(rest, base, atom(place - top)) if stretches[1:] else 0

        return self._branched(
            place <= top, lambda: Terms((Term(factors=((Digit(run.of, block, place), None),)),)), above
        )

    def item(self, listing: Any, indices: list[Any]) -> Any:
        if all(isinstance(index, Integer) for index in indices):
            return super().item(listing, indices)
        return self._function(lambda *known: self.terms(self.item(listing, list(known))), indices, False)

    def coefficient(self, name: str, indices: list[Any]) -> Any:
        def named(*known: Integer) -> Terms:
            return Terms((Term(coefficients=((name, tuple(number(index).expr for index in known)),)),))

        return self._function(named, indices, True)

    def merged(self, condition: Expr, yes: Any, no: Any) -> Any:
        if isinstance(yes, Integer | Listing) and isinstance(no, Integer | Listing):
            return super().merged(condition, yes, no)
        sides = self.terms(yes).guarded(condition), self.terms(no).guarded(z3.Not(condition))
        return added(self.facts, (*sides[0].terms, *sides[1].terms))

    def choose(self, condition: Any, yes: Node, no: Node, local: Locals) -> Any:
        if isinstance(condition, Integer):
            return super().choose(condition, yes, no, local)
        first, second = self.number(yes, local), self.number(no, local)
        return self.apply("+", second, self.apply("*", condition, self.apply("-", first, second)))

    def loop(self, node: Node, start: Any, stop: Any, local: Locals) -> Any:
        if not (isinstance(start, Integer) and isinstance(stop, Integer)):
            raise UnsupportedExpression("the limits of this sum depend on the entry")
        fixed = isinstance(start, int) and isinstance(stop, int)
        if node.name == "list" or (fixed and (self._unroll or node.name == "prod" or stop <= start)):  # type: ignore[operator]
            return super().loop(node, start, stop, local)
        loop = Loop(z3.FreshInt(), number(start).expr, number(stop).expr)
        with self.facts.supposing(between(loop.first, loop.variable, loop.last)):
            body = self.terms(self.number(node.args[0], {**local, node.args[1].name: atom(loop.variable)}))
        total = Terms(tuple(map(self._tightened, body.summed(loop).terms)))
        return total if node.name == "sum" else some_function_of([total])

    def _tightened(self, term: Term) -> Term:
        """Without the ends of its loop at which there is no term, as for x[m + 1], so that a chain can start."""
        (variable, first, last), *inner = term.loops
        first += 1 if self.facts.proves(variable > first, term.guard) else 0
        last -= 1 if self.facts.proves(variable < last, term.guard) else 0
        return replace(term, loops=(Loop(variable, simple(first), simple(last)), *inner))


def _is_plain(term: Term) -> bool:
    """Whether the term is a known number times its digits, and nothing else."""
    return (
        isinstance(term.weight, int)
        and term.reads is None
        and not term.coefficients
        and not term.loops
        and z3.is_true(term.guard)
    )


def _are_few(bases: list[Any]) -> bool:
    """Whether all values of digits in these bases can be listed."""
    return all(isinstance(base, int) for base in bases) and prod(bases) <= MOST_CASES


def _evaluated(value: Terms, known: Mapping[tuple[str, int, int], int]) -> int:
    def factor(at: Digit, wanted: int | None) -> int:
        found = known[at.of, at.block, at.place.get_id()]
        return found if wanted is None else int(found == wanted)

    return sum(prod(factor(*one) for one in term.factors) * number(term.weight).expr.as_long() for term in value.terms)
