"""The value of a sympy expression in Python's fractions. It shares nothing with the translations."""

import math
import operator
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from zcs_algebra.formulas.case import case_of
from zcs_algebra.formulas.entries import Entry

RELATIONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
FUNCTIONS = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: math.prod(factors),
    sp.Pow: lambda base, exponent: Fraction(base) ** whole(exponent),
    sp.Mod: operator.mod,
    sp.floor: math.floor,
    sp.ceiling: math.ceil,
    sp.Min: min,
    sp.Max: max,
    sp.Abs: abs,
    sp.sign: lambda x: (x > 0) - (x < 0),
    sp.Heaviside: lambda x, at_zero: at_zero if x == 0 else int(x > 0),
    sp.KroneckerDelta: lambda a, b: int(a == b),
    sp.And: lambda *parts: all(parts),
    sp.Or: lambda *parts: any(parts),
    sp.Not: operator.not_,
    sp.Xor: lambda *parts: sum(parts) % 2,
    sp.Implies: operator.le,
    sp.Equivalent: lambda *parts: len(set(parts)) == 1,
    sp.ITE: lambda condition, yes, no: yes if condition else no,
}
NAMED = {"len": len, "gcd": math.gcd, "lcm": math.lcm, "range": lambda a, b: list(range(a, b + 1))}


def whole(number):
    if Fraction(number).denominator != 1:
        raise ArithmeticError("no integer")
    return int(number)


def evaluate(e, names, *, signed=False):
    """`names` has numbers, lists and functions of indices. With `signed`, reversed limits mean what sympy says."""

    def value(part, **more):
        return evaluate(part, names | more, signed=signed)

    if e is sp.true or e is sp.false:
        return bool(e)
    if e is sp.nan:
        raise ArithmeticError("no value")
    if isinstance(e, sp.Rational):
        return Fraction(e.p, e.q)
    if isinstance(e, sp.Symbol):
        return names[e.name]
    if isinstance(e, sp.IndexedBase):
        return names[f"{e.name}[]"]
    if isinstance(e, sp.Indexed):
        found, indices = value(e.base), [whole(value(index)) for index in e.indices]
        if callable(found):
            return found(*indices)
        for index in indices:
            found = dict(enumerate(found, 1))[index]
        return found
    if isinstance(e, sp.Piecewise):
        return next(value(branch) for branch, condition in e.args if value(condition))
    if isinstance(e, sp.Sum | sp.Product):
        return _loop(e, e.limits, names, signed)
    if isinstance(e, sp.Rel):
        return getattr(operator, RELATIONS[e.rel_op])(value(e.lhs), value(e.rhs))
    if isinstance(e, AppliedUndef):
        return NAMED[e.name](*(arg if isinstance(arg, list) else whole(arg) for arg in map(value, e.args)))
    return FUNCTIONS[e.func](*map(value, e.args))


def _loop(e, limits, names, signed):
    if not limits:
        return evaluate(e.function, names, signed=signed)
    variable, *ends = limits[-1]
    start, stop = (whole(evaluate(end, names, signed=signed)) for end in ends)
    turned = signed and stop < start - 1
    span = range(stop + 1, start) if turned else range(start, stop + 1)
    terms = [_loop(e, limits[:-1], names | {variable.name: index}, signed) for index in span]
    if isinstance(e, sp.Sum):
        return -sum(terms) if turned else sum(terms)
    return Fraction(math.prod(terms)) ** (-1 if turned else 1)


def coefficient(key):
    """Some fixed value for each free coefficient."""
    return (ord(key[0][0]) + sum((3 + 2 * place) * index * (index + 2) for place, index in enumerate(key[1:]))) % 11


def names_at(formula, values, place):
    """The interpreter at one entry, and the same values for `evaluate`."""
    case = case_of(formula, values)
    entry, program = Entry(case, place, coefficient), case.program
    names = dict(zip("psi", place, strict=True))
    names |= {f"{name}[]" if isinstance(value, list) else name: value for name, value in case.parameters.items()}
    for name in program.free:
        names |= {name: coefficient((name,)), f"{name}[]": lambda *indices, name=name: coefficient((name, *indices))}
    for name, digits in program.digits.items():
        number, base = entry.whole(digits.of), entry.whole(digits.base)
        names[f"{name}[]"] = lambda l, number=number, base=base: number // base ** (l - 1) % base
    return entry, names
