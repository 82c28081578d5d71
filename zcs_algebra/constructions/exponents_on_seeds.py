"""The case of a formula with an exponent at given seeds, after checking that each has the property that it states."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..codeset import CodeSet, as_code_set, table_of
from ..correlation.verification import verify
from ..errors import InputError, Progress, naming
from ..formulas.case import Case, case_of
from ..formulas.formula import Formula, program_of
from ..formulas.program import Program
from ..formulas.seeds.operation import Seed


def case_on(formula: Formula, seeds: Sequence[Any], values: Mapping[str, object], progress: Progress | None) -> Case:
    program = program_of(formula)
    if len(seeds) != len(program.seeds):
        wanted = " and ".join(map(str, program.seeds))
        raise InputError(f"give a set for each seed, {wanted}, in that order with --from; {len(seeds)} given")
    sets = [as_code_set(codes) for codes in seeds]
    case = case_of(formula, _fitted(program, sets, values, progress))
    for seed, codes in zip(program.seeds, sets, strict=True):
        with naming(f"seed {seed.number}" + (f" ({codes.origin})" if codes.origin else "")):
            _check(case, seed, codes, progress)
    return case.on(sets)


def _fitted(
    program: Program, sets: Sequence[CodeSet], values: Mapping[str, object], progress: Progress | None
) -> dict[str, object]:
    """Where the length of a seed is just a name, the set decides it. So it does a zone that is just a new name."""
    known, widest = dict(values), dict[str, int]()
    for seed, codes in zip(program.seeds, sets, strict=True):
        if (length := seed.sizes["L"]).kind == "name" and length.name in program.parameters:
            known.setdefault(length.name, codes.L)
    for seed, codes in zip(program.seeds, sets, strict=True):
        if (zone := seed.sizes["Z"]).kind == "name" and zone.name in program.unknowns and zone.name not in known:
            found = max(verify(codes, as_=seed.kind.name, hints=False, progress=progress).Z, 1)
            widest[zone.name] = min(found, widest.get(zone.name, found))
    if missing := next((name for name in program.unknowns if name not in known | widest), None):
        raise InputError(f"{missing} is not the whole length or zone of a seed, so give its value, as in {missing}=4")
    return known | widest


def _check(case: Case, seed: Seed, codes: CodeSet, progress: Progress | None) -> None:
    M, N, L, Z = case.sizes_of(seed)
    if (codes.M, codes.N, codes.L) != (M, N, L):
        raise InputError(f"{seed} must have M={M}, N={N}, L={L}, but this has M={codes.M}, N={codes.N}, L={codes.L}")
    if not codes.unimodular:
        raise InputError("a seed must be unimodular, but this has entries that are 0")
    order = codes.q // int(np.gcd.reduce(np.unique(table_of(codes)).astype(np.int64), initial=codes.q))
    if seed.q and seed.q % order:
        raise InputError(f"the entries of {seed} must be roots of unity of order {seed.q}, but these need q={order}")
    if case.q % order:
        raise InputError(f"the entries of {seed} have no exponents modulo q={case.q}; give a q that {order} divides")
    if not (report := verify(codes, Z, as_=seed.kind.name, hints=False, progress=progress)):
        raise InputError(f"{seed} must have the zone Z={Z}, but {report.witness}")
