"""The sets of Theorem 2 and its hypotheses, in the kernel's language."""

from collections.abc import Callable

from zcs_algebra import kernel
from zcs_algebra.kernel import Symbol, Term, Theorem, eq, for_all, root, total, variables
from zcs_algebra.kernel.terms import term
from zcs_algebra.tactics import Facts
from zcs_algebra.tactics.digits import digit
from zcs_algebra.tactics.integers import power_positive
from zcs_algebra.theorems import definitions
from zcs_algebra.theorems.definitions import c, i, lam, p, t

q, b, n, k, m, l, gamma, j, lam2, size = variables("q b n k m l γ j λ' M")
f, pi, e = Symbol("f", 1, "integer"), Symbol("π", 1, "integer"), Symbol("e", 3, "integer")
rival = Symbol("d", 3)
TWO = term(2)
L, N = b**n, TWO**k


def bit(x: Term, gamma: Term) -> Term:
    """The variable x_(π_γ(1)) at position x."""
    return digit(x, 2, pi(gamma))


def exponent(p: Term, lam: Term, i: Term) -> Term:
    sets = total(l, 1, n + 1, digit(p, b, l) * digit(i, b, l))
    return f(i) + q // b * sets + q // 2 * total(gamma, 1, k + 1, digit(lam, 2, gamma) * bit(i, gamma))


def everywhere(claim: Term) -> Term:
    return for_all(p, 0, L, for_all(lam, 0, N, for_all(i, 0, L, claim)))


def for_pairs(claim: Term) -> Term:
    return for_all(p, 0, L, for_all(t, 0, L, claim))


def congruent(x: Term, y: Term) -> Term:
    return eq((x - y) % q, 0)


def rho(p: Term, t: Term, u: Term) -> Term:
    return definitions.rho(p, t, u, N, L)


def phase(p: Term, t: Term, lam: Term, j: Term, i: Term) -> Term:
    return e(p, lam, j) - e(t, lam, i)


SIZES = (q >= 1) & (b >= 2) & (n >= 0) & (k >= 0)
EVEN, DIVIDES = eq(q % 2, 0), eq(q % b, 0)
STARTS = for_all(l, 1, k + 1, ~for_all(gamma, 1, k + 1, ~eq(pi(gamma), l)))
EXPONENTS = everywhere(eq(e(p, lam, i), exponent(p, lam, i)))
ENTRIES = everywhere(eq(c(p, lam, i), root(q, e(p, lam, i))))
FITS = N <= L
GIVEN = [SIZES, EVEN, DIVIDES, STARTS, EXPONENTS, ENTRIES]


def sized(facts: Facts) -> Facts:
    return facts.also(power_positive(facts, b, n), power_positive(facts, 2, k))


def exponent_at(facts: Facts, *place: Term) -> Theorem:
    return facts.at(kernel.assume(EXPONENTS), *place)


def unless_all_agree(facts: Facts, goal: Term, agree: Term, by_difference: Callable[[Facts, Term], Theorem]) -> Theorem:
    """¬goal ⇒ ∀g a(g) = b(g), where `by_difference(facts, g)` proves the goal from a(g) ≠ b(g)."""

    def one_place(inner: Facts, same: Term, g: Term) -> Theorem:
        found = kernel.discharge(~same, by_difference(inner.assuming(~same), g))
        return kernel.tautology(same, found, kernel.assume(~goal))

    return kernel.discharge(~goal, facts.prove(agree, one_place))
