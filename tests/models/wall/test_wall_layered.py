import pytest

from optikit.errors import InputError
from optikit.evaluation.single import checked_inputs
from optikit.models.registry import MODELS
from optikit.models.wall.layered import LAYERED
from optikit.validation.wall import periodic

CONCRETE = [0.2, 1.8, 2400, 1000]


def complete(model=LAYERED, **given):
    return checked_inputs(model, given, None, None)


def wall(**given):
    return LAYERED.solvers["standard"](complete(**given))


@pytest.mark.parametrize(("case", "figures"), [("D1", 6), ("becalib_five_layer", 8)])
def test_iso_13786(case, figures):
    rows = list(periodic(case))
    assert len(rows) == figures
    assert [row.ours for row in rows] == pytest.approx([row.reference for row in rows], rel=0.01)


def test_splitting_a_layer_and_writing_units_change_nothing():
    table = {"thickness": "150 mm", "conductivity": 1.8, "density": 2400, "heat_capacity": "1 kJ/(kg K)"}
    assert wall(layers=[["5 cm", *CONCRETE[1:]], table]) == pytest.approx(wall(layers=[CONCRETE]))


def test_market_wall_and_its_verdict():
    dark, light = (wall(block_conductivity=0.86, absorptance=value) for value in (0.61, 0.6))
    assert dark["u_value"] == pytest.approx(2.77, abs=0.005)
    assert [each[f"meets_zones_{zones}"] for each in (dark, light) for zones in ("1_2", "3_8")] == [
        0,
        0,
        0,
        1,
    ]
    assert light["u_margin_zones_3_8"] == pytest.approx(0.93, abs=0.005)


def test_a_bare_block_has_the_block_models_conductivity():
    block = MODELS.get("block.grid")
    etc = block.solvers["standard"](complete(block, rows=2))["etc"]
    found = wall(layers=["block"], rows=2, block_fidelity="standard")
    assert found["u_value"] == pytest.approx(1 / (0.17 + 0.14 / etc))


@pytest.mark.slow
def test_the_full_block_solver_serves_a_whole_wall_of_wide_cavities():
    """The 3-D flow in 14 open courses of the market block never settles."""
    found = wall(layers=["block"], block_fidelity="full")
    assert 0.14 / (1 / found["u_value"] - 0.17) == pytest.approx(0.906, rel=0.02)  # as published


@pytest.mark.parametrize(("given", "solved"), [({}, 2), ({"courses": 1}, 1), ({"courses": 5}, 5)])
def test_the_full_block_solver_gets_two_courses_unless_more_are_asked_for(given, solved, monkeypatch):
    def conductivity(block, fidelity):
        if fidelity == "full":
            assert block.courses == solved
            return 0.5
        return {2: 0.4, 14: 0.3}[block.courses]

    monkeypatch.setattr("optikit.models.wall.layers._conductivity", conductivity)
    found = wall(layers=["block"], block_fidelity="full", **given)
    assert found["u_value"] == pytest.approx(1 / (0.17 + 0.14 / (0.5 if given else 0.375)))


def test_a_solid_block_weighs_what_its_concrete_and_mortar_do():
    share = 0.39 * 0.19 / (0.4 * 0.2)
    found = wall(layers=["block"], cavities=[], block_fidelity="standard")
    assert found["wall_mass"] == pytest.approx(0.14 * (2300 * share + 1860 * (1 - share)))


@pytest.mark.parametrize(
    ("heat_flow", "resistance"), [("horizontal", 0.18), ("upward", 0.16), ("downward", 0.21)]
)
def test_air_space_of_iso_6946(heat_flow, resistance):
    found = wall(layers=[{"air": "50 mm"}], heat_flow=heat_flow, inside_resistance=0, outside_resistance=0)
    assert 1 / found["u_value"] == pytest.approx(resistance, abs=0.005)
    assert (found["decrement_factor"], found["time_lag"]) == pytest.approx((1, 0))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"layers": []}, "list of 1 to"),
        ({"layers": [CONCRETE, [0.1, 1]]}, r"layers\[2\]"),
        ({"layers": [{"thicknes": 1}]}, "Did you mean 'thickness'"),
        ({"layers": [[0.1, 0, 1, 1000]]}, "conductivity = 0 is out of range"),
        ({"layers": [CONCRETE], "rows": 2}, "rows has no effect"),
        ({"cavities": [], "rows": 2}, "rows has no effect"),
        ({"block_conductivity": 1, "emissivity": 0.5}, "emissivity has no effect"),
        ({"block_conductivity": 1, "block_density": 900, "block_heat_capacity": 900, "rows": 2}, "no effect"),
    ],
)
def test_mistakes(given, message):
    with pytest.raises(InputError, match=message):
        complete(**given)


@pytest.mark.parametrize("place", [0, 1, 2])
def test_export_gives_a_film_that_energyplus_refuses_to_its_neighbour(place, tmp_path):
    layers = [CONCRETE, {"air": 0.05}]
    layers[place:place] = [[0.0002, 0.5, 0, 1000], [0.0001, 0.2, 0, 1000]]  # 0.0004 and 0.0005 m² K/W
    LAYERED.exports["idf"](complete(layers=layers), tmp_path / "wall.idf")
    code = "".join(line.partition("!")[0] for line in (tmp_path / "wall.idf").read_text().splitlines())
    gap, concrete = ([float(field) for field in each.split(",")[3:]] for each in code.split(";")[:-2])
    resistance = 1 / wall(layers=layers, inside_resistance=0.1, outside_resistance=0.1)["u_value"] - 0.2
    assert gap[0] + concrete[0] / concrete[1] == pytest.approx(resistance, rel=1e-5)
    assert concrete[0] * concrete[2] * concrete[3] == pytest.approx(0.2 * 2400 * 1000)


def test_export_refuses_a_wall_that_is_only_a_film(tmp_path):
    with pytest.raises(InputError, match=r"no massless wall with a resistance under 0\.001"):
        LAYERED.exports["idf"](complete(layers=[[0.0002, 0.5, 0, 1000]]), tmp_path / "wall.idf")


def test_export_runs_outside_first_and_keeps_names_as_text(tmp_path):
    named = dict(zip(("thickness", "conductivity", "density", "heat_capacity"), CONCRETE, strict=True))
    layers = [{**named, "name": "a, b;\n! c"}, {"air": 0.05}, [0.02, 0.9, 1400, 840]]
    LAYERED.exports["idf"](complete(layers=layers), tmp_path / "wall.idf")
    code = "".join(line.partition("!")[0] for line in (tmp_path / "wall.idf").read_text().splitlines())
    *materials, construction = ([field.strip() for field in each.split(",")] for each in code.split(";")[:-1])
    assert [each[0] for each in materials] == ["Material", "Material:NoMass", "Material"]
    assert construction[2:] == [each[1] for each in materials]
    assert materials[2][1:7] == ["optikit 3 a b c", "MediumRough", "0.2", "1.8", "2400", "1000"]


@pytest.mark.parametrize(("given", "courses"), [({}, 14), ({"height": 0.09}, 27), ({"courses": 2}, 2)])
def test_the_blocks_are_stacked_to_a_whole_wall_unless_courses_is_given(given, courses):
    block = MODELS.get("block.grid")
    etc = block.solvers["reduced"](complete(block, **given | {"rows": 2, "courses": courses}))["etc"]
    assert wall(layers=["block"], rows=2, **given)["u_value"] == pytest.approx(1 / (0.17 + 0.14 / etc))
