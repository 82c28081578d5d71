"""Generalized and extended generalized Boolean functions, as sympy polynomials over Z_q."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, alphabet_size, brief, check_entries, integer
from .cyclotomic import Cyclotomic
from .polynomial_functions import canonical, digit_count, interpolate, tabulate

if TYPE_CHECKING:
    import sympy


class EGBF:
    """A function from Z_base^n to Z_q, given by a polynomial with integer coefficients. Immutable.

    `variables` are the digits of the position in this `base`, the least significant first. Base 2 gives a generalized
    Boolean function. Any other symbol of `expr` is a free coefficient, an arbitrary integer modulo `q`. Two EGBFs are
    equal when their values are.

    >>> x1, x2, x3 = EGBF.generators(3, q=4)
    >>> (3 * x1).sequence().tolist()
    [0, 3, 0, 3, 0, 3, 0, 3]
    >>> x1**2 == x1, (2 * x1 * x2 + x3).degree
    (True, 2)
    """

    __slots__ = ("_base", "_free", "_q", "_terms", "_variables")

    def __init__(
        self, expr: sympy.Expr | sympy.Poly | int, variables: Sequence[sympy.Symbol], *, q: int, base: int = 2
    ) -> None:
        import sympy

        self._q = alphabet_size(q)
        self._base = integer("the base", base, 2)
        # An IndexedBase can be iterated for ever.
        if isinstance(variables, sympy.Basic) and not isinstance(variables, sympy.Tuple | sympy.MatrixBase):
            raise InputError(
                f"variables must be a list of the digits, the least significant first, such as [x[1], x[2]], "
                f"not {brief(variables)}"
            )
        self._variables = tuple(variables)
        symbols = {variable for variable in self._variables if isinstance(variable, sympy.Symbol | sympy.Indexed)}
        if len(symbols) != len(self._variables):
            raise InputError(f"the variables must be distinct sympy symbols, not {brief(variables)}")
        if isinstance(expr, sympy.Poly):
            expr = expr.as_expr()
        elif not isinstance(expr, sympy.Expr):
            # Text is refused here, because sympy would hand it to eval.
            expr = sympy.Integer(integer("a polynomial that is no sympy expression", expr))

        free = sorted(_atoms(expr) - symbols, key=sympy.default_sort_key)
        # sympy's own modulus assumes a field, so the polynomial is kept over ZZ and reduced here.
        try:
            if expr.has(sympy.Float):
                raise ValueError
            polynomial = sympy.ring([*self._variables, *free], sympy.ZZ)[0].from_expr(expr)
        except (ValueError, sympy.polys.polyerrors.BasePolynomialError):
            raise InputError(f"{brief(expr)} is not a polynomial with integer coefficients") from None
        n = len(self._variables)
        terms = {powers: int(value) for powers, value in polynomial.items()}
        terms = canonical(terms, [self._base] * n + [self._q] * len(free), self._q)
        used = [j for j in range(len(free)) if any(powers[n + j] for powers in terms)]
        self._free = tuple(free[j] for j in used)
        self._terms = {(*powers[:n], *(powers[n + j] for j in used)): c for powers, c in terms.items()}

    @classmethod
    def generators(cls, n: int, *, q: int, base: int = 2, name: str | None = None) -> tuple[EGBF, ...]:
        """The `n` variables as functions modulo `q`: x1 … xn in `base` 2 and y1 … yn otherwise, or by `name`.

        >>> EGBF.generators(1, q=6, base=3)
        (EGBF(y1, [y1], q=6, base=3),)
        """
        symbols = _digit_symbols(integer("n", n, 0), base, name)
        return tuple(cls(symbol, symbols, q=q, base=base) for symbol in symbols)

    @classmethod
    def from_sequence(cls, exponents: Sequence[int] | NDArray[np.integer], q: int, base: int = 2) -> EGBF:
        """The function modulo `q` whose sequence is `exponents`, in the variables of `generators` for this `base`.

        A length L that is no power of the base stands for a truncated sequence. The function then has the fewest
        variables and the least degree with `f.sequence(L)` as given. In base 2 every sequence has a polynomial. In a
        larger base some have none, and `InputError` names the first entry that does not fit.

        >>> print(EGBF.from_sequence([0, 1, 0, 3], q=4), EGBF.from_sequence([0, 1, 2], q=4), sep="; ")
        2*x1*x2 + x1; x1 + 2*x2
        """
        q, base = alphabet_size(q), integer("the base", base, 2)
        listed = exponents.tolist() if isinstance(exponents, np.ndarray) else exponents
        if not (isinstance(listed, list | tuple | range) and listed):
            raise InputError(f"the exponents must be a list of at least one integer, not {brief(exponents)}")
        check_entries(len(listed))
        values = np.array([integer(f"entry {i}", value) % q for i, value in enumerate(listed)], dtype=np.int64)
        n = digit_count(len(values), base)
        function = cls(0, _digit_symbols(n, base), q=q, base=base)
        # The terms are canonical already, and sympy would be slow with one for each entry.
        function._terms = interpolate(values, n, base, q)
        return function

    @property
    def q(self) -> int:
        return self._q

    @property
    def base(self) -> int:
        return self._base

    @property
    def variables(self) -> tuple[sympy.Symbol, ...]:
        """The digits of the position, the least significant first."""
        return self._variables

    @property
    def expr(self) -> sympy.Expr:
        """The canonical polynomial, with coefficients in 0 … q − 1."""
        import sympy

        symbols = self._variables + self._free
        return sympy.Add(
            *(
                sympy.Mul(value, *(symbol**power for symbol, power in zip(symbols, powers, strict=True) if power))
                for powers, value in self._terms.items()
            )
        )

    @property
    def degree(self) -> int:
        """The least total degree in the variables of any polynomial with these values; 0 for a constant."""
        return max((sum(powers[: len(self._variables)]) for powers in self._terms), default=0)

    def subs(self, values: Mapping[sympy.Symbol, int]) -> EGBF:
        """The function with integers in place of some of its symbols, which are the keys of `values`.

        >>> x1, x2 = EGBF.generators(2, q=4)
        >>> print((3 * x1 * x2).subs({x1.variables[0]: 1}))
        3*x2
        """
        import sympy

        for symbol in values:
            if not isinstance(symbol, sympy.Symbol | sympy.Indexed):
                raise InputError(f"only sympy symbols can be replaced, not {brief(symbol)}")
        numbers = {symbol: sympy.Integer(integer(str(symbol), value)) for symbol, value in values.items()}
        for variable in self._variables:
            if not 0 <= numbers.get(variable, 0) < self._base:
                raise InputError(f"{variable} must be a digit below {self._base}, not {numbers[variable]}")
        return self._like(self.expr.xreplace(numbers))

    def sequence(self, length: int | None = None) -> NDArray[np.int64]:
        """The values at 0, 1, …, base^n − 1, or the truncated sequence of the first `length`."""
        if self._free:
            raise InputError(f"the free coefficients {', '.join(map(str, self._free))} need values: use subs")
        full = self._base ** len(self._variables)
        length = full if length is None else integer("the length", length, 1)
        if length > full:
            raise InputError(f"the length {brief(length)} is above base^n = {brief(full)}")
        check_entries(length)
        return tabulate(self._terms, self._base, self._q, length)

    def phi(self, length: int | None = None) -> list[Cyclotomic]:
        """φ of the sequence: the exact entries ξ^f_i."""
        exponents = self.sequence(length).tolist()
        roots = {e: Cyclotomic.root(self._q, e) for e in set(exponents)}
        return [roots[e] for e in exponents]

    @property
    def coefficients(self) -> tuple[sympy.Symbol, ...]:
        """The free coefficients on which the function depends."""
        return self._free

    def _like(self, expr: sympy.Expr | int) -> EGBF:
        return EGBF(expr, self._variables, q=self._q, base=self._base)

    def _domain(self) -> tuple[object, ...]:
        return self._variables, self._base, self._q

    def _operand(self, other: EGBF | sympy.Expr | int) -> sympy.Expr:
        if not isinstance(other, EGBF):
            return self._like(other).expr
        if other._domain() != self._domain():
            raise InputError(
                f"the variables, base and q differ: {self._domain()} and {other._domain()}; "
                "add the two sequences instead"
            )
        return other.expr

    def __add__(self, other: EGBF | sympy.Expr | int) -> EGBF:
        return self._like(self.expr + self._operand(other))

    __radd__ = __add__

    def __mul__(self, other: EGBF | sympy.Expr | int) -> EGBF:
        return self._like(self.expr * self._operand(other))

    __rmul__ = __mul__

    def __neg__(self) -> EGBF:
        return self._like(-self.expr)

    def __sub__(self, other: EGBF | sympy.Expr | int) -> EGBF:
        return self._like(self.expr - self._operand(other))

    def __rsub__(self, other: sympy.Expr | int) -> EGBF:
        return -self + other

    def __pow__(self, exponent: int) -> EGBF:
        result = self._like(1)
        for bit in f"{integer('the power', exponent, 0):b}":
            result = result * result * (self if bit == "1" else 1)
        return result

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Integral):
            other = self._like(int(other))
        if not isinstance(other, EGBF):
            return NotImplemented
        return (self._domain(), self._free, self._terms) == (other._domain(), other._free, other._terms)

    def __hash__(self) -> int:
        return hash(self.expr)

    def __str__(self) -> str:
        return str(self.expr)

    def __repr__(self) -> str:
        return f"EGBF({self.expr}, {list(self._variables)}, q={self._q}, base={self._base})"

    def latex(self) -> str:
        """LaTeX, for math mode."""
        import sympy

        return rf"{sympy.latex(self.expr)} \pmod{{{self._q}}}"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _digit_symbols(n: int, base: int, name: str | None = None) -> list[sympy.Symbol]:
    import sympy

    letter = name or ("x" if base == 2 else "y")
    return [sympy.Symbol(f"{letter}{l}") for l in range(1, n + 1)]


def _atoms(expr: sympy.Expr) -> set[sympy.Expr]:
    """The symbols, with g[1] as one. sympy's free_symbols would add the g."""
    import sympy

    if isinstance(expr, sympy.Indexed):
        if not all(index.is_Integer for index in expr.indices):
            raise InputError(f"the indices of {expr} must be integers")
        return {expr}
    return {expr} if isinstance(expr, sympy.Symbol) else set().union(*map(_atoms, expr.args))
