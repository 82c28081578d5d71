"""Decide a claim over several parameters: try each reduction, and else look for a counterexample."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from typing import Any

from ...constructions.catalogue import completed_case, fits_defaults
from ...errors import InputError, LargeAlphabet, PastLimit, Progress, Undecided, Unmet, naming
from ...formulas.formula import Case, Formula, assignments, list_depth, program_of
from ..every_length import decide_from, open_verdict
from ..guard import find_mistakes
from ..one_case import decide, every_coefficient
from ..quantifiers import Range, cover_of, fixed_text
from ..verdict import Verdict
from . import reductions
from .argument import Argument, Stuck, arguments_for
from .arrays import Family, prove_family
from .confirming import Confirmer
from .detaching import confirm_detached, is_detached
from .instances import Instances, Values
from .setting import Setting
from .statement import quantified

# How far above their least the integers are in the guard's cases; and the small cases that it decides on their own.
_GUARDED_SPREADS, _GUARDED_CASES = (1, 2, 4, 7, 20), 6
_LATE, _FARTHEST = 64, 300
# Terms of correlation sums, in one case and in all, that the search for a counterexample may take.
_CASE_TERMS, _SEARCH_TERMS, _CASE_OVERHEAD = 2**22, 2**25, 2**16


class Whole:
    """A claim for all values of some parameters."""

    def __init__(
        self, formula: Formula, values: Mapping[str, Any], ranges: Sequence[Range], progress: Progress | None
    ) -> None:
        self._formula, self._values, self._progress = formula, values, progress
        self._ranges = self._bounded(ranges)
        self._instances = Instances(formula, values, self._ranges)
        self._instances.check_limits()
        self._words = quantified(formula, values, self._ranges)
        self._open = open_verdict(formula, values, [name for name, _ in ranges], self._words)

    def _bounded(self, ranges: Sequence[Range]) -> list[Range]:
        """An integer that the conditions do not bound starts where the formula first has a value, from 0 on."""
        ranges, integers = (
            list(ranges),
            [k for k, (name, _) in enumerate(ranges) if not list_depth(program_of(self._formula), name)],
        )
        for k in integers:
            name = ranges[k].name
            if (least := Setting(self._formula, self._values, ranges).least(name)) is None:
                least = next((value for value in range(8) if self._is_valid_at({name: value})), 0)
                if ranges[k].least is None and self._is_valid_at({name: -1}, allowed=True):
                    raise InputError(f"--for-all: {name} has no least value; give one, as in '{name}>=0'")
                least = least if (given := ranges[k].least) is None else given
            ranges[k] = Range(name, max(least, given) if (given := ranges[k].least) is not None else least)
        return ranges

    def _is_valid_at(self, values: Values, allowed: bool = False) -> bool:
        try:
            find_mistakes(completed_case(self._formula, {**self._values, **values}))
        except InputError as error:
            return isinstance(error, Unmet) and not allowed
        return True

    def _case(self, values: Values) -> Case:
        with naming(f"at {assignments({name: values[name] for name, _ in self._ranges})}" if self._ranges else "here"):
            return completed_case(self._formula, values)

    def _cases(self, drawn: Iterable[Values | None]) -> Iterator[Case]:
        """The limits on sizes are those of this program, not of the claim, so a sample past them is left out."""
        for values in filter(None, drawn):
            try:
                case = self._case(values)
            except (PastLimit, LargeAlphabet):
                continue
            yield case

    def decided(self) -> Verdict:
        try:
            return self.proved()
        except Undecided as reason:
            return self._searched(str(reason))

    def proved(self, automaton: bool = True) -> Verdict:
        """The verdict "proved", or else `Undecided`."""
        if fits_defaults(self._formula):
            raise Undecided("this entry fits its defaults to its parameters; `zcs prove construction` proves Theorem 2")
        if (first := next(self._instances.small(), None) or self._instances.random(64)) is None:
            raise Unmet("no values of the parameters were found that meet the conditions")
        case = self._case(first)
        try:
            method, steps = self._over_a_wider_range() or self._by_forcing()
        except Undecided as reason:
            if not automaton:
                raise
            method, steps = self._by_automaton(reason)
        for small in (small for small in self._cases(self._spread_cases()) if _terms(small) <= _CASE_OVERHEAD * 4):
            if found := decide(small).counterexample:
                raise RuntimeError(f"the reductions prove a claim that fails at {assignments(small.settings)}: {found}")
        fixed = self._open.fixed
        coefficients = every_coefficient(case, "q" if not isinstance(fixed.get("q"), int) else None)
        scope = f"{self._words}; " * bool(self._words) + coefficients
        scope += f"at {fixed_text(fixed)} only" if fixed else "with nothing held fixed"
        return replace(self._open, verdict="proved", scope=scope, method=method, reductions=steps)

    def _spread_cases(self) -> Iterator[Values]:
        return filter(None, (self._instances.random(spread // 2) for spread in range(_GUARDED_CASES)))

    def _over_a_wider_range(self) -> tuple[str, list[str]] | None:
        """The guard is slow on long words, so a range that starts late is first tried from where it may start."""
        if all(least <= _LATE for least in self._instances.least.values()):
            return None
        wider = [Range(name, None if (least or 0) > _LATE else least) for name, least in self._ranges]
        with suppress(Undecided, InputError):
            whole = Whole(self._formula, self._values, wider, None)
            if all(whole._instances.least[name] <= least for name, least in self._instances.least.items()):
                return whole._by_forcing()
        return None

    def _by_forcing(self) -> tuple[str, list[str]]:
        """A list that is held fixed is first taken to be any arrangement, which gives its entries more structure."""
        names = [name for name, _ in self._ranges]
        others = [
            name for name in program_of(self._formula).parameters if name not in names and cover_of(self._formula, name)
        ]
        reasons = []
        for opened, unroll in product([others, []] if others else [[]], (False, True)):
            values = {name: value for name, value in self._values.items() if name not in opened}
            try:
                setting = Setting(self._formula, values, [*self._ranges, *(Range(name, None) for name in opened)])
                if opened and not self._are_nested_as_defaults(opened):
                    continue
                arguments = arguments_for(setting, unroll)
            except Undecided as reason:
                reasons.append(reason)
                continue
            self._confirm(setting, arguments)
            return "each digit is forced by another, for all parameters at once", reductions.of_forcing(arguments)
        raise next((reason for reason in reasons[::-1] if isinstance(reason, Stuck)), reasons[-1])

    def _are_nested_as_defaults(self, lists: list[str]) -> bool:
        """A list is opened with the nesting of its default."""
        setting = Setting(self._formula, self._values, self._ranges)
        return all(setting.has_depth(name, list_depth(program_of(self._formula), name)) for name in lists)

    def _confirm(self, setting: Setting, arguments: list[Argument]) -> None:
        for case in self._cases(self._instances.random(spread) for spread in _GUARDED_SPREADS):
            with suppress(PastLimit):
                for argument in arguments:
                    Confirmer(argument, case, setting.model(case.parameters)).check()

    def _by_automaton(self, stuck: Undecided) -> tuple[str, list[str]]:
        setting, least = Setting(self._formula, self._values, self._ranges), self._instances.least
        detached = _detached(setting, least)
        left = [(name, value) for name, value in least.items() if name not in detached]
        if len(left) > 1 or len(detached) > 1 or not _has_one_ordering_at_most(setting):
            raise stuck
        values = {**self._values, **detached}
        family = Family(
            setting, values, "q" in setting.integers, next(iter(left), None), next(iter(setting.lists), None)
        )
        instances = Instances(self._formula, values, [found for found in self._ranges if found.name not in detached])
        try:
            prove_family(family, instances, self._progress)
        except Undecided as reason:
            raise (
                stuck if isinstance(stuck, Stuck) else Undecided(f"{stuck}; and for the automaton, {reason}")
            ) from None
        for name, value in detached.items():
            self._confirm_detached(name, value)
        return "a weighted automaton, after reductions to it, in exact arithmetic", reductions.of_automaton(
            family, detached
        )

    def _confirm_detached(self, name: str, least: int) -> None:
        """Near the least value, far from it, and past each number that the formula holds."""
        numbers = sorted(number for number in program_of(self._formula).numbers() if least <= number <= _FARTHEST)
        for value in {*(least + spread for spread in _GUARDED_SPREADS), _FARTHEST, *(n + 1 for n in numbers[-8:])}:
            for large in self._cases([self._instances.random(2, **{name: max(value, least)})]):
                values = {key: large.parameters[key] for key, _ in self._ranges}
                with suppress(PastLimit):
                    confirm_detached(self._case({**self._values, **values, name: least}), large)

    def small_refutation(self) -> tuple[Verdict | None, int]:
        """The first small case that fails, if one does, and the number of those that were proved."""
        count = 0
        larger = (self._instances.random(spread) for spread in (3, 4, 5, 6, 7, 8) * 3)
        for drawn in (islice(self._instances.small(), 2000), larger):
            room = _SEARCH_TERMS
            for case in self._cases(drawn):
                if room <= 0:
                    break
                if (terms := _terms(case)) > _CASE_TERMS:
                    continue
                with naming(f"at {assignments(case.settings)}"):
                    single = decide(case)
                if single.counterexample:
                    return self._refuted(single), count
                count, room = count + bool(single), room - terms - _CASE_OVERHEAD
                if self._progress:
                    self._progress(_SEARCH_TERMS - max(room, 0), _SEARCH_TERMS)
        return None, count

    def _searched(self, reason: str) -> Verdict:
        refuted, count = self.small_refutation()
        if refuted is not None:
            return refuted
        parts = [f"{count:,} small cases, each on its own"] * bool(count)
        for one in self._single_lengths():
            if one.counterexample:
                return self._refuted(one)
            parts += [one.scope] * bool(one)
        proved = f". Proved so far: {'; '.join(parts)}" * bool(parts)
        return replace(
            self._open, scope=f"the whole claim is not proved, and no counterexample was found: {reason}{proved}"
        )

    def _single_lengths(self) -> Iterator[Verdict]:
        """The automaton over one integer, with the others at their least, finds failures that come late."""
        first = next(self._instances.small(), None) or {}
        for name in self._instances.least if first else ():
            values = {
                key: value
                for key, value in first.items()
                if key != name and (key in self._values or not list_depth(program_of(self._formula), key))
            }
            with suppress(InputError):
                if (case := completed_case(self._formula, {**values, name: first[name]})).M * case.N <= 64:
                    yield decide_from(self._formula, values, Range(name, first[name]), self._progress)

    def _refuted(self, single: Verdict) -> Verdict:
        where = assignments(single.counterexample.parameters if single.counterexample else {})
        return replace(
            self._open,
            verdict="refuted",
            scope=f"the claim fails at {where}",
            method=single.method,
            counterexample=single.counterexample,
            parameters=single.parameters,
        )


def _detached(setting: Setting, least: Mapping[str, int]) -> dict[str, int]:
    """The integers for which the claim follows from that at their least values, with those values."""
    program = setting.program
    sized = program.needs(program.definitions["L"], setting.given) if "L" in program.definitions else {"L"}
    return {name: value for name, value in least.items() if name not in sized and is_detached(setting, name, value)}


def _has_one_ordering_at_most(setting: Setting) -> bool:
    return len(setting.lists) <= 1 and all(whole.depth <= 1 for whole in setting.lists.values())


def _terms(case: Case) -> int:
    return case.M**2 * case.N * case.L * case.Z
