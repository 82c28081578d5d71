import io
import zipfile
from contextlib import suppress
from random import Random

import h5py
import numpy as np
import openpyxl
import pytest
import xlwt
from known_sets import TABLE_1, TABLE_1_ROWS, golay_mates
from scipy.io import savemat
from scipy.sparse import csc_array

from zcs_algebra import InputError, read, write

MATES = golay_mates(3)
SIGNS = 1 - 2 * MATES.exponents


@pytest.mark.parametrize("array", [SIGNS.astype(np.int8), SIGNS.astype(np.complex64), MATES.exponents.astype(bool)])
def test_numpy_files(tmp_path, array):
    np.save(tmp_path / "a.npy", np.asfortranarray(array))
    np.savez_compressed(tmp_path / "a.npz", first=array[0], second=array[1])
    assert read(tmp_path / "a.npy") == read(tmp_path / "a.npz") == MATES


def test_single_precision_roots(tmp_path):
    np.save(tmp_path / "a.npy", np.exp(2j * np.pi * TABLE_1.exponents / 6).astype(np.complex64))
    assert read(tmp_path / "a.npy") == TABLE_1


def test_matlab_pages_cells_and_variables(tmp_path):
    cell = np.empty(2, dtype=object)
    cell[:] = list(SIGNS)
    for variables in (
        {"C": SIGNS},
        {"C": np.moveaxis(SIGNS, 0, 2)},
        {"C": cell},
        {"A": SIGNS[0], "B": SIGNS[1], "L": 8},
    ):
        savemat(tmp_path / "a.mat", {**variables, "note": "text"})
        assert read(tmp_path / "a.mat") == MATES


def test_an_unclear_matlab_shape_is_refused(tmp_path):
    savemat(tmp_path / "a.mat", {"C": np.moveaxis(TABLE_1.exponents, 0, 2)})
    with pytest.raises(InputError, match="flock="):
        read(tmp_path / "a.mat", q=6)
    assert read(tmp_path / "a.mat", q=6, flock=4) == TABLE_1


def workbook(path, convert):
    book = openpyxl.Workbook()
    book.active.append(["Set", "Sequence", "Digits"])
    for p, row in enumerate(TABLE_1_ROWS):
        for s, word in enumerate(row.split()):
            book.active.append([p, s, convert(word)])
    book.save(path)
    return path


def test_a_spreadsheet(tmp_path):
    assert read(workbook(tmp_path / "a.xlsx", str), q=6) == TABLE_1
    with pytest.raises(InputError, match="leading zeros"):
        read(workbook(tmp_path / "a.xlsx", int), q=6)


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "a.npy", np.array([{}], dtype=object))
    with pytest.raises(InputError, match="pickled"):
        read(tmp_path / "a.npy")


def test_limits_are_checked_before_memory_is_taken(tmp_path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "|i1", "fortran_order": False, "shape": (2**20, 2**20)})
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("a.npy", header.getvalue())
    with open(tmp_path / "a.txt", "wb") as file:
        file.truncate(2**28 + 1)
    for name in ("a.npz", "a.txt"):
        with pytest.raises(InputError, match="limit"):
            read(tmp_path / name)


@pytest.mark.parametrize("suffix", [".npy", ".mat", ".xlsx"])
def test_a_cut_file_is_refused_or_whole(tmp_path, suffix):
    path, draw = tmp_path / f"a{suffix}", Random(0)
    workbook(path, str) if suffix == ".xlsx" else write(TABLE_1, path)
    data = path.read_bytes()
    for _ in range(30):
        path.write_bytes(data[: draw.randrange(20, len(data))])
        with suppress(InputError):
            assert read(path, q=6) == TABLE_1


@pytest.mark.parametrize(("cell", "message"), [("=-D1", "A2 has a formula but no value"), ("#NAME?", "A2: #NAME")])
def test_a_cell_without_a_value_is_not_passed_over(tmp_path, cell, message):
    book = openpyxl.Workbook()
    book.active.append([1, 1, 1, -1])
    book.active.append([cell])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match=message):
        read(tmp_path / "a.xlsx")


def test_the_fields_of_a_matlab_struct(tmp_path):
    savemat(tmp_path / "a.mat", {"S": {"A": SIGNS[0], "B": SIGNS[1], "q": 2, "note": "text"}})
    assert read(tmp_path / "a.mat") == MATES


def test_rounded_values_printed_with_all_their_digits(tmp_path):
    np.savetxt(tmp_path / "a.txt", np.exp(2j * np.pi * TABLE_1.exponents / 6).round(4).reshape(24, 6))
    assert read(tmp_path / "a.txt", flock=4) == TABLE_1


def test_matlab_version_4_and_characters(tmp_path):
    savemat(tmp_path / "a.mat", {"A": 1.0 * SIGNS[0], "B": 1.0 * SIGNS[1]}, format="4")
    words = [["".join("+-"[e] for e in row) for row in members] for members in MATES.exponents]
    savemat(tmp_path / "b.mat", {"A": words[0], "B": words[1]})
    assert read(tmp_path / "a.mat") == read(tmp_path / "b.mat") == MATES


def save_version_7_3(path, fill):
    with h5py.File(path, "w", userblock_size=512) as file:
        fill(file).attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return path


def test_matlab_version_7_3_stores_the_transpose(tmp_path):
    path = save_version_7_3(tmp_path / "a.mat", lambda file: file.create_dataset("C", data=1.0 * SIGNS.T))
    assert read(path) == MATES


def test_nested_and_sparse_arrays_meet_the_limit(tmp_path):
    savemat(tmp_path / "a.mat", {"S": {"C": csc_array((2**24, 2**12))}})
    save_version_7_3(tmp_path / "b.mat", lambda file: file.create_dataset("C", (2**20, 2**20), "f8", chunks=True))
    for name in ("a.mat", "b.mat"):
        with pytest.raises(InputError, match="limit"):
            read(tmp_path / name)


def test_a_cube_in_a_matlab_file_is_read_with_a_doubt(tmp_path):
    cube = golay_mates(1)
    savemat(tmp_path / "a.mat", {"C": np.moveaxis(1 - 2 * cube.exponents, 0, 2)})
    assert "pages=True" in read(tmp_path / "a.mat").doubts[0]
    assert read(tmp_path / "a.mat", pages=True) == cube


def test_an_old_excel_file(tmp_path):
    book = xlwt.Workbook()
    for p, members in enumerate(SIGNS):
        sheet = book.add_sheet(f"C{p}")
        for (s, i), entry in np.ndenumerate(members):
            sheet.write(s, i, int(entry))
    book.save(tmp_path / "a.xls")
    assert read(tmp_path / "a.xls") == MATES


def test_a_hidden_sheet_is_left_out_and_announced(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("draft").sheet_state = "hidden"
    for sheet, members in zip(book.worksheets, SIGNS.tolist(), strict=True):
        for row in members:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    codes = read(tmp_path / "a.xlsx")
    assert (codes.M, "hidden sheet draft" in codes.doubts[0]) == (1, True)


def test_a_number_that_excel_has_cut_is_refused(tmp_path):
    with pytest.raises(InputError, match="15 digits"):
        read(workbook(tmp_path / "a.xlsx", lambda word: 1011011101101110), q=6)
