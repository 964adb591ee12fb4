"""Reading and editing models. Only the program's schema is needed."""

import json
from pathlib import Path

import pytest

from optikit.errors import InputError, InvalidDesign
from optikit.evaluation.energyplus.document import parse
from optikit.evaluation.energyplus.fields import FieldSetting
from optikit.evaluation.energyplus.requests import set_run_periods
from optikit.evaluation.energyplus.units import convert
from optikit.evaluation.energyplus.walls import outside_walls
from optikit.evaluation.energyplus.windows import set_ratios
from optikit.evaluation.program.template import Template
from optikit.study.energyplus.files import read_model
from optikit.study.energyplus.model import energyplus_model


@pytest.fixture
def document(room, installation):
    return parse(room, installation.schema, Path("room.idf"))


def setting(address, document, installation):
    return FieldSetting.at(address, Template("", []), document, installation.schema)


def test_an_unedited_model_is_written_as_it_was_read(document, room):
    assert document.text() == room


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_give_one_model(document, room, tmp_path, encoding, line_end):
    (tmp_path / "a.idf").write_bytes(room.replace(",", " ,\t").replace("\n", line_end).encode(encoding))
    read = read_model(tmp_path / "a.idf", None)[0]
    assert [each.values for each in read.records] == [each.values for each in document.records]


@pytest.mark.parametrize(
    ("address", "index"),
    [
        ("material, INS, thickness {m}", 2),
        ("Material, In*, solar_absorptance", 7),
        ("BuildingSurface:Detailed, South, Vertex 2 Z-coordinate", 16),
        ("Schedule:Compact, Working, Field 4", 5),
        ("Timestep, *, Number of Timesteps per Hour", 0),
    ],
)
def test_one_field_changes_and_no_other(document, installation, address, index):
    edited, chosen = document.copy(), setting(address, document, installation)
    chosen.apply(edited, "0.25")
    again = parse(edited.text(), installation.schema, Path())
    changed = [
        (position, at, new.at(at))
        for position, (old, new) in enumerate(zip(document.records, again.records, strict=True))
        for at in range(30)
        if old.at(at) != new.at(at)
    ]
    assert changed == [(chosen.positions[0], index, "0.25")]


@pytest.mark.parametrize("value", ["Glass, x", "Glass; Version, 1", "Glass ! x", "Glass\nx"])
def test_a_value_never_becomes_syntax(document, installation, study, value):
    address = "FenestrationSurface:Detailed, *, Construction Name"
    with pytest.raises(InputError, match="as syntax"):
        energyplus_model(study(set={address: "{{ glass }}"}, variables={"glass": {"values": [value]}}))
    setting(address, document, installation).apply(document, value)
    with pytest.raises(InvalidDesign, match="as syntax"):
        document.text()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"set": {"Materal, Ins, Thickness": 1}}, "set.Materal, Ins, Thickness: .*mean 'Material'"),
        ({"set": {"Material, Inss, Thickness": 1}}, "mean 'Ins'"),
        ({"set": {"Material, Ins, Thicknes": 1}}, "mean 'Thickness'"),
        ({"set": {"Material, Ins": 1}}, "a class, an object and a field"),
        ({"set": {"Material:NoMass, Ins, Roughness": 1}}, "no Material:NoMass object.*'Material'"),
        ({"set": {"Material, Ins, Roughness": "Ruff"}}, "unknown Roughness"),
        ({"set": {"Material, Ins, Thickness": "thick"}}, "takes a number"),
        ({"set": {"FenestrationSurface:Detailed, *, Construction Name": "Glas"}}, "mean 'Glass'"),
        ({"window_to_wall": {"sout": 0.3}}, "mean 'south'"),
        ({"window_to_wall": {"north": 0.3}}, "no outside wall faces north"),
        ({"window_to_wall": {"south": 40}}, "0.4 for 40 %"),
        ({"reduced": [{"begin": "21-07", "end": "07-28"}]}, r"reduced\[1\]: '21-07' is not a day"),
        ({"weather": "none.epw"}, "weather: .*no such file.*come with EnergyPlus: .*USA_IL_Chicago"),
        ({"program": "none/energyplus"}, "program: there is no program"),
        (
            {"model": "Version,9.4;\nOld:Class,a;"},
            r"line 2: unknown class.*for EnergyPlus 9.4.*IDFVersionUpdater",
        ),
        ({"model": "Version,25.2;\nZone,a"}, "line 2: .*semicolon"),
        ({"model": "##include a.idf"}, "EPMacro"),
        ({"model": '{"Zone": [1]}'}, "not an epJSON model"),
        ({"outputs": 'x = { meter = "a", row = "b" }'}, "outputs.x.row: cannot be used with meter"),
        ({"outputs": 'x = { variable = "a", reduce = "hours_above" }'}, "limit is used together with"),
    ],
)
def test_a_mistake_gets_its_place_and_a_remedy(study, keys, said):
    with pytest.raises(InputError, match=said):
        energyplus_model(study(**keys))


def test_an_epjson_keeps_numbers_and_keywords_in_its_own_form(installation):
    given = {"Material": {"a, b": {"roughness": "Rough", "thickness": 0.1}}}
    document = parse(json.dumps(given), installation.schema, Path())
    setting("Material, A, B, Thickness", document, installation).apply(document, "0.2")
    setting("Material, *, Roughness", document, installation).apply(document, "smooth")
    assert json.loads(document.text()) == {"Material": {"a, b": {"roughness": "Smooth", "thickness": 0.2}}}


def test_a_short_period_keeps_the_weekdays_of_the_year(document):
    set_run_periods(document, [(7, 4, 7, 5)])
    # 2017 began on a Sunday, as the model's year does, and its 4 July was a Tuesday.
    assert [each["day_of_week_for_start_day"] for each in document.of("RunPeriod")] == ["Tuesday"]


def test_a_window_at_its_own_ratio_stays_where_it_is(document):
    set_ratios(document, {"south": 2 / 24}, {"south": "south"})
    assert outside_walls(document)[0].openings[0].box == pytest.approx([1, 1, 3, 2])


def test_a_ratio_that_does_not_fit_is_an_invalid_design(document):
    with pytest.raises(InvalidDesign, match=f"to {7.95 * 2.95 / 24:.3f}"):
        set_ratios(document, {"south": 0.99}, {"south": "south"})


@pytest.mark.parametrize(
    ("value", "unit", "target", "expected"),
    [
        (3.6e6, "J", "kWh", 1),
        (20, "C", "°F", 68),
        (20, "C", "K", 293.15),
        (5, "deltaC", "°F", 9),
        (36, "MJ/m2", "kWh/m²", 10),
        (2, "W/m2-K", "kW/(m2 K)", 0.002),
    ],
)
def test_units(value, unit, target, expected):
    assert convert(value, unit, target) == pytest.approx(expected)
