"""One Coq file: definitions, the statement, the prelude, the derivation, and the lemmas in ordinary terms."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from importlib.resources import files
from itertools import accumulate
from textwrap import fill
from typing import Any, NamedTuple

from ...errors import InputError, brief
from ...files import PathLike, by_extension, write_text
from ...kernel import Symbol, Term, Theorem, assume, instantiate
from ..steps import Example, Proof
from .derivations import Derivations
from .statements import AND, NOT, OR, Printer, binders, identifier, names_for

_PRELUDE = ("numbers", "language", "normal", "rules", "ordinary")
_LIBRARIES = "List Bool QArith Qreals Lia Lra Classical_Prop FunctionalExtensionality"
_UNFOLDED = "read read1 read2 on_integers on_reals on_complex plainly argument push apply1 apply2 as_sort as_claim"
_UNFOLDED += " as_denial as_integer as_real as_complex"
_READINGS = {"integer": "AnInteger", "real": "AReal", "complex": "AComplex"}
_GUIDE = (
    "Written by zcs-algebra, for Coq 8.16 and its standard library. To know what is proved, read parts 1 and 2, and "
    "the end of part 5. Coq checks all the rest."
)
_WIDTH = 116
_BREAKS = [re.compile(sign) for sign in (r"(?<=->) (?![ic]\w+[ )])|(?<=/\\) ", r" (=|<=|<|\|) ", r" [+-] ", r" \(")]


class Lemma(NamedTuple):
    name: str
    title: str
    given: Sequence[Term]
    claim: Term
    theorem: Theorem


def write_coq(theorem: Theorem, path: PathLike, *, lemmas: Mapping[str, Theorem] | None = None) -> None:
    """Write a `theorem` of the kernel, with its whole derivation, as a .v file at `path` that `coqc` can check.

    The file opens with the statement in ordinary Coq, and proves it as `main`. Each of `lemmas` gets a name there too.

    >>> import zcs_algebra as zcs
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_coq(zcs.kernel.order(*zcs.kernel.variables("a b")), f"{folder}/order.v")
    """
    by_extension(path, {".v": None})
    named = []
    for name, one in [*(lemmas or {}).items(), ("result", theorem)]:
        if not (isinstance(name, str) and isinstance(one, Theorem)):
            raise InputError(f"expected a Theorem of the kernel, not {brief(one)}")
        named.append(Lemma(name, "", sorted(one.hypotheses, key=repr), one.conclusion, one))
    write_text(path, _File("A theorem", named, named[-1]).text())


def proof_in_coq(proof: Proof, example: Example, remarks: str) -> str:
    lemmas = {step: Lemma(step.id, step.title, step.given, step.claim, step.theorem) for step in proof.steps}
    heading = " ".join([f"{proof.title} of arXiv:2412.01438: {proof.summary}.", remarks, *proof.notes])
    return _File(heading, list(lemmas.values()), lemmas[proof.result], proof.names, example).text()


class _File:
    def __init__(
        self,
        heading: str,
        lemmas: list[Lemma],
        result: Lemma,
        titles: Mapping[Term, str] | None = None,
        example: Example | None = None,
    ) -> None:
        self._heading, self._lemmas, self._result = heading, lemmas, result
        self._titles, self._example, self._derivations = titles or {}, example, Derivations()
        self._called: list[str] = []
        for lemma in lemmas:
            self._called.append(identifier(lemma.name, self._called))
        self._names = names_for([*result.given, result.claim], self._called)

    def text(self) -> str:
        # The results come first here, since they say which derivations are needed.
        results = [*map(self._lemma, self._called, self._lemmas), *self._ending()]
        unfolded = " ".join(f"Kernel.{name}" for name in _UNFOLDED.split())
        parts = [
            *map(_comment, (self._heading, _GUIDE)),
            *("(** 1. Definitions *)", _prelude("definitions")),
            *("(** 2. The statement *)", *self._statement()),
            "(** 3. The language of the kernel, and a proof of each of its rules *)",
            f"Require {_LIBRARIES}.\nModule Kernel.\nImport {_LIBRARIES} ListNotations.\nLocal Open Scope Z_scope.",
            *map(_prelude, _PRELUDE),
            "End Kernel.",
            _wrapped(f"Strategy expand [{unfolded} List.fold_right List.nth]."),
            "(** 4. The derivation, as the kernel recorded it *)",
            "Module Derivation.\nImport List ListNotations QArith_base Kernel.",
            "\n".join(self._derivations.lines()),
            "End Derivation.",
            *("(** 5. The results *)", *results),
        ]
        return "\n\n".join(parts) + "\n"

    def _statement(self) -> Iterator[str]:
        printer, given, names = Printer(self._names), self._result.given, " ".join(self._names.values())
        lines = [_wrapped(f"Definition hypotheses {binders(self._names)} : Prop :=")]
        for number, hypothesis in enumerate(given, 1):
            lines += [_comment(self._titles[hypothesis], 2)] if hypothesis in self._titles else []
            lines.append(_laid_out(printer, hypothesis, NOT, " /\\" if number < len(given) else "."))
        yield "\n".join(lines if given else [*lines, "  True."])
        head = _wrapped(f"Definition conclusion {binders(self._names)} : Prop :=")
        yield f"{head}\n{_laid_out(printer, self._result.claim, AND, '.')}"
        quantifier = f"forall {names}, " * bool(names)
        yield _wrapped(f"Definition statement : Prop := {quantifier}hypotheses {names} -> conclusion {names}.")
        if self._example:
            values = " ".join(_value(symbol, self._example.values) for symbol in self._names)
            yield f"{_comment(self._example.step.title)}\n" + _wrapped(
                f"Definition example : Prop := hypotheses {values}."
            )

    def _lemma(self, name: str, lemma: Lemma) -> str:
        names = names_for([*lemma.given, lemma.claim], self._called)
        printer = Printer(names)
        lines = [_comment(lemma.title)] * bool(lemma.title) + [_wrapped(f"Lemma {name} {binders(names)} :")]
        lines += [_wrapped(f"{printer.claim(hypothesis, OR)} ->", 2) for hypothesis in lemma.given]
        return "\n".join([*lines, _wrapped(f"{printer.claim(lemma.claim)}.", 2), self._proof(lemma, names)])

    def _proof(self, lemma: Lemma, names: dict[Symbol, str]) -> str:
        cases = []
        for symbol, name in names.items():
            arguments = "".join(f" (Kernel.argument {k} _l)" for k in range(symbol.arity))
            cases.append(
                f"| {self._derivations.number(symbol)}%positive => Kernel.{_READINGS[symbol.sort]} ({name}{arguments})"
            )
        meaning = f"fun _s _l => match _s with {' '.join(cases)} | _ => Kernel.AnInteger 0 end"
        shown = self._derivations.shown(lemma.theorem, lemma.given, lemma.claim)
        return _wrapped(f"Proof. exact_no_check (Derivation.{shown} ({meaning})). Qed.")

    def _ending(self) -> Iterator[str]:
        names, given = " ".join(self._names.values()), self._result.given
        held = [f"_H{number}" for number in range(len(given))]
        pattern = f"({' & '.join(held)})" if held[1:] else "".join(held) or "_"
        result = self._called[self._lemmas.index(self._result)]
        proof = f"Proof. intros {names} {pattern}. exact ({result} {names} {' '.join(held)}). Qed."
        yield f"Theorem main : statement.\n{_wrapped(proof)}"
        if self._example:
            joined = reduce(lambda rest, first: first & rest, given[::-1])
            claim = instantiate(assume(joined), self._example.values).conclusion
            proof = self._proof(Lemma("", "", [], claim, self._example.step.theorem), {})
            yield f"Theorem example_holds : example.\n{proof}"
            yield "Print Assumptions example_holds."
        yield "Print Assumptions main."


def _value(symbol: Symbol, values: Mapping[Any, Any]) -> str:
    parameters = names_for(Symbol(name, 0, "integer")() for name in "xyzw"[: symbol.arity])
    marked = symbol(*(parameter() for parameter in parameters))
    value = instantiate(assume(Term("eq", (marked, marked))), values).conclusion.args[0]
    text = Printer(parameters).number(value, symbol.sort)
    return f"(fun {' '.join(parameters.values())} => {text})" if parameters else text if text.isdigit() else f"({text})"


def _laid_out(printer: Printer, claim: Term, level: int, end: str) -> str:
    """With a line for each long part of a conjunction."""
    parts = re.split(r"(?<=/\\) (?=\(+forall)", printer.claim(claim, level) + end)
    return "\n".join(_wrapped(part, 2) for part in parts)


def _wrapped(text: str, indent: int = 0) -> str:
    """Broken inside as few brackets as possible, and there at the loosest sign."""
    depths, lines, start = list(accumulate((char == "(") - (char == ")") for char in text)), list[str](), 0

    def cost(space: int) -> tuple[int, int, int]:
        rank = next((rank for rank, sign in enumerate(_BREAKS) if sign.match(text, space)), len(_BREAKS))
        return depths[space], rank, -space

    while len(text) - start > (room := _WIDTH - indent - 4 * bool(lines)):
        if not (spaces := [place for place in range(start + room // 3, start + room) if text[place] == " "]):
            break
        lines.append(text[start : (end := min(spaces, key=cost))])
        start = end + 1
    return "\n".join(" " * (indent + 4 * bool(k)) + line for k, line in enumerate([*lines, text[start:]]))


def _comment(text: str, indent: int = 0) -> str:
    safe = text.replace("(*", "( *").replace("*)", "* )").replace('"', "'")
    return fill(f"(* {safe} *)", _WIDTH, initial_indent=" " * indent, subsequent_indent=" " * (indent + 3))


def _prelude(name: str) -> str:
    return (files(__package__) / "prelude" / f"{name}.v").read_text(encoding="utf-8").strip()
