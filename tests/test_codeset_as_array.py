import numpy as np
import pytest

from zcs_algebra import CodeSet, InputError, verify_each


@pytest.mark.parametrize("q", [4, 12, 65_536])
def test_entries_on_the_axes_are_exact(q):
    codes = CodeSet([[0, q // 4, q // 2, 3 * q // 4, None]], q)
    assert np.asarray(codes).tolist() == [[[1, 1j, -1, -1j, 0]]]


def test_signs_are_integers_in_a_new_array():
    codes = CodeSet([[0, 1, None]], 2)
    entries = np.asarray(codes)
    assert (entries.dtype, entries.tolist()) == (np.int64, [[[1, -1, 0]]])
    entries[:] = 0
    assert np.array(codes, dtype=float).tolist() == [[[1, -1, 0]]]
    with pytest.raises(ValueError, match="without a copy"):
        codes.__array__(copy=False)


@pytest.mark.parametrize("seed", range(10))
def test_an_index_picks_from_the_entries(seed):
    rng = np.random.default_rng(seed)
    codes = CodeSet(np.ma.masked_array(rng.integers(9, size=(3, 2, 5)), rng.random((3, 2, 5)) < 0.2), seed + 1)
    entries = np.asarray(codes)
    for index in (0, -1, np.int64(1), (1, 0), (2, 1, 4), np.s_[1:], np.s_[:, 0], np.s_[..., ::-1], [2, 0]):
        assert np.array_equal(codes[index], entries[index])
        assert isinstance(codes[index], CodeSet) == (entries[index].ndim == 3)
    assert codes[:] == codes
    assert len(codes) == 3
    assert np.array_equal(list(codes), entries)
    assert np.array_equal(list(reversed(codes)), entries[::-1])
    assert codes[1] in codes
    assert [[2]] not in codes


def test_an_index_past_the_end():
    codes = CodeSet([[0]], 2)
    assert codes
    with pytest.raises(IndexError):
        codes[1]
    with pytest.raises(InputError, match="leaves no entries"):
        codes[1:]


def test_each_set_of_a_family_keeps_its_alphabet():
    summary = verify_each(CodeSet([[[0, 0], [0, 3]], [[0, 0], [0, 1]]], 6), "full")
    assert [(report.q, report.holds) for report in summary.reports] == [(6, True), (6, False)]
