"""Formulas with a shape or with seeds, and their claims by plain loops."""

from itertools import product

from zcs_algebra import Formula, correlation_sum

PATH = "q/2 * (s * y[w[1]] + sum(y[w[j]] * y[w[j+1]], j, 1, k - 1)) + sum(d[j] * y[j], j, 1, k)"
PAIR = 'sets = [["f", "h"]]\nL = "n"\nZ = "z"'
MATES = 'sets = [["f", "h"], ["f2", "h2"]]\nL = "n"\nZ = "z"'
# Either of two blocks, the second with the sign of s.
BLOCKS = "q/2 * s * (i // n) + if(i // n, h[i % n + 1] + d, f[i % n + 1])"


def arrays(c=PATH, Z='"L"', shape='["2^a", "2^(k-a)"]', L="2^k", M=1, more=""):
    return Formula(f"""
        shape = {shape}
        q = 4
        M = {M}
        N = 2
        L = "{L}"
        Z = {Z}
        free = ["d"]
        require = ["q % 2 == 0", "k >= 1", "0 <= a <= k", "covers(w, k)"]
        c = "{c}"
        {more}
        [parameters]
        k = 3
        a = 1
        w = "range(1, k)"
        [digits]
        y = {{ of = "i", base = 2 }}
    """)


def on_seeds(c=BLOCKS, seed=PAIR, L="2 * n", Z='"z"', M=1, N=2, more=""):
    return Formula(f"""
        q = 4
        M = {M}
        N = {N}
        L = "{L}"
        Z = {Z}
        free = ["d"]
        require = ["q % 2 == 0"]
        c = "{c}"
        {more}
        [[seeds]]
        {seed}
    """)


def has_array_zone(codes, shape, zone):
    places = product(range(codes.M), range(codes.M), *(range(1 - size, size) for size in zone))
    return not any(correlation_sum(codes, p, t, (u1, u2), shape=shape) for p, t, u1, u2 in places if p != t or u1 or u2)
