"""Prove a statement by showing, digit by digit, that the terms of its correlation sums cancel."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import product

from ...errors import InputError, PastLimit, Undecided
from ...formulas.case import list_depth
from ...formulas.instances import GUARDED_SPREADS, Instances
from ...formulas.quantifiers import Range, cover_of
from ...formulas.statement import Statement
from ..verdict import Verdict, proved
from .argument import Argument, Stuck, arguments_for
from .guard import Confirmer
from .sentences import of_forcing
from .setting import Setting

_LATE = 64


def prove_by_cancellation(statement: Statement) -> Verdict:
    """The verdict "proved", or else `Undecided`."""
    arguments = _over_a_wider_range(statement) or _arguments(statement)
    return proved(statement, "each digit is forced by another, for all parameters at once", of_forcing(arguments))


def _over_a_wider_range(statement: Statement) -> list[Argument] | None:
    """The guard is slow on long words, so a range that starts late is first tried from an earlier start."""
    if all(least is None or least <= _LATE for name, least in statement.ranges if name != "q"):
        return None
    ranges = (Range(name, least if least is None else min(least, _LATE // 4)) for name, least in statement.ranges)
    with suppress(Undecided, InputError):
        return _arguments(replace(statement, ranges=tuple(ranges)))
    return None


def _arguments(statement: Statement) -> list[Argument]:
    """A list that is held fixed is first taken to be any arrangement, which gives its entries more structure."""
    program, reasons = statement.program, []
    others = [name for name in program.parameters if name not in statement.for_all and cover_of(program, name)]
    if others and not all(Setting(statement).has_depth(name, list_depth(program, name)) for name in others):
        others = []
    for opened, unroll in product([others, []] if others else [[]], (False, True)):
        try:
            setting = Setting(statement.for_every(opened))
            arguments = arguments_for(setting, unroll)
        except Undecided as reason:
            reasons.append(reason)
            continue
        _confirm(statement, setting, arguments)
        return arguments
    raise next((reason for reason in reasons[::-1] if isinstance(reason, Stuck)), reasons[-1])


def _confirm(statement: Statement, setting: Setting, arguments: list[Argument]) -> None:
    instances = Instances(statement)
    for case in instances.cases(instances.random(spread) for spread in GUARDED_SPREADS):
        with suppress(PastLimit):
            for argument in arguments:
                Confirmer(argument, case, setting.model(case.parameters)).check()
