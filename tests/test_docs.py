"""The manual is current and hangs together. Its commands and examples run in docs/test_examples.py."""

import re
import runpy

import pytest
import typer
from docs.examples import PAGES, ROOT

from optikit.cli import app
from optikit.models.registry import MODELS


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def script(name):
    return runpy.run_path(ROOT / f"docs/make_{name}.py")


@pytest.mark.parametrize("name", ["api", "bibliography", "models"])
def test_generated_page_is_current(name):
    assert text(f"docs/{name}.md") == script(name)["page"](), f"run python docs/make_{name}.py"


def test_each_family_has_a_drawing_with_declared_names():
    made = script("drawings")
    families = {name.partition(".")[0] for name in MODELS.names()}
    assert {each.__name__ for each in made["DRAWINGS"]} == families
    for family in made["DRAWINGS"]:
        drawn = text(f"docs/drawings/{family.__name__}.svg")
        for axes in made["draw"](family).axes:  # it refuses a name that no model declares
            labels = [line for each in axes.texts for line in each.get_text().splitlines()]
            assert [each for each in labels if f"<!-- {each} -->" not in drawn] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)\)", text("README.md")))
    assert linked == {page.name for page in ROOT.glob("docs/*.md")}


def test_every_command_is_listed():
    commands = typer.main.get_command(app).commands
    assert [name for name in commands if f"| `optikit {name}" not in text("docs/results.md")] == []


def test_the_gallery_has_every_study():
    entries = {name: each for own in script("gallery")["entries"]().values() for name, each in own.items()}
    assert sorted(entries) == sorted(path.stem for path in ROOT.glob("studies/*.toml"))
    page = text("docs/gallery.md")
    for name, entry in entries.items():
        assert f"### {name}\n\n{entry['question']}" in page, "run python docs/make_gallery.py"
        assert entry.get("remark", "") in page, "run python docs/make_gallery.py"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["eahe_tee_grid", "block_published", "brick_slanted", "fin_t"])
def test_the_gallery_shows_what_a_run_gives(name, tmp_path):
    """These studies stand for the others, which take half an hour together."""
    made = script("gallery")
    (entry,) = (own[name] for own in made["entries"]().values() if name in own)
    section = "\n\n".join(made["section"](name, entry, tmp_path, tmp_path))
    assert section in text("docs/gallery.md"), "run python docs/make_gallery.py"
    assert (tmp_path / f"{name}.png").stat().st_size > 5000
