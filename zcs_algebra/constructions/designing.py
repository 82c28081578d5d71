"""The largest set that can be built for a flock size, a length and a zone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from .. import notebook
from ..codeset import CodeSet, table_of
from ..correlation.engine import exact_seconds
from ..correlation.report import Report
from ..correlation.verification import verify
from ..errors import MAX_ENTRIES, MAX_Q, PastLimit, Progress, alphabet_size, check_entries, integer
from ..size_bounds import bounds
from ..wrapping import wrapped
from .choosing import best_recipe
from .nearby import nearest_lengths, widest_zone
from .recipes import Recipe
from .stored import known_limit

# Past this estimate of the exact check, a set is verified by the randomized one.
MAX_EXACT_SECONDS = 900
# Gets M, N, L and q before the set is built, and may refuse them with an error.
Approve = Callable[[int, int, int, int], None]


@dataclass(frozen=True, kw_only=True)
class Design:
    """The result of `design`. Its truth value is whether a set was built.

    >>> design(4, 6, 4).codes
    <CodeSet M=6, N=4, L=6, q=6>
    """

    verdict: str
    """"built"; "impossible" if the size, or else 1, is above `limit`; else "unknown"."""
    N: int
    L: int
    Z: int
    q: int | None
    size: int | None
    """The number of sets asked for."""
    bound: int
    limit: int | None = None
    """The least proved limit on the number of sets, for this q if one is given. It is at most `bound`."""
    reason: str | None = None
    """Where that limit comes from."""
    largest: int | None
    """The most sets that the catalogue gives; None where the size is above `bound`, and nothing was looked for."""
    recipe: str | None
    codes: CodeSet | None = None
    report: Report | None = field(default=None, repr=False)
    note: str | None = None
    """A limit of this program that kept a larger set from being built."""
    tree: list[str] = field(default_factory=list, repr=False)
    """The recipe, a line for each step: its (M, N, L, Z) and its name, with its seeds below it."""
    lengths: list[int] = field(default_factory=list)
    """If nothing was built: the nearest shorter and longer lengths that were found to have a recipe."""
    widest: int | None = None
    """If nothing was built: the widest zone that has a recipe at this length."""

    def __bool__(self) -> bool:
        return self.verdict == "built"

    def to_dict(self) -> dict[str, Any]:
        asked = {key: getattr(self, key) for key in ("N", "L", "Z", "q", "bound")}
        nothing = {"holds": False, **asked, **dict.fromkeys(("M", "unimodular", "optimal", "method", "witness"))}
        found = {
            key: getattr(self, key)
            for key in ("verdict", "size", "largest", "recipe", "note", "tree", "lengths", "widest", "limit", "reason")
        }
        # A report has a `verdict` and a `largest` too, with other meanings.
        return {**(self.report.to_dict() if self.report is not None else nothing), **found}

    def __str__(self) -> str:
        if self.report is not None:
            lines = [str(self._shown(self.report))]
        elif self.verdict == "impossible":
            lines = [wrapped(self._headline(), "IMPOSSIBLE: ", 0)]
        else:
            lines = [f"UNKNOWN: {self._headline()}"]
        lines += [wrapped(text, f"{label:<8}") for label, text in self._limits()]
        if self.tree[1:]:
            lines += [f"  {'' if k else 'recipe':<8}{line}" for k, line in enumerate(self.tree)]
        return "\n".join(lines + [wrapped(text, f"{label:<8}") for label, text in self._remarks()])

    def _repr_markdown_(self) -> str:
        if self.report is not None:
            head = self._shown(self.report)._repr_markdown_()
        else:
            head = notebook.verdict(self.verdict, notebook.plain(self._headline()), ())
        details = notebook.items(f"{label}: {text}" for label, text in (*self._limits(), *self._remarks()))
        recipe = f"\n{notebook.preformatted(self.tree)}" if self.tree[1:] else ""
        return "\n".join(filter(None, [head, details, recipe]))

    def _shown(self, report: Report) -> Report:
        """A recipe of several steps is shown as a tree, in place of the report's one line."""
        return replace(report, origin=None) if self.tree[1:] else report

    def _headline(self) -> str:
        """Where nothing was built."""
        shape = f"N={self.N}, L={self.L}, Z={self.Z}" + (f", q={self.q}" if self.q else "")
        wanted = f"M={self.size}, {shape}" if self.size else shape
        if self.verdict == "impossible":
            return f"no unimodular set has {wanted}: {self.reason}"
        return f"the catalogue has no set with {wanted}, and Theorem 1 allows M <= {self.bound}"

    def _limits(self) -> Iterator[tuple[str, str]]:
        if self.report is None and self.recipe:
            yield "largest", f"M={self.largest}, by {'the recipe below' if self.tree[1:] else self.recipe}"
        if self.verdict != "impossible" and self.limit is not None and self.limit < self.bound:
            yield "limit", f"M <= {self.limit}, since {self.reason}"

    def _remarks(self) -> Iterator[tuple[str, str]]:
        near = []
        if self.lengths:
            zone = "Z=L" if self.Z == self.L else f"Z={self.Z}"
            near.append(f"L={' and L='.join(map(str, self.lengths))} can be built with {zone}")
        if self.widest:
            near.append(f"the widest zone that can be built at L={self.L} is Z={self.widest}")
        if near:
            yield "nearby", "; ".join(near)
        if self.note:
            yield "note", self.note


def design(
    N: int, L: int, Z: int, *, q: int | None = None, size: int | None = None, progress: Progress | None = None
) -> Design:
    """The largest set that the catalogue and its operations give, or `size` sets of it, verified.

    Each set has `N` sequences of length `L`, with the zone `Z`. With `q`, the entries are q-th roots of unity. The
    result is a `Design`. `progress(done, total)` is called during long runs.
    The check is exact unless that would take very long; `report.method` says which it was.

    >>> found = design(3, 7, 3)
    >>> found.codes, found.report.optimal
    (<CodeSet M=7, N=3, L=7, q=21>, True)
    >>> design(4, 6, 4, size=7).verdict
    'impossible'
    """
    return designed(N, L, Z, q, size, progress)


def designed(
    N: int, L: int, Z: int, q: int | None, size: int | None, progress: Progress | None, approve: Approve | None = None
) -> Design:
    limits = bounds(N, L, Z)
    N, L, Z = limits.N, limits.L, limits.Z
    q, size = None if q is None else alphabet_size(q), None if size is None else integer("the size M", size, 1)
    (most, reason), least = known_limit(N, L, Z, q or 0), size or 1
    common: dict[str, Any] = {"N": N, "L": L, "Z": Z, "q": q, "size": size, "bound": limits.bound}
    asked = Design(verdict="unknown", limit=most, reason=reason, largest=None, recipe=None, **common)
    if least > most:
        asked = replace(asked, verdict="impossible")
        if least > limits.bound:
            return asked
    check_entries(N * L * least)
    recipe, alphabet = best_recipe(N, L, Z, q) or (None, 0)
    asked = _with_largest(asked, recipe.M if recipe else 0)
    if recipe is None:
        return _with_nearby(asked, least)
    if recipe.M > most:
        raise RuntimeError(f"{recipe} has more sets than the proved limit of {most}")
    if recipe.M < least:
        return replace(_with_nearby(asked, least), recipe=str(recipe), tree=recipe.tree())
    return _built(asked, recipe, alphabet, progress, approve)


def _built(asked: Design, recipe: Recipe, alphabet: int, progress: Progress | None, approve: Approve | None) -> Design:
    N, L, Z, largest, size = asked.N, asked.L, asked.Z, recipe.M, asked.size or recipe.M
    if size * N * L > MAX_ENTRIES:
        raise PastLimit(
            f"the catalogue gives {largest:,} sets, whose {largest * N * L:,} entries are more than the limit of 2^30; "
            f"ask for at most {MAX_ENTRIES // (N * L):,} of them with --size"
        )
    if approve:
        approve(size, N, L, alphabet)
    codes = recipe.codes(alphabet, size, progress)
    report = verify(
        codes, Z, quick=exact_seconds(table_of(codes), alphabet, range(Z)) > MAX_EXACT_SECONDS, progress=progress
    )
    if not report.holds:
        raise RuntimeError(f"{recipe} does not have the zone {Z}")
    tree = recipe.first(size).tree()
    return replace(asked, verdict="built", q=alphabet, recipe=str(recipe), codes=codes, report=report, tree=tree)


def _with_nearby(asked: Design, size: int) -> Design:
    shape = asked.N, asked.L, asked.Z, asked.q, size
    return replace(asked, lengths=nearest_lengths(*shape), widest=widest_zone(*shape))


def _with_largest(asked: Design, largest: int) -> Design:
    may_gain = asked.q is None and largest < (asked.size or asked.bound)
    note = _past_the_alphabet(asked.N, asked.L, asked.Z, largest) if may_gain else None
    return replace(asked, largest=largest, note=note)


def _past_the_alphabet(N: int, L: int, Z: int, largest: int) -> str | None:
    found = best_recipe(N, L, Z, most_q=4 * N * L) if 4 * N * L > MAX_Q else None
    if found and found[0].M > largest:
        return f"the catalogue has {found[0].M:,} sets with q = {found[1]:,}, which is above the limit of {MAX_Q:,}"
    return None
