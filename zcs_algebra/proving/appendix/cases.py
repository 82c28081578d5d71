"""The theorem and its proof: one case for each kind of sum, told step by step as the kernel has checked it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ...formulas.notation import plain_latex
from ...kernel import Term
from ...kernel.terms import fresh
from ...solver import solving
from ...tactics.laws import sum_of
from ...tactics.products import alike
from ...writing.documents import Block, Display, Heading, with_math
from ..cancellation.families import at
from ..cancellation.problem import Problem
from ..cancellation.stage import Frame, Stage
from ..cancellation.steps import Ending, Forcing, Remainder, Split, Step
from .claim import CORRELATION, Letters, claim_blocks, cross_mark
from .digits import DigitNames, listed
from .endings import ending_words
from .pairings import Pairing
from .tables import table_blocks
from .terms import Printer, follows

if TYPE_CHECKING:
    from ..cancellation.proof import Argument, Proof


def theorem_and_proof(proof: Proof, fixed: Mapping[str, Any]) -> list[Block]:
    """`fixed` has the values that were asked for, where the theorem may range over more."""
    with solving():
        writer = _Writer(proof)
        cases = [block for number, one in enumerate(proof.arguments, 1) for block in writer.case(str(number), one)]
        return [
            *(Heading("Statement"), *claim_blocks(proof.statement), *writer.special_case(fixed)),
            *(Heading("Proof of Theorem 1"), writer.opening(), *cases, writer.closing()),
        ]


@dataclass(frozen=True)
class _Branch:
    """What has been said on the way to a step."""

    label: str
    conditions: tuple[str, ...]
    steps: tuple[int, ...] = ()
    frame: Frame | None = None

    @property
    def earlier(self) -> str:
        return f"Step{'s' * (len(self.steps) > 1)} {listed([*map(str, self.steps)])}" if self.steps else ""


class _Writer:
    def __init__(self, proof: Proof) -> None:
        self._proof, self._letters = proof, Letters(proof.statement)
        self._printer = Printer(proof.construction, self._letters)
        self._exponents: dict[tuple[object, ...], int] = {}
        """The number of each form of the exponent that has been displayed."""

    def special_case(self, fixed: Mapping[str, Any]) -> list[Block]:
        statement, notation, values = self._proof.statement, self._letters.notation, []
        for name, value in fixed.items():
            if name in statement.for_all:
                shown = notation.latex(statement.program.definitions[name]) if isinstance(value, str) else None
                values.append(f"${notation.name(name)} = {shown or plain_latex(value)}$")
        return (
            [with_math(f"The construction with {listed(values)} is a special case of the theorem.")] if values else []
        )

    def opening(self) -> Block:
        """This comes last, since it explains the notation that the cases have used."""
        letters = self._letters
        return with_math(
            f"Fix $p$, ${letters.t}$ and ${letters.u} \\ge 0$, and put ${letters.j} = i + {letters.u}$ and "
            f"${letters.phase}(s, i) = {letters.difference(letters.j)}$. We call a pair $(s, i)$ in the sum "
            f"({CORRELATION}) a term. It contributes ${letters.xi}^{{{letters.phase}(s, i)}}$, and its two entries are "
            f"those at position ${letters.j}$ of set $p$ and at position $i$ of set ${letters.t}$. Each step discards "
            "terms whose contributions add up to 0, and the others are said to remain. Digit 1 of a number is the "
            f"least significant. {' '.join(self._printer.notes)}".strip()
        )

    def closing(self) -> Block:
        letters, kind = self._letters, self._proof.construction.kind
        u, rho = letters.u, letters.correlation
        words = (
            f"If $p = {letters.t}$ and ${u} = 0$, each of the $NL$ terms contributes 1, so the sum is $NL$. A sum at a "
            f"negative shift is the conjugate of one at a positive shift, with $p$ and ${letters.t}$ exchanged"
        )
        if kind.wrap:
            words += f". So for $0 < {u} < Z$ both ${rho(u)}$ and ${rho(f'{u}-L')}$ are 0 by Case 1."
        else:
            words += ", so it is 0 throughout the zone as well."
        return with_math(rf"{words} This proves the theorem. $\square$", "The peak and the negative shifts.")

    def case(self, label: str, argument: Argument) -> Iterator[Block]:
        problem, letters = argument.problem, self._letters
        names, window = DigitNames(problem, self._printer), self._window(problem)
        words = f"${window}$." + (
            "" if problem.sums.shifted or argument.first == Ending() else f" Here ${letters.j} = i$."
        )
        if turn := problem.sums.turn:
            words = f"The sum ${letters.correlation(letters.u, mark=cross_mark(turn))}$ for ${window}$. In this case "
            words += f"${letters.phase}(s, i)$ stands for ${letters.difference(letters.j, turn)}$."
        if argument.first == Ending():
            words += " " + ending_words(names, argument.checked[0][0], Ending(), "", [window])
            yield with_math(words, f"Case {label}.")
            return
        form = names.show(sum_of(*(family.total for family in problem.families)))
        key = form, *problem.numerals.values()
        if exponent := self._exponents.get(key, 0):
            yield with_math(f"{words} We use the digits of ({exponent}) again.", f"Case {label}.")
        else:
            exponent = self._exponents[key] = CORRELATION + 1 + len(self._exponents)
            words += f" {names.definitions()} Multiplied out in these digits, the exponent (1) is"
            yield with_math(words, f"Case {label}.")
            yield Display(f"{letters.c}^{{p}}_{{s,i}} = {form}.", exponent)
        checked = enumerate((stage for stage, _, _ in argument.checked), 1)
        yield from self._steps(names, argument.first, _Branch(label, (window,)), checked, exponent)

    def _window(self, problem: Problem) -> str:
        show, u, window = self._printer, problem.construction.u, problem.window
        if not problem.sums.shifted:
            return rf"{self._letters.u} = 0\text{{ and }}p \ne {self._letters.t}"
        construction, (in_range, claimed) = problem.construction, window.args
        # Leave out each part of the condition that the others imply.
        if construction.kind.name == "type1":
            window = (u > 0) & (u < construction.Z)
        elif follows(construction.facts.assuming(in_range), claimed):
            window = in_range
        elif claimed.op != "or" and follows(construction.facts.assuming(claimed), u >= 1):
            window = claimed & (u < construction.L)
        return show(window)

    def _steps(
        self, names: DigitNames, step: Step, branch: _Branch, checked: Iterator[tuple[int, Stage]], exponent: int
    ) -> Iterator[Block]:
        if isinstance(step, Split):
            yield from self._subcases(names, step, branch, checked, exponent)
            return
        number, stage = next(checked)
        heading = f"Step {number}."
        if stage.boxes and step != Ending() and (frame := stage.shared_frame("i")) and frame != branch.frame:
            yield from self._frame(names, frame)
            branch = replace(branch, frame=frame)
        if isinstance(step, Forcing):
            yield from Pairing(names, stage, step, branch.earlier, exponent).blocks(heading)
            yield from self._steps(names, step.then, replace(branch, steps=(*branch.steps, number)), checked, exponent)
        elif isinstance(step, Remainder):
            yield from table_blocks(names, stage, step, branch.earlier, heading)
        else:
            yield with_math(ending_words(names, stage, step, branch.earlier, [*branch.conditions]), heading)

    def _subcases(
        self, names: DigitNames, step: Split, branch: _Branch, checked: Iterator[tuple[int, Stage]], exponent: int
    ) -> Iterator[Block]:
        problem = names.problem
        if problem.i.data in step.condition.symbols:
            yield with_math(
                f"We split the remaining terms into Cases {branch.label}.1 and {branch.label}.2, and sum each part."
            )
        for number, (condition, then) in enumerate(((step.condition, step.yes), (~step.condition, step.no)), 1):
            shown = self._condition(names, condition)
            inner = replace(branch, label=f"{branch.label}.{number}", conditions=(*branch.conditions, shown))
            yield with_math(f"${shown}$.", f"Case {inner.label}.")
            yield from self._steps(names, then, inner, checked, exponent)

    def _condition(self, names: DigitNames, condition: Term) -> str:
        problem = names.problem
        if not (problem.sums.shifted and {problem.i.data, problem.u.data} <= condition.symbols):
            return names.show(condition)
        j = fresh("j")
        return names.show.naming({j: self._letters.j})(at(condition, {problem.i: j - problem.u}))

    def _frame(self, names: DigitNames, frame: Frame) -> Iterator[Block]:
        numeral, show, l = names.problem.numerals["i"], names.show, self._letters.place
        start, j = sum_of(*frame.start), self._letters.j
        if names.problem.sums.shifted and numeral.top and not alike(frame.cut.below, numeral.top.below):
            span = rf"{show(start)} \le i < {j} < {show(start + numeral.unit(frame.cut))}"
            yield with_math(
                f"Here ${span}$, so the two positions agree in digit ${l}$ for all ${l} > {show(frame.cut.below)}$."
            )
