"""Z3 picks, from many statements, a few that contradict each other. The kernel then has to find that too."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import lcm

import z3

from ..kernel import Term
from ..kernel.normal import ONE, Monomial, Polynomial, logical_form, polynomial, slack
from ..solver import new_solver, satisfiable
from .laws import Suggestion

STEPS_PER_QUERY = 400_000
FUNCTIONS = ("symbol", "pow", "div")


@dataclass(eq=False)
class Layer:
    """Some facts, and the `values` of functions in them, which are equal where their arguments are."""

    facts: tuple[Suggestion, ...]
    values: tuple[Term, ...]
    formula: z3.AstRef | None = None


class Oracle:
    """Each product, and each value of a function, is an unknown of its own, as in `linear.arithmetic`."""

    def __init__(self) -> None:
        self._context = z3.main_ctx()
        self._solver = new_solver(STEPS_PER_QUERY)
        self._solver.set("core.minimize", True)
        self._quick = new_solver(STEPS_PER_QUERY)
        self._held: list[Layer] = []
        self._formulas: dict[object, z3.AstRef] = {}
        self._integer = z3.IntSort()

    def contradict(self, claim: Term, layers: Sequence[Layer]) -> bool:
        """The layers that the last question had too stay in the solver."""
        shared = 0
        while shared < min(len(layers), len(self._held)) and layers[shared] is self._held[shared]:
            shared += 1
        self._quick.pop(len(self._held) - shared)
        del self._held[shared:]
        for layer in layers[shared:]:
            if layer.formula is None:
                parts = *(self._statement(fact.claim) for fact in layer.facts), *map(self._link, layer.values)
                layer.formula = self._made(z3.Z3_mk_and, *parts, listed=True)
            self._hold(layer, layer.formula)
        self._hold(Layer((), ()), self._statement(claim))
        return satisfiable(self._quick) is False

    def _hold(self, layer: Layer, formula: z3.AstRef) -> None:
        self._quick.push()
        self._held.append(layer)
        z3.Z3_solver_assert(self._context.ref(), self._quick.solver, formula.ast)

    def core(self, claims: Sequence[Term], values: Sequence[Term]) -> tuple[list[int], list[Term]] | None:
        """The places of claims, and the values, that a contradiction needs."""
        formulas = [*map(self._statement, claims), *map(self._link, values)]
        if satisfiable(self._solver, *formulas) is not False:
            return None
        places = {formula.get_id(): place for place, formula in reversed(list(enumerate(formulas)))}
        used = sorted(places[formula.get_id()] for formula in self._solver.unsat_core())
        return [k for k in used if k < len(claims)], [values[k - len(claims)] for k in used if k >= len(claims)]

    def _made(self, make: Callable[..., z3.Ast], *parts: z3.AstRef, listed: bool = False) -> z3.BoolRef:
        """Through Z3's plain interface, which is ten times as fast as its operators."""
        asts = [part.ast for part in parts]
        arguments = (len(asts), (z3.Ast * len(asts))(*asts)) if listed else asts
        return z3.BoolRef(make(self._context.ref(), *arguments), self._context)

    def _statement(self, claim: Term) -> z3.AstRef:
        if claim not in self._formulas:
            self._formulas[claim] = self._translated(claim)
        return self._formulas[claim]

    def _translated(self, claim: Term) -> z3.AstRef:
        if claim.op == "forall":
            return self._unknown(logical_form(claim), z3.FreshBool)
        if claim.op in ("eq", "le"):
            compare = z3.Z3_mk_eq if claim.op == "eq" else z3.Z3_mk_le
            return self._made(compare, self._number(0), self._sum(slack(claim)))
        parts = map(self._statement, claim.args)
        make = {"not": z3.Z3_mk_not, "implies": z3.Z3_mk_implies, "and": z3.Z3_mk_and, "or": z3.Z3_mk_or}[claim.op]
        return self._made(make, *parts, listed=claim.op in ("and", "or"))

    def _sum(self, value: Polynomial) -> z3.AstRef:
        scale = lcm(*(weight.denominator for weight in value.values()))
        terms = [self._multiple(int(weight * scale), monomial) for monomial, weight in value.items()]
        return self._made(z3.Z3_mk_add, self._number(0), *terms, listed=True)

    def _multiple(self, weight: int, monomial: Monomial) -> z3.AstRef:
        if monomial == ONE:
            return self._number(weight)
        unknown = self._unknown(monomial, z3.FreshInt)
        return unknown if weight == 1 else self._made(z3.Z3_mk_mul, self._number(weight), unknown, listed=True)

    def _number(self, value: int) -> z3.AstRef:
        return self._unknown(value, lambda: z3.IntVal(value))

    def _unknown(self, key: object, make: Callable[[], z3.AstRef]) -> z3.AstRef:
        if key not in self._formulas:
            self._formulas[key] = make()
        return self._formulas[key]

    def _link(self, value: Term) -> z3.AstRef:
        def linked() -> z3.AstRef:
            sorts = [self._integer] * (len(value.args) + 1)
            function = self._unknown((value.op, value.data), lambda: z3.FreshFunction(*sorts))
            asts = [self._sum(polynomial(argument)) for argument in value.args]
            array = (z3.Ast * len(asts))(*(one.ast for one in asts))
            applied = z3.ArithRef(z3.Z3_mk_app(self._context.ref(), function.ast, len(asts), array), self._context)
            return self._made(z3.Z3_mk_eq, applied, self._sum(polynomial(value)))

        return self._unknown(("link", value), linked)
