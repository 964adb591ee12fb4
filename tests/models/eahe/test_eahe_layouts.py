import math
from pathlib import Path

import fluids
import ht
import numpy as np
import pytest
from scipy.optimize import brentq, minimize

import optikit
from optikit.errors import InputError, InvalidDesign
from optikit.models.eahe import designs, layouts, reduced
from optikit.models.eahe.catalogue import LAYOUT, NETWORK
from optikit.models.eahe.coupling import film_resistance
from optikit.models.eahe.flow import divide_flow, pressure_drop
from optikit.models.eahe.geometry import Duct, PipeWall
from optikit.models.eahe.lines import distance_between
from optikit.models.eahe.quantities import AIR
from optikit.models.eahe.site import ANNUAL_FREQUENCY, UniformSoil

NAMES = list(designs.COMPARABLE_LAYOUTS)
TRUNK = {"name": "trunk", "start": [0, 0, 3], "end": [10, 0, 3], "diameter": 0.11}


def solve(model=LAYOUT, **given):
    return model.solvers["reduced"](model.complete(given))


def tree_of(layout, **given):
    return designs.selected_layout(LAYOUT.complete({"layout": layout, **given}))


def branch(name, end, parent="trunk", **more):
    return {"name": name, "parent": parent, "end": end, "diameter": 0.11, **more}


def fork(left, right):
    ducts = [TRUNK, branch("left", [10, left, 3]), branch("right", [10, -right, 3])]
    return designs.network(NETWORK.complete({"ducts": ducts}))


@pytest.mark.parametrize("layout", NAMES)
def test_every_layout_keeps_length_and_volume(layout):
    ducts = tree_of(layout, total_length=50, length_ratio=0.7, diameter_ratio=0.8, layers=2).ducts
    assert sum(duct.length for duct in ducts) == pytest.approx(50)
    assert sum(duct.length * duct.diameter**2 for duct in ducts) == pytest.approx(50 * 0.11**2)


@pytest.mark.parametrize("layout", NAMES)
def test_the_compared_layouts_are_the_named_models(layout):
    named, compared = optikit.evaluate(f"eahe.{layout}", {}), solve(layout=layout)
    for name in ("thermal_potential", "plot_area", "trench_length"):
        assert compared[name] == pytest.approx(named[name])


@pytest.mark.parametrize("layout", NAMES)
def test_zero_flow_is_the_limit_of_slow_flow(layout):
    still, slow = (solve(layout=layout, airflow=airflow, layers=2) for airflow in (0, 1e-9))
    assert still["thermal_potential"] == pytest.approx(slow["thermal_potential"], rel=1e-5)
    assert (still["net_energy"], still["coefficient_of_performance"]) == (0, 0)


@pytest.mark.parametrize("layout", NAMES)
@pytest.mark.parametrize("cycles", [0, 1, 365])
def test_segments_are_fine_enough(layout, cycles):
    tree, soil = tree_of(layout), UniformSoil(2.1, 1800, 1780)
    coarse, fine = (
        reduced.transfer(
            reduced.line_sources(tree, divide_flow(tree, AIR, 0.03), n), soil, cycles * ANNUAL_FREQUENCY
        )[0]
        for n in (12, 72)
    )
    assert coarse == pytest.approx(fine, rel=0.01)


def test_creeping_flow_divides_as_hagen_poiseuille():
    assert divide_flow(fork(5, 20), AIR, 0).shares == pytest.approx((1, 0.8, 0.2))


@pytest.mark.parametrize("airflow", [0.03, 0.3])
def test_uneven_fork_against_a_balance_built_from_fluids(airflow):
    def velocity(share):
        return share * airflow / (math.pi * 0.11**2 / 4)

    def friction(share, length):
        factor = fluids.Colebrook(1.16 * velocity(share) * 0.11 / 1.798e-5, 0)
        return factor * length / 0.11 * 0.58 * velocity(share) ** 2

    def loss(share, length):
        junction = fluids.K_branch_diverging_Crane(0.11, 0.11, 1 - share, share, 90)
        return friction(share, length) + junction * 0.58 * velocity(1) ** 2

    def drive(share, length):
        return loss(share, length) + 0.58 * velocity(share) ** 2

    left = brentq(lambda share: drive(share, 5) - drive(1 - share, 20), 0.1, 0.9)
    flow = divide_flow(fork(5, 20), AIR, airflow)
    assert flow.shares[1] == pytest.approx(left, rel=0.005)
    expected = friction(1, 10) + left * loss(left, 5) + (1 - left) * loss(1 - left, 20)
    assert pressure_drop(fork(5, 20), flow) == pytest.approx(expected, rel=0.01)


def test_a_manifold_balances_and_conserves_air_in_every_regime():
    tree = tree_of("parallel", total_length=200, count=5, layers=2, diameter_ratio=0.6)
    drops = []
    for airflow in np.geomspace(1e-5, 0.5, 50):
        flow = divide_flow(tree, AIR, airflow)
        for index, share in enumerate(flow.shares):
            if children := tree.children(index):
                assert sum(flow.shares[child] for child in children) == pytest.approx(share)
        drops.append(pressure_drop(tree, flow))
    assert (np.diff(drops) > 0).all()


def test_a_side_branch_that_would_draw_air_in_is_invalid():
    ducts = [TRUNK, branch("run", [10.5, 0, 3], fitting_loss=0), branch("side", [10, 9, 3], fitting_loss=3)]
    with pytest.raises(InvalidDesign, match="No air leaves by the side"):
        solve(NETWORK, ducts=ducts)


@pytest.mark.parametrize("layout", ["parallel", "serpentine"])
def test_close_runs_heat_each_others_soil(layout):
    def potential(spacing):
        return solve(layout=layout, spacing=spacing, total_length=300, airflow=0.3)["thermal_potential"]

    assert potential(0.2) < 0.9 * potential(1) < 0.9 * potential(4)


def test_a_sharper_wye_loses_less_pressure_and_less_heat():
    sharp, square = (solve(layout="wye", branch_angle=angle) for angle in (10, 90))
    assert sharp["pressure_drop"] < square["pressure_drop"]
    assert sharp["thermal_potential"] < square["thermal_potential"]


def test_wall_and_roughness():
    bare, walled = (Duct("duct", (0, 0, 3), (9, 0, 3), 0.1, wall=PipeWall(each, 0.2)) for each in (0, 0.005))
    added = film_resistance(walled, AIR, 3) - film_resistance(bare, AIR, 3)
    assert added == pytest.approx(ht.R_cylinder(0.1, 0.11, 0.2, 1))
    # A wall of soil is no wall.
    assert solve(wall_thickness=0.01, wall_conductivity=2.1)["net_thermal_potential"] == pytest.approx(
        solve()["net_thermal_potential"], rel=1e-3
    )
    assert solve(wall_thickness=0.01)["thermal_potential"] < 0.95 * solve()["thermal_potential"]
    assert solve(roughness=0.001)["pressure_drop"] > 1.4 * solve()["pressure_drop"]


def test_plot_and_trench_worked_by_hand():
    # 1 m lead, 2 x 2 m header and 3 x 1 m drops leave 6 pipes of 10 m, in 3 trenches.
    result = solve(layout="parallel", total_length=68, spacing=2, layers=2, trunk_diameter=0.1)
    assert result["trench_length"] == pytest.approx(35)
    assert (result["plot_length"], result["plot_width"]) == pytest.approx((10.05, 5.05))
    assert result["plot_area"] == pytest.approx(10.05 * 5.05)


def test_closest_approach_matches_a_minimiser():
    for a, b, c, d in np.random.default_rng(1).uniform(-3, 3, (40, 4, 3)):
        best = minimize(
            lambda t, a=a, b=b, c=c, d=d: np.sum((a + t[0] * (b - a) - c - t[1] * (d - c)) ** 2),
            [0.5, 0.5],
            bounds=[(0, 1)] * 2,
        )
        assert distance_between(a, b, c, d) == pytest.approx(math.sqrt(best.fun), abs=1e-4)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (
            {"layout": "wye", "branch_angle": 1, "total_length": 9},
            "left branch and the right branch intersect",
        ),
        ({"layout": "wye", "branch_angle": 179}, "trunk and the left branch intersect"),
        ({"layout": "serpentine", "spacing": 0.12, "wall_thickness": 0.01}, "intersect"),
        ({"layout": "parallel", "spacing": 20}, "manifold would take 41 m"),
        ({"roughness": 0.01}, "too rough"),
    ],
)
def test_impossible_layouts_say_why(given, reason):
    with pytest.raises(InvalidDesign, match=reason):
        solve(**given)


def test_ducts_may_cross_only_at_different_depths():
    def loop(depth):
        turn = [
            branch("a", [10, 5, depth]),
            branch("b", [5, 5, depth], "a"),
            branch("c", [5, -5, depth], "b"),
        ]
        return solve(NETWORK, ducts=[TRUNK, *turn])

    assert loop(2.8)["trench_length"] == pytest.approx(30)
    with pytest.raises(InvalidDesign, match="trunk and the c intersect"):
        loop(2.9)


def test_a_network_can_spell_out_the_published_tee():
    ducts = [TRUNK, *(branch(str(y), [10, y, 3], fitting_loss=1.8) for y in (10, -10))]
    listed, tee = optikit.evaluate("eahe.network", {"ducts": ducts}), optikit.evaluate("eahe.tee", {})
    for name in tee.keys() - {"soil_volume"}:
        assert listed[name] == pytest.approx(tee[name]), name


@pytest.mark.parametrize(
    ("ducts", "message"),
    [
        ("trunk", "list of tables"),
        ([], "list of tables"),
        ([TRUNK] * 101, "at most 100"),
        ([TRUNK, 3], "duct 2: it must be a table"),
        ([TRUNK | {"diamter": 1}], r"duct 1 \('trunk'\).*Did you mean 'diameter'"),
        ([TRUNK | {"diameter": 110}], "diameter, in m, takes a number from 0.005 to 5"),
        ([TRUNK | {"end": [1, 2]}], r"end takes \[x, y, depth\]"),
        ([TRUNK | {"end": [9, 0, -3]}], "positive downwards"),
        ([TRUNK | {"end": [math.nan, 0, 3]}], "the x of end"),
        ([TRUNK, branch("a", [10, 0, 3])], r"duct 2 \('a'\): it ends where it starts"),
        ([TRUNK, branch("a", [10, 5, 3], ["b"])], "not listed before it"),
        ([TRUNK, branch("trunk", [10, 5, 3])], "earlier duct has that name"),
        ([TRUNK, TRUNK | {"name": "a"}], "only the first duct has a start"),
        ([TRUNK, {"name": "a", "parent": "trunk"}], "end is missing"),
        ([branch("a", [1, 2, 3])], "first duct is the inlet"),
    ],
)
def test_a_bad_list_is_refused_naming_the_duct(ducts, message):
    with pytest.raises(InputError, match=message) as error:
        optikit.evaluate("eahe.network", {"ducts": ducts})
    assert error.value.key == ("ducts",)


def test_a_duct_of_no_length_is_invalid():
    with pytest.raises(InvalidDesign, match="no length"):
        layouts.in_soil_box([Duct("stub", (0, 0, 3), (0, 0, 3), 0.1)])


@pytest.mark.slow
def test_the_serpentine_moves_most_heat_but_its_last_metres_are_of_no_use(tmp_path):
    table = optikit.run(Path(__file__).parents[3] / "studies/eahe_layouts.toml", tmp_path, workers=1).table
    best = table[table.feasible].groupby("layout").net_energy.max()
    assert set(best.index) == set(NAMES)
    assert best.nlargest(2).index.tolist() == ["serpentine", "parallel"]
    useful = table[table.feasible & (table.layout == "serpentine")].groupby("total_length").net_useful_energy
    assert useful.max().idxmax() == 30
