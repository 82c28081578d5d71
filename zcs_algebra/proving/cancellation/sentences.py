"""The steps of a proof in words, for an author's appendix."""

from __future__ import annotations

from collections.abc import Sequence

from .argument import Argument, Distance, Step, Zone
from .forcing import Forcing
from .remainder import Remainder

_FORCING = (
    "A term of a correlation sum has two entries, at positions i and i + u of sequence s of sets t and p. Suppose that "
    "a digit y in base b is the same in both and is summed over. Suppose also that it occurs in a term `q/b * y * z`, "
    "and otherwise only beside digits that are the same in both. Then the sum over y vanishes wherever z differs, and "
    "we say that y forces z. The digits of s are the same from the start."
)
_LAST_STEPS = {
    Zone: "The low digits of the two positions now agree, so u is a multiple of a number that is at least Z. "
    "Hence u = 0.",
    Distance: "With these digits equal, the two positions are at least Z apart.",
    Remainder: "A few digits are left. The terms that hold them are summed over all their values, and cancel.",
}
_NAMES = {"s": "s", "i": "the position", "p": "p"}


def of_forcing(arguments: Sequence[Argument]) -> list[str]:
    steps, boxes = [_FORCING], arguments[0].problem.numerals["i"].boxes
    if several := len(boxes) > 1:
        steps.append(f"The length is a sum of {len(boxes)} powers of 2. The positions fall into one block for each.")
    for argument in arguments:
        first, second = (boxes.index(box) + 1 for box in argument.problem.boxes)
        where = f"Within block {first}: " if first == second else f"Between blocks {first} and {second}: "
        steps += [where * several + text for text in dict.fromkeys(map(_sentence, argument.steps))]
    return [*steps, "So every sum in the zone is 0, except for those with u = 0 and p = t."]


def _sentence(step: Step) -> str:
    if not isinstance(step, Forcing):
        return _LAST_STEPS[type(step)]
    term = " ".join(step.term.text.split())
    if step.direction:
        order = "rising" if step.direction > 0 else "falling"
        return f"Along the terms `{term}`, in {order} order, each digit forces the next."
    return f"In `{term}`, the digit of {_NAMES[step.y.of]} forces that of {_NAMES[step.z.of]}."
