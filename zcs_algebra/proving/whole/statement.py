"""A quantified claim in words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import lcm
from typing import Any

from ...formulas.formula import Formula, list_depth, program_of
from ...formulas.syntax import Node
from ..quantifiers import Range, cover_of, divisor_of_q


def quantified(formula: Formula, values: Mapping[str, Any], ranges: Sequence[Range]) -> str:
    """As in "every m >= 1, every even q, every ordering pi of 1..m". Other conditions on them follow "where"."""
    program, names = program_of(formula), [name for name, _ in ranges]
    given = [*values, *names]
    left = [tree for tree in program.require if not program.needs(tree, given).isdisjoint(names)]
    phrases = []
    for found in ranges:
        phrase, said = _phrase(formula, found, left)
        phrases.append(f"every {phrase}")
        left = [tree for tree in left if tree not in said]
    used = {name for tree in program.require for name in program.uses(tree)} - {*program.parameters, *"qMNLZ"}
    meanings = [f"{name} = {tree.whole_text}" for name, tree in program.definitions.items() if name in used]
    notes = [*(tree.whole_text for tree in left), *meanings] if ranges else []
    return ", ".join(phrases) + f", where {' and '.join(notes)}" * bool(notes)


def _phrase(formula: Formula, found: Range, conditions: list[Node]) -> tuple[str, list[Node]]:
    """The words for one range, and the conditions that they already say."""
    name, least = found
    if (cover := cover_of(formula, name)) and (depth := list_depth(program_of(formula), name)):
        return _list_words(name, cover, depth), [tree for tree in conditions if cover in tree.args]
    bounds = [tree for tree in conditions if least is not None and _is_lower_bound(tree, name, least)]
    divisors = {tree: divisor.whole_text for tree in conditions if name == "q" and (divisor := divisor_of_q(tree))}
    return _integer_words(found, list(divisors.values())), [*bounds, *divisors]


def _list_words(name: str, cover: Node, depth: int) -> str:
    top = cover.whole_text if cover.kind in ("name", "number") else f"({cover.whole_text})"
    return f"ordering {name} of 1..{top}" if depth == 1 else f"partition {name} of 1..{top} into ordered lists"


def _integer_words(found: Range, divisors: list[str]) -> str:
    name, least = found
    goes_without_saying = name == "q" and (least or 1) <= lcm(*(int(text) for text in divisors if text.isdigit()))
    words = name if goes_without_saying else str(found)
    return f"even {words}" if divisors == ["2"] else words + f" divisible by {' and '.join(divisors)}" * bool(divisors)


def _is_lower_bound(condition: Node, name: str, least: int) -> bool:
    """Whether this is name >= n or n <= name, for a number n of at most `least`."""
    if condition.kind != "compare" or condition.operators not in ((">=",), ("<=",)):
        return False
    above, below = condition.args if condition.operators == (">=",) else condition.args[::-1]
    return (above.kind, above.name, below.kind) == ("name", name, "number") and below.number <= least
