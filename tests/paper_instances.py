"""Values for the symbols of the paper's proofs."""

from itertools import product

from known_sets import golay_mates

from zcs_algebra import CodeSet, Cyclotomic
from zcs_algebra.proofs import table2
from zcs_algebra.proofs import theorem2_terms as s
from zcs_algebra.proofs.padded_matrix import instance
from zcs_algebra.theorems import definitions as d


def for_bound():
    """A set that meets the bound, one that does not, and one with no padding."""
    yield instance(CodeSet(golay_mates(1, 4).exponents + [0, 1], 4), 2)  # noqa: RUF005 (an array)
    yield instance(CodeSet([[0, 0, 2], [0, 1, 0]], 4), 2)
    yield instance(CodeSet([[[0, 0]], [[0, 1]]], 2), 1)


def egbf(q, b, n, k, starts=None, f=lambda i: i**3 + i // 2):
    """Equations (22) and (23), whether or not the parameters meet the hypotheses."""
    starts = starts or range(k, 0, -1)

    def e(p, lam, i):
        sets = sum((p // b**l % b) * (i // b**l % b) for l in range(n))
        return f(i) + q // b * sets + q // 2 * sum((lam >> g & 1) * (i >> starts[g] - 1 & 1) for g in range(k))

    def c(*place):
        return Cyclotomic.root(q, e(*place))

    functions = {s.f: f, s.pi: lambda g: starts[g - 1], s.e: e, d.c: c, s.rival: c}
    return {s.q: q, s.b: b, s.n: n, s.k: k, s.m: 3, s.size: b**n, **functions}


ONE_PATH = {s.path: lambda _, l: l, s.path_length: lambda _: 3, s.beta: lambda l: l * l + 1}


def gbf(q):
    """Equation (20) for that path and those coefficients."""

    def f(i):
        x1, x2, x3 = i & 1, i >> 1 & 1, i >> 2 & 1
        return q // 2 * (x1 * x2 + x2 * x3) + 2 * x1 + 5 * x2 + 10 * x3 + 1

    return f


def for_construction():
    places = {d.p: 1, d.t: 2, d.i: 0, d.lam: 0, s.gamma: 1, s.lam2: 1}
    for parameters, j in (((6, 3, 1, 1), 1), ((6, 3, 1, 1), 2), ((4, 2, 2, 1), 3)):
        yield {**egbf(*parameters, f=gbf(parameters[0])), **ONE_PATH, **places, s.j: j}


def for_table():
    for k, m, v in product(range(3), (3, 4), (1, 2)):
        yield {table2.k: k, table2.m: m, table2.v: v, table2.q: 3, table2.b: 3, table2.n: 2}
