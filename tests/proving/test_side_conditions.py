"""For each side condition of a trusted rule, a false claim that would be proved without it.

The tables are plain data. Only `unguarded` knows the insides of the provers.
"""

import json

import numpy as np
import pytest
from random_operations import plain_sets

from zcs_algebra import CodeSet, Formula, InputError, prove, verify
from zcs_algebra.proving import strategy
from zcs_algebra.proving.automaton import reductions, reordered_digits
from zcs_algebra.proving.seeds.identity import OnSeeds

BY_THE_KERNEL = (strategy.cancellation,)
BY_THE_PROGRAM = (strategy.identity_on_seeds, strategy.reduction_to_the_automaton)


def unguarded(text, for_all, rules=(strategy.identity_on_seeds, *BY_THE_KERNEL, strategy.reduction_to_the_automaton)):
    """The verdict of the rules alone, with no guard and no search for a counterexample."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(strategy, "METHODS", rules)
        patch.setattr(strategy, "confirm_on_small_cases", lambda _: None)
        patch.setattr(reductions, "_confirm_detached", lambda *_: None)
        patch.setattr(reordered_digits, "_guard", lambda *_: None)
        patch.setattr(OnSeeds, "_tried", lambda *_: (None, 0))
        return prove(Formula(text), for_all=for_all)


def lines(table):
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())


def formula(c, *require, q=2, divisor=2, M=1, N=2, L=2, Z="L", kind="type1", y=None, **parameters):
    """x, s and p are the binary digits of the three indices, and `y` is a number and a base for other digits."""
    conditions = [f"q % {divisor} == 0", "m >= 1", *require]
    head = {"as": kind, "q": q, "M": M, "N": N, "L": L, "Z": Z, "free": ["g"], "require": conditions, "c": c}
    digits = {"x": ("i", 2), "s": ("s", 2), "p": ("p", 2)} | ({"y": y} if y else {})
    rows = "".join(f'{name} = {{ of = "{of}", base = {json.dumps(base)} }}\n' for name, (of, base) in digits.items())
    return f"{lines(head)}[parameters]\n{lines({'m': 1} | parameters)}[digits]\n{rows}"


def growing(c, *require, **keys):
    return formula(c, *require, **{"L": "2^m"} | keys)


def with_k(c, *require, **keys):
    return growing(c, "k >= 0", *require, k=0, **keys)


def ordered(c, *require, top="m", **keys):
    return growing(c, f"covers(pi, {top})", *require, pi=f"range(1, {top})", **keys)


def on_seeds(sets, L="n", Z="L", *require, kind="type1", **seed):
    """The seed is a Golay pair (a, b) of length n, but for the keys that are given."""
    head = {"as": kind, "M": len(sets), "N": len(sets[0]), "L": L, "Z": L if Z == "L" else Z, "sets": sets}
    seed = {"sets": seed.pop("names", [["a", "b"]]), "L": seed.pop("n", "n"), "Z": seed.pop("z", "n")} | seed
    return f"{lines(head | {'require': require})}[[seeds]]\n{lines(seed)}"


CHAIN = "sum(x[l]*x[l+1], l, 1, m - 1)"
PATH = "sum(x[pi[l]]*x[pi[l+1]], l, 1, m - 1)"
SHORT_PATH = "q/2 * (s*x[pi[1]] + sum(x[pi[l]]*x[pi[l+1]], l, 1, m - 2))"
PAIR = "q/2 * s*x[1]"
GOLAY = f"q/2 * (s[1]*x[1] + {CHAIN})"
# True, but the last two sums are in the way of forcing, so the proof has to reach the automaton.
UNFORCED = f"{GOLAY} + sum(x[l]*x[l+1], l, 1, m - 1) - sum(x[l-1]*x[l], l, 2, m)"
OPAQUE = "prod(m, l, 1, m)"
FOUR = {"q": 4, "divisor": 4}

# The name of a side condition: a formula, what it is claimed for, and parameters at which it is false.
FALSE = {
    # Forcing
    "the weight is one product": (formula("(q/2 + m - 1) * s*x[1]"), "m,q", {"m": 2}),
    "the weight has no free coefficient": (formula(f"{PAIR} * g[0]"), "m,q", {}),
    "the weight has no unknown factor": (formula(f"{PAIR} * {OPAQUE}"), "m,q", {"m": 2}),
    "the weight has no parameter": (formula(f"{PAIR} * m"), "m,q", {"m": 2}),
    "the weight is a multiple of q/b": (formula("q/4 * s*x[1]", **FOUR), "m,q", {}),
    "the multiple is prime to a fixed base": (formula("q * s*x[1]"), "m,q", {}),
    "the multiple is prime to a base that ranges": (formula("2*s*i", N="q", L="q"), "m,q", {}),
    "the term has two digits": (formula("q/2 * (s[1]*x[1]*x[2] + s[2]*x[2])", N=4, L=4), "m,q", {}),
    "the factors are digits, not indicators": (formula("q/3 * s*(i == 1)", q=3, divisor=3, N=3, L=3), "m,q", {}),
    "y is not a digit of p": (formula("q/2 * (s*p + p*x[1])", M=2), "m,q", {}),
    "the base of z is at most that of y": (formula("q/2 * s*i", L=3), "m,q", {}),
    "y is known all along a chain": (formula("q/2 * (s*x[1] + sum(x[l]*x[l+2], l, 1, 2))", L=16), "m,q", {}),
    "y is summed over": (formula("q/2 * (s*x[2] + x[2]*x[1])", L=3), "m,q", {}),
    "no other term holds y beside an open digit": (formula("q/2 * (s*x[1] + s*x[2])", L=4), "m,q", {}),
    "no other term of the same family does": (growing("q/2 * sum(s*x[l], l, 1, m)"), "m,q", {"m": 2}),
    "no unknown function does": (formula(f"{PAIR} + q/2 * prod(s*x[1], l, 1, m)"), "m,q", {}),
    "the term is there": (formula(f"if(m < 3, {PAIR}, 0)"), "m,q", {"m": 3}),
    "only z becomes known": (growing(PAIR), "m,q", {"m": 2}),
    "a family forces only within its limits": (growing("q/2 * sum(s[l]*x[l], l, 1, m - 1)", N="2^m"), "m,q", {}),
    "a chain uses only earlier terms": (growing(f"{GOLAY} + q/2 * x[1]*x[3]"), "m,q", {"m": 3}),
    # The endings of the argument
    "s has one box": (formula("q/2 * s[1]*x[1]", N=3), "m,q", {}),
    "another kind of zone needs every shift": (formula(PAIR, L=3, Z=2, kind="type2"), "m,q", {}),
    "cross: s meets the top digit": (growing(GOLAY, "m >= 2", m=2, Z="2^(m-1)", kind="cross"), "m,q", {}),
    "cross: s is in one term": (
        formula("q/2 * (s*x[2] + s*s*x[2] + s*x[1] + x[1]*x[2])", L=4, Z=2, kind="cross"),
        "m,q",
        {},
    ),
    "cross: the top digit is binary": (formula("q/2 * (s*i + (i == 3))", L=4, Z=2, kind="cross"), "m,q", {}),
    "cross: the zone stays in one half": (formula("q/2 * (s*x[2] + x[1]*x[2])", L=4, Z=3, kind="cross"), "m,q", {}),
    "two boxes are told apart": (formula(PAIR, L=3), "m,q", {}),
    "all digits of the position are known": (formula(PAIR, L=4), "m,q", {}),
    "all digits of p are known": (formula(PAIR, M=2), "m,q", {}),
    "zone: the unit is at least Z": (growing(PAIR, "m >= 2", m=2, Z=3), "m,q", {}),
    "zone: the digits below the cut are known": (growing(PAIR, "m >= 2", m=2, Z=4), "m,q", {}),
    "a remainder needs one box": (formula("q/2 * (s*x[1] + x[1]*x[2])", L=3), "m,q", {}),
    "distance: the boxes differ": (formula("q/2 * (s[1]*x[2] + s[2]*x[3])", N=4, L=5, Z=2), "m,q", {}),
    "distance: the other digits are known": (formula("q/2 * (s*x[1] + x[1]*x[2])", L=5, Z=4), "m,q", {}),
    # The remainder
    "every open digit is near an end": (
        growing("q/2 * sum(if(l == 4, 0, s[l]*x[l]), l, 1, m)", "m >= 7", m=7, N="2^m"),
        "m,q",
        {},
    ),
    "one term of a family holds the open digit": (formula(f"sum({PAIR}, l, 1, m)"), "m,q", {"m": 2}),
    "a term is counted once": (formula("q/4 * s*x[1]*x[1]", **FOUR), "m,q", {}),
    "two places may be one digit": (formula("q/2 * (s[1]*x[1] + s[m]*x[1])", N="2^m"), "m,q", {}),
    "sums are grouped by p and t": (formula("q/2 * p*x[1]", M=2, N=1), "m,q", {}),
    "sums are grouped by the shift": (formula("q/4 * x[1]", N=1, **FOUR), "m,q", {}),
    "sums are grouped by the free coefficients": (formula(f"{PAIR} + g[0]*s*x[1]"), "m,q", {}),
    "only whole turns are dropped": (formula(f"{PAIR} + m*s*x[1]"), "m,q", {}),
    # Numerals
    "a cut lies within its block": (growing("q/2 * sum(y[l]*x[l], l, 1, m)", y=("s % 2^m", 2)), "m,q", {"m": 2}),
    "the unit of a cut has no other factor": (formula("q/2 * s*(i // 3)"), "m,q", {}),
    "the unit of a cut has no other power": (formula("q/2 * s*(i // 3^m)"), "m,q", {}),
    "the blocks leave no fraction": (formula("q/4 * y[1]*x[1]", N="3 * 4^m / 2", y=("s", 4), **FOUR), "m,q", {}),
    "no block has fewer than 0 digits": (
        formula("q/6 * y[1]*x[1]", q=6, divisor=6, N="6^m / 2", y=("s", 6)),
        "m,q",
        {},
    ),
    "a box is a power of 2": (formula("q/2 * (s[1]*x[1] + s[2]*x[2])", N=4, L="2 + 3^m"), "m,q", {}),
    "no box is subtracted": (formula(f"{GOLAY} + q/2 * s[2]*x[m+1]", "m >= 2", m=2, N=4, L="2^m - 1"), "m,q", {}),
    "the boxes fall in size": (formula(f"{GOLAY} + q/2 * s[2]*x[m+1]", N=4, L="2^m + 4"), "m,q", {}),
    "only the last two boxes may be equal": (
        formula(f"{GOLAY} + q/2 * (s[2]*x[m+1] + s[3]*x[2])", N=8, L="2^m + 3"),
        "m,q",
        {},
    ),
    # Expanding the exponent
    "a quotient is a fraction only if it is exact": (formula("q//2 * s*x[1]", "q >= 2", divisor=1), "m,q", {"q": 3}),
    "a comparison may go either way": (formula(f"(m < 3) * {PAIR}"), "m,q", {"m": 3}),
    "a remainder adds no digits": (formula("q/2 * (y[1]*x[1] + y[2]*x[2])", N=4, L=4, y=("s % 2 % 4", 2)), "m,q", {}),
    "a table has no condition": (formula("q/2 * (if(m < 3, s*x[1], 0) == 1)"), "m,q", {"m": 3}),
    "a table has no free coefficient": (formula("q/2 * (g[0]*s*x[1])^1"), "m,q", {}),
    "a table has no unknown factor": (formula(f"q/2 * (s*x[1]*{OPAQUE} == 1)"), "m,q", {"m": 2}),
    "a digit has the base of its block": (formula("q/2 * (s[1]*y[1] + s[2]*y[2])", N=4, L=4, y=("i", 3)), "m,q", {}),
    "a digit above the top is 0": (formula("q/2 * s[2]*x[1]"), "m,q", {}),
    "a product is no sum": (growing("q/2 * (s*x[1] + prod(x[l]*x[l+1], l, 1, m - 1))"), "m,q", {"m": 3}),
    "a condition is 0 or 1": (formula("q/4 * if(2*s, x[1], 0)", **FOUR), "m,q", {}),
    "like terms have one condition": (formula("q/4 * (s*x[1] + if(m < 3, s*x[1], 0))", **FOUR), "m,q", {"m": 3}),
    "like terms have the same coefficients": (formula("q/4 * (s*x[1] + g[0]*s*x[1])", **FOUR), "m,q", {}),
    "like terms have no unknown factor": (formula(f"q/4 * (s*x[1] + s*x[1]*{OPAQUE})", **FOUR), "m,q", {"m": 2}),
    "a product keeps the first condition": (formula("if(m < 3, s, 0) * x[1] * (q/2)"), "m,q", {"m": 3}),
    "a product keeps the second condition": (formula("q/2 * s * if(m < 3, x[1], 0)"), "m,q", {"m": 3}),
    # What the conditions say
    "an empty product says nothing": (
        formula(f"(m < 3) * {PAIR}", "k >= 0", "prod(m < 3, l, 1, k)", k=0),
        "m,k,q",
        {"m": 3},
    ),
    "the least entries stand side by side": (
        ordered(
            f"(pi[2] < 2*k) * {PAIR}", "k >= 2", "m >= 2*k", "covers(list(pi[2*l - 1], l, 1, k), k)", m=4, k=2, L=2
        ),
        "m,k,q,pi",
        {"pi": [1, 4, 2, 3]},
    ),
    # A parameter that only adds sets
    "detached: Z is without it": (with_k("q * s[1]*x[1]", Z="1 + min(k, 1)"), "m,k,q", {"k": 1}),
    "detached: q is without it": (with_k(f"s[1]*x[1] + {CHAIN}", q="2 + 2*k"), "m,k", {"k": 1}),
    "detached: there are no cross sums": (
        with_k(f"q/2 * (s[1]*x[m] + {CHAIN}) + sum(s[l+1], l, 1, k)", N="2^(k+1)", Z="2^(m-1)", kind="cross"),
        "m,k,q",
        {"k": 1, "q": 4},
    ),
    "detached: the least value stays allowed": (
        with_k(f"q//2 * (s[1]*x[1] + {CHAIN})", divisor="(2 + k)"),
        "m,k,q",
        {"k": 1, "q": 3},
    ),
    "detached: the base is fixed": (with_k(UNFORCED, M="k + 1"), "m,k,q", {"k": 1}),
    "detached: there is one block": (with_k(f"{UNFORCED} + q/2 * p[1]*x[m]", "k <= 1", M="2 * 3^k"), "m,k,q", {"k": 1}),
    "detached: there is one box": (
        with_k(f"{UNFORCED} + q/2 * sum(s[l+2]*p[l], l, 1, k)", M="2^k", N="2^(k+1) + 2"),
        "m,k,q",
        {"k": 1},
    ),
    "detached: its terms hold only added digits": (with_k(f"{UNFORCED} + q/2 * k * s[1]*x[1]"), "m,k,q", {"k": 1}),
    "detached: no other term holds one": (
        with_k(f"{UNFORCED} + q/2 * sum(s[l+1]*p[l], l, 1, k) + q/2 * s[2]*p[1]", M="2^k", N="2^(k+1)"),
        "m,k,q",
        {"k": 1},
    ),
    "detached: it takes no digits away": (with_k(UNFORCED, "k <= 1", N="2^(1-k)"), "m,k,q", {"k": 1}),
    "detached: the added digits of p are forced": (with_k(UNFORCED, M="2^k"), "m,k,q", {"k": 1}),
    # The automaton for every q and every ordering
    "weights are kept over the integers": (growing(f"{GOLAY} + 2*x[1]*x[3]"), "m,q", {"m": 3, "q": 4}),
    "no remainder is taken of q": (growing(f"({GOLAY}) % 2"), "m,q", {"q": 4}),
    "no size depends on q": (growing("q * s*x[1]", Z="min(q - 1, 2)"), "m,q", {"q": 4}),
    "the short lengths are checked too": (growing(f"{GOLAY} + (m == 2) * q/2 * x[1]*x[2]"), "m,q", {"m": 2}),
    "digits are taken through the ordering": (ordered(f"q/2 * ({PATH} + s*x[1])"), "m,q,pi", {"m": 3, "pi": [2, 1, 3]}),
    "an entry of the ordering is no number": (
        ordered(f"q/2 * ({PATH} + s*x[pi[1]]*pi[1])"),
        "m,q,pi",
        {"m": 2, "pi": [2, 1]},
    ),
    "only the position is reordered": (
        ordered(f"q/2 * ({PATH} + s[pi[1]]*x[pi[1]])"),
        "m,q,pi",
        {"m": 2, "pi": [2, 1]},
    ),
    "a reordered coefficient is another one": (
        ordered(f"q/2 * ({PATH} + s*x[pi[1]]) + (g[pi[1]] - g[1]) * s*x[pi[1]]"),
        "m,q,pi",
        {"m": 2, "pi": [2, 1]},
    ),
    "a reordered sum starts at the first place": (
        ordered(f"q/2 * ({PATH} + s*x[pi[1]] + sum(s*x[l], l, 2, m) + sum(s*x[pi[l]], l, 1, m))"),
        "m,q,pi",
        {},
    ),
    "a reordered sum ends at the last place": (
        ordered(f"q/2 * ({PATH} + s*x[pi[1]] + sum(s*x[l], l, 1, m - 1) + sum(s*x[pi[l]], l, 1, m))"),
        "m,q,pi",
        {},
    ),
    "any axis may be the lowest": (ordered(SHORT_PATH, "m >= 2", m=2, Z="2^(m-1)"), "m,q,pi", {"pi": [2, 1]}),
    "the last shift of the zone is checked": (
        ordered(SHORT_PATH, "m >= 2", m=2, top="m - 1", Z="2^(m-1) + 1"),
        "m,q,pi",
        {},
    ),
    "no piece cuts through the axes": (
        ordered(f"q/2 * ({PATH} + s*(i >= 2^(m-1)))"),
        "m,q,pi",
        {"m": 3, "pi": [1, 3, 2]},
    ),
    "an ordering needs an ordinary zone": (
        ordered(f"q/2 * ({PATH} + s*x[pi[1]])", "m >= 2", m=2, Z="2^(m-1)", kind="cross"),
        "m,q,pi",
        {},
    ),
    # Seeds
    "a seed is complementary only in its zone": (on_seeds([["a", "b"]], z="z"), None, {"n": 2, "z": 1}),
    "the zone of a seed ends before Z": (on_seeds([["a", "b"]], "n", "z + 1", "z < n", z="z"), None, {"n": 2, "z": 1}),
    "sidelobes reach the last shift": (on_seeds([["a", "b"]], z="n - 1"), None, {"n": 2}),
    "only a square code has complementary columns": (on_seeds([["a"]], "n", "L", "n <= 2"), None, {"n": 2}),
    "only a complete code has complementary columns": (
        on_seeds([["a", "c"], ["b", "d"]], "n", "z", names=[["a", "b"], ["c", "d"]], z="z"),
        None,
        {"n": 2, "z": 1},
    ),
    "two sets have no peak": (on_seeds([["a", "b"], ["a", "b"]]), None, {"n": 1}),
    "a zone of type II is at the tail": (on_seeds([["a", "b"]], "n", "z", kind="type2", z="z"), None, {"n": 3, "z": 2}),
    "the cross sums are checked": (on_seeds([["a", "b"]], "n", "n - 1", "n >= 2", kind="cross"), None, {"n": 4}),
    "only a binary seed is real": (on_seeds([["a", "b"], ["rev(b)", "-rev(a)"]]), None, {"n": 2}),
    "only a length or a zone is at least 1": (
        on_seeds([["cat(a, a)"]], "2*k + 2", "if(k > 0, 1, 2)", n="k + 1", z="k + 1"),
        None,
        {"k": 0},
    ),
}

# The same, with parameters at which the formula has no value.
UNDEFINED = {
    "an exponent is not negative": (formula(f"{PAIR} + 2^(2 - m)"), "m,q", {"m": 3}),
    "a divisor is not 0": (formula(f"{PAIR} + 1 // (3 - m)"), "m,q", {"m": 3}),
    "a division is exact": (formula(f"{PAIR} + 2 / m"), "m,q", {"m": 3}),
    "a base is at least 2": (formula(f"{PAIR} + 0*y[1]", y=("i", "4 - m")), "m,q", {"m": 3}),
    "a function of many digits is total": (growing(f"{GOLAY} + 0*(1 // (i - 5))"), "m,q", {"m": 3}),
    "many digits have a divisor that is not 0": (growing(f"{GOLAY} + 0*(i // (3 - m))"), "m,q", {"m": 3}),
    "many digits have no negative power": (growing(f"{GOLAY} + 0*i^(2 - m)"), "m,q", {"m": 3}),
    "many digits are no index of a list": (growing(f"{GOLAY} + 0*W[i + 1]", W=[1, 2, 3, 4]), "m,q", {"m": 3}),
    "many digits are no place of a digit": (growing(f"{GOLAY} + 0*x[4 - i]"), "m,q", {"m": 3}),
    "the place of a digit is at least 1": (formula(f"{PAIR} + 0*x[3 - m]"), "m,q", {"m": 3}),
    "an index is in range": (formula(f"{PAIR} + W[m]", W=[1, 2]), "m,q", {"m": 3}),
    "every entry of a list has a value": (formula(f"{PAIR} + len(list(1 // (3 - l), l, 1, m))"), "m,q", {"m": 3}),
    "every parameter has a value": (formula(PAIR, v="1 // (3 - m)"), "m,q", {"m": 3}),
    "a size is at least 1": (formula(PAIR, Z="3 - m"), "m,q", {"m": 3}),
    "the zone fits the length": (formula(PAIR, Z="m"), "m,q", {"m": 3}),
    "a zone that is a power fits the length": (formula(PAIR, Z="2^(m-1)"), "m,q", {"m": 3}),
    "a symmetric zone is below the length": (formula(PAIR, "m <= 2", Z="m", kind="symmetric"), "m,q", {"m": 2}),
    "seeds: the zone is at least 1": (on_seeds([["a", "b"]], "n", "n - 1"), None, {"n": 1}),
    "seeds: the zone fits the length": (on_seeds([["a", "b"]], "n", "2"), None, {"n": 1}),
    "seeds: each sequence has the length L": (on_seeds([["a", "b"]], "n + 1", "n"), None, {"n": 1}),
    "seeds: a divisor is not 0": (on_seeds([["a", "b"]], "n", "1 + 0*(1 // (n - 1))"), None, {"n": 1}),
    "seeds: a division is exact": (on_seeds([["a", "b"]], "n", "(n + 1) / 2"), None, {"n": 2}),
    "seeds: a branch assumes only its own condition": (
        on_seeds([["a", "b"]], "n", "if(n > 1, 1, 2)"),
        None,
        {"n": 1},
    ),
}

QUAD = [["(a + b + rev(a) + rev(b)) / 2"]]
GOLAY_2 = {"a": [1, 1], "b": [1, -1]}
# The new sets, their length, the seed's keys, and a seed and its zone that give an entry of another modulus than 1.
NOT_UNIMODULAR = {
    "every position is covered": ([["cat(a, zeros(1))"]], "n + 1", {}, GOLAY_2, 2),
    "a single weight has modulus 1": ([["2 * a"]], "n", {}, GOLAY_2, 2),
    "one product is left": ([["a + b"]], "n", {}, GOLAY_2, 2),
    "its factor has modulus 1": ([["2 * a + b"]], "n", {"q": 2}, GOLAY_2, 2),
    "only a binary seed has signs": (QUAD, "3", {"n": "3", "z": "3"}, {"a": [1, 1, -1], "b": [1, 1j, 1]}, 3),
    "four signs: the pair is complementary": (QUAD, "2", {"q": 2, "n": "2", "z": "1"}, {"a": [1, 1], "b": [1, 1]}, 1),
    "four signs: the length is at least 2": (QUAD, "n", {"q": 2}, {"a": [1], "b": [1]}, 1),
    "four signs: the seed is a pair": (
        QUAD,
        "2",
        {"q": 2, "n": "2", "z": "2", "names": [["a", "b", "c", "d"]]},
        {"a": [1, 1], "b": [1, 1], "c": [1, -1], "d": [1, -1]},
        2,
    ),
}


@pytest.mark.parametrize(("text", "for_all", "failing"), FALSE.values(), ids=FALSE)
def test_a_false_claim_is_not_proved_by_the_program(text, for_all, failing):
    assert prove(Formula(text), **failing).verdict == "refuted"
    assert unguarded(text, for_all, BY_THE_PROGRAM).verdict != "proved"


@pytest.mark.thorough
@pytest.mark.parametrize("name", [name for name, (_, for_all, _) in FALSE.items() if for_all])
def test_a_false_claim_is_not_proved_by_the_kernel(name):
    assert unguarded(*FALSE[name][:2], BY_THE_KERNEL).verdict != "proved"


@pytest.mark.parametrize(("text", "for_all", "failing"), UNDEFINED.values(), ids=UNDEFINED)
def test_a_formula_without_a_value_is_not_proved(text, for_all, failing):
    source = Formula(text)
    with pytest.raises(InputError):
        prove(source, **failing)
    try:
        verdict = unguarded(text, for_all).verdict
    except InputError:
        verdict = "refused"
    assert verdict != "proved"


@pytest.mark.parametrize(("sets", "L", "keys", "given", "zone"), NOT_UNIMODULAR.values(), ids=NOT_UNIMODULAR)
def test_other_entries_are_not_called_unimodular(sets, L, keys, given, zone):
    assert verify(CodeSet.from_values([list(given.values())], 4), zone)
    assert (abs(plain_sets(sets, **{name: np.array(row) for name, row in given.items()})) != 1).any()
    verdict = unguarded(on_seeds(sets, L, "1", **keys), None)
    assert (verdict.verdict, verdict.unimodular) == ("proved", False)


SHIFTED_COPY = "sum(x[pi[l]]*x[pi[l+1]], l, 1, m - 1) - sum(x[pi[l-1]]*x[pi[l]], l, 2, m)"
ONLY_BY_A_REDUCTION = {
    "multiple of q/q0": (growing(UNFORCED), "m,q"),
    "axes of an array": (ordered(f"q/2 * ({PATH} + s*x[pi[1]]) + {SHIFTED_COPY}"), "m,q,pi"),
    "only adds digits": (with_k(f"{UNFORCED} + q/2 * sum(s[l+1]*p[l], l, 1, k)", M="2^k", N="2^(k+1)"), "m,k,q"),
}


@pytest.mark.thorough
@pytest.mark.parametrize("words", ONLY_BY_A_REDUCTION)
def test_each_reduction_proves_something_of_its_own(words):
    text, for_all = ONLY_BY_A_REDUCTION[words]
    verdict = prove(Formula(text), for_all=for_all)
    assert verdict.checked_by == "program"
    assert words in " ".join(verdict.reductions)
