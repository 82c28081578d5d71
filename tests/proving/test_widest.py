"""`sweep --widest` against `verify` on every value of the free coefficients."""

import json
from pathlib import Path
from random import Random

import pytest
from whole_formulas import theorem

from zcs_algebra import Formula, InputError, build, correlation_sum, sweep, verify
from zcs_algebra.claims import KINDS
from zcs_algebra.proving import widest

TERMS = ["x[1] * x[3]", "x[3]", "p[1] * x[1]", "s[1] * x[3]", "s[1] * p[1]", "(i == 5)", "0", "0"]


def random_formula(draw, kind):
    path = f"x[1] * x[2] + s[1] * x[1] + p[1] * x[2] + {draw.choice(['x[2] * x[3]', '0'])}"
    c = f"q/2 * ({path} + {draw.choice(TERMS)}) + g[1] * {draw.choice(TERMS[:2])}"
    return theorem(c, [], M=draw.choice([1, 1, 2]), N=draw.choice([2, 4]), L="m", Z="99", kind=kind)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(10))
def test_the_zone_is_the_least_over_all_coefficients(kind, seed):
    formula = random_formula(Random(seed), kind)
    fitting = Formula(str(formula).replace('"99"', "1"))
    rows = sweep(formula, {"m": [4, 6, 8], "q": 4}, widest=True, jobs=1).widest
    assert [row["L"] for row in rows] == [4, 6, 8]
    for row in rows:
        sets = [build(fitting, **row["case"], **{"g[1]": g}) for g in range(4)]
        assert row["Z"] == min(verify(codes, as_=kind).Z for codes in sets)
        assert (row["witness"] is None) == (row["Z"] == KINDS[kind].zone(row["L"]))
        if found := row["witness"]:
            codes = sets[found["coefficients"].get("g[1]", 0)]
            assert correlation_sum(codes, found["p"], found["t"], found["u"], sum=found["sum"]) != 0


def test_a_length_that_is_too_large_to_write_out():
    (row,) = sweep("truncated", {"m": 30, "k": 0}, widest=True, jobs=1).widest
    assert (row["L"], row["Z"], row["optimal"]) == (3 * 2**30, 2**31, False)


def test_a_zone_that_is_a_parameter_is_not_held_fixed():
    text = str(theorem("q/2 * s * x[1]", [], Z=99)).replace('Z = "99"', "")
    text = text.replace("[parameters]", "[parameters]\nZ = 99")
    result = sweep(Formula(text), {"m": [1, 2]}, widest=True, jobs=1)
    assert ([row["Z"] for row in result.widest], result.fixed) == ([2, 2], {"q": 6})


def test_a_case_with_no_zone_is_refuted_and_one_with_no_room_is_skipped():
    result = sweep(theorem("0", [], M=2, L="m", kind="cross"), {"m": [1, 2]}, widest=True, jobs=1)
    assert (result.verdict, result.skipped, [row["Z"] for row in result.widest]) == ("refuted", 1, [0])


def test_a_case_that_is_not_decided_has_no_row():
    result = sweep(theorem("g[1] * g[2] * i", []), {"m": [2]}, widest=True, jobs=1)
    assert (result.verdict, result.widest) == ("undecided", ())


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.thorough)])
def test_the_table(cli, jobs):
    done = cli("sweep", "golay", "m=2", "pi=all", "--widest", "--jobs", jobs)
    assert done.status == 0
    assert [line.split() for line in done.out.splitlines()[-3:]] == [
        ["m", "pi", "M", "N", "L", "Z", "optimal"],
        *(["2", pi, "1", "2", "4", "4", "no"] for pi in ("[1,2]", "[2,1]")),
    ]
    assert "| 3 | 1 | 2 | 8 | 8 | no |" in sweep("golay", {"m": 3}, widest=True, jobs=1)._repr_markdown_()


def test_a_log_resumes(cli, monkeypatch):
    line = ("sweep", "truncated", "m=0..2", "q=2,3", "--widest", "--jobs", 1, "-o", "log.jsonl", "--json")
    first, whole = cli(*line).json, Path("log.jsonl").read_bytes()
    Path("log.jsonl").write_bytes(whole[: len(whole) // 2])
    assert cli(*line).json == first
    record = json.loads(whole.splitlines()[0])
    Path("log.jsonl").write_text(json.dumps({**record, "sizes": None}) + "\n")
    assert cli(*line).json == first
    monkeypatch.setattr(widest, "decide", None)
    assert cli(*line).json == first


@pytest.mark.parametrize(("first", "second"), [([], ["--widest"]), (["--widest"], [])])
def test_a_log_of_the_other_mode_is_refused(cli, first, second):
    line = ("sweep", "golay", "m=2", "--jobs", 1, "-o", "log.jsonl")
    cli(*line, *first)
    before, done = Path("log.jsonl").read_bytes(), cli(*line, *second)
    assert (done.status, "--widest" in done.err, Path("log.jsonl").read_bytes()) == (2, True, before)


@pytest.mark.parametrize(
    ("source", "grid", "for_all", "message"),
    [
        ("golay", {"q": 2}, "m", "widest=True measures one case at a time"),
        ("turyn", {}, None, "no seeds"),
        ("butson", {"Z": 2}, None, "give it no value"),
        ("butson", {}, None, "c, line .* depends on Z"),
    ],
)
def test_misuse(source, grid, for_all, message):
    with pytest.raises(InputError, match=message):
        sweep(source, grid, for_all=for_all, widest=True, jobs=1)
