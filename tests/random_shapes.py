"""Constructions on seeds of any shape, each with its meaning in plain NumPy, and their mutants."""

import json
import re
from itertools import product

import numpy as np
from random_operations import plain_sum

from zcs_algebra import Formula, build

SEEDS = {"a": ("M1", "N1", "n", "y"), "b": ("M2", "N2", "m", "z")}
WHOLE = "y == n"
# The sequence, then M, N, L and Z, then the conditions. All of these are true.
TRUE = {
    "product": ("kron(b[p % M2, s // N1], a[p // M2, s % N1])", "M1*M2", "N1*N2", "n*m", "n*z", WHOLE),
    "mirrored": ("rev(kron(conj(b[p, s % N2]), a[0, s // N2]))", "M2", "N1*N2", "n*m", "n*z", WHOLE),
    "side by side": ("if(s < N2, rev(b[0, s]), -a[0, s - N2])", "1", "N1 + N2", "n", "min(y, z)", "m == n"),
    "doubled": ("cat(a[p, s // 2], (-1)^s * a[p, s // 2])", "M1", "2*N1", "2*n", "y"),
    "spread": ("interleave(a[p, s % N1], if(s < N1, 1, -1) * a[p, s % N1])", "M1", "2*N1", "2*n", "2*y"),
    "woven": (
        "interleave(list(kron(b[p, l], a[l, s]), l, 0, N2 - 1))",
        "M2",
        "N1",
        "N2*n*m",
        "N2*n*z",
        WHOLE,
        "N2 <= M1",
    ),
    "in turn": ("cat(list(kron(b[p, l], a[l, s]), l, 0, N2 - 1))", "M2", "N1", "N2*n*m", "n*z", WHOLE, "N2 <= M1"),
    "apart": ("cat(a[p, s // 2], zeros(m), (-1)^s * a[p, s // 2])", "M1", "2*N1", "2*n + m", "y"),
    "tripled": ("cat(a[p, s // 3], root(3, s) * a[p, s // 3], root(3, 2*s) * a[p, s // 3])", "M1", "3*N1", "3*n", "y"),
    "turned": ("root(4, s + p) * a[p, N1 - 1 - s]", "M1", "N1", "n", "y"),
}
SLIPS = [
    *[("p % M2", "p // M2"), ("s % N1", "s // N1"), ("s // N1", "s % N2"), ("(-1)^s", "1"), ("(-1)^s", "(-1)^p")],
    *[("a[p", "a[0"), ("b[p", "b[0"), ("a[l", "a[0"), ("s // 2", "s % N1"), ("1, -1", "1, 1"), ("s - N2", "0")],
    *[("conj", ""), ("rev(", "("), ("cat", "interleave"), ("interleave", "cat"), ("s + p", "s * p"), (WHOLE, "1")],
]


def on_any_shape(sets, M, N, L, Z, *require, kind="type1"):
    keys = {"as": kind, "M": M, "N": N, "L": L, "Z": Z, "sets": sets, "require": require}
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    lines += ["[parameters]", "M1 = 2", "N1 = 2", "M2 = 2", "N2 = 2"]
    for name, sizes in SEEDS.items():
        lines += [
            "[[seeds]]",
            f'sets = "{name}"',
            *(f'{key} = "{size}"' for key, size in zip("MNLZ", sizes, strict=True)),
        ]
    return Formula("\n".join(lines))


def mutants(parts):
    """With one slip, which may happen to leave the claim true, or with a wider zone."""
    sets, M, N, L, Z, *require = parts
    changed = (tuple(part.replace(old, new, 1) for part in parts) for old, new in SLIPS)
    return [*(one for one in changed if one != parts), (sets, M, N, L, f"min({Z} + 1, {L})", *require)]


def plain_value(text, **names):
    """Python reads the expression, once its list, its if and its power are respelled."""
    text = re.sub(r"list\((.*), l, 0, N2 - 1\)", r"*[\1 for l in range(N2)]", text)
    meanings = {
        "cat": lambda *parts: np.hstack(parts),
        "interleave": lambda *parts: np.stack(parts, axis=1).ravel(),
        "kron": np.kron,
        "rev": np.flip,
        "conj": np.conj,
        "zeros": np.zeros,
        "root": lambda q, e: np.exp(2j * np.pi * e / q),
        "choose": lambda condition, yes, no: (yes if condition else no)(),
    }
    text = re.sub(r"if\((s < N\d), (\w*\(.*?\)|1), (.*?\]|-1)\)", r"choose(\1, lambda: \2, lambda: \3)", text)
    return eval(text.replace("^", "**"), meanings | names)  # noqa: S307


def plain_sets(parts, sizes, **seeds):
    M, N = (plain_value(text, **sizes) for text in parts[1:3])
    return np.array([[plain_value(parts[0], p=p, s=s, **sizes, **seeds) for s in range(N)] for p in range(M)])


def has_zone(sets, Z):
    places = product(range(len(sets)), range(len(sets)), range(Z))
    return all(abs(plain_sum(sets, p, t, u)) < 1e-9 for p, t, u in places if u or p != t)


def true_seeds(draw):
    """Sizes and seeds, with random phases that keep their zones."""
    families = [(np.array(build("ccc", q=2, m=m, k=1)), 2**m) for m in (1, 2)]
    families += [(np.array([[[1, 1, 1], [1, -1, 1]], [[1, -1, 1], [-1, -1, -1]]]), 2)]
    families += [(np.exp(2j * np.pi * np.outer(range(3), range(3)) / 3)[..., None], 1)]
    sizes, seeds = {}, {}
    for name, keys in SEEDS.items():
        sets, Z = draw.choice(families)
        M, N, L = sets.shape
        turns = np.array([draw.random() for _ in range(M)])[:, None, None] + draw.random() * np.arange(L)
        seeds[name] = sets * np.exp(2j * np.pi * (turns + np.array([draw.random() for _ in range(N)])[:, None]))
        sizes |= dict(zip(keys, (M, N, L, Z), strict=True))
    return sizes, seeds
