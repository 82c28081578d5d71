import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from known_sets import TABLE_1, changed, golay_mates

import zcs_algebra as zcs


@pytest.mark.parametrize(("name", "numbers"), [("bound", range(13, 20)), ("construction", range(24, 28))])
def test_every_numbered_step_is_proved_for_all_parameters(cli, name, numbers):
    result = cli("prove", name, "--json")
    assert (result.status, result.json["verdict"]) == (0, "proved")
    assert {f"eq{number}" for number in numbers} <= {step["id"] for step in result.json["steps"]}
    assert all(step["scope"] == "all" and step["holds"] and step["rules"] for step in result.json["steps"])


def test_on_a_set_shows_both_sides(cli):
    zcs.write(golay_mates(2), "mates.txt")
    result = cli("prove", "bound", "--on", "mates.txt")
    assert (result.status, "here   2 ≤ 2" in result.out) == (0, True)


def test_on_a_wrong_set_names_the_step_that_breaks(cli):
    zcs.write(changed(golay_mates(2), 1, 0, 2), "typo.txt")
    result = cli("prove", "bound", "--on", "typo.txt", "--zone", "4", "--json")
    assert (result.status, result.json["verdict"]) == (1, "refuted")
    assert next(step["id"] for step in result.json["steps"] if not step["holds"]) == "eq16"


def test_on_a_large_set_is_undecided(cli):
    zcs.write(golay_mates(10), "long.txt")
    assert cli("prove", "bound", "--on", "long.txt").status == 3


def test_documents_hold_every_step(cli):
    for path in ("proof.md", "proof.tex"):
        steps = cli("prove", "construction", "-o", path, "--json").json["steps"]
        text = Path(path).read_text(encoding="utf-8").replace(r"\allowbreak", "")
        assert all(step["latex"].replace(r"\allowbreak", "") in text for step in steps)
    assert cli("prove", "bound", "-o", "proof.docx").status == 2


def test_python_writes_the_document_that_the_command_does(cli):
    cli("prove", "bound", "-o", "command.md")
    assert zcs.prove_bound(output="python.md").holds
    assert Path("python.md").read_bytes() == Path("command.md").read_bytes()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", ["bound", "construction"])
def test_latex_compiles(cli, name):
    cli("prove", name, "-o", "proof.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "proof.tex"], stdin=subprocess.DEVNULL, capture_output=True)
    assert Path("proof.pdf").exists()


@pytest.mark.thorough
def test_the_paper_holds_without_assertions(tmp_path):
    run = subprocess.run(
        [sys.executable, "-O", "-m", "zcs_algebra", "paper", "--json"], capture_output=True, cwd=tmp_path
    )
    report = json.loads(run.stdout)
    assert (run.returncode, report["holds"]) == (0, True)
    assert len(report["findings"]) >= 9
    assert all(finding["confirmed"] and finding["evidence"] for finding in report["findings"])


def test_a_false_claim_is_rejected_without_assertions(tmp_path):
    program = "from zcs_algebra.kernel import *; combination(eq(0, 1))"
    run = subprocess.run([sys.executable, "-O", "-c", program], capture_output=True, text=True, cwd=tmp_path)
    assert "ProofError: combination" in run.stderr


def test_table_1_gives_equality_in_15():
    assert str(zcs.prove_bound(on=TABLE_1).step("eq15").values[0]) == "0 ≤ (13824 - 13248 - 576 = 0)"


@pytest.mark.usefixtures("one_row_of_table_2")
def test_the_paper_is_not_blamed_for_hypotheses_that_it_states(cli, tmp_path):
    findings = cli("paper", "--json").json["findings"]
    assert not [finding for finding in findings if "b ≥ 2" in finding["text"] or "even" in finding["text"]]
    cli("prove", "construction", "-o", "theorem2.v")
    header = " ".join((tmp_path / "theorem2.v").read_text(encoding="utf-8").partition("*)")[0].split())
    assert "One hypothesis is added to the paper's: 2^k ≤ b^n." in header
