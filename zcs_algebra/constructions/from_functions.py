"""`build` on lists of EGBFs."""

from collections.abc import Mapping, Sequence

from ..algebra.egbf_sets import Functions, FunctionSet
from ..claims import TYPE1
from ..codeset import CodeSet
from ..errors import InputError, alphabet_size

# q and Z add nothing to the EGBFs, but a counterexample lists them among its parameters.
_SIZES = ("q", "L", "Z")


def built_from_functions(sets: Functions, parameters: Mapping[str, object], seeds: Sequence[object]) -> CodeSet:
    if seeds:
        raise InputError("a set of EGBFs takes no seeds; its coefficients are given as name=value")
    functions = FunctionSet(sets, parameters.get("L"))
    if clashes := [name for name in _SIZES if name in parameters and name in functions.symbols]:
        raise InputError(f"{clashes[0]} is both a size and a free coefficient; give the coefficient another name")
    if "Z" in parameters:
        TYPE1.checked_zone(parameters["Z"], functions.L)
    functions.check_alphabet(alphabet_size(parameters.get("q", functions.q)))
    coefficients = {name: value for name, value in parameters.items() if name not in _SIZES}
    return CodeSet(functions.exponents(coefficients), functions.q)
