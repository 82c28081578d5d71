"""Numbers at the ends of the range of a float, and exponents of several digits."""

import numpy as np
import pytest

from zcs_algebra import CodeSet, InputError, read

HUGE = ["03e300", "1e308", "-1e300", "1e999", "1.5e999", "1e308+1e308i", "9" * 400]
TINY = ["1e-999", "1.5e-999"]
PLACES = [
    ("000003\n{}\n003303\n033000", {"q": 6}),
    (
        "\\begin{{matrix}} 000003 \\\\\n{} \\end{{matrix}} \\begin{{matrix}} 003303 \\\\ 033000 \\end{{matrix}}",
        {"q": 6},
    ),
    ("0 0 0 1\n0 {} 1 0", {}),
    ("1 1 1 -1\n1 {} -1 1", {}),
    ("a = [1 1 1 -1];\nb = [1 {} -1 1];", {}),
    ("0 0 0 180\n0 {} 180 0", {"phases": "degrees"}),
    ("0 0 0 pi\n0 {} pi 0", {"phases": "radians"}),
]


@pytest.mark.parametrize("word", [*HUGE, *TINY], ids=lambda word: word[:12])
@pytest.mark.parametrize(("text", "options"), PLACES)
def test_an_extreme_number_is_refused_with_its_line(text, options, word):
    with pytest.raises(InputError, match="line 2"):
        read(text=text.format(word), **options)


@pytest.mark.parametrize("word", ["inf", "-Inf", "nan"])
@pytest.mark.parametrize(("text", "options"), [PLACES[0], *PLACES[2:]])
def test_a_word_for_no_number_is_refused_with_its_line(text, options, word):
    with pytest.raises(InputError, match="line 2"):
        read(text=text.format(word), **options)


def test_a_huge_constant_beside_the_data_is_passed_over():
    assert read(text="limits = [1e-300 1e300];\na = [1 1 1 -1];\nb = [1 1 -1 1];").exponents.shape == (1, 2, 4)


def test_rounding_noise_is_a_zero():
    assert read(text="1 6.1e-17 1\n1 0 -1") == read(text="1 0 1\n1 0 -1")


@pytest.mark.parametrize("phases", [None, "degrees", "radians"])
@pytest.mark.parametrize("value", [1e19, 1e39, 1e308, np.inf])
def test_huge_values_in_an_array_do_not_drown_the_others(value, phases, tmp_path):
    np.save(tmp_path / "a.npy", [[1, 1, 1, -1], [1, value, -value, 1]])
    with pytest.raises(InputError, match="of sequence 1"):
        read(tmp_path / "a.npy", phases=phases)


@pytest.mark.filterwarnings("error")
def test_huge_values_from_python():
    with pytest.raises(InputError, match="of sequence 1"):
        CodeSet.from_values([[1, 1, 1, -1], [1, 1e300, -1e300, 1]])


def test_a_long_number_in_json_has_a_line():
    with pytest.raises(InputError, match="line 2"):
        read(text='{"q": 2,\n"exponents": [[' + "1" * 5000 + "]]}")


@pytest.mark.parametrize(
    "rows", [[[0, 17, 25, 31], [0, 5, 13, 22]], [[0, 120, 240, 45], [0, 240, 120, 300]], [[0, 10, 11], [11, 10, 0]]]
)
@pytest.mark.parametrize("line", ["{}", "[{}]"])
@pytest.mark.parametrize("separator", [" ", ","])
def test_exponents_of_several_digits_only_lack_q(rows, line, separator):
    text = "\n".join(line.format(separator.join(map(str, row))) for row in rows)
    with pytest.raises(InputError, match="q=") as refusal:
        read(text=text)
    assert "spreadsheet" not in str(refusal.value)
    assert read(text=text, q=360) == CodeSet(rows, 360)


def test_too_small_a_q_is_not_blamed_on_a_spreadsheet():
    with pytest.raises(InputError, match="q= above"):
        read(text="0 17 25 31\n0 5 13 22", q=8)


def test_padded_values_are_no_runs():
    assert read(text="0001 0001 0001 -001\n0001 0001 -001 0001") == read(text="+++-\n++-+")
