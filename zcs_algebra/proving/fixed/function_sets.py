"""Decide a claim on sets of EGBFs, whose exponents are linear in their free coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...algebra.egbf import EGBF
from ...algebra.egbf_sets import Functions, FunctionSet
from ...claims import Kind, kind_named
from ...codeset import CodeSet
from ...correlation.definition import correlation_sum
from ...errors import InputError, Progress, Undecided, brief
from ...files import PathLike, write_text
from ...formulas.case import assignments
from ...formulas.quantifiers import ForAll
from ...writing.documents import Block, Display, Heading, Paragraph, writer_of
from ..verdict import Counterexample, Verdict
from .all_coefficients import first_failure
from .linear_forms import NOT_LINEAR, LinearSet, zero_weights


def prove_functions(
    sets: Functions, options: Mapping[str, object], for_all: ForAll, output: PathLike | None, progress: Progress | None
) -> Verdict:
    if for_all:
        raise InputError("leave out for_all: a set of EGBFs has one length, and no parameters to range over")
    writer = None if output is None else writer_of(output)
    functions, kind = function_set(sets, options, ("L", "Z", "as_")), kind_named(options.get("as_", "type1"))
    zone = options.get("Z")
    Z = kind.checked_zone(max(kind.zone(functions.L), 1) if zone is None else zone, functions.L)
    verdict = _decided(functions, kind, Z, progress)
    if writer and output is not None:
        write_text(output, writer([*_account(functions, verdict)]))
    return verdict


def function_set(sets: Functions, options: Mapping[str, object], known: Sequence[str] = ("L", "Z")) -> FunctionSet:
    functions = FunctionSet(sets, options.get("L"))
    unknown = [name for name in options if name not in known]
    if unknown and unknown[0] in functions.symbols:
        raise InputError(f"a proof covers every value of {unknown[0]}; to try one value, use build")
    if unknown:
        raise InputError(f"a set of EGBFs takes only {', '.join(known)}, not {brief(unknown[0])}")
    return functions


def linear_functions(functions: FunctionSet) -> LinearSet:
    import sympy

    # sympy cannot differentiate g[1] by g[1, 2], so a plain symbol stands in.
    plain = sympy.Dummy()
    names, q, L = list(functions.symbols), functions.q, functions.L
    weights = zero_weights((functions.M, functions.N, L), len(names), q)
    for p, s in np.ndindex(functions.M, functions.N):
        for f in functions.sets[p][s]:
            expr, free = f.expr, set(f.coefficients)
            for symbol in free:
                if (derivative := expr.xreplace({symbol: plain}).diff(plain)).has(plain, *free):
                    raise Undecided(f"in {f}: {NOT_LINEAR}")
                slope = EGBF(derivative, f.variables, q=q, base=f.base)
                column = weights[p, s, :, names.index(str(symbol))]
                column[:] = (column + slope.sequence(L)) % q
    for axis in (0, 1):
        if (weights == (first := weights.take([0], axis))).all():
            weights = first
    return LinearSet(q, functions.exponents({}), weights, names)


def _decided(functions: FunctionSet, kind: Kind, Z: int, progress: Progress | None) -> Verdict:
    q, L = functions.q, functions.L
    parameters = {"q": q, "L": L, "Z": Z}
    claim = f"the EGBFs give {kind.a_set} with M={functions.M}, N={functions.N}, L={L}, Z={Z}, q={q}"
    scope = f"all values of {', '.join(functions.symbols)} in Z_{q}" if functions.symbols else "this one set"
    method = "correlation identities, in exact arithmetic"
    result = Verdict(verdict="proved", claim=claim, scope=scope, method=method, parameters=parameters, fixed=parameters)
    try:
        failure = first_failure(linear_functions(functions), kind, Z, progress)
    except Undecided as reason:
        return replace(result, verdict="undecided", scope=f"nothing is proved: {reason}", method=None)
    if failure is None:
        return result
    place = failure.p, failure.t, failure.u
    value = correlation_sum(CodeSet(functions.exponents(failure.coefficients), q), *place, sum=failure.sums.name)
    if not value or value != failure.value:
        raise RuntimeError(f"the counterexample {failure} is not confirmed: the sum is {value}")
    return replace(
        result,
        verdict="refuted",
        scope="the claim fails",
        method=f"{method}; the sum is confirmed by the definition",
        counterexample=Counterexample(parameters, failure.coefficients, *place, value, failure.sums.name),
    )


def _account(functions: FunctionSet, verdict: Verdict) -> Iterator[Block]:
    import sympy

    yield Heading("Statement")
    yield Paragraph(f"The claim is that {verdict.claim}.")
    yield Paragraph("Entry i of sequence s of set p is ξ^c, where ξ is exp(2πj/q) and c is as below.")
    domains = dict.fromkeys((f.variables, f.base) for row in functions.sets for parts in row for f in parts)
    for variables, base in domains:
        if variables:
            digits = ", ".join(map(str, variables))
            yield Paragraph(f"The digits of i in base {base} are {digits}, the least significant first.")
    for p, s in np.ndindex(functions.M, functions.N):
        terms = " + ".join(sympy.latex(f.expr) for f in functions.sets[p][s])
        yield Display(rf"c^{{{p}}}_{{{s}}} = {terms} \pmod{{{functions.q}}}")
    yield Heading("Result")
    yield Paragraph(f"{verdict.verdict.capitalize()}: {verdict.scope}.")
    if found := verdict.counterexample:
        given = f", with {assignments(found.coefficients)}" if found.coefficients else ""
        yield Paragraph(f"{found}{given}. Any other coefficient is 0." if functions.symbols else f"{found}.")
    if verdict.method:
        yield from (Heading("Method"), Paragraph(f"In short: {verdict.method}."))
