"""How the time of each regular expression of the reader grows on long hostile lines.

    python benchmarks/patterns.py [MODULE ...]

The patterns are found in the source, and the lines are made from each pattern. The exit status is 1 if a pattern
grows faster than linearly, or if the source has one that cannot be worked out.
"""

from __future__ import annotations

import ast
import builtins
import importlib
import pkgutil
import re
import signal
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from math import log
from time import process_time
from types import ModuleType
from typing import Any, NamedTuple

from zcs_algebra import reading
from zcs_algebra.reading.finding import languages

METHODS = ("compile", "match", "fullmatch", "search", "findall", "finditer", "split", "sub", "subn")
SHORT, LONG = 4_000, 32_000
# The time grows as length ** power. Noise keeps a linear pattern below this power, and a quadratic one is near 2.
MOST_POWER = 1.5
# A line on which a pattern is faster than this is not measured again at the greater length.
NEGLIGIBLE_SECONDS, MOST_SECONDS = 2e-4, 2.0
RUNS = [*"01 \t\n+-.,;:=([{)]}'\"\\%#$|*_^aAé\x10\x1c", "1 ", "1,", "1, ", "+ ", "1.", "a ", "a.", "a1", " \n", "()"]
ENDS = ("", "?", "\n?")
ALPHABET = "1a +-.,\t\n([{)]}A_\x10\x11\x12\x1c" + "".join(map(chr, range(128)))
PARSER: Any = importlib.import_module("re._parser")
COMPILER: Any = importlib.import_module("re._compiler")


class Use(NamedTuple):
    place: str
    pattern: re.Pattern[Any] | None
    """None for a pattern that could not be worked out."""
    method: str


class _Word(str):
    """Stands for a value that only a file can give, and for any part of that value."""

    def __getattr__(self, name: str) -> _Word:
        return self


class _Scope(dict[str, Any]):
    """The names of a module and a function."""

    def __missing__(self, name: str) -> Any:
        return getattr(builtins, name, _Word("a"))


def _value(node: ast.expr, scope: _Scope) -> Any:
    """Only the reader's own source is evaluated."""
    return eval(compile(ast.Expression(node), "<pattern>", "eval"), dict(scope), scope)  # noqa: S307


def _scope_of(function: ast.AST, module: ModuleType) -> _Scope:
    scope = _Scope(vars(module))
    for node in ast.walk(function):
        if isinstance(node, ast.Assign) and not any(isinstance(part, ast.Call) for part in ast.walk(node)):
            with suppress(Exception):
                exec(compile(ast.Module([node], []), "<pattern>", "exec"), dict(scope), scope)  # noqa: S102
    return scope


def _calls(module: ModuleType, methods: dict[str, set[str]]) -> Iterator[Use]:
    """The patterns that functions give to `re`."""
    for function in ast.walk(_tree(module)):
        if not isinstance(function, ast.FunctionDef) or function.name in ("rewritten", "ending", "opening_of"):
            continue  # these apply the tables that `_tabled` looks through
        scope = _scope_of(function, module)
        for node in ast.walk(function):
            match node:
                case ast.Call(ast.Attribute(ast.Name("re"), method), [first, *_]) if method in METHODS:
                    pattern = None
                    with suppress(Exception):
                        pattern = re.compile(_value(first, scope))
                    yield Use(f"{_name(module)}:{node.lineno}", pattern, method)
    for name, value in vars(module).items():
        if isinstance(value, re.Pattern):
            yield from (Use(f"{_name(module)}:{name}", value, method) for method in _methods(name, module, methods))
        else:
            yield from (Use(f"{_name(module)}:{name}", pattern, "search") for pattern in _tabled(value))


def _methods(name: str, module: ModuleType, methods: dict[str, set[str]]) -> set[str]:
    return methods.get(f"{module.__name__}.{name}") or methods.get(name) or {"search"}


def _tabled(value: object) -> Iterator[re.Pattern[str]]:
    """The patterns in tables of rewriting rules, and of the comments and strings of languages."""
    match value:
        case languages.Form():
            yield from (re.compile(value.opener), value.ending('r"('))
        case (str(), str() as pattern, replacement) if callable(replacement) or isinstance(replacement, str):
            yield re.compile(pattern)
        case tuple() | dict():
            for part in value.values() if isinstance(value, dict) else value:
                yield from _tabled(part)


def _tree(module: ModuleType) -> ast.Module:
    with open(str(module.__file__), encoding="utf-8") as source:
        return ast.parse(source.read())


def _name(module: ModuleType) -> str:
    return module.__name__.removeprefix(f"{reading.__name__}.")


def uses() -> list[Use]:
    """Each pattern of the reader, once for each way in which it is applied."""
    names = (found.name for found in pkgutil.walk_packages(reading.__path__, f"{reading.__name__}."))
    modules, methods = [reading, *map(importlib.import_module, names)], dict[str, set[str]]()
    for module in modules:
        for node in ast.walk(_tree(module)):
            match node:
                case ast.Attribute(ast.Name(name), method) if method in METHODS:
                    methods.setdefault(f"{module.__name__}.{name}" if name[0] == "_" else name, set()).add(method)
    found: dict[object, Use] = {}
    for use in (use for module in modules for use in _calls(module, methods)):
        method = use.method if use.method in ("match", "fullmatch") else "search"
        found.setdefault((use.pattern or use.place, method), use._replace(method=method))
    return list(found.values())


def _examples(nodes: Any, state: Any) -> tuple[str, list[tuple[str, str]]]:
    """A text that the parsed pattern may match; and for each repetition, what leads up to it and what it repeats."""
    text, loops = "", list[tuple[str, str]]()
    for kind, argument in nodes:
        name, parts = str(kind), list[tuple[str, list[tuple[str, str]]]]()
        if name in ("LITERAL", "NOT_LITERAL", "IN", "ANY"):
            one = COMPILER.compile(PARSER.SubPattern(state, [(kind, argument)]))
            text += chr(argument) if name == "LITERAL" else next(filter(one.fullmatch, ALPHABET), "")
        elif name == "BRANCH":
            parts = [_examples(branch, state) for branch in argument[1]]
            loops += [(text, part) for part, _ in parts]
        elif name.endswith("_REPEAT"):
            body, inner = _examples(argument[2], state)
            parts = [(body * argument[0], [("", body), *inner])]
        elif name in ("SUBPATTERN", "ATOMIC_GROUP"):
            parts = [_examples(argument[-1] if name == "SUBPATTERN" else argument, state)]
        elif name.startswith("ASSERT"):
            body, inner = _examples(argument[1], state)
            parts = [(body if name == "ASSERT" and argument[0] < 0 else "", inner)]
        loops += [(text + lead, run) for _, inner in parts for lead, run in inner]
        text += parts[0][0] if parts else ""
    return text, loops


def hostile_lines(pattern: re.Pattern[Any]) -> list[tuple[str, str, str]]:
    """Each line is a lead, a run that is repeated, and an end that spoils the match."""
    parsed = PARSER.parse(pattern.pattern, pattern.flags)
    whole, loops = _examples(parsed, parsed.state)
    shapes = [("", whole), ("", whole[:-1]), *(("", run) for run in RUNS)]
    for lead, run in loops:
        shapes += [(lead, run), ("", lead), ("", lead + run), ("", f"{lead}{run} "), ("", f"{lead}{run}\n")]
        shapes += [(lead, other) for other in ("1", " ", "\n", "a")]
    return [(lead, run, end) for lead, run in dict.fromkeys(shapes) if run for end in ENDS]


def _give_up(*_: object) -> None:
    raise TimeoutError


def seconds(pattern: re.Pattern[Any], method: str, line: tuple[str, str, str], length: int) -> float:
    lead, run, end = line
    text = lead + run * (length // len(run)) + end
    subject = text.encode() if isinstance(pattern.pattern, bytes) else text
    start = process_time()
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_SECONDS)
    try:
        if method == "search":
            deque(pattern.finditer(subject), 0)
        else:
            getattr(pattern, method)(subject)
    except TimeoutError:
        return float("inf")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return max(process_time() - start, 1e-6)


def too_slow_on(pattern: re.Pattern[Any], method: str) -> str | None:
    """The first line on which the time grows faster than the length, three times in a row."""
    for line in hostile_lines(pattern):
        for _ in range(3):
            if (short := seconds(pattern, method, line, SHORT)) < NEGLIGIBLE_SECONDS:
                break
            if (long := seconds(pattern, method, line, LONG)) > MOST_SECONDS:
                return f"over {MOST_SECONDS:.0f} s on {line!r}"
            if (power := log(long / short, LONG / SHORT)) < MOST_POWER:
                break
        else:
            return f"length ** {power:.1f} on {line!r}"
    return None


def main(modules: list[str]) -> int:
    signal.signal(signal.SIGVTALRM, _give_up)
    chosen = [use for use in uses() if not modules or any(module in use.place for module in modules)]
    faults = 0
    for place, pattern, method in chosen:
        if fault := too_slow_on(pattern, method) if pattern else "the pattern cannot be worked out":
            faults += 1
            print(f"{place}: {method} {str(pattern and pattern.pattern)[:50]!r}: {fault}", flush=True)
    print(f"{len(chosen) - faults} of {len(chosen)} patterns grow linearly from {SHORT:,} to {LONG:,} characters")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
