"""Why no argument was found, in the names of the formula."""

from __future__ import annotations

import re
from contextlib import suppress

from ...errors import Undecided
from ...formulas.syntax import Source, parse
from ...kernel import Term, term
from ...tactics.products import alike, tidy
from .families import Family
from .numerals import Digit
from .problem import Problem
from .stage import Stage

_INDICES = {"i": "the position", "p": "p"}


class Stuck(Undecided):
    """The formula was understood, and no argument was found.

    `obstacle` has the latest family of terms that could not force a digit, and the one that was in its way.
    """

    def __init__(self, stage: Stage, obstacle: tuple[Family, Family] | None) -> None:
        self.stage = stage
        problem = stage.problem
        left = f"some digits of {_INDICES[problem.open_index]} are not forced to be equal in both entries of a term"
        if obstacle is None:
            super().__init__(f"{left}; a digit z is forced by a term such as q/2 * y * z, where y is in s or is forced")
        else:
            own, other = (_written(stage, family) for family in obstacle)
            super().__init__(f"{left}: the term in '{other}' keeps that in '{own}' from forcing a digit")


def _written(stage: Stage, family: Family) -> str:
    problem, facts = stage.problem, stage.outer.assuming(*family.present)
    atoms = (atom for _, atom, _ in problem.form.atoms(facts, family.body))
    names = (f"{_row(problem, one)}[{_place(one.place)}]" if isinstance(one, Digit) else one.of for one in atoms)
    return " * ".join(dict.fromkeys(names))


def _row(problem: Problem, digit: Digit) -> str:
    translation = problem.construction.translation
    first = problem.form.value(digit._replace(place=term(1)))
    for name in translation.statement.program.digits:
        with suppress(Undecided):
            if alike(translation.claim(parse(Source("", f"{name}[1]"))).exponent, first):
                return name
    return digit.of


def _place(place: Term) -> str:
    text = re.sub(r"\+ \(−(\d+)\)", r"- \1", re.sub(r"#\d+", "", repr(tidy(place))))
    return text.translate(str.maketrans("()−·", "[]-*"))
