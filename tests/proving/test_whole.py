"""Whole theorems: against brute force, on near misses, and with faults planted in the reductions."""

import re
import shlex
from random import Random

import pytest
from whole_formulas import LINEAR, ORDERED, PATH, THEOREMS, failing_case, theorem

from zcs_algebra import Formula, InputError, Undecided, build, catalogue, correlation_sum, prove, sweep
from zcs_algebra.formulas.formula import program_of
from zcs_algebra.proving import strategy
from zcs_algebra.proving.automaton import reductions
from zcs_algebra.proving.cancellation import proof
from zcs_algebra.proving.guard import Mismatch

EXTRA_TERMS = [
    *("q/2 * x[1]", "q/2 * x[1] * x[m]", "x[pi[1]] * s[1]", "q/2 * s[1] * x[m]", "g[0] * p[1] * x[1]", "m * x[1]"),
    *("q/2 * x[m] * x[pi[1]]", "e[0] * s[1]", "q/2 * p[1] * s[1]", "(m > 2) * x[1] * x[2]", "q * x[1] * x[2]"),
]
SLIPS = [("pi[1]", "1"), ("l, 1,", "l, 2,"), ("q/2", "q"), ("a, 1,", "a, 2,"), ("[l+1]", "[1]"), ("+ s", "+ 0 * s")]


def thorough_but(usual, cases):
    """A proof by the kernel takes seconds, so the usual run takes only some cases."""
    return [pytest.param(case, marks=[pytest.mark.thorough] * (case not in usual)) for case in cases]


def near_miss(draw):
    names, arguments = draw.choice(list(THEOREMS.values()))
    c, change = arguments["c"], draw.random()
    if change < 0.6:
        c += " + " + draw.choice([term for term in EXTRA_TERMS if "pi" in names or "pi" not in term])
    elif change < 0.9:
        c = c.replace(*draw.choice([slip for slip in SLIPS if slip[0] in c]), 1)
    elif "Z" in arguments:
        arguments = {**arguments, "Z": arguments["Z"] + " + 1"}
    return names, theorem(**{**arguments, "c": c})


def assert_real(source, found):
    codes = build(source, **found.parameters, **found.coefficients)
    assert correlation_sum(codes, found.p, found.t, found.u, sum=found.sum) == found.value != 0


@pytest.mark.parametrize("name", thorough_but(["path"], THEOREMS))
def test_a_true_theorem_is_proved_and_holds_in_every_small_case(name):
    names, arguments = THEOREMS[name]
    verdict = prove(theorem(**arguments), for_all=names)
    assert (verdict.verdict, verdict.fixed, verdict.for_all) == ("proved", {}, names.split(","))
    assert failing_case(theorem(**arguments), names, Random(0)) is None


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.thorough
def test_the_rules_alone_prove_no_near_miss_that_brute_force_refutes(monkeypatch, seed):
    monkeypatch.setattr(strategy, "confirm_on_small_cases", lambda _: None)
    names, source = near_miss(draw := Random(seed))
    verdict = prove(source, for_all=names)
    if verdict.verdict == "refuted":
        assert_real(source, verdict.counterexample)
    else:
        assert failing_case(source, names, draw) is None


@pytest.mark.parametrize(
    ("name", "names"),
    [("golay", "m,q,pi"), ("ccc", "m,k,q,W"), ("q-ary-blocks", "q,m,k,pi"), ("inserted-ends", "m,k,q,pi")],
)
@pytest.mark.thorough
def test_names_and_the_order_of_terms_change_nothing(name, names):
    text = re.sub(r"\b(m|pi|W|x|y|l|beta)\b", r"\1_2", str(catalogue()[name]))
    text = re.sub(r"(\w+\[\w+\[l_2\]\]) \* (\w+\[\w+\[l_2\+1\]\])", r"\2 * \1", text)
    assert prove(Formula(text), for_all=re.sub(r"(m|pi|W)", r"\1_2", names))


CHAIN = "sum(x[l] * x[l+1], l, 1, m - 1)"
ENDS = "q/2 * if(x[m] == x[m-1], if(x[m], m, s), x[m] * x[1] + sum(x[l] * x[l+1], l, 1, m - 3) + s * x[m])"
WAYS = {
    "reversed": ("m,q", theorem(THEOREMS["path"][1]["c"], ORDERED["require"], pi="list(m + 1 - l, l, 1, m)")),
    "from the top": ("m,q,pi", theorem(THEOREMS["path"][1]["c"].replace("x[pi", "x[m + 1 - pi"), **ORDERED)),
    "weight m": ("m>=1", theorem(f"q/2 * ({CHAIN} + s * x[1]) + sum(m * x[l], l, 1, m)", ["m >= 1"])),
    "quotient": (
        "m,q",
        theorem(
            f"q/2 * ({CHAIN} + s * x[m]) + q/4 * if(x[1], i % 3 == 1, 2 * (i % 3 == 2)) + {LINEAR}",
            ["m >= 1", "q % 4 == 0"],
            L="3 * 2^m",
            digits='x = { of = "i // 3", base = 2 }',
        ),
    ),
    "mixed bases": (
        "m,n,q",
        theorem(
            f"q/2 * ({CHAIN} + s % 2 * x[1]) + q/3 * (sum(y[l] * y[l+1], l, 1, n - 1) + s // 2 * y[1]) + {LINEAR}",
            ["m >= 1", "n >= 1", "q % 3 == 0"],
            **{"N": 6, "L": "2^m * 3^n", "n": 1},
            digits='x = { of = "i % 2^m", base = 2 }\ny = { of = "i // 2^m", base = 3 }',
        ),
    ),
    "growing offset": (
        "m,q",
        theorem(
            ENDS,
            ["m >= 4"],
            **{"L": "2^(m-1) + 2", "Z": "3 * 2^(m-3) + 1"},
            digits='x = { of = "i + 2^(m-2) - 1", base = 2 }',
        ),
    ),
    "cross": ("m,q", theorem(f"q/2 * ({CHAIN} + s * x[m]) + {LINEAR}", ["m >= 2"], Z="2^(m-1)", kind="cross")),
}


@pytest.mark.parametrize("way", thorough_but(["cross"], WAYS))
def test_the_ways_in_which_people_write(way):
    names, source = WAYS[way]
    assert prove(source, for_all=names).verdict == "proved"
    spoiled = Formula(str(source).replace('c = "', 'c = "(m > 4) * q/2 * x[1] * x[3] + '))
    found = prove(spoiled, for_all=names).counterexample
    assert found.parameters["m"] == 5
    assert_real(spoiled, found)


@pytest.mark.parametrize(
    ("term", "where"),
    [("12 * e * x[1] * x[3]", {"q": 8, "m": 3}), ("q/2 * s * (x[1] + x[pi[1]])", {"q": 2, "m": 3})],
)
@pytest.mark.thorough
def test_a_claim_that_fails_for_some_q_or_ordering(term, where):
    source = theorem(f"{THEOREMS['path'][1]['c']} + {term}", ["m >= 3", "covers(pi, m)"], pi="range(1, m)")
    assert prove(source, for_all="m>=3")
    found = prove(source, for_all="m,q,pi").counterexample
    assert where.items() <= found.parameters.items()
    assert_real(source, found)


@pytest.mark.thorough
def test_an_undecided_claim_names_the_term_in_the_way():
    source = theorem(f"{THEOREMS['path'][1]['c']} + (q > 10^6) * x[1] * x[m]", **ORDERED)
    verdict = prove(source, for_all="m,q,pi")
    assert verdict.verdict == "undecided"
    assert re.search(r"x\[1\] \* x\[m\]' keeps .* Proved so far: [0-9]+ small cases", verdict.scope)


@pytest.mark.parametrize(("name", "values"), [("ccc", {"k": 6}), ("q-ary-blocks", {"q": 4, "k": 3})])
@pytest.mark.thorough
def test_many_sets(name, values):
    assert prove(name, for_all="m>=3", **values)


@pytest.mark.parametrize(
    "c",
    [
        f"q/2 * ({CHAIN} + s * x[1]) + x[1] * x[3] + x[2] * x[m]",
        f"q/2 * s * x[1] + q * {CHAIN}",
        f"q/2 * ({CHAIN.replace('m - 1', 'm - 2')} + s * x[1])",
    ],
    ids=["a term is in the way", "a weight is no unit", "the path is too short"],
)
def test_a_path_with_a_flaw_is_refuted(c):
    source = theorem(c, ["m >= 3"])
    assert_real(source, prove(source, for_all="m,q").counterexample)


@pytest.mark.parametrize("name", thorough_but(["path"], ["path", "blocks"]))
@pytest.mark.parametrize(
    "extra", ["0", "x[pi[1]] * x[pi[2 - (m < 3)]]", "3 * x[pi[1]]", "q/2 * s * x[pi[m - 1 + (m < 2)]]"]
)
def test_the_automaton_for_every_q_and_ordering(monkeypatch, name, extra):
    def give_up(_):
        raise Undecided("cancellation is left out")

    monkeypatch.setattr(proof, "prove_by_cancellation", give_up)
    monkeypatch.setattr(strategy, "confirm_on_small_cases", lambda _: None)
    names, arguments = THEOREMS[name]
    source = theorem(**{**arguments, "c": f"{arguments['c']} + {extra}"})
    verdict = prove(source, for_all=names)
    assert verdict.verdict == ("proved", "refuted")[failing_case(source, names, Random(0)) is not None]


@pytest.mark.thorough
def test_a_sweep_over_every_partition_and_ordering():
    assert sweep("ccc", {"m": 3, "k": 2, "W": "all"}, jobs=1).proved == 24
    whole = sweep("golay", {"q": [2, 4], "pi": "all"}, for_all="m>=1", jobs=1)
    assert (whole.proved, whole.for_all) == (2, ["m", "pi"])


@pytest.mark.thorough
def test_the_account_has_the_command_that_repeats_it(cli, tmp_path):
    first = cli("prove", "ccc", "k=2", "--for-all", "m>=1,q,W", "-o", "proof.md")
    command = (tmp_path / "proof.md").read_text(encoding="utf-8").splitlines()[-1]
    assert (first.status, cli(*shlex.split(command)[1:]).out) == (0, first.out)


IN_ORDER = "s * x[1] + sum(x[l] * x[l+1], l, 1, m - 1)"
# Each is false only far from the least parameters, where no sample of the guard falls.
LATE_FAILURES = {
    "k changes what divides q": (
        f'q = 2\nL = "2^m"\nrequire = ["m >= 1", "k >= 0", "q % (2 + k//30) == 0"]\nc = "q//2 * ({IN_ORDER})"\n'
        "[parameters]\nm = 2\nk = 0",
        "m,k,q",
        {"k": 30, "q": 3},
    ),
    "k changes what pi orders": (
        'q = 2\nL = "2^m"\nrequire = ["m >= 1", "k >= 0", "covers(pi, m + k//30)"]\n'
        f'c = "s * x[pi[1]] + {PATH.format("m")} + 2 * x[pi[1]] * x[pi[m]]"\n'
        '[parameters]\nm = 2\nk = 0\npi = "range(1, m + k//30)"',
        "m,k,pi",
        {"m": 1, "k": 30, "pi": [2, 1]},
    ),
    "the index of a sum is the base of a power": (
        'q = 2\nL = 4\nrequire = ["q % 2 == 0", "k >= 0"]\n'
        'c = "q/2 * (s*x[1] + x[1]*x[2] + sum(if(l^k > 10^9, x[l]*x[3-l], 0), l, 1, 2))"\n[parameters]\nk = 0',
        "k,q",
        {"k": 30},
    ),
    "the ordering stands inside another list": (
        'q = 2\nL = "2^m"\nrequire = ["m >= 3", "covers(pi, m)"]\n'
        f'c = "{PATH.format("m")} + s * x[pi[1]] * (1 + (W[1][1] == 30))"\n'
        '[parameters]\nm = 3\npi = "range(1, m)"\n[let]\nW = "list(pi, a, 1, 1)"',
        "m,pi",
        {"m": 30, "pi": [30, *range(1, 30)]},
    ),
    "a default list changes its nesting": (
        'q = 2\nL = "2^m"\nrequire = ["q % 2 == 0", "m >= 1", "covers(pi, m)"]\n'
        f'c = "q/2 * (1 + (len(pi) < m)) * ({IN_ORDER})"\n'
        '[parameters]\nm = 2\npi = "if(m < 30, range(1, m), list(range(1, m), l, 1, 1))"',
        "m,q",
        {"m": 30},
    ),
}


@pytest.mark.parametrize(("text", "names", "failing"), LATE_FAILURES.values(), ids=LATE_FAILURES)
@pytest.mark.thorough
def test_a_claim_that_fails_only_far_out_is_not_proved(text, names, failing):
    source = Formula(f'M = 1\nN = 2\nZ = "L"\n{text}\n[digits]\nx = {{ of = "i", base = 2 }}')
    assert prove(source, **failing).verdict == "refuted"
    assert prove(source, for_all=names).verdict != "proved"


@pytest.mark.parametrize(
    ("names", "arguments"),
    [
        ("m,a,q", {"c": f"q/2 * ({IN_ORDER})", "require": ["m >= 1", "a >= 1"], "N": "2 * lcm(a, 3)", "a": 1}),
        ("m,q", {"c": "q/2 * (sum(x[l] * x[l+1], l, 1, m) + s * x[m] + p * x[1])", "require": ["m >= 2"], "M": 2}),
        (
            "m,k,q,W",
            {
                "c": "q/2 * sum(s[a] * x[W[a][1]] + sum(x[W[a][l]] * x[W[a][l+1]], l, 1, len(W[a]) - 1), a, 1, k)",
                "require": ["1 <= k <= m", "len(W) == k", "covers(W, m)", "prod(len(W[a]) >= 1, a, 1, k)"],
                **{"N": "2^k", "k": 2, "W": "list(range(a, if(a < k, a, m)), a, 1, k)"},
            },
        ),
    ],
    ids=["an lcm in a size", "a path that runs past the top digit", "paths that are not empty"],
)
@pytest.mark.thorough
def test_usual_ways_to_write_a_theorem(names, arguments):
    assert prove(theorem(**{**arguments, "c": arguments["c"].replace("s * x[1]", "s[1] * x[1]")}), for_all=names)


def test_a_sample_past_the_limit_on_q_is_no_bad_input():
    text = str(theorem(f"q/2 * ({IN_ORDER})", ["m >= 1", "h >= 1"], h=2)).replace("q = 6", 'q = "2^h"')
    assert prove(Formula(text), for_all="m,h")


@pytest.mark.thorough
def test_an_integer_with_no_least_value_needs_a_range():
    source = theorem(f"q/2 * (k >= 0) * ({IN_ORDER})", ["m >= 1"], k=0)
    with pytest.raises(InputError, match="k has no least value"):
        prove(source, for_all="m,k")
    assert prove(source, for_all="m,k>=0")
    assert prove(source, for_all="m,k>=-1").verdict == "refuted"


def with_digits_of_s(of):
    text = str(theorem(f"q/2 * (s + s[1] * x[1] + {CHAIN})", ["m >= 1", "k >= 0"], k=0))
    return Formula(text.replace('of = "s"', f'of = "{of}"'))


@pytest.mark.parametrize("late", thorough_but([3], [3, 250]))
def test_a_parameter_that_acts_only_through_the_digits_of_s_is_not_detached(late):
    source = with_digits_of_s(f"s // (1 + k // {late})")
    assert prove(source, k=late).verdict == "refuted"
    assert prove(source, for_all="m,k,q").verdict == ("refuted" if late == 3 else "undecided")


def test_an_expression_depends_on_the_digits_of_an_index_that_it_also_uses():
    program = program_of(with_digits_of_s("s + k"))
    assert "k" in program.needs(program.c, ())


@pytest.mark.parametrize("late", [3, 250])
@pytest.mark.thorough
def test_the_guard_alone_catches_a_parameter_that_is_wrongly_detached(monkeypatch, late):
    monkeypatch.setattr(reductions, "is_detached", lambda _, name, least: name == "k")
    monkeypatch.setattr(strategy, "METHODS", (strategy.reduction_to_the_automaton,))
    monkeypatch.setattr(strategy, "confirm_on_small_cases", lambda _: None)
    with pytest.raises(Mismatch):
        prove(with_digits_of_s(f"s // (1 + k // {late})"), for_all="m,k,q")


@pytest.mark.parametrize(
    ("condition", "let"),
    [("covers(pi, m - 3)", ""), ("covers(list(l, l, 1, m - 3), m - 3)", '[let]\nlist = "range(1, m - 3)"\n')],
)
@pytest.mark.thorough
def test_the_scope_has_every_condition_that_the_proof_assumes(condition, let):
    c = f"q/2 * ({IN_ORDER} + (m < 3) * x[1] * x[2])"
    source = Formula(str(theorem(c, ["m >= 1", condition], pi="range(1, m - 3)")) + let)
    verdict = prove(source, for_all="m,q")
    assert condition in verdict.claim
    assert verdict.verdict == "undecided" or condition in verdict.scope
    assert condition in sweep(source, {"q": 2}, for_all="m", jobs=1).scope


def test_the_search_reaches_every_small_set_before_large_ones():
    # Thirteen alphabets give ever larger sets for each choice of the integers. The one false case is small.
    text = f"""q = 2\nM = 1\nN = "q"\nL = "q^m"\nZ = "L"\nrequire = ["q >= 2", "m >= 1", "a >= 0", "b >= 0"]
        c = "{IN_ORDER} + (a == 3) * (b == 2) * (m == 3) * x[1] * x[3]"
        [parameters]\nm = 1\na = 0\nb = 0\n[digits]\nx = {{ of = "i", base = "q" }}"""
    assert prove(Formula(text), for_all="m,a,b,q").counterexample.parameters == {"q": 2, "m": 3, "a": 3, "b": 2}


@pytest.mark.thorough
def test_a_range_that_starts_late_is_proved():
    assert "every m >= 200" in prove("golay", for_all="m>=200,q,pi").scope


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("prove golay --for-all m>=1000000,q,pi", "above the limit of 2^4096"),
        ("prove golay --for-all q>=70000", "q = 70000 is above the limit"),
        ("prove golay pi=abc", "pi must be a list"),
        ("prove golay m=[1] --for-all q", "m must be an integer"),
        ("prove blocks B=100000 M2=1", "limit of 1,000,000 terms"),
        ("sweep golay m=1..1000 pi=all", "limit of 1,000,000 cases"),
        ("sweep golay q=2..500000 pi=all", "limit of 1,000,000 cases"),
        ("sweep ccc m=1..1000 k=1..1000 W=all", "limit of 1,000,000 cases"),
    ],
)
def test_a_refusal_names_its_cause(cli, line, message):
    done = cli(*line.split())
    assert (done.status, message in done.err) == (2, True)


@pytest.mark.thorough
def test_a_bare_name_and_its_range_get_the_same_proof():
    assert prove("golay", for_all="m").to_dict() == prove("golay", for_all="m>=1").to_dict()


@pytest.mark.parametrize(
    ("name", "values", "names"),
    [
        ("golay", {}, "m,pi,q"),
        ("golay", {"q": 4}, "m,pi"),
        ("fourier-blocks", {}, "m,k,v,W,q"),
        ("ccc", {"k": 2}, "m,W,q"),
    ],
)
@pytest.mark.thorough
def test_all_names_every_parameter_that_is_not_given(name, values, names):
    verdict = prove(name, for_all="all", **values)
    assert (verdict.verdict, verdict.for_all, verdict.fixed) == ("proved", names.split(","), values)


def test_an_alphabet_that_follows_a_parameter_is_not_called_fixed():
    text = str(theorem(f"2^(h-1) * ({IN_ORDER})", ["m >= 1", "h >= 1"], h=2)).replace('"q % 2 == 0", ', "")
    verdict = prove(Formula(text.replace("q = 6", 'q = "2^h"')), for_all="all")
    assert (verdict.verdict, verdict.for_all) == ("proved", ["m", "h"])
    assert verdict.scope.endswith("for q=2^h, with nothing held fixed")
