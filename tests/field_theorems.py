"""True theorems of each kind that the rule covers, as formula files. Each ranges over all its parameters."""

import re

from zcs_algebra import Formula

BINARY, Q_ARY = {"x": ("i", 2)}, {"x": ("i", "q"), "s": ("s", "q"), "p": ("p", "q")}
WITH_SETS = {**BINARY, "s": ("s", 2), "p": ("p", 2)}
EVEN, ORDERING = "q % 2 == 0", "range(1, m)"
LINEAR = "sum(g[l] * x[l], l, 1, m)"


def path(order="pi", last="m", digit="x[{}]"):
    return f"sum({digit.format(f'{order}[l]')} * {digit.format(f'{order}[l+1]')}, l, 1, {last} - 1)"


def written(c, require, parameters, digits=BINARY, more="", **sizes):
    keys = {"q": 4, "M": 1, "N": 2, "L": "2^m", "Z": "L", "free": ["g", "h"], "require": require, **sizes, "c": c}
    lines = [f"{key.rstrip('_')} = {value!r}" for key, value in keys.items()]
    lines += ["[parameters]", *(f"{name} = {value!r}" for name, value in parameters.items()), "[digits]"]
    lines += [f"{name} = {{ of = {of!r}, base = {base!r} }}" for name, (of, base) in digits.items()]
    return Formula("\n".join([*lines, more]).replace("'", '"'))


def golay(c, require=(), parameters=(), **rest):
    return written(c, [EVEN, "m >= 1", "covers(pi, m)", *require], {"m": 3, "pi": ORDERING, **dict(parameters)}, **rest)


def q_ary(c, require=(), parameters=(), **rest):
    conditions, defaults = ["q >= 2", "m >= 1", "covers(pi, m)", *require], {"m": 2, "pi": ORDERING, **dict(parameters)}
    return written(c, conditions, defaults, **{"digits": Q_ARY, "q": 3, "M": "q", "N": "q", "L": "q^m", **rest})


def seed(names, Z="n"):
    return f'[[seeds]]\nsets = {names}\nL = "n"\nZ = "{Z}"'


PAIR = f"q/2 * ({path()} + s * x[pi[1]]) + {LINEAR}"
ENDS = "s * x[pi[1]] + p * x[pi[m]]"
FROM_THE_TOP = {"require": ["pi[1] == m"], "parameters": {"pi": "list(m + 1 - l, l, 1, m)"}}
IN_BASE_B = {"x": ("i", "b"), "s": ("s", "b"), "p": ("p", "b")}
BASE_B = {"q": 6, "M": "b", "N": "b", "L": "b^m", "digits": IN_BASE_B}
BLOCKS = {"L": "n * 2^m", "digits": {"x": ("i // n", 2), "s": ("s", 2)}}
LOW = "covers(list(pi[l], l, 1, v), v)"

EDGES = {
    "a unit on each edge": q_ary(
        f"sum((w + l) * x[pi[l]] * x[pi[l+1]], l, 1, m - 1) + {ENDS} + {LINEAR}",
        ["w >= 0", "prod(gcd(w + l, q) == 1, l, 1, m - 1)"],
        {"w": 1},
    ),
    "a unit times q/b": written(
        f"w * q/b * ({path()} + {ENDS}) + {LINEAR}",
        ["b >= 2", "q % b == 0", "m >= 1", "covers(pi, m)", "w >= 1", "gcd(b, w) == 1"],
        {"m": 2, "b": 3, "w": 2, "pi": ORDERING},
        **BASE_B,
    ),
    "an odd multiple": golay(f"w * q/2 * ({path()} + s * x[pi[1]]) + {LINEAR}", ["w >= 1", "w % 2 == 1"], {"w": 3}),
    "permuted values": q_ary(
        "sum(H[x[pi[l]] + 1] * x[pi[l+1]], l, 1, m - 1) + H[s + 1] * x[pi[1]] + H[p + 1] * x[pi[m]]",
        ["covers(H, q)"],
        {"H": "range(1, q)"},
    ),
    "shifted and negated values": q_ary(
        f"sum((x[pi[l]] + 1) % q * (q - 1 - x[pi[l+1]]), l, 1, m - 1) - {ENDS} + h[s] + g[p]"
    ),
    "a Hadamard matrix on each edge": written(
        "sum(B[x[l] + 1][x[l+1] + 1], l, 1, m - 1) + B[s + 1][x[1] + 1]",
        ["m >= 1"],
        {"m": 2},
        {"x": ("i", 4)},
        more='[let]\nB = "list(list(a == b, b, 1, 4), a, 1, 4)"',
        **{"q": 2, "N": 4, "L": "4^m"},
    ),
    "a Butson matrix that is written out": written(
        "sum(B[x[l] + 1][x[l+1] + 1], l, 1, m - 1) + B[s + 1][x[1] + 1]",
        ["m >= 1"],
        {"m": 2, "B": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},
        {"x": ("i", 3)},
        **{"q": 3, "N": 3, "L": "3^m"},
    ),
    "cubes in base 5": written(
        "sum(x[l]^3 * x[l+1], l, 1, m - 1) + s * x[1]^3", ["m >= 1"], {"m": 2}, {"x": ("i", 5)}, q=5, N=5, L="5^m"
    ),
    "the whole of p as a factor": q_ary(
        f"{path()} + s * x[pi[1]] + p * x[pi[m]] + p[2] * x[m+1]", M="q^2", L="q^(m+1)", Z="q^m"
    ),
    "the number of a block in binary": golay(
        f"q/2 * ({path()} + s * x[pi[1]]) + q/b * p * sum(2^l * x[m+l+1], l, 0, r - 1)",
        ["b >= 2", "q % b == 0", "r >= 1", "b <= 2^r"],
        {"b": 3, "r": 2},
        **{"q": 6, "M": "b", "L": "b * 2^m", "Z": "2^m"},
    ),
    "a path in two halves": golay(
        f"q/4 * {path()} + q/4 * {path()} + q/2 * s * x[pi[1]] + q * x[1] * x[m] + h[s]", ["q % 4 == 0"]
    ),
    "two bases and their lcm": written(
        "q/a * (sum(x[l] * x[l+1], l, 1, m - 1) + s % a * x[1])"
        " + q/b * (sum(y[l] * y[l+1], l, 1, n - 1) + s // a * y[1])",
        ["a >= 2", "b >= 2", "m >= 1", "n >= 1"],
        {"a": 2, "b": 3, "m": 2, "n": 1},
        {"x": ("i % a^m", "a"), "y": ("i // a^m", "b")},
        **{"q": "lcm(a, b)", "N": "a * b", "L": "a^m * b^n"},
    ),
}
ZONES = {
    "a cross pair with a half turn": golay(f"{PAIR} + q/2 * s", **FROM_THE_TOP, as_="cross", Z="2^(m-1)"),
    "four sequences with cross sums": golay(
        f"q/2 * ({path()} + s[2] * x[m] + s[1] * x[pi[m]]) + {LINEAR}",
        ["m >= 2", "pi[1] == m"],
        FROM_THE_TOP["parameters"],
        **{"digits": WITH_SETS, "as_": "cross", "N": 4, "Z": "2^(m-1)"},
    ),
    "a zone from the ordering": golay(
        PAIR,
        ["0 <= v < m", LOW],
        {"v": 1},
        **{"L": "2^m + 2^v", "Z": "2^(pi[v+1] - 1) + 2^v"},
    ),
    "a zone that fixes the start of a path": written(
        "q/2 * (s * x[v] + sum(x[l] * x[l+1], l, 1, v - 1) + sum(x[l] * x[l+1], l, v + 1, m - 1) + p * x[v+1])",
        [EVEN, "1 <= v < m"],
        {"m": 3, "v": 2},
        **{"M": 2, "Z": "2^(v-1)"},
    ),
    "one periodic sequence": golay(
        f"q/2 * ({path()} + p * x[pi[m]])",
        ["m >= 2", "pi[1] == m"],
        FROM_THE_TOP["parameters"],
        **{"as_": "periodic", "M": 2, "N": 1, "Z": "2^(pi[2] - 1) + 1"},
    ),
}
LENGTHS = {
    "an entry in front": golay(
        f"if(i == 0, h + q/2 * s, {PAIR})", **FROM_THE_TOP, digits={"x": ("i - 1", 2)}, L="2^m + 1", Z="2^(m-1) + 1"
    ),
    "an entry at the end": golay(f"if(i < 2^m, {PAIR}, h)", **FROM_THE_TOP, L="2^m + 1", Z="2^(m-1) + 1"),
    "the first entry deleted": golay(
        PAIR, **FROM_THE_TOP, digits={"x": ("i + 1", 2)}, as_="type2", L="2^m - 1", Z="2^(m-1)"
    ),
    "the last entry deleted": golay(PAIR, **FROM_THE_TOP, as_="type2", L="2^m - 1", Z="2^(m-1)"),
    "both ends deleted": written(
        "q/2 * (sum(x[l] * x[l+1], l, 1, m - 2) + (x[1] + s) * x[m])",
        [EVEN, "m >= 3"],
        {"m": 4},
        {"x": ("i + 1", 2)},
        **{"as_": "type2", "L": "2^m - 2", "Z": "3 * 2^(m-2) - 1"},
    ),
    "the last block deleted": written(
        f"q/2 * ({path(last='v')} + s[1] * x[pi[1]] + sum(s[l+1] * x[v+l], l, 1, m - v)) + {LINEAR}",
        [EVEN, "1 <= v < m", "covers(pi, v)"],
        {"m": 3, "v": 1, "pi": "range(1, v)"},
        WITH_SETS,
        **{"N": "2^(m-v+1)", "L": "2^m - 2^v"},
    ),
    "any number of blocks": written(
        f"q/2 * ({path(last='v')} + s[1] * x[pi[1]] + sum(s[l+1] * x[v+l], l, 1, m - v)) + {LINEAR}",
        [EVEN, "1 <= v <= m", "covers(pi, v)", "n >= 1", "n * 2^v <= 2^m"],
        {"m": 3, "v": 1, "n": 3, "pi": "range(1, v)"},
        WITH_SETS,
        **{"N": "2^(m-v+1)", "L": "n * 2^v"},
    ),
    "any number of blocks and a part of one": golay(
        PAIR,
        ["0 <= v < m", LOW, "pi[v+1] == m", "n >= 1"],
        {"v": 2, "n": 3},
        **{"L": "n * 2^m + 2^v", "Z": "2^(m-1) + 2^v"},
    ),
    "any length": written(
        "q/2 * sum(s[l] * x[l], l, 1, m) + h[i]",
        [EVEN, "m >= 0", "1 <= n <= 2^m"],
        {"m": 3, "n": 5},
        WITH_SETS,
        **{"N": "2^m", "L": "n"},
    ),
    "two lengths in base q": q_ary(
        f"{path()} + s[1] * x[pi[1]] + s[2] * x[m+1] + {LINEAR}",
        ["1 <= v <= m", LOW],
        {"v": 1},
        **{"M": 1, "N": "q^2", "L": "q^m + q^v"},
    ),
    "an entry in the middle": golay(
        f"if(i < 2^(m-1), {PAIR}, if(i == 2^(m-1), h, {PAIR.replace('x[', 'y[')}))",
        **FROM_THE_TOP,
        **{"digits": {"x": ("i", 2), "y": ("i - 1", 2)}, "as_": "type2", "L": "2^m + 1", "Z": "2^(m-1) + 1"},
    ),
}
BACKWARDS = f"q/2 * ({path(digit='y[{}]')} + (1 - s) * y[pi[1]] + s) + {LINEAR.replace('x[', 'y[')}"
COMPLEMENTED = re.sub(r"y(\[l\]|\[pi\[.*?\]\])", r"(1 - x\1)", BACKWARDS)
PAIR_OF_S, COMPLEMENTED_OF_S = (re.sub(r"\bs\b", "s[1]", one) for one in (PAIR, COMPLEMENTED))
CASES = {
    "a path for each half": golay(
        f"q/2 * s[2] * x[m+1] + q/2 * if(x[m+1] == 0, {path()} + s[1] * x[pi[1]], {path('rho')} + s[1] * x[rho[m]])",
        ["covers(rho, m)"],
        {"rho": ORDERING},
        **{"digits": WITH_SETS, "N": 4, "L": "2^(m+1)"},
    ),
    "a path for each pair of sequences": golay(
        f"q/2 * if(s[2], {path()} + s[1] * x[pi[1]], {path('rho')} + s[1] * x[rho[1]])",
        ["covers(rho, m)"],
        {"rho": ORDERING},
        **{"digits": WITH_SETS, "N": 4},
    ),
    "the reversed conjugate mate": golay(
        f"if(p == 0, {PAIR}, -({BACKWARDS}))", digits={"x": ("i", 2), "y": ("L - 1 - i", 2)}, M=2
    ),
    "reversed conjugates in blocks": golay(
        f"if(p % 2 == 0, {PAIR}, -({COMPLEMENTED})) + q/2 * p[2] * x[m+1]",
        **{"digits": WITH_SETS, "M": 4, "L": "2^(m+1)", "Z": "2^m"},
    ),
    "reversed conjugates in the later sets": golay(
        f"if(p < 2^k, {PAIR_OF_S}, -({COMPLEMENTED_OF_S})) + q/2 * sum(s[l+1] * p[l], l, 1, k)",
        ["k >= 0"],
        {"k": 1},
        **{"digits": WITH_SETS, "M": "2^(k+1)", "N": "2^(k+1)"},
    ),
    "a pair written by cases": golay(f"if(s == 0, q/2 * {path()}, q/2 * ({path()} + x[pi[m]]) + h) + {LINEAR}"),
    "an entry at each end": written(
        "q/2 * if(i == 0, s, if(i == L - 1, m - 1, sum(x[l] * x[l+1], l, 1, m - 2) + (x[1] + s) * x[m]))",
        [EVEN, "m >= 2"],
        {"m": 3},
        {"x": ("i - 1", 2)},
        **{"L": "2^m + 2", "Z": "3 * 2^(m-2) + 1"},
    ),
}
ARRAYS_AND_SEEDS = {
    "a pair of arrays": golay(PAIR, ["0 <= v <= m"], {"v": 1}, shape=["2^(m-v)", "2^v"]),
    "arrays whose rows come first in the path": golay(
        PAIR.replace("x[", "z["),
        ["0 <= v <= m"],
        {"v": 1},
        **{"shape": ["2^(m-v)", "2^v"], "digits": {"x": ("i % 2^v", 2), "y": ("i // 2^v", 2)}},
        more='[let]\nz = "list(if(l <= m - v, y[l], x[l-m+v]), l, 1, m)"',
    ),
    "arrays with a zone": written(
        "q/2 * (s[1] * x[1] + sum(x[l] * x[l+1], l, 1, v - 1) + s[2] * x[m+1] + p * x[v]) + h[i // 2^(m+1)]",
        [EVEN, "1 <= v <= m", "n >= 1"],
        {"m": 2, "v": 1, "n": 2},
        WITH_SETS,
        **{"M": 2, "N": 4, "L": "2^(m+n)", "shape": ["2^n", "2^m"], "Z": [2, "2^v"]},
    ),
    "blocks of a seed": golay(f"{PAIR} + if(x[pi[m]], b[i % n + 1], a[i % n + 1])", **BLOCKS, more=seed([["a", "b"]])),
    "blocks of a seed with a zone": golay(
        f"{PAIR} + if(x[pi[m]], b[i % n + 1], a[i % n + 1])", **BLOCKS, Z="z", more=seed([["a", "b"]], "z")
    ),
    "a seed above the path": golay(
        f"{PAIR} + if(x[pi[m]], b[i // 2^m + 1], a[i // 2^m + 1])",
        **{"L": "n * 2^m", "Z": "z * 2^m", "more": seed([["a", "b"]], "z")},
    ),
    "a seed that s chooses from": golay(
        f"q/2 * ({path()} + s[1] * x[pi[1]]) + if(s[2], b[i % n + 1], a[i % n + 1])",
        **BLOCKS,
        **{"N": 4, "more": seed([["a", "b"]])},
    ),
    "two sets on a seed": golay(
        f"{PAIR} + if(p == 0, if(x[pi[m]], b[i % n + 1], a[i % n + 1]), if(x[pi[m]], e[i % n + 1], d[i % n + 1]))",
        **BLOCKS,
        **{"M": 2, "more": seed([["a", "b"], ["d", "e"]])},
    ),
}
THEOREMS = EDGES | ZONES | LENGTHS | CASES | ARRAYS_AND_SEEDS
