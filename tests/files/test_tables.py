import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from optikit import InputError
from optikit.files.table_numbers import readings
from optikit.files.tables import read_table

SAME_TABLE = {
    "plain": "depth (m),soil,load (W)\n1.5,clay,1234.5\n-2,sand,20\n",
    "semicolons": "depth (m);soil;load (W)\r\n1,5;clay;1.234,5\r\n-2;sand;20\r\n",
    "tabs": "depth [m]\tsoil\tload [W]\n1,5\tclay\t1\u202f234,5\n−2\tsand\t20\n",
    "declared": "sep=|\ndepth (m)|soil|load (W)\n1.5|clay|1'234.5\n-2|sand|20",
    "quoted": 'depth (m), soil, load (W)\n"1.5", "clay", "1,234.5"\n-2, sand, 2E+01\n',
    "title": "Runs, of March;;\n;;\ndepth (m);soil;load (W);;\n1,5;clay;1234,5;;\n;;\n-2;sand;20;;\n",
    "preamble": "Site,Pelotas\nYear,2024\ndepth (m),soil,load (W)\n1.5,clay,1234.5\n-2,sand,20\n",
    "units row": "depth,soil,load\nm,-,W\n1.5,clay,1234.5\n-2,sand,20\n",
    "units in cells": "depth (m),soil,load (W)\n150 cm,clay,1.2345 kW\n-2,sand,20\n",
    "header again": "depth (m),soil,load (W)\n1.5,clay,1234.5\ndepth (m),soil,load (W)\n-2,sand,20\n",
    "spaces": "  depth[m]  soil  load[W]\n  1.5  clay  1234.5\n  -2   sand  20\n",
    "row numbers": ",depth (m),soil,load (W)\n0,1.5,clay,1234.5\n1,-2,sand,20\n",
}
EXPECTED = [("depth", "m", [1.5, -2]), ("soil", "", ["clay", "sand"]), ("load", "W", [1234.5, 20])]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "runs.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "runs.csv", **options)

    return read


def contents(table):
    return [
        (each.name, each.unit, table.numbers(each).tolist() if table.is_numeric(each) else table.texts(each))
        for each in table.columns
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", SAME_TABLE)
def test_every_form_reads_alike(read, form, encoding):
    assert contents(read(SAME_TABLE[form], encoding)) == EXPECTED


def test_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "runs.xlsx"
    book.active.append(["Notes only"])
    sheet = book.create_sheet("runs")
    for row in (["Runs"], [], ["depth (m)", "soil", "load (W)"], [1.5, "clay", "1234,5"], [-2, "sand", 20]):
        sheet.append([None, *row])
    book.save(path)
    assert contents(read_table(path)) == EXPECTED
    assert read_table(path).lines == [4, 5]
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(InputError, match=r"several sheets.*runs, runs Copy"):
        read_table(path)
    assert contents(read_table(path, sheet="runs")) == EXPECTED
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="not a complete xlsx"):
        read_table(path)


def test_lines_are_the_files_own(read):
    table = read('Title\n\nx,note,y\n1,"two\nlines",2\n\n3,,#DIV/0!\n4,,n/a\n5\n')
    assert (table.header_line, table.lines) == (3, [4, 7, 8, 9])
    np.testing.assert_equal(table.numbers(table.column("y")), [2, math.nan, math.nan, math.nan])


@pytest.mark.parametrize(
    ("text", "options", "value"),
    [
        ("x;y\n1.234;0,5\n", {}, 1234),
        ("x;y\n1.234;0.5\n", {}, 1.234),
        ("x,y\n1.234,5\n", {}, 1.234),
        ('x,y\n"1,234",0.5\n', {}, 1234),
        ("x;y\n1,234;5\n", {"decimal": ","}, 1.234),
        ("x;y\n1,234;5\n", {"decimal": "."}, 1234),
        ("x,y\n45%,5\n", {}, 0.45),
    ],
)
def test_decimal_mark_comes_from_the_table_or_the_caller(read, text, options, value):
    table = read(text, **options)
    assert table.numbers(table.column("x")).tolist() == [value]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x;y\n2;3\n1,234;5\n", "line 3: x: 1,234 could mean 1.234 or 1234. Name the decimal mark"),
        ("x;y\n1.234;5\n", "line 2: x: 1.234 could mean"),
        ("x\ty\n1.234\t5\n", "line 2: x: 1.234 could mean"),
        ("x,y\n1,2\n1,5,2,5\n", "line 3: has 4 cells under 2 column names"),
        ("x,y\n1,2\nabout 3,4\n5,6\n", "line 3: x: 'about 3' is not a number"),
        ("t,x\n2023-01-01 01:00,about 3\n2023-01-01 02:00,4\n2023-01-01 03:00,5\n", "line 2: x: 'about 3'"),
        ("x,y\n1,2\n3 mm,4\n", "line 3: x: '3 mm' has a unit"),
        ('x,y\n1,2\n3,"4\n5,6\n', "line 3: a quotation mark is never closed"),
        ("x,x,y\n1,2,3\n", "line 1: 2 columns are called 'x'"),
        ("xx,y\n1,2\n", "unknown column 'x'. Did you mean 'xx'"),
        ("1,2\n3,4\n", "no row of column names"),
        ("", "holds no table"),
    ],
)
def test_faults_name_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        table = read(text)
        table.numbers(table.column("x"))


def test_units_are_converted_on_request(read):
    table = read("Air Temperature (°F),depth (mm)\n212,110\n32,\n")
    assert table.numbers(table.column("air_temperature"), "°C") == pytest.approx([100, 0], abs=1e-9)
    assert table.numbers(table.column("depth"), "m")[0] == 0.11
    with pytest.raises(InputError, match="does not convert to W"):
        table.numbers(table.column("depth"), "W")


@given(st.floats(-1e12, 1e12), st.sampled_from([".,", ",.", ", ", ".'"]), st.integers(0, 6))
def test_numbers_read_back_in_any_locale(value, marks, places):
    written = f"{value:,.{places}f}".translate(str.maketrans(".,", marks))
    assert readings(written)[marks[0]] == float(f"{value:.{places}f}")


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize("quarter", ["0.25", "2.5E-01"])
def test_a_runs_table_keeps_its_kinds_when_saved_again(read, delimiter, quarter):
    rows = f"{quarter},007,1.5,ok,True,\n{quarter},1e3,2.5,ok,True,\n" * 2
    table = read(f"x,kind,a,Status,Feasible,Message\n{rows}".replace(",", delimiter))
    assert contents(table)[:2] == [("x", "", [0.25] * 4), ("kind", "", ["007", "1e3"] * 2)]


def test_a_stray_byte_does_not_spoil_the_other_accents(tmp_path):
    (tmp_path / "t.csv").write_bytes("soil,x\nação,1\n".encode() + "média,2\n".encode("cp1252"))
    table = read_table(tmp_path / "t.csv")
    assert table.texts(table.column("soil")) == ["ação", "média"]
    assert "first on line 3" in table.notes[0]
