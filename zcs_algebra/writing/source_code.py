"""A set as a MATLAB script or a C header."""

from collections.abc import Iterator

from ..codeset import CodeSet
from .entries import rows, title


def matlab(codes: CodeSet, values: bool) -> Iterator[str]:
    yield f"% q = {codes.q}\n% {title(values)}. C{{p}} is set p, with a sequence in each row.\nq = {codes.q};\n"
    for p, members in enumerate(rows(codes, values, ", ", "NaN"), 1):
        yield f"C{{{p}}} = [\n" + "".join(f"    {sequence};\n" for sequence in members) + "];\n"


def c_header(codes: CodeSet, values: bool) -> Iterator[str]:
    kind = "uint8_t" if codes.q <= 256 else "uint16_t"
    kind, name = ("int8_t" if codes.q <= 2 else "double complex", "values") if values else (kind, "exponents")
    yield f"// q = {codes.q}\n// {title(values)}, by set, sequence and position.\n"
    yield "#ifndef ZCS_SET_H\n#define ZCS_SET_H\n\n"
    yield f"#include <{'complex' if 'complex' in kind else 'stdint'}.h>\n\n"
    yield "".join(f"#define ZCS_{size.upper()} {getattr(codes, size)}\n" for size in "MNLq")
    yield f"\nstatic const {kind} zcs_{name}[ZCS_M][ZCS_N][ZCS_L] = {{\n"
    for members in rows(codes, values, ", ", unit="*I"):
        yield "    {\n" + "".join(f"        {{{sequence}}},\n" for sequence in members) + "    },\n"
    yield "};\n\n#endif\n"
