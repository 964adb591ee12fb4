"""report.html from a file, in Chromium: brushing, clicking, pinning, weighting and downloading."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from reports import MARKUP, STUDIES, large, run, toy

import optikit
from optikit.analysis.numbers import shown

pytestmark = pytest.mark.slow
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}


def address(results):
    return (results.folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def tee(tmp_path_factory):
    return optikit.run(STUDIES / "eahe_tee_grid.toml", tmp_path_factory.mktemp("tee"), workers=1)


@pytest.fixture
def page(tee, visit):
    return visit(address(tee))


def read_off(page, view, ticks, coordinate):
    """From a value to the screen, as a reader would find it from the numbers on the axis."""
    page.locator(f"{view} .stage").scroll_into_view_if_needed()
    marks = page.locator(f"{view} {ticks}").all()
    values, pixels = (
        [float(each.text_content()) for each in marks],
        [float(each.get_attribute(coordinate)) for each in marks],
    )
    origin = page.locator(f"{view} .stage").bounding_box()[coordinate]
    return lambda value: float(origin + np.polyval(np.polyfit(values, pixels, 1), value))


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    return pd.read_csv(download.value.path(), engine="pyarrow", keep_default_na=False)


def selected(page, count):
    expect(page.locator("#selection strong")).to_contain_text(f"{count:,} of")


def test_brushing_an_axis_selects_in_every_view_and_the_download(tee, page):
    height = read_off(page, "#parallel", 'text[data-axis="length_ratio"]', "y")
    grip = page.locator('.grip[data-axis="length_ratio"]')
    middle, cloud = grip.bounding_box()["x"] + 15, page.locator("#cube canvas").evaluate("c => c.toDataURL()")
    drag(page, (middle, height(2.25)), (middle, height(5.25)))
    wanted = tee.table.query("2.25 < length_ratio < 5.25")
    selected(page, len(wanted))
    assert page.locator("#cube canvas").evaluate("c => c.toDataURL()") != cloud
    assert {int(each) for each in page.locator("#table tbody th").all_text_contents()} <= set(wanted.index)
    rows = downloaded(page).set_index("row").sort_index().rename_axis(None)
    pd.testing.assert_frame_equal(rows, wanted, check_dtype=False, check_exact=True)
    grip.click()
    selected(page, len(tee.table))


def test_a_box_on_the_front_selects_and_its_limits_can_be_typed(tee, page):
    x, y = read_off(page, "#scatter", ".x.tick", "x"), read_off(page, "#scatter", ".y.tick", "y")
    volumes, potentials = tee.table["soil_volume"], tee.table["net_thermal_potential"]
    drag(page, (x(volumes.min()) - 3, y(potentials.max()) - 3), (x(2600), y(potentials.min()) + 3))
    selected(page, (volumes < 2600).sum())
    expect(page.locator("#parallel .brush")).to_have_count(2)
    page.get_by_label("highest soil_volume").fill("2000")
    page.keyboard.press("Enter")
    selected(page, (volumes <= 2000).sum())
    page.get_by_role("button", name="Clear selection").click()
    page.get_by_label("dominated").uncheck()
    selected(page, len(tee.front()))


def test_a_click_shows_the_design_and_pins_compare(tee, page):
    rows = [tee.table["soil_volume"].idxmax(), tee.table["net_thermal_potential"].idxmin()]
    page.get_by_label("y axis").first.select_option("diameter_ratio")
    page.get_by_label("x axis").first.select_option("length_ratio")
    expect(page.locator("#scatter .title").first).to_contain_text("Branch to trunk length ratio")
    for row in rows:
        design, panel = tee.table.loc[row], page.locator("#design")
        x, y = read_off(page, "#scatter", ".x.tick", "x"), read_off(page, "#scatter", ".y.tick", "y")
        page.mouse.click(x(design["length_ratio"]), y(design["diameter_ratio"]))
        expect(panel.locator("h3")).to_have_text(f"Row {row}")
        expect(panel).to_contain_text("reduced fidelity")
        expect(panel.locator(".sketch")).to_contain_text(f"{design['trunk_length']:.4g} m")
        gain = 100 * (design["soil_volume"] / tee.reference["soil_volume"] - 1)
        expect(panel.locator("tr", has_text="Soil volume (m³)")).to_contain_text(
            f"{shown(design['soil_volume'])}{gain:+.1f} %"
        )
        panel.get_by_role("button", name="Pin").click()
    cells = page.locator("#pins tr", has_text="Head loss").first.locator("td")
    expect(cells).to_contain_text(
        [*map(shown, tee.table["head_loss"][rows]), shown(tee.reference["head_loss"])]
    )
    expect(page.locator("#pins .sketch")).to_have_count(2)
    page.get_by_label(f"Unpin Row {rows[0]}").click()
    expect(page.locator('#scatter [data-mark="pinned"]')).to_have_count(1)


def test_weights_move_the_recommendation_as_they_do_in_python(tee, page):
    star, seen = page.locator('#scatter [data-mark="recommended"]'), {}
    for shares in ((100, 0, 0), (5, 100, 0), (100, 10, 10), (0, 0, 100)):
        weights = dict(zip(tee.objectives, shares, strict=True))
        for name, share in weights.items():
            page.get_by_label(f"Weight of {name}").fill(str(share))
        best = tee.best(weights={name: share for name, share in weights.items() if share})
        expect(page.locator("#answer")).to_contain_text(f"your weights. It is row {best.name} ")
        expect(page.locator("#answer .outcomes")).to_contain_text(f"{shown(best['head_loss'])} m")
        expect(page.locator("#design h3")).to_have_text(f"Row {best.name}")
        expect(page.locator("#answer .cautions")).to_have_count(int(best.name == tee.best().name))
        seen[best.name] = star.get_attribute("transform")
    assert len(set(seen.values())) > 1
    page.get_by_role("button", name="Reset the weights").click()
    expect(page.locator("#answer")).to_contain_text(f"reference design. It is row {tee.best().name} ")


def test_the_table_sorts_both_ways_and_the_cube_turns(tee, page):
    first = page.locator("#table tbody th").first
    for row in (tee.table["head_loss"].idxmin(), tee.table["head_loss"].idxmax()):
        page.locator("#table").get_by_role("button", name="head_loss").click()
        expect(first).to_have_text(str(row))
    first.click()
    expect(page.locator("#design h3")).to_have_text(f"Row {row}")
    page.locator("#cube").scroll_into_view_if_needed()
    star, box = page.locator('#cube [data-mark="recommended"]'), page.locator("#cube .stage").bounding_box()
    before = star.get_attribute("transform")
    drag(page, (box["x"] + 100, box["y"] + 100), (box["x"] + 200, box["y"] + 120))
    expect(star).not_to_have_attribute("transform", before)


def test_markup_and_formulas_stay_text(tmp_path, visit):
    hostile = ['<img src=x onerror="alert(1)">', '=HYPERLINK("a,b")', "@SUM(1)", "__proto__", "ação"]
    study = optikit.Study(
        name=hostile[0],
        model=lambda kind, row: {MARKUP: len(kind) + row, "=cost": -row},
        variables={"kind": {"values": hostile}, "row": {"values": [-1, 2]}},
        objectives={MARKUP: "min", "=cost": "min"},
        search={"method": "grid"},
    )
    page = visit(address(run(tmp_path, study)[0]))
    page.locator("#table tr", has_text=hostile[0]).first.click()
    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_label("Weight of =cost").fill("100")
    expect(page.locator("#pins")).to_contain_text(hostile[0])
    assert page.title() == page.locator("h1").text_content() == hostile[0]
    assert page.locator("main img, main b").count() == 0
    rows = downloaded(page)
    assert set(rows["kind"]) == {hostile[0], "'" + hostile[1], "'@SUM(1)", "__proto__", "ação"}
    assert "'=cost" in rows and set(rows["row"]) == {-1, 2} and sorted(rows["row_"]) == list(range(10))


@pytest.mark.parametrize("device", [{}, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize(
    ("objectives", "constraints", "opening"),
    [
        (["cost"], [], "least cost"),
        (["cost", "c"], ["size < 50"], "knee"),
        (["cost", MARKUP, "c", "d", "e"], [], "knee"),
        (["cost", "c"], ["cost < 0"], "No design is feasible"),
    ],
)
def test_any_number_of_objectives_fills_the_page(tmp_path, visit, objectives, constraints, opening, device):
    results, _ = run(tmp_path, toy(objectives, constraints))
    page = visit(address(results), **device)
    expect(page.locator("#answer")).to_contain_text(opening)
    selected(page, 20)
    assert page.locator("#weights input:visible").count() == (len(objectives) if opening == "knee" else 0)
    assert page.locator("#parallel .grip").count() == 3 + len(objectives)
    page.locator("#table tbody tr").last.locator("th").click()
    expect(page.locator("#design")).to_contain_text("this design")
    assert not {"NaN", "undefined", "null", "Infinity"} & set(page.locator("#explorer").inner_text().split())
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_hundred_thousand_designs_can_still_be_brushed(tmp_path, visit):
    results = large(tmp_path, objectives=5)
    page = visit(address(results))
    expect(page.locator("#thinning")).to_contain_text("The whole front is kept")
    for kind in ("dominated", "infeasible"):
        page.get_by_label(kind).uncheck()
    selected(page, len(results.front()))
    grip = page.locator('.grip[data-axis="lined"]')
    grip.scroll_into_view_if_needed()
    box = grip.bounding_box()
    drag(page, (box["x"] + 15, box["y"] + 2), (box["x"] + 15, box["y"] + box["height"] / 2))
    selected(page, results.front()["lined"].sum())


def test_the_keyboard_keeps_its_place(page):
    page.get_by_role("button", name="Next").focus()
    for number in (2, 3):
        page.keyboard.press("Enter")
        expect(page.locator(".pager")).to_contain_text(f"Page {number} of")
    page.get_by_role("button", name="Pin", exact=True).press("Enter")
    expect(page.get_by_role("button", name="Unpin", exact=True)).to_be_focused()


def test_a_reference_may_name_a_correlation_where_the_variable_is_a_number(tmp_path, visit):
    study = optikit.Study(
        model=lambda h: {"load": 1 if h == "natural" else h},
        variables={"h": {"values": [2, 3]}},
        objectives={"load": "min"},
        reference={"h": "natural"},
    )
    page = visit(address(run(tmp_path, study)[0]))
    expect(page.locator("#design")).to_contain_text("natural")
    expect(page.locator("#design")).not_to_contain_text("infeasible")
    expect(page.locator("#parallel text[data-axis=h]")).to_have_text(["2", "3"])


def test_a_design_of_an_outside_program_names_its_folder(visit, tmp_path):
    solver = {"command": ["{{ python }}", "-c", "print({{ x }})"], "outputs": {"y": {"regex": r"(\S+)"}}}
    study = optikit.Study(solver=solver, variables={"x": {"values": [1, 2]}}, objectives={"y": "min"})
    results = optikit.run(study, tmp_path, workers=1)
    expect(visit(address(results)).get_by_text(f"files are in {results.best()['folder']},")).to_be_visible()
