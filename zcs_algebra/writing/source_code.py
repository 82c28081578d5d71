"""A set as a MATLAB script or a C header."""

import hashlib
from collections.abc import Iterator

from ..codeset import CodeSet, table_of
from .entries import rows, title


def matlab(codes: CodeSet, values: bool) -> Iterator[str]:
    yield f"% q = {codes.q}\n% {title(values)}. C{{p}} is set p, with a sequence in each row.\nq = {codes.q};\n"
    yield f"C = cell(1, {codes.M});\n"  # An earlier script may have left more sets in C.
    for p, members in enumerate(rows(codes, values, ", ", "NaN"), 1):
        yield f"C{{{p}}} = [\n" + "".join(f"    {sequence};\n" for sequence in members) + "];\n"


def c_header(codes: CodeSet, values: bool) -> Iterator[str]:
    kind = "uint8_t" if codes.q <= 256 else "uint16_t"
    kind, name = ("int8_t" if codes.q <= 2 else "double complex", "values") if values else (kind, "exponents")
    yield f"// q = {codes.q}\n// {title(values)}, by set, sequence and position.\n"
    guard = f"ZCS_SET_{_fingerprint(codes, values)}_H"
    yield f"#ifndef {guard}\n#define {guard}\n\n"
    # All headers declare the same names, and a compiler only warns of a macro that is defined again.
    yield '#ifdef ZCS_M\n#error "another set is already included: use one set in each source file"\n#endif\n\n'
    yield f"#include <{'complex' if 'complex' in kind else 'stdint'}.h>\n\n"
    yield "".join(f"#define ZCS_{size.upper()} {getattr(codes, size)}\n" for size in "MNLq")
    yield f"\nstatic const {kind} zcs_{name}[ZCS_M][ZCS_N][ZCS_L] = {{\n"
    for members in rows(codes, values, ", ", unit="*I"):
        yield "    {\n" + "".join(f"        {{{sequence}}},\n" for sequence in members) + "    },\n"
    yield "};\n\n#endif\n"


def _fingerprint(codes: CodeSet, values: bool) -> str:
    """Equal for two headers only if their contents are."""
    digest = hashlib.sha256(f"{codes.M} {codes.N} {codes.L} {codes.q} {bool(values)}".encode())
    for members in table_of(codes):
        digest.update(members.astype("<u4").tobytes())
    return digest.hexdigest()[:16].upper()
