"""The kernel's terms mean what the formula means: its evaluator and the plain interpreter get the same formulas."""

import math
from collections import Counter
from itertools import islice, product
from random import Random

import numpy as np
import pytest
from known_sets import plain_widest, set_with_zones
from random_formulas import formula, near_golay, wild

from zcs_algebra import CodeSet, Formula, InputError, Undecided, catalogue, correlation_sum, verify
from zcs_algebra.claims import KINDS
from zcs_algebra.formulas.case import overrides
from zcs_algebra.formulas.entries import Entry
from zcs_algebra.formulas.instances import Instances
from zcs_algebra.formulas.integers import literal
from zcs_algebra.formulas.interpreter import Interpreter
from zcs_algebra.formulas.quantifiers import Range
from zcs_algebra.formulas.statement import Statement
from zcs_algebra.proving.cancellation.proof import _statements
from zcs_algebra.proving.ranges import statement_of
from zcs_algebra.proving.translation import INDEX, Translation, depth_of
from zcs_algebra.tactics import evaluate

# Among them are the names that the definitions, the prover and the translation use for their own symbols.
INTEGERS = ("m", "t", "u", "e", "l", "len_pi", "mod")


def coefficient(key):
    return (len(key) + sum(place * index for place, index in enumerate(key[1:], 2))) % 5


def at(listing, *indices):
    """Outside the list the kernel's function has some value too, on which nothing may depend."""
    for index in indices:
        if not 1 <= index <= len(listing):
            return 3
        listing = listing[index - 1]
    return len(listing) if isinstance(listing, list) else listing


def places_of(listing):
    """For each entry, the indices at which it stands."""
    found = {}
    for place, one in enumerate(listing, 1):
        found |= {d: (place, *rest) for d, rest in places_of(one).items()} if isinstance(one, list) else {one: (place,)}
    return found


def bezout(a, b):
    if not b:
        return (-1 if a < 0 else 1), 0
    x, y = bezout(b, a % b)
    return y, x - a // b * y


def instance_of(translation, values):
    names = {symbol: meaning[1] for meaning, symbol in translation.symbols.items()}

    def meaning_of(symbol, what, name, *more):
        if what == "free":
            return (lambda *indices: coefficient((name, *indices))) if symbol.arity else coefficient((name,))
        if what == "function":
            return getattr(math, name)
        if what == "bezout":
            return lambda a, b: bezout(a, b)[name]
        if what == "inverse":
            return lambda d: places_of(values[names[name]]).get(d, (0, 0))[more[0]]
        if symbol.arity:
            return lambda *indices: at(values[name], *indices)
        return len(values[name]) if what == "length" else values[name]

    return {symbol: meaning_of(symbol, *meaning) for meaning, symbol in translation.symbols.items()}


def has_unknown_product(translation):
    return any(meaning[0] == "product" for meaning in translation.symbols)


def compare_entries(statement, values, unroll=False, places=None):
    """Says whether the formula has "values" or "none", or is "not followed"."""
    try:
        claim = (translation := Translation(statement, unroll)).claim()
    except Undecided:
        return "not followed"
    if has_unknown_product(translation):
        return "not followed"
    case, instance = statement.case(values), instance_of(translation, values)
    assert [evaluate(getattr(claim, size), instance) for size in "qMNLZ"] == [case.given[size] for size in "qMNLZ"]
    try:
        expected = {
            place: Entry(case, place, coefficient).number(case.program.c, {})
            for place in places or product(range(case.M), range(case.N), range(case.L))
        }
    except InputError:
        expected = None
    assert all(evaluate(need, instance) for need in claim.needs) == (expected is not None), (statement.formula, values)
    for place, exponent in (expected or {}).items():
        found = evaluate(claim.exponent, instance | dict(zip(INDEX.values(), place, strict=True)))
        assert found == exponent, (str(statement.formula), values, place)
    return "none" if expected is None else "values"


def compare_hypotheses(statement, values, unroll=False):
    """For each condition that has a translation, whether the interpreter allows these values."""
    translation = Translation(statement, unroll)
    if has_unknown_product(translation):
        return []
    interpreter = Interpreter(statement.program, overrides(statement.formula, {**statement.values, **values})[0])
    instance, conditions, answers = instance_of(translation, values), statement.hypotheses, []
    for text, hypothesis in translation.hypotheses.items():
        condition = next((one for one in conditions if one.whole_text == text), None)
        try:  # a hypothesis that is no condition must always hold
            allowed = condition is None or interpreter.number(condition, {}) != 0
        except InputError:
            allowed = False
        assert evaluate(hypothesis, instance) == allowed, (text, values)
        answers.append(allowed)
    return answers


def expression(draw, depth, names):
    """Any part of the language, with numbers of either sign. The names of entries are among `names` if it may vary."""

    def leaf(*more):
        return draw.choice([*names, *more, *more, "0", "1", "2", "3", "(-1)", "(-3)"])

    def inner(*more):
        return expression(draw, depth - 1, (*names, *more * 4))

    def loop(name, body=inner):
        index = draw.choice(["l", "j", "t", "i", "m"])
        first, last = draw.choice(["1", "1", "-1", "t"]), draw.choice("023mu")
        return f"{name}({body(index)}, {index}, {first}, {last})"

    def truth(*more):
        return f"({inner(*more)} {draw.choice(['==', '!=', '<', '<=', '>', '>='])} {leaf(*more)})"

    if depth <= 0:
        return leaf()
    forms = [
        *[lambda: f"({inner()} {draw.choice(['+', '-', '*', '//', '%'])} {inner()})"] * 4,
        lambda: f"({inner()} - {inner()} + {leaf()} * {leaf()} {draw.choice(['/', '//', '%'])} {leaf('2', '-2')})",
        lambda: f"(-{inner()}^{leaf()})",
        truth,
        lambda: f"({truth()} == {leaf('1')})",
        lambda: f"({leaf()} <= {inner()} < {leaf()})",
        lambda: f"if({inner()}, {inner()}, {inner()})",
        lambda: f"if({loop('prod', truth)}, {inner()}, {leaf()})",
        lambda: f"{draw.choice(['min', 'max', 'gcd', 'lcm'])}({', '.join(inner() for _ in range(draw.randint(1, 3)))})",
        lambda: loop("sum"),
        lambda: loop("prod", draw.choice([inner, truth, lambda index: f"(1 - {inner(index)} % 2)"])),
        lambda: f"len({draw.choice([loop('list'), 'pi', 'A', f'range({leaf()}, {leaf()})', f'W[{leaf()}]'])})",
        lambda: f"{draw.choice(['pi', 'A', 'D', 'R', 'y', 'y'])}[{draw.choice([inner(), '1', f'1 + {inner()} % 2'])}]",
        lambda: f"{draw.choice('WBE')}[1 + {inner()} % 2][{leaf('1', '1')}]",
        lambda: draw.choice(["pi[pi[1]]", "A[A[1]]", "B[B[1][1]][1]", "max(D)", "bits(5)", "min(pi)"]),
    ]
    if "s" in names:
        forms += [lambda: f"x[{leaf('1', '2')}]", lambda: f"g[{inner()}]", lambda: draw.choice(["g", "g[1][s]", "v"])]
    return draw.choice(forms)()


def with_lists(c="0", conditions=(), v="0"):
    defaults = "\n".join(f"{name} = 2" for name in INTEGERS)
    return Formula(f'''
        q = 7
        M = 2
        N = 2
        L = 2
        Z = 1
        free = ["g"]
        require = {list(conditions)}
        c = "{c}"
        [parameters]
        {defaults}
        pi = [1, 2]
        W = [[1], [2]]
        D = [2, -1, 0]
        E = [[3, -2], [], [1]]
        [let]
        v = "{v}"
        A = "list(2 - (l + t) % 2, l, e, 2)"
        B = "list(if(l > u, range(l, 2), list(l * j, j, 1, m)), l, 1, 2)"
        R = "if(t > 0, pi, D)"
        [digits]
        x = {{ of = "i - s + t", base = 2 }}
        y = {{ of = "3 * u - e", base = "m" }}
    ''')


def ranging(source):
    return Statement(source, {}, tuple(Range(name, None) for name in (*INTEGERS, "pi", "W")))


def some_values(draw):
    """The lists are often arrangements of 1 … m, and often nearly so."""
    values = {name: draw.randint(-2, 3) for name in INTEGERS} | {"m": draw.choice([-1, 0, 1, 2, 2, 3, 3])}
    pi = draw.sample(range(1, values["m"] + 1), max(values["m"], 0))
    if draw.random() < 0.4:
        place = draw.randint(0, len(pi))
        pi[place : place + draw.randrange(2)] = [draw.randint(0, 4)] * draw.randrange(2)
    cut = draw.randint(0, len(pi))
    return {**values, "pi": pi, "W": draw.choice([[pi[:cut], pi[cut:]], [pi[:cut], [], pi[cut:]], [pi]])}


@pytest.mark.parametrize("seed", range(20))
def test_any_expression(seed):
    draw, outcomes, names = Random(seed), Counter(), (*INTEGERS, *"psi" * 2)
    for _ in range(40):
        c, v = expression(draw, draw.randint(1, 3), names), expression(draw, 1, (*INTEGERS, "i"))
        statement = ranging(with_lists(c, v=v))
        outcomes.update(compare_entries(statement, some_values(draw), unroll) for unroll in (False, True))
    assert min(outcomes["values"], outcomes["none"]) >= 5


@pytest.mark.parametrize("seed", range(20))
def test_any_condition(seed):
    draw, answers = Random(seed), Counter()
    for _ in range(60):
        statement = ranging(with_lists(conditions=[expression(draw, draw.randint(1, 3), INTEGERS)]))
        for unroll in (False, True):
            answers.update(compare_hypotheses(statement, some_values(draw), unroll))
    assert min(answers[True], answers[False]) >= 10


@pytest.mark.parametrize(
    "condition",
    [
        *("covers(pi, m)", "covers(W, m)", "covers(W, len(pi))", "covers(W[1], m)", "covers(W[2], t)", "covers(R, m)"),
        *("covers(list(pi[l], l, 1, t), t)", "covers(range(u, 2), t)", "covers(A, m)", "covers(B[1], m)"),
        *("prod(len(W[a]) >= 1, a, 1, t)", "prod(pi[l] - 1, l, 1, m)", "prod(prod(W[a][l] > a, l, 1, t), a, 1, u)"),
    ],
)
def test_a_condition_on_lists(condition):
    draw, statement = Random(0), ranging(with_lists(conditions=[condition]))
    assert {one for _ in range(100) for one in compare_hypotheses(statement, some_values(draw))} == {True, False}


@pytest.mark.parametrize(
    ("condition", "loops"),
    [
        ("gcd(t, u) == 1", ""),
        ("prod(gcd(t, u) < l, l, 1, m)", ""),
        ("prod(gcd(l * t, u) == 1, l, 1, m)", ", for 1 <= l < m + 1"),
        ("sum(sum(if(j, gcd(j, u), 0), j, t, l), l, 1, m) > 1", ", for t <= j < l + 1, for 1 <= l < m + 1"),
    ],
)
def test_what_is_assumed_of_a_gcd_is_true_and_leaves_no_other_value(condition, loops):
    draw, statement = Random(0), ranging(with_lists(conditions=[condition]))
    assert {one for _ in range(40) for one in compare_hypotheses(statement, some_values(draw))} == {True, False}
    translation = Translation(statement)
    facts = {text: fact for text, fact in translation.hypotheses.items() if "argument" in text}
    assert [text.rpartition("positive" if "divisor" in text else "arguments")[2] for text in facts] == [loops] * 2
    instance = instance_of(translation, some_values(draw) | {"m": 2, "t": 2, "u": 6})
    for wrong, met in ((lambda a, b: 1, [True, False]), (lambda a, b: 2 * math.gcd(a, b), [False, False])):
        instance[translation.symbols["function", "gcd"]] = wrong
        assert [evaluate(fact, instance) for fact in facts.values()] == met


@pytest.mark.parametrize(
    ("c", "outcome"),
    [
        *[(c, "values") for c in ("t // 2", "t % 2", "3 // t", "3 % t", "6 / t", "u^u", "t^3", "-t^2", "gcd(t)")],
        *[(c, "values") for c in ("sum(1 // u, l, 1, t)", "prod(l > 9, l, 1, t)", "if(u, 1 // u, 5)", "x[2]", "x[9]")],
        *[(c, "values") for c in ("len(range(1, t))", "sum(i * x[1], i, 1, 3)", "sum(sum(l, l, 1, l), l, 1, 3)")],
        *[(c, "none") for c in ("1 // u", "1 % u", "u / u", "2 / t", "1^t", "0 * x[u]", "pi[u]", "pi[3]", "E[2][m]")],
        *[(c, "none") for c in ("len(list(1 // (l - 2), l, 1, m))", "prod(1 // (l - 2) > 9, l, 1, m)", "1 // (i - s)")],
        *[(c, "not followed") for c in ("min(pi)", "bits(m)", "prod(l, l, 1, m)", "sum(1, l, 1, i)", "covers(pi, m)")],
    ],
)
def test_the_edges_of_the_operators(c, outcome):
    values = dict.fromkeys(INTEGERS, 2) | {"t": -3, "u": 0, "pi": [2, 1], "W": [[1], [2]]}
    assert compare_entries(ranging(with_lists(c)), values) == outcome


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("make", [wild, near_golay])
def test_formulas_in_digits(seed, make):
    draw, outcomes = Random(seed), Counter()
    for _ in range(10):
        statement = Statement(formula(**make(draw)), {}, (Range("m", 1),))
        outcomes[compare_entries(statement, {"m": draw.randint(1, 2)}, draw.random() < 0.5)] += 1
    assert outcomes["values"]


@pytest.mark.parametrize("name", catalogue())
def test_the_catalogue(name):
    statement, draw = statement_of(catalogue()[name], {}, "all"), Random(0)
    instances, outcomes = Instances(statement), []
    for case in instances.cases([*islice(instances.small(), 3), *(instances.random(1) for _ in range(6))]):
        values = {name: case.parameters[name] for name in statement.for_all}
        assert all(compare_hypotheses(statement, values))
        for integer in statement.integers:
            compare_hypotheses(statement, values | {integer: values[integer] + draw.choice([-2, -1, 1])})
        if case.M * case.N * case.L <= 256:
            outcomes.append(compare_entries(statement, values))
    assert set(outcomes) == {"not followed" if name == "butson" else "values"}


def table_of(codes, kind):
    """A formula that looks its entries up, and whose zone is a parameter."""
    sizes = "\n".join(f"{size} = {getattr(codes, size)}" for size in "qMNL")
    parameters = f"[parameters]\nu = 1\nT = {codes.exponents.tolist()}"
    return Formula(f'as = "{kind}"\n{sizes}\nZ = "u"\nc = "T[p+1][s+1][i+1]"\n{parameters}')


def small_sets(rng):
    while True:
        codes = set_with_zones(rng)
        if codes.unimodular and codes.M * codes.N * codes.L <= 12:
            yield codes


def compare_zones(codes, kind):
    """At each width up to one that no longer fits. Gives the widest at which the claim holds."""
    translation = Translation(Statement(table_of(codes, kind), {}, (Range("u", None),)))
    conclusion, widest = translation.claim().conclusion, plain_widest(codes, kind)
    for Z in range(codes.L + 2):
        fits = 1 <= Z <= codes.L - KINDS[kind].inclusive
        holds = evaluate(conclusion, instance_of(translation, {"u": Z}))
        assert holds == (fits and verify(codes, Z, as_=kind).holds) == (1 <= Z <= widest)
    return widest


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", KINDS)
def test_the_conclusion_is_what_verify_checks(seed, kind):
    assert sum(compare_zones(codes, kind) for codes in islice(small_sets(np.random.default_rng(seed)), 4))


@pytest.mark.parametrize("turn", [1, -1])
def test_a_cross_zone_has_the_sums_on_both_sides(turn):
    # The ends of these four sequences give 0 in the cross sum at one of the shifts 1 and −1, but not at the other.
    codes = CodeSet([[row[::turn] for row in ([0, 1], [1, 0], [0, 0], [0, 0])]], 2)
    assert bool(correlation_sum(codes, 0, 0, 1, sum="cross")) != bool(correlation_sum(codes, 0, 0, -1, sum="cross"))
    assert (compare_zones(codes, "symmetric"), compare_zones(codes, "cross")) == (1, 0)


def test_an_unknown_product_is_a_function_of_every_integer_in_it():
    claim = Translation(ranging(with_lists("prod(t + l + i, l, 1, m)"))).claim()
    assert sorted(map(repr, claim.exponent.args)) == ["i", "m", "t"]


@pytest.mark.parametrize(
    ("value", "depth"), [([], 1), (list(range(100)), 1), ([[], [1, 2]], 2), ([list(range(100))], 2), ([[[1]]], 3)]
)
def test_the_depth_of_a_list(value, depth):
    assert depth_of(literal("W", value)) == depth


@pytest.mark.parametrize("value", [[1, [2]], [[1], [[2]]]])
def test_a_list_with_mixed_nesting_has_no_depth(value):
    with pytest.raises(Undecided):
        depth_of(literal("W", value))


def test_an_ordering_that_is_too_long_to_write_out():
    statement = statement_of(catalogue()["golay"], {"m": 70, "pi": list(range(70, 0, -1))}, "q")
    assert [one.lists for one in _statements(statement)] == [["pi"], []]
