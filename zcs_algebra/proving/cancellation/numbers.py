"""Integers that depend on the parameters. Each is kept twice: for Z3, and as a sum of products of powers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

import z3

from ...formulas.integers import COMPARISONS, UnsupportedExpression, calculate
from .facts import Expr, Facts, constant, simple

MOST_PRODUCTS = 64


@dataclass(frozen=True, eq=False)
class Product:
    """scale·Π base^exponent. A base is an integer or an expression; a constant power of an integer is in the scale."""

    scale: Fraction
    powers: tuple[tuple[Any, Expr], ...] = ()

    @classmethod
    def of(cls, scale: Fraction | int, powers: Iterable[tuple[Any, Any]] = ()) -> Product:
        merged: dict[str, tuple[Any, Expr]] = {}
        for base, exponent in powers:
            name = simple(base).sexpr()
            merged[name] = base, simple(exponent + merged.get(name, (0, 0))[1])
        kept = []
        for _, (base, exponent) in sorted(merged.items(), key=lambda item: item[0]):
            times = constant(exponent)
            if isinstance(base, int) and times is not None and abs(times) <= 4096:
                scale *= Fraction(base) ** times
            elif times != 0:
                kept.append((base, exponent))
        return cls(Fraction(scale), tuple(kept))

    @property
    def name(self) -> str:
        """Equal for two products only if they differ by their scale alone."""
        return " ".join(f"{simple(base).sexpr()}^{exponent.sexpr()}" for base, exponent in self.powers)

    def times(self, other: Product) -> Product:
        return Product.of(self.scale * other.scale, (*self.powers, *other.powers))

    def over(self, other: Product) -> Product:
        return Product.of(self.scale / other.scale, (*self.powers, *((base, -times) for base, times in other.powers)))

    def split(self, base: Any) -> tuple[Expr, Product]:
        """The exponent of one base, with what the scale holds of it, and the rest."""
        own = [exponent for other, exponent in self.powers if simple(other).eq(simple(base))]
        count, scale = 0, self.scale
        while isinstance(base, int) and base > 1 and scale and scale.numerator % base == 0:
            count, scale = count + 1, scale / base
        while isinstance(base, int) and base > 1 and scale.denominator % base == 0:
            count, scale = count - 1, scale * base
        others = tuple(power for power in self.powers if not simple(power[0]).eq(simple(base)))
        return simple(sum(own, count)), Product(scale, others)

    def logarithm(self, base: Any) -> Expr | None:
        exponent, rest = self.split(base)
        return exponent if rest.scale == 1 and not rest.powers else None


@dataclass(frozen=True, eq=False)
class Number:
    expr: Expr
    products: tuple[Product, ...]

    @property
    def single(self) -> Product | None:
        return self.products[0] if len(self.products) == 1 else None


Integer = int | Number


def number(value: Integer | Expr) -> Number:
    """An expression of Z3's is taken as a whole, with no structure."""
    if isinstance(value, Number):
        return value
    if (whole := constant(value)) is not None:
        return Number(z3.IntVal(whole), (Product.of(whole),) * bool(whole))
    return Number(simple(value), (Product.of(1, [(simple(value), 1)]),))


def _made(expr: Expr, products: Iterable[Product]) -> Integer:
    if (whole := constant(expr)) is not None:
        return whole
    merged: dict[str, Product] = {}
    for product in products:
        before = merged[product.name].scale if product.name in merged else 0
        merged[product.name] = Product(product.scale + before, product.powers)
    kept = tuple(product for product in merged.values() if product.scale)
    return Number(simple(expr), kept) if len(kept) <= MOST_PRODUCTS else number(expr)


def atom(expr: Expr) -> Integer:
    return _made(expr, number(expr).products)


def calculated(facts: Facts, op: str, first: Integer, second: Integer) -> Integer:
    """One operator of the language. It must have a value wherever the conditions hold."""
    if isinstance(first, int) and isinstance(second, int):
        return calculate(op, first, second)
    a, b = number(first), number(second)
    if op == "+":
        return _made(a.expr + b.expr, (*a.products, *b.products))
    if op == "-":
        return _made(a.expr - b.expr, (*a.products, *(Product(-one.scale, one.powers) for one in b.products)))
    if op == "*":
        return _made(a.expr * b.expr, (x.times(y) for x in a.products for y in b.products))
    if op == "^":
        return _power(facts, first, second)
    if op in ("/", "//", "%"):
        return _divided(facts, op, a, b)
    if op == "lcm":
        return atom(facts.common_multiple(a.expr, b.expr))
    if op not in (*COMPARISONS, "min", "max"):
        raise UnsupportedExpression(f"{op} of a parameter that ranges is not followed")
    condition = COMPARISONS[{"min": "<=", "max": ">="}.get(op, op)](a.expr, b.expr)
    return either(facts, condition, *((1, 0) if op in COMPARISONS else (first, second)))


def either(facts: Facts, condition: Expr, yes: Integer, no: Integer) -> Integer:
    if facts.proves(condition):
        return yes
    return no if facts.proves(z3.Not(condition)) else atom(z3.If(condition, number(yes).expr, number(no).expr))


def _power(facts: Facts, base: Integer, exponent: Integer) -> Integer:
    if isinstance(exponent, int) and 0 <= exponent <= 8:
        return reduce(lambda total, _: calculated(facts, "*", total, base), range(exponent), atom(simple(1)))
    facts.require(number(exponent).expr >= 0, "this exponent is never negative")
    facts.require(number(base).expr >= 1, "this base is positive")
    root, times = base if isinstance(base, int) else base.expr, number(exponent).expr
    return 1 if base == 1 else _made(facts.power(root, times), [Product.of(1, [(root, times)])])


def _divided(facts: Facts, op: str, a: Number, b: Number) -> Integer:
    facts.require(b.expr >= 1, "this divisor is positive")
    if not facts.proves(a.expr % b.expr == 0):
        if op == "/":
            facts.require(False, "this division is exact")
        return atom(a.expr % b.expr if op == "%" else a.expr / b.expr)
    if op == "%":
        return 0
    return _made(a.expr / b.expr, (one.over(b.single) for one in a.products)) if b.single else atom(a.expr / b.expr)
