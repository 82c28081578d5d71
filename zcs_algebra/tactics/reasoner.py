"""Facts that settle side conditions on indices by themselves: with lists, powers, quotients and "for all"s."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import combinations

from .. import kernel
from ..errors import Undecided
from ..kernel import ProofError, Term, Theorem, assume, discharge, tautology, within
from ..kernel.normal import TRUE, Monomial, logical_form, polynomial, slack
from ..kernel.terms import body_at, fresh, replace
from . import suggestions
from .facts import Facts
from .laws import Suggestion, all_of, conjuncts, parts_of, proven
from .linear import arithmetic
from .oracle import FUNCTIONS, Oracle
from .products import tidy

MOST_QUERIES, MOST_CUTS, ROUNDS = 12_000, 8, 2


class Rule:
    """A "for all", to be used at the arguments at which a question holds the functions that it speaks of."""

    def __init__(self, variables: Sequence[Term], theorem: Theorem) -> None:
        self._variables, self._theorem = variables, theorem
        own = {variable.data for variable in variables}
        values = (one for one in values_in(theorem.conclusion.args[1]) if one.op == "symbol")
        self._patterns = [one for one in values if own <= one.symbols]
        self._instances: dict[Term, list[Suggestion]] = {}

    def at(self, value: Term) -> list[Suggestion]:
        if value not in self._instances:
            matches = (self._matched(pattern, value) for pattern in self._patterns if pattern.data == value.data)
            distinct = dict.fromkeys(match for match in matches if match)
            chosen = (dict(zip(self._variables, match, strict=True)) for match in distinct)
            self._instances[value] = [proven(kernel.instantiate(self._theorem, one)) for one in chosen]
        return self._instances[value]

    def _matched(self, pattern: Term, value: Term) -> tuple[Term, ...] | None:
        found: dict[Term, Term] = {}
        for argument, target in zip(pattern.args, value.args, strict=True):
            held = [variable for variable in self._variables if variable.data in argument.symbols]
            if len(held) == 1 and (solution := solved_for(held[0], argument, target)) is not None:
                found.setdefault(held[0], solution)
        return tuple(found[variable] for variable in self._variables) if len(found) == len(self._variables) else None


def solved_for(unknown: Term, expression: Term, target: Term) -> Term | None:
    """The value of a variable at which ±variable + rest is the target."""
    rest = replace(expression, unknown, 0)
    for sign in (1, -1):
        if not polynomial(expression - rest - sign * unknown):
            return tidy(sign * (target - rest))
    return None


def rules_of(theorem: Theorem, variables: tuple[Term, ...] = (), path: tuple[Term, ...] = ()) -> Iterator[Rule]:
    plain = []
    for part in conjuncts(theorem):
        claim = part.conclusion
        if claim.op == "forall":
            index = fresh(claim.hint)
            inside = within(index, *claim.args[:2])
            body = tautology(body_at(claim, index), kernel.specialize(claim, index), part, assume(inside))
            yield from rules_of(body, (*variables, index), (*path, inside))
        elif claim.op == "implies" and _has_binder(claim.args[1]):
            yield from rules_of(
                tautology(claim.args[1], part, assume(claim.args[0])), variables, (*path, claim.args[0])
            )
        else:
            plain.append(part)
    if plain and variables:
        body = tautology(all_of(*(part.conclusion for part in plain)), *plain)
        claim = kernel.implies(all_of(*path), body.conclusion)
        for condition in path[::-1]:
            body = discharge(condition, body)
        yield Rule(variables, tautology(claim, body))


def _has_binder(claim: Term) -> bool:
    return claim.op == "forall" or (claim.op in ("and", "implies") and any(map(_has_binder, claim.args)))


@lru_cache(maxsize=2**14)
def monomials_in(whole: Term) -> tuple[Monomial, ...]:
    """The unknowns of linear arithmetic, with their factors and those in their arguments, but not under a binder."""
    if whole.op == "forall":
        return ()
    if whole.sort == "statement" and whole.op not in ("eq", "le"):
        return tuple(dict.fromkeys(one for part in whole.args for one in monomials_in(part)))
    found: dict[Monomial, None] = {}
    for monomial in filter(None, slack(whole) if whole.sort == "statement" else polynomial(whole)):
        found[monomial] = None
        for atom, _ in monomial:
            found[frozenset({(atom, 1)})] = None
            for argument in () if atom.example.op == "sum" else atom.example.args:
                found |= dict.fromkeys(monomials_in(argument))
    return tuple(found)


def _value_of(monomial: Monomial) -> Term | None:
    if len(monomial) == 1:
        ((atom, power),) = monomial
        if power == 1 and atom.example.args and atom.example.op in FUNCTIONS:
            return atom.example
    return None


def values_in(whole: Term) -> list[Term]:
    return [value for value in map(_value_of, monomials_in(whole)) if value is not None]


class _Work:
    def __init__(self) -> None:
        self.oracle, self.queries = Oracle(), 0


class Reasoner(Facts):
    """`holds` only asks the oracle. `show` also has the kernel check the answer."""

    def __init__(self, *known: Theorem) -> None:
        super().__init__(*known)
        self._work, self._parent = _Work(), None
        self._ground: tuple[Suggestion, ...] = ()
        self._rules: tuple[Rule, ...] = ()
        self._answers: dict[object, bool] = {}
        self._shown: dict[object, Theorem] = {}
        self._children: dict[tuple[Term, ...], Reasoner] = {}
        self._add(known)

    def _add(self, known: Iterable[Theorem]) -> None:
        for theorem in known:
            self._ground += tuple(proven(part) for part in conjuncts(theorem))
            if _has_binder(theorem.conclusion):
                self._rules += tuple(rules_of(theorem))

    def also(self, *known: Theorem) -> Reasoner:
        inner = self.suggesting()
        inner.known = (*self.known, *known)
        inner._add(known)
        return inner

    def assuming(self, *claims: Term) -> Reasoner:
        if claims not in self._children:
            self._children[claims] = self.also(*map(assume, claims))
        return self._children[claims]

    def remembered(self, key: Hashable, prove: Callable[[], Theorem]) -> Theorem:
        """A theorem that is proved only if neither these facts nor fewer of them have given it before."""
        if (found := self._recalled(key)) is None:
            found = self._shown[key] = prove()
        return found

    def suggesting(self, *more: Suggestion) -> Reasoner:
        inner = object.__new__(Reasoner)
        vars(inner).update(vars(self), _parent=self, _ground=(*self._ground, *more))
        inner._answers, inner._shown, inner._children = {}, {}, {}
        return inner

    def holds(self, goal: Term) -> bool:
        form = logical_form(goal)
        if form == TRUE or self._is_settled(form):
            return True
        if form not in self._answers:
            relevant, values = self._relevant(goal)
            self._answers[form] = self._work.oracle.contradict([~goal, *(one.claim for one in relevant)], values)
        return self._answers[form]

    def _is_settled(self, form: object) -> bool:
        return self._answers.get(form) or (self._parent is not None and self._parent._is_settled(form))

    def show(self, goal: Term, *also: Theorem) -> Theorem:
        if also:
            return self.also(*also).show(goal)
        if goal.op == "and":
            # One part may need a rule at a value that only another part holds.
            with suppress(ProofError):
                return tautology(goal, *map(self.show, parts_of(goal)))
        if (form := logical_form(goal)) == TRUE:
            return tautology(goal)
        found = self.remembered(form, lambda: self._proved(goal))
        return found if found.conclusion == goal else tautology(goal, found)

    def _recalled(self, form: object) -> Theorem | None:
        if form in self._shown or self._parent is None:
            return self._shown.get(form)
        return self._parent._recalled(form)

    def _proved(self, goal: Term) -> Theorem:
        for fact in self._ground:
            if logical_form(fact.claim) == logical_form(goal):
                return fact.prove()
        try:
            needed, values = self._core(goal, *self._relevant(goal))
        except ProofError:
            needed, values = self._core(goal, *self._relevant(goal, ROUNDS + 1))
        if pairs := [
            pair for pair in combinations(values, 2) if (pair[0].op, pair[0].data) == (pair[1].op, pair[1].data)
        ]:
            needed, _ = self._core(goal, [*needed, *(suggestions.same_arguments(*pair) for pair in pairs)], [])
        return arithmetic(goal, *(one.prove() for one in needed), cuts=MOST_CUTS)

    def _core(self, goal: Term, facts: list[Suggestion], values: list[Term]) -> tuple[list[Suggestion], list[Term]]:
        if (found := self._work.oracle.core([~goal, *(one.claim for one in facts)], values)) is None:
            raise ProofError(f"left to prove: {goal!r}")
        return [facts[place - 1] for place in found[0] if place], found[1]

    def _relevant(self, goal: Term, rounds: int = ROUNDS) -> tuple[list[Suggestion], list[Term]]:
        """The facts, the rules at the values that they and the goal hold, and what is known of each kind of term."""
        self._work.queries += 1
        if self._work.queries > MOST_QUERIES:
            raise Undecided(f"the proof needs more than its budget of {MOST_QUERIES:,} questions about indices")
        facts, seen = list(self._ground), dict[Monomial, None]()
        claims = [goal, *(fact.claim for fact in facts)]
        for done in range(rounds + 1):
            new = list(dict.fromkeys(one for claim in claims for one in monomials_in(claim) if one not in seen))
            seen |= dict.fromkeys(new)
            more = [one for monomial in new for one in suggestions.about_one(monomial)]
            symbols = [value for value in map(_value_of, new) if value is not None and value.op == "symbol"]
            if done < rounds:
                more += [one for value in symbols for rule in self._rules for one in rule.at(value)]
            facts, claims = facts + more, [one.claim for one in more]
        values = [value for value in map(_value_of, seen) if value is not None]
        return [*facts, *_about_pairs(values)], values


def _about_pairs(values: list[Term]) -> Iterator[Suggestion]:
    for pair in combinations([value for value in values if value.op == "pow"], 2):
        yield from suggestions.about_powers(*pair)
    quotients = defaultdict(list)
    for value in values:
        if value.op == "div":
            quotients[frozenset(polynomial(value.args[0]).items())].append(value)
    for some in quotients.values():
        if some[1:]:
            yield from suggestions.about_quotients(some[0].args[0], tuple(value.args[1] for value in some))
