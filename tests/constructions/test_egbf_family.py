import re
from itertools import pairwise

import numpy as np
import pytest
from known_sets import TABLE_1

from zcs_algebra import InputError, build, theorem2, verify


def test_table_1_entry_for_entry():
    assert build("egbf") == theorem2(q=6, b=6, n=1, k=2, m=3, W=[[1, 3], [2]]).codes() == TABLE_1


def test_the_9_4_9_4_set():
    report = verify(build("egbf", q=6, b=3, n=2, k=2))
    assert (report.M, report.N, report.L, report.Z, report.optimal) == (9, 4, 9, 4, True)


@pytest.mark.parametrize("seed", range(40))
def test_random_parameters_follow_equation_23_and_are_optimal(seed):
    rng = np.random.default_rng(seed)
    b, n = [(2, 1), (2, 4), (3, 1), (3, 3), (4, 2), (5, 2), (6, 1), (10, 1)][seed % 8]
    q, L = int(np.lcm(2, b) * rng.integers(1, 4)), b**n
    k, m = int(rng.integers(1, L.bit_length())), (L - 1).bit_length() + int(rng.integers(3))
    W = [[int(start)] for start in rng.permutation(k) + 1]
    for l in rng.permutation(range(k + 1, m + 1)):
        W[rng.integers(k)].append(int(l))
    beta = rng.integers(q, size=m + 1).tolist()

    def entry(p, s, i):
        x = [1] + [i >> l & 1 for l in range(m)]
        f = q // 2 * sum(x[v] * x[w] for path in W for v, w in pairwise(path)) + np.dot(beta, x)
        g = q // b * sum((p // b**l % b) * (i // b**l % b) for l in range(n))
        return (f + g + q // 2 * sum((s >> j & 1) * x[W[j][0]] for j in range(k))) % q

    codes = theorem2(q=q, b=b, n=n, k=k, m=m, W=W, beta=beta).codes()
    assert codes.exponents.tolist() == [[[entry(p, s, i) for i in range(L)] for s in range(2**k)] for p in range(L)]
    assert verify(codes, 2**k).optimal


def test_defaults_fit_what_is_given():
    assert (theorem2(b=5).q, theorem2(q=8).b, theorem2(b=3).k, theorem2(W=[[1, 3, 2]]).k) == (10, 8, 1, 1)
    assert theorem2(n=0).codes().exponents.tolist() == [[[0]]]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"q": 3, "b": 3}, "q % 2 == 0"),
        ({"q": 4, "b": 3}, "q % b == 0"),
        ({"q": 2, "b": 2, "k": 2}, "2^k <= b^n"),
        ({"k": 10**30}, "limit"),
        ({"m": 2}, "b^n <= 2^m"),
        ({"m": 1}, "b^n <= 2^m"),
        ({"k": 0}, "covers(W, m)"),
        ({"W": [[1, 3], [3]]}, "covers(W, m)"),
        ({"W": [[1, 2, 3], []]}, "len(W[g]) >= 1"),
        ({"W": [[1, 2, 3]], "k": 2}, "len(W) == k"),
        ({"W": [[3, 1], [2]]}, "covers(list(W[g][1], g, 1, k), k)"),
        ({"W": [1, 2]}, "len takes a list"),
        ({"beta": [1, 2, 3]}, "4 numbers"),
        ({"b": 1}, "b >= 2"),
        ({"n": -1}, "n >= 0"),
        ({"k": -1}, "k >= 0"),
        ({"n": 20}, "limit"),
        ({"n": 10**12}, "limit"),
        ({"z": 1}, "no parameter 'z'"),
    ],
)
def test_each_broken_hypothesis_is_refused_by_name(parameters, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build("egbf", **parameters)
