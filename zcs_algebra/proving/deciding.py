"""The public functions on constructions with free coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..claims import ORDINARY, TYPE1, Place
from ..constructions.catalogue import Construction, completed_case, formula_of
from ..correlation.definition import correlation_sum
from ..errors import InputError, Progress, Undecided, integer, naming
from ..files import PathLike
from ..formulas.formula import Case, Formula, check_name, operation_of, program_of
from ..formulas.seeds.operation import Operation
from .account import write_account, writer_of
from .all_coefficients import first_failure, groups
from .every_length import check_range, decide_from
from .function_sets import Functions, FunctionSet
from .linear_forms import linear_set
from .one_case import MAX_SYMBOLIC_ENTRIES, decide
from .quantifiers import ForAll, Range, ranges_of
from .solver import solving
from .verdict import Counterexample, Verdict

if TYPE_CHECKING:
    import sympy

    from .whole.deciding import Whole

# The automaton starts from every pair of sets, so from this many sequences on forcing is tried first.
MANY_SEQUENCES = 128


def prove(
    source: Construction | Functions,
    /,
    *,
    for_all: ForAll = None,
    output: PathLike | None = None,
    progress: Progress | None = None,
    **parameters: Any,
) -> Verdict:
    """Prove or refute the claim of a construction for all values of its free coefficients.

    `source` is a name in the catalogue, a formula file, a `Formula`, or M lists of N EGBFs, whose only
    parameters are `L` and `Z`. With `for_all`, such as "m>=1" or "m,q,pi", the claim is decided for all those
    values, and the verdict lists what stays `fixed`. A construction on seeds is decided for all of them.
    `output` gets an account of it, as .md or .tex.
    `progress(done, total)` is called during long runs. A formula's own parameter of either name comes first.

    >>> prove("golay", m=5, q=4).scope
    'all values of beta in Z_4, at q=4 m=5 pi=[1,2,3,4,5] only'
    >>> prove("golay", for_all="m,q,pi").verdict
    'proved'
    """
    if not isinstance(source, list | tuple):
        formula = formula_of(source)  # type: ignore[arg-type]
        options: dict[str, Any] = {"output": output, "progress": progress}
        own = () if operation_of(formula) else program_of(formula).parameters
        parameters |= {name: options.pop(name) for name in own if options.get(name) is not None}
        return prove_formula(formula, parameters, for_all, **options)
    if for_all not in (None, [], ()) or output is not None or parameters.keys() - {"L", "Z"}:
        raise InputError("a set of EGBFs has one length, no parameters but L and Z, and no account to write")
    return _prove_functions(FunctionSet(source, parameters.get("L")), parameters.get("Z"))


def prove_formula(
    formula: Formula,
    values: Mapping[str, Any],
    for_all: ForAll,
    progress: Progress | None = None,
    output: PathLike | None = None,
) -> Verdict:
    if output is not None:
        writer_of(output)
    with naming(formula.name):
        if operation := operation_of(formula):
            ranges, verdict = list[Range](), _on_seeds(operation, formula.name, values, for_all, progress)
        else:
            refuse_coefficients(formula, values)
            ranges = ranges_of(formula, for_all, values)
            verdict = _decided(formula, values, ranges, progress)
    if output is not None:
        write_account(verdict, formula, values, ranges, output)
    return verdict


def _on_seeds(
    operation: Operation, name: str, values: Mapping[str, Any], for_all: ForAll, progress: Progress | None
) -> Verdict:
    refuse_ranges(for_all)
    with solving():
        from .seeds.deciding import OnSeeds  # loads sympy

        return OnSeeds(operation, name, values, progress).decided()


def refuse_ranges(for_all: ForAll) -> None:
    if for_all:
        raise InputError(
            "leave out --for-all: a proof on seeds covers all their lengths and zones; `sweep` varies the rest"
        )


def _decided(formula: Formula, values: Mapping[str, Any], ranges: list[Range], progress: Progress | None) -> Verdict:
    """With at most one length, the methods that are complete for their class come first."""
    if ranges[1:] or any(least is None or name == "q" for name, least in ranges):
        with _whole(formula, values, ranges, progress) as whole:
            return whole.decided()
    first = _first_case(formula, values, ranges)
    many = first.M * first.N >= MANY_SEQUENCES and (ranges or first.M * first.L > 2**14)
    if many and (proved := _by_forcing(formula, values, ranges)):
        return proved
    verdict = decide_from(formula, values, ranges[0], progress) if ranges else decide(first, progress=progress)
    if verdict.verdict != "undecided":
        return verdict
    if not many and (proved := _by_forcing(formula, values, ranges)):
        return proved
    if not ranges:
        return verdict
    with _whole(formula, values, ranges, progress) as whole:
        refuted = whole.small_refutation()[0]
    return verdict if refuted is None else refuted


@contextmanager
def _whole(
    formula: Formula, values: Mapping[str, Any], ranges: list[Range], progress: Progress | None
) -> Iterator[Whole]:
    with solving():
        from .whole.deciding import Whole

        yield Whole(formula, values, ranges, progress)


def _first_case(formula: Formula, values: Mapping[str, Any], ranges: list[Range]) -> Case:
    with naming(f"at {ranges[0].name}={ranges[0].least}") if ranges else nullcontext():
        return completed_case(formula, {**values, **dict(ranges)})


def _by_forcing(formula: Formula, values: Mapping[str, Any], ranges: list[Range]) -> Verdict | None:
    for length in ranges:
        check_range(formula, values, length)
    with suppress(Undecided), _whole(formula, values, ranges, None) as whole:
        return whole.proved(automaton=False)
    return None


def refuse_coefficients(formula: Formula, values: Mapping[str, Any]) -> None:
    for name in values:
        if name.partition("[")[0] in program_of(formula).free:
            raise InputError(f"a proof covers every value of {name}; to try one value, use build")
        check_name(program_of(formula), name)


def _prove_functions(functions: FunctionSet, zone: object) -> Verdict:
    Z = functions.L if zone is None else TYPE1.checked_zone(zone, functions.L)
    parameters = {"q": functions.q, "L": functions.L, "Z": Z}
    claim = f"the EGBFs give a set with M={functions.M}, N={functions.N}, L={functions.L}, Z={Z}, q={functions.q}"
    scope = f"all values of {', '.join(functions.symbols)} in Z_{functions.q}" if functions.symbols else "this one set"
    method = "correlation identities, in exact arithmetic"
    result = Verdict(verdict="proved", claim=claim, scope=scope, method=method, parameters=parameters, fixed=parameters)
    try:
        failure = first_failure(functions.linear(), TYPE1, Z)
    except Undecided as reason:
        return replace(result, verdict="undecided", scope=f"nothing is proved: {reason}", method=None)
    if failure is None:
        return result
    place = failure.p, failure.t, failure.u
    value = correlation_sum(functions.codes(failure.coefficients), *place)
    if not value or value != failure.value:
        raise RuntimeError(f"the counterexample {failure} is not confirmed: the sum is {value}")
    return replace(
        result,
        verdict="refuted",
        scope="the claim fails",
        method=f"{method}; the sum is confirmed by the definition",
        counterexample=Counterexample(parameters, failure.coefficients, *place, value),
    )


def symbolic_correlation(source: Construction | Functions, p: int, t: int, u: int, /, **parameters: Any) -> sympy.Expr:
    """ρ(C^p, C^t; u) as a sympy expression in the free coefficients. It is 0 if and only if it is 0 for all of them.

    >>> symbolic_correlation("golay", 0, 0, 1, m=2, q=4)
    0
    >>> symbolic_correlation("fourier-blocks", 0, 0, 1, m=0, k=0, v=2)
    2*exp(I*pi*(h_0 + h_1))
    """
    import sympy

    if isinstance(source, list | tuple):
        if parameters.keys() - {"L", "Z"}:
            raise InputError("a set of EGBFs has no parameters but L and Z")
        functions = FunctionSet(source, parameters.get("L"))
        codes, symbols = functions.linear(), list(functions.symbols.values())
    else:
        formula = formula_of(source)  # type: ignore[arg-type]
        with naming(formula.name):
            refuse_coefficients(formula, parameters)
            case = completed_case(formula, parameters)
            if case.M * case.N * case.L > MAX_SYMBOLIC_ENTRIES:
                raise Undecided("a set with symbolic entries is written out up to 2^25 of them")
            codes = linear_set(case)
        symbols = [sympy.Symbol(name.replace("[", "_").replace("]", ""), integer=True) for name in codes.names]
    (M, _, L), u = codes.constants.shape, integer("the shift u", u)
    for name, index in (("p", p), ("t", t)):
        if integer(name, index, 0) >= M:
            raise InputError(f"{name} = {index} names no set: they are numbered 0 to {M - 1}")
    if abs(u) >= L:
        return sympy.Integer(0)
    vectors, sums = groups(codes, Place(0, abs(u), *((p, t) if u >= 0 else (t, p)), ORDINARY))
    q, sign, terms = codes.q, 1 if u >= 0 else -1, []
    for vector, part in zip(vectors.tolist(), sums, strict=True):
        weights = ((sign * weight + (q - 1) // 2) % q - (q - 1) // 2 for weight in vector)
        turn = sympy.Add(*(weight * symbol for weight, symbol in zip(weights, symbols, strict=True)))
        terms.append((part if u >= 0 else part.conjugate()).to_sympy() * sympy.exp(2 * sympy.pi * sympy.I * turn / q))
    return sympy.Add(*terms)
