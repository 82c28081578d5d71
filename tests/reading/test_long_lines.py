"""Long lines give the right result. How their time grows is measured by benchmarks/patterns.py."""

import pytest

from zcs_algebra import CodeSet, InputError, read

LONG = 2**15
PAIR = CodeSet([[0, 0, 0, 1], [0, 0, 1, 0]], 2)


def test_long_runs_of_quaternary_digits():
    rows = ["0123" * LONG, "3210" * LONG]
    assert read(text="\n".join(["q = 4", *rows])) == CodeSet([list(map(int, row)) for row in rows], 4)


@pytest.mark.parametrize("line", ["_" * 150 + "? = 3", "f(x)" + " " * LONG + "y with z", "x = " + "a->" * 600 + "a"])
def test_a_long_statement_beside_the_data(line):
    assert read(text=f"{line}\na = [1 1 1 -1]\nb = [1 1 -1 1]") == PAIR


def test_hexadecimal_words_after_a_long_gap():
    assert read(text=f"x{' ' * LONG}= 12\ny = 1D", hex=True) == read(text="00010010\n00011101")


def test_latex_that_is_disabled_to_the_end():
    with pytest.raises(InputError, match="line 3: a comment is never closed"):
        read(text="$a=(1,1,1,-1)$\n$b=(1,1,-1,1)$\n" + "\\iffalse " * LONG)
