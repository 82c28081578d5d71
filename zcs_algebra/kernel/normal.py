"""Normal forms. Two terms with the same normal form have the same value on every instance.

A number becomes a polynomial over the rationals in atoms: symbols, sums, quotients, powers, roots and
indicators, each with normal arguments. A statement becomes "and" and "not" over comparisons and "for all"s.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, reduce
from types import MappingProxyType
from typing import Any, TypeAlias

from .terms import COMPLEX, Term, term


@dataclass(frozen=True)
class Atom:
    key: Hashable
    example: Term = field(compare=False)  # a term with this value, for messages and searches


Monomial: TypeAlias = frozenset[tuple[Atom, int]]
Polynomial: TypeAlias = Mapping[Monomial, Fraction]
ONE: Monomial = frozenset()
TRUE = ("and", frozenset[Any]())


def add(a: Polynomial, b: Polynomial, factor: Fraction | int = 1) -> Polynomial:
    """a + factor·b."""
    result = dict(a)
    for monomial, coefficient in b.items():
        scaled = coefficient if factor == 1 else -coefficient if factor == -1 else factor * coefficient
        result[monomial] = result[monomial] + scaled if monomial in result else scaled
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def multiply(a: Polynomial, b: Polynomial) -> Polynomial:
    result: dict[Monomial, Fraction] = {}
    for left, x in a.items():
        for right, y in b.items():
            powers = dict(left)
            for atom, power in right:
                powers[atom] = powers.get(atom, 0) + power
            monomial = frozenset(powers.items())
            result[monomial] = result.get(monomial, 0) + x * y
    return add({}, result)


def constant(a: Polynomial) -> Fraction | None:
    return a.get(ONE, Fraction(0)) if a.keys() <= {ONE} else None


def as_term(a: Polynomial) -> Term:
    summands = []
    for monomial, coefficient in a.items():
        factors = [atom.example if power == 1 else atom.example**power for atom, power in monomial]
        summand = factors.pop() if coefficient == 1 and factors else term(coefficient)
        for factor in factors:
            summand *= factor
        summands.append(summand)
    return sum(summands[1:], summands[0]) if summands else term(0)


@lru_cache(maxsize=2**16)
def polynomial(number: Term, conjugated: bool = False) -> Polynomial:
    """The normal form of a number, or of its conjugate."""
    return MappingProxyType(_polynomial(number, conjugated and number.sort == COMPLEX))


def _polynomial(number: Term, conjugated: bool) -> Polynomial:
    op, args = number.op, number.args
    if isinstance(number.data, Fraction):
        return add({}, {ONE: number.data})
    if op == "conj":
        return polynomial(args[0], not conjugated)
    if op == "abs2":
        return multiply(polynomial(args[0]), polynomial(args[0], True))
    if op == "indicator":
        return _atom((op, logical_form(args[0])), number, conjugated)
    # Arguments that are not complex ignore the flag.
    parts = [polynomial(arg, conjugated) for arg in args]
    if (expanded := _expanded(number, parts)) is not None:
        return expanded
    if op == "root" and conjugated:
        parts[1] = add({}, parts[1], -1)
    return _atom((op, number.data, conjugated and op == "symbol", *map(_frozen, parts)), number, conjugated)


def _expanded(number: Term, parts: list[Polynomial]) -> Polynomial | None:
    """Arithmetic on the normal forms of the arguments, or None for an atom."""
    op = number.op
    if op in ("add", "sub"):
        return add(parts[0], parts[1], 1 if op == "add" else -1)
    if op == "neg":
        return add({}, parts[0], -1)
    if op == "mul":
        return multiply(*parts)
    if op == "mod":
        return add(parts[0], multiply(parts[1], polynomial(Term("div", number.args))), -1)
    if op == "div" and (top := constant(parts[0])) is not None and (bottom := constant(parts[1])):
        return add({}, {ONE: Fraction(top // bottom)})
    if op == "pow" and (exponent := constant(parts[1])) is not None and 0 <= exponent <= 256:
        return reduce(multiply, [parts[0]] * int(exponent), add({}, {ONE: Fraction(1)}))
    return None


def _atom(key: Hashable, number: Term, conjugated: bool) -> Polynomial:
    example = Term("conj", (number,)) if conjugated else number
    return {frozenset({(Atom(key, example), 1)}): Fraction(1)}


def _frozen(a: Polynomial) -> Hashable:
    return frozenset(a.items())


@lru_cache(maxsize=2**16)
def slack(comparison: Term) -> Polynomial:
    """b − a, for the statement a = b or a ≤ b."""
    return MappingProxyType(add(polynomial(comparison.args[1]), polynomial(comparison.args[0]), -1))


def negate(form: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(form[1]) if form[0] == "not" else ("not", form)


@lru_cache(maxsize=2**16)
def logical_form(statement: Term) -> tuple[Any, ...]:
    """The normal form of a statement."""
    op, args = statement.op, statement.args
    if op in ("eq", "le"):
        difference = slack(statement)
        if (value := constant(difference)) is not None:
            return TRUE if (value == 0 if op == "eq" else value >= 0) else negate(TRUE)
        mirror = add({}, difference, -1 if op == "eq" else 1)
        return (op, frozenset({_frozen(difference), _frozen(mirror)}))
    if op == "forall":
        return (op, _frozen(polynomial(args[0])), _frozen(polynomial(args[1])), logical_form(args[2]))
    parts = [logical_form(arg) for arg in args]
    if op == "not":
        return negate(parts[0])
    if op == "and":
        return ("and", frozenset(parts))
    first = negate(parts[0]) if op == "or" else parts[0]
    return negate(("and", frozenset({first, negate(parts[1])})))
