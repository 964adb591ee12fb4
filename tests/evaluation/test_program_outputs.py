"""Files as programs really write them give the right number, or a failure that names the cause."""

import random

import pytest

from optikit.errors import SolverFailed
from optikit.evaluation.program.readings import OutputReader, read_result
from optikit.evaluation.program.selection import Selection

TOTAL = "month,load\n1,100\n2,200\nTotal,300\n"
ONE_VARIABLE = "Date/Time,ROOM:Zone Air Temperature [C](Hourly)\n 01/01  01:00:00,,1.19\n"
PROBES = "# Probe 0 (0.05 0 0)\n#    Probe    0\n#     Time\n     1    57.1\n     2    16.5\n"
FORCES = "# Force\n# Time\t(total_x total_y total_z)\n1\t(1.5 2.5 0)\n2\t(3.5 4.5 1e-20)\n"
AVERAGE = "# Area : 0.1\n# Time  \tareaAverage(U)\tsum(phi)\n1\t(1 2 2)\t5\n2\t(2 3 6)\t7\n"
VECTOR = "areaAverage(outlet) of U = (3 -4 0)\n"
REPORT = (
    "End Uses\n\n,,Electricity [GJ],Gas [GJ]\n,Heating,0.00,2.00\n,Equipment,0.60,0.00\n,,,\n"
    ",Total End Uses,0.60,2.00\n\nNote: gas is the main source\n\n"
    "End Uses By Space\n\n,,Electricity [GJ],Gas [GJ]\n,Equipment,0.40,0.00\n\n"
    "Demand\n\n,,Electricity [W],Gas [W]\n,Total End Uses,1000.00,0.00\n"
)
TOTAL_USE = "^,Total End Uses,([^,]+)"
ZONES = "Heating\nzone    load\nTotal   5\n\nCooling\nzone    load\nTotal   7\n"
ITERATIONS = "Start\nq = 9, n = 1\n\nTime = 1\nq = 5, n = 2\n\nTime = 2\nq = 3, n = 2\n\nEnd\n"


def take(text, reduce=None, file="solver.log", **keys):
    kind = next(each for each in ("csv", "json", "regex") if each in keys)
    selector = keys.pop(kind)
    return OutputReader(file, kind, selector, reduce, Selection(**keys)).take(text)


@pytest.mark.parametrize(
    ("text", "keys", "value"),
    [
        ("load\n1200,5\n0,75\n", {"csv": "load", "decimal": ","}, 0.75),
        ("load\n1200,5\n0,75\n", {"csv": 1, "decimal": ","}, 0.75),
        ('t,load\n1,"0,75"\n', {"csv": "load"}, 0.75),
        ("t\tload\n1\t0,75\n", {"csv": 2}, 0.75),
        ("1,5 2,5\n", {"csv": 1}, 1.5),
        ("t;load\n1;2,5\n2;1.234\n", {"csv": "load"}, 1234),
        ("t;load\n1;1,234\n", {"csv": "load"}, 1.234),
        ("t;load\n1;1 234,5\n", {"csv": "load"}, 1234.5),
        ('t,load\n1,"1,234.5"\n', {"csv": "load"}, 1234.5),
        ("t,load\n1,1.234\n", {"csv": "load"}, 1.234),
        ("t,load,\n1,1.0D+03,\n2,1.0-100,\n", {"csv": "load", "reduce": "max"}, 1000),
        (TOTAL, {"csv": "load", "reduce": "sum"}, 300),
        (TOTAL, {"csv": 2, "reduce": "max"}, 200),
        (TOTAL.replace("Total", ""), {"csv": "load", "reduce": "sum"}, 300),
        (TOTAL, {"csv": "load", "row": "Total"}, 300),
        (TOTAL, {"csv": "load", "row": -1}, 200),
        ("t,load\ns,kWh/m2\n1,2\n2,4\n", {"csv": "load", "reduce": "mean"}, 3),
        ("t,load\n1,nan\n2,4\n", {"csv": "load"}, 4),
        ("t,load\n1,2\nt,load\n2,4\n", {"csv": "load"}, 4),
        ("t,load\n1,2\nt,load\n2,4\n", {"csv": 2}, 4),
        ("Version,2\n\nt,load\n1,2\n2,4\n", {"csv": 2, "reduce": "sum"}, 6),
        ("# t,load\n1,2\n# restart, 8\n2,4\n", {"csv": "t", "reduce": "sum"}, 3),
        ("t,load\n1,2\n\nzone,area\na,40\n", {"csv": "load"}, 2),
        ("t,load\n1,2\n\n2,4\n\nFinished\n", {"csv": "load", "reduce": "sum"}, 6),
        (ONE_VARIABLE, {"csv": 3}, 1.19),
        ("Date/Time,a,b\n 01/01,1,5\n 01/02,2\n", {"csv": "b"}, 5),
        (PROBES, {"csv": 2}, 16.5),
        (FORCES, {"csv": "total_x"}, 3.5),
        (FORCES, {"csv": 2}, 3.5),
        (FORCES, {"csv": 2, "component": "y"}, 4.5),
        (AVERAGE, {"csv": "areaAverage(U)", "component": "magnitude", "reduce": "mean"}, 5),
        (AVERAGE, {"csv": "sum(phi)"}, 7),
        (REPORT, {"csv": "Electricity [GJ]", "after": ("End Uses",), "row": "Total End Uses"}, 0.6),
        (REPORT, {"csv": "Electricity [GJ]", "table": 1, "reduce": "sum"}, 0.6),
        (REPORT, {"csv": "Electricity [GJ]", "table": -1}, 0.4),
        (REPORT, {"regex": TOTAL_USE, "file": "t.csv", "after": ("End Uses",)}, 0.6),
        (REPORT, {"regex": TOTAL_USE, "file": "t.csv", "reduce": "first"}, 0.6),
        (ZONES, {"regex": r"Total +(\S+)", "after": ("Heating",)}, 5),
        (ITERATIONS, {"regex": r"q = (\S+)"}, 3),
        (ITERATIONS, {"regex": r"q = (\d+)", "file": "run.txt"}, 3),
        ("q = 0,75 W", {"regex": r"q = (\S+)"}, 0.75),
        ("q = 1.234,5 W", {"regex": r"q = (\S+)"}, 1234.5),
        ("q = 1\xa0234,5 W", {"regex": r"q = (.*) W"}, 1234.5),
        ("q = 1 234,5 W", {"regex": r"q = (.*) W", "decimal": ","}, 1234.5),
        ("q = 1,234 W", {"regex": r"q = (\S+)", "decimal": "."}, 1234),
        ("took 12. Done", {"regex": r"took (\d+)"}, 12),
        ("a,12,5", {"regex": r"a,(\d+)"}, 12),
        ("run-12", {"regex": r"(\d+)"}, 12),
        (VECTOR, {"regex": r"U = \(([^)]*)\)", "component": "x"}, 3),
        (VECTOR, {"regex": r"U = (.*)", "component": "magnitude"}, 5),
        ("U 2((1 2 3) (3 4 5))", {"regex": r"U (.*)", "component": 2, "reduce": "mean"}, 3),
        ('{"q": "0,75"}', {"json": "q"}, 0.75),
        ('{"q": 1.234}', {"json": "q", "decimal": ","}, 1.234),
        ('{"U": [3, 4, 0]}', {"json": "U", "component": "magnitude"}, 5),
        ('{"q": [9, 5, 3, 2]}', {"json": "q"}, 2),
    ],
)
def test_the_right_number(text, keys, value):
    assert take(text, **keys) == value


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("load\n1200,5\n0,75\n", {"csv": "load"}, 'add decimal = ","'),
        ("load\n1200,5\n0,75\n", {"csv": 1}, 'add decimal = ","'),
        ("time,load\n1,1200,5\n2,0,75\n", {"csv": "load"}, "more cells than headings"),
        ("time,load\n1,1200,5\n2,0,75\n", {"csv": 2}, "more cells than headings"),
        ("time,load\n1,1,200.5\n", {"csv": 2}, "more cells than headings"),
        (ONE_VARIABLE, {"csv": "ROOM:Zone Air Temperature [C](Hourly)"}, "wider than the header.*csv = 3"),
        ("t,flow, in,load,cost\n1,2,3,4\n", {"csv": "load"}, "narrower than the header"),
        ('t,load\n1,"1,234"\n', {"csv": "load"}, "read in two ways"),
        ("t;load\n0,5;1.234\n", {"csv": "load"}, "read in two ways"),
        ("time,load\n1,-nan(ind)\n2,200\n", {"csv": 2, "reduce": "mean"}, "NaN"),
        ("time,load\n1,1.#QNAN\n2,200\n", {"csv": "load", "reduce": "mean"}, "NaN"),
        ("time,load\n1,error\n2,200\n", {"csv": 2, "reduce": "mean"}, "not a number"),
        ("time,load\nJan,error\nFeb,200\n", {"csv": "load", "reduce": "mean"}, "not a number"),
        ("zone,load,n\nHall,about 5,1\nRoof,2,1\n", {"csv": 2, "reduce": "sum"}, "not a number"),
        ("t,load,cost\n1,200,5\n2,2", {"csv": "load"}, "last row is incomplete"),
        ("t,load\n1,200\n2", {"csv": 2}, "last row is incomplete"),
        ("t,load\n1,200\n2,", {"csv": "load"}, "last row is incomplete"),
        ("t,load,load\n1,2,3\n", {"csv": "load"}, "columns 2 and 3"),
        (TOTAL, {"csv": "load"}, 'row = "Total"'),
        (TOTAL, {"csv": "load", "row": "Totl"}, "Did you mean 'Total'"),
        (REPORT, {"csv": "Electricity [GJ]"}, "several tables"),
        (REPORT, {"csv": 3, "reduce": "sum"}, "several tables"),
        (REPORT, {"csv": "Gas [GJ]", "after": ("Costs",)}, "'Costs', given in `after`, was not found"),
        (REPORT, {"regex": TOTAL_USE, "file": "eplustbl.csv"}, "several tables"),
        (ZONES, {"regex": r"Total +(\S+)"}, "several tables"),
        ("t,load\n1,2\nzone,area\na,40\n", {"csv": "load"}, "two tables"),
        (AVERAGE, {"csv": "areaAverage(U)", "reduce": "mean"}, "a vector"),
        (VECTOR, {"regex": r"U = \(([^)]*)\)"}, "a vector"),
        (VECTOR, {"regex": r"U = (.*)", "component": 4}, "no component 4"),
        ("q = 0,75", {"regex": r"q = ([\d.]+)"}, "part of a number"),
        ("q = 1,234.5", {"regex": r"q = ([\d.]+)"}, "part of a number"),
        ("q = 1.5e-03", {"regex": r"q = ([\d.]+)"}, "part of a number"),
        ("q = 1.5D+03", {"regex": r"q = ([-+\d.eE]+)"}, "part of a number"),
        ("q = 1.5-100", {"regex": r"q = ([\d.]+)"}, "part of a number"),
        ("q = 12.5", {"regex": r"q = (\d+)"}, "part of a number"),
        ("q = -12.5", {"regex": r"q\D*([\d.]+)"}, "part of a number"),
        ("q = 12.5 W", {"regex": r"(\d+) W"}, "part of a number"),
        ("q = 12,5 W", {"regex": r"([\d.]+) W"}, "part of a number"),
        ("q = 1 234,5 W", {"regex": r"q = (\S+)"}, "after a space"),
        ("q = 1 234,5 W", {"regex": r"(\S+) W"}, "after a space"),
        ("q = 1\nq = nan", {"regex": r"q = ([\d.]+)"}, "pattern skips"),
        ("q = 1\nq = -2", {"regex": r"q = ([\d.]+)"}, "pattern skips"),
        ('{"q": 0,75}', {"json": "q"}, "decimal comma"),
        ('{"q": 1, "q": 2}', {"json": "q"}, "occurs twice"),
        ('{"U": [3, 4, 0]}', {"json": "U"}, "a vector"),
    ],
)
def test_a_failure_names_its_cause(text, keys, said):
    with pytest.raises(SolverFailed, match=said):
        take(text, **keys)


def test_a_column_in_any_dialect_is_read_right_or_refused():
    chance, read = random.Random(0), 0
    for _ in range(400):
        delimiter, mark = chance.choice([",", ";", "\t", "  ", "|"]), chance.choice(".,")
        style, quote = chance.choice([".2f", ",.2f", ".6e"]), chance.choice(["", '"'])
        values = [round(chance.uniform(-5000, 5000), 2) for _ in range(3)]
        marks = str.maketrans(".,", ".," if mark == "." else ",.")
        rows = [["t", "load", "n"], *[["s", "W", "-"]] * chance.randrange(2)]
        rows += [
            [str(n), quote + format(x, style).translate(marks) + quote, "7"] for n, x in enumerate(values)
        ]
        rows += [["Total", "1", "21"]] * chance.randrange(2)
        text = chance.choice(["", "# ", "Results\n\n"]) + "\n".join(map(delimiter.join, rows))
        try:
            total = take(text, "sum", csv=chance.choice(["load", 2]))
        except SolverFailed:
            assert delimiter == "," and not quote, text
        else:
            assert total == pytest.approx(sum(values)), text
            read += 1
    assert read > 300


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("[1-9]*/T", ["0/T", "864000/T", "1.728e+06/T", "7.776e+06/T"]),
        ("[1-9]*/T", ["0/T", "5e-05/T", "0.001/T"]),
        ("*/T", ["constant/T", "0.orig/T", "-180/T", "-20/T"]),
        ("out-*.csv", ["out-2.csv", "out-10.csv"]),
        ("T_*.csv", ["T_9e-06.csv", "T_1e-05.csv"]),
    ],
)
def test_times_sort_as_numbers(tmp_path, pattern, names):
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    assert read_result(tmp_path, pattern) == names[-1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r\r\n", "\r"])
def test_line_ends_of_any_system(tmp_path, encoding, end):
    (tmp_path / "out").write_bytes(f"°C{end}{end}1{end}".encode(encoding))
    assert read_result(tmp_path, "out") == "°C\n\n1\n"
