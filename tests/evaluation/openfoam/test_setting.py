"""Setting a case's entries, and the mistakes that are found before OpenFOAM runs."""

import gzip
import shutil
import tomllib

import pytest
from foam_cases import HOT, solver_of, write_slab

import optikit
from optikit.errors import InputError, InvalidDesign
from optikit.evaluation.openfoam.case import is_plain
from optikit.study.openfoam.model import openfoam_model
from optikit.study.shipped import new_study


@pytest.fixture
def slab(tmp_path):
    return write_slab(tmp_path / "slab")


def written(case, x=350, **keys):
    folder = case.parent / "design"
    folder.mkdir()
    solver_of(case, **keys).write(folder, {"x": x})
    return folder


def words(path):
    return " ".join(path.read_text().split())


def test_only_the_entry_changes_and_the_case_does_not(slab):
    before = words(slab / "0/T")
    assert words(written(slab) / "0/T") == before.replace("uniform 400", "uniform 350")
    assert words(slab / "0/T") == before


@pytest.mark.parametrize(
    ("place", "value", "expected"),
    [
        ("system/blockMeshDict: blocks.3", "({{ x }} 1 1)", "(350 1 1) simpleGrading (5 3 1)"),
        ("system/blockMeshDict: vertices.2.1", "{{ x }}", "((0 0 0) (350 0 0) (2 1 0)"),
        ("system/blockMeshDict: boundary.hot.type", "p{{ x }}", "hot {type p350; faces ((1 2 6 5));}"),
        ("0/T: boundaryField.side.*.type", "p{{ x }}", '"side.*" { type p350; }'),
        ("0/T: boundaryField.hot", "{ type a; b {{ x }}; }", 'hot { type a; b 350; } "side.*"'),
        ("0/T: internalField", "uniform {{ x }};", "internalField uniform 350; boundaryField"),
    ],
)
def test_paths_reach_into_lists_patterns_and_whole_dictionaries(slab, place, value, expected):
    assert expected in words(written(slab, set={place: value}) / place.partition(":")[0])


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: b"\xef\xbb\xbf" + text,
        lambda text: b"/* ver\xe3o; hot { value 1; } */\n" + text.replace(b" ", b"\t"),
    ],
)
def test_files_as_editors_save_them(slab, change):
    (slab / "0/T").write_bytes(change((slab / "0/T").read_bytes()))
    text = (written(slab) / "0/T").read_bytes()
    assert b"uniform 350;" in text
    assert b"400" not in text


def test_a_compressed_file_stays_compressed(slab):
    (slab / "0/T.gz").write_bytes(gzip.compress((slab / "0/T").read_bytes()))
    (slab / "0/T").unlink()
    assert b"uniform 350;" in gzip.decompress((written(slab) / "0/T.gz").read_bytes())


@pytest.mark.parametrize(("old", "new"), [("0", "0.orig"), ("0/T", "0/T.orig")])
def test_an_original_stands_for_what_is_missing(slab, old, new):
    (slab / old).rename(slab / new)
    assert "uniform 350" in words(written(slab) / "0/T")


def test_old_results_are_left_behind_and_change_no_digest(slab):
    clean = solver_of(slab).digest()
    for name in ("432000", "1e-05", "processor0", "processors4", "postProcessing"):
        shutil.copytree(slab / "0", slab / name)
    (slab / "log.laplacianFoam").write_text("End")
    assert sorted(path.name for path in written(slab).iterdir()) == ["0", "constant", "system"]
    assert solver_of(slab).digest() == clean


@pytest.mark.parametrize(
    "text", ["1; a 2", "1,5", "#codeStream", "$a", "a }", "1)(", '"a"', "a // b", "a\nb", ""]
)
def test_a_choice_never_becomes_syntax(slab, text):
    with pytest.raises(InputError, match=r"variables\.x: .* would be read as syntax"):
        solver_of(slab, [text, "fine"])
    with pytest.raises(InvalidDesign, match="would be read as syntax"):
        written(slab, x=text)


def test_words_numbers_and_lists_are_values():
    assert all(map(is_plain, ["kOmegaSST", "Gauss linearUpwind grad(U)", "div(phi,U)", "((1 -2e-3) (0 0))"]))


def output(**keys):
    return {"outputs": {"y": keys}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"set": {"0/T: boundaryField.hott.value": "{{ x }}"}}, "in boundaryField, .*Did you mean 'hot'"),
        ({"set": {"constant/transportProperty: DT": "{{ x }}"}}, "mean 'constant/transportProperties'"),
        ({"set": {"0/T": "{{ x }}"}}, "a file and an entry"),
        ({"set": {HOT: "{{ x }}; other 2"}}, "unexpected ;"),
        ({"set": {HOT: "uniform ({{ x }}"}}, r"unexpected \("),
        ({"set": {HOT: "{{ x }}", "0/T: boundaryField": "{ }"}}, "another line sets this entry"),
        ({"set": {"system/blockMeshDict: blocks.3": "{{ x }}"}, "run": ["laplacianFoam"]}, "never run"),
        ({"run": ["blockMesh > log"]}, r"run\[1\]: no shell"),
        ({"run": ["mpirun -np 4 laplacianFoam -parallel"], "cores": 2}, "use 4 cores"),
        (output(field="T", patch="hoot", reduce="mean"), "y.patch: .*Did you mean 'hot'"),
        (output(field="Tt", reduce="mean"), "y.field: .*Did you mean 'T'"),
        (output(field="T"), "y.reduce: give reduce"),
        (output(function="point"), "Did you mean 'points'"),
        (output(field="../T", reduce="max"), "without a folder"),
    ],
)
def test_mistakes_are_named(slab, keys, message):
    with pytest.raises(InputError, match=f"^openfoam.*{message}"):
        solver_of(slab, **keys)


def test_cores_wrap_the_solver_or_come_from_the_case(slab):
    solver = solver_of(slab, cores=3)
    assert [each[0].text for each in solver.commands] == [
        "blockMesh",
        "decomposePar",
        "mpirun",
        "reconstructPar",
    ]
    (slab / "Allrun").write_text("runApplication blockMesh\nrunParallel laplacianFoam\n")
    (slab / "system/decomposeParDict").write_text("// numberOfSubdomains 9;\nnumberOfSubdomains 4;")
    assert (solver.cores, solver_of(slab).cores) == (3, 4)


def test_a_new_study_is_valid_with_its_comments_taken_in(slab, tmp_path):
    [path] = new_study(str(slab), tmp_path / "studies/first.toml")
    assert tomllib.loads(path.read_text())["openfoam"]["case"] == "../slab"
    assert [each.name for each in openfoam_model(optikit.Study.from_file(path)).inputs] == ["cold_T"]
    lines = [line.removeprefix("# ") if " = " in line else line for line in path.read_text().splitlines()]
    path.write_text("\n".join(lines))
    model = openfoam_model(optikit.Study.from_file(path))
    assert [each.name for each in model.inputs] == ["cold_T", "hot_T", "DT"]
