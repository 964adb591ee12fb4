"""Runs every example study, and writes gallery.md with its pictures.

    python docs/make_gallery.py [--runs FOLDER]

The first time takes about half an hour, and needs EnergyPlus and OpenFOAM. The runs are kept, so a later
call solves only what has changed. gallery.toml holds each study's question, picture and rival.
"""

import argparse
import io
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from PIL import Image

import optikit
from optikit.running.single.design import plan_with_values, solve_design

DOCS = Path(__file__).resolve().parent
STUDIES, PICTURES = DOCS.parent / "studies", DOCS / "gallery"
PICTURE_DPI, PICTURE_COLOURS = 140, 128
OVERVIEW, OVERVIEW_HEIGHT = ("cavity_y", "office_vents", "block_lightest"), 340
INTRODUCTION = """# Gallery

Find an example study that is close to your problem, copy it, and change it:

```sh
optikit new --from cavity_t
```

Each answer below comes from a real run. Most are compared with a plainer design.
All prices are examples. The smoke studies do not replace a fire engineer's assessment.

<!-- Written by make_gallery.py from gallery.toml and the runs. -->"""


def entries() -> dict[str, dict[str, dict[str, Any]]]:
    """By section, then by the study's name."""
    return tomllib.loads((DOCS / "gallery.toml").read_text(encoding="utf-8"))


def written(value: Any) -> str:
    if pd.api.types.is_bool(value):
        return str(value).lower()
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"


def solve_rival(file: Path, rival: Mapping[str, Any], fidelity: str) -> Mapping[str, Any]:
    study = optikit.Study.from_file(file)
    if "geometry" in rival:
        return optikit.evaluate(optikit.geometry_model(**rival["geometry"]), {}, fidelity)
    if "model" in rival:
        return optikit.evaluate(rival["model"], study.parameters | rival["inputs"], fidelity)
    solved = solve_design(*plan_with_values(study, rival["inputs"]), fidelity, optikit.Progress())
    if solved.outcome.status != "ok" or solved.outcome.message:
        raise ValueError(f"The rival in {file.name} is not feasible: {solved.outcome.message}")
    return solved.columns


def recommendation(file: Path, entry: Mapping[str, Any], results: optikit.Results) -> Iterator[str]:
    if results.front().empty:
        yield f"**Answer:** None of the {len(results.designs)} designs is feasible."
        return
    best = results.best()
    values = [
        f"`{name}` = {written(value)} {'' if isinstance(value, str) else results.unit(name)}".strip()
        for name, value in best[list(results.variables)].dropna().items()
    ]
    yield f"**Answer:** {', '.join(values)}."
    designs = {"**Recommended**": best}
    if results.reference is not None:
        designs[entry["reference"]] = results.reference
    if rival := entry.get("rival"):
        designs[rival["name"]] = solve_rival(file, rival, results.fidelity)
    headers = [
        f"{results.study.words(name, False)}, {results.unit(name)}".rstrip(", ")
        for name in results.objectives
    ]
    lines = [f"| design | {' | '.join(headers)} |", "|---" + "|--:" * len(headers) + "|"]
    for label, design in designs.items():
        lines.append(f"| {label} | {' | '.join(written(design[name]) for name in results.objectives)} |")
    yield "\n".join(lines)
    if kinds := dict.fromkeys(f"`{each.kind}`" for each in results.cautions):
        yield f"[Cautions](recommendation.md#cautions): {', '.join(kinds)}."


def ranking(found: optikit.Sensitivity) -> str:
    first = found.table[found.table.output == found.table.output.iloc[0]].head(3)
    shares = ", ".join(f"`{row.variable}` {row.ST:.2f}" for row in first.itertuples())
    return f"**Answer** from `optikit sensitivity`: the largest total indices are {shares}."


def save_picture(results: optikit.Results, prefix: str, path: Path) -> None:
    """With a palette, which makes the file a third of the size."""
    kind = prefix.partition("_")[0]
    has_panels = kind in ("constructal", "sensitivity") or (kind == "front" and len(results.objectives) > 2)
    figures = optikit.figures(results, only=kind, width=190 if has_panels else 110)
    names = [name for name in figures if name.startswith(prefix)]
    if not names:
        raise LookupError(f"{path.stem} has no figure that begins with {prefix}. It has {list(figures)}.")
    drawn = io.BytesIO()
    figures[names[0]].savefig(drawn, format="png", dpi=PICTURE_DPI)
    Image.open(drawn).convert("RGB").quantize(PICTURE_COLOURS).save(path, optimize=True)


def save_overview() -> None:
    """Pictures side by side, for the README."""
    pictures = [Image.open(PICTURES / f"{name}.png").convert("RGB") for name in OVERVIEW]
    widths = [each.width * OVERVIEW_HEIGHT // each.height for each in pictures]
    strip = Image.new("RGB", (sum(widths), OVERVIEW_HEIGHT))
    for index, picture in enumerate(pictures):
        strip.paste(picture.resize((widths[index], OVERVIEW_HEIGHT)), (sum(widths[:index]), 0))
    strip.quantize(2 * PICTURE_COLOURS).save(PICTURES / "overview.png", optimize=True)


def section(name: str, entry: Mapping[str, Any], runs: Path, pictures: Path) -> Iterator[str]:
    print(name, flush=True)
    file = STUDIES / f"{name}.toml"
    results = optikit.run(file, runs / name)
    yield f"### {name}"
    yield f"{entry['question']} ([Study file](../studies/{name}.toml))"
    yield f"![{name}](gallery/{name}.png)"
    if entry["picture"] == "sensitivity":
        yield ranking(optikit.sensitivity(file, runs / name))
    else:
        yield from recommendation(file, entry, results)
    save_picture(results, entry["picture"], pictures / f"{name}.png")
    if "remark" in entry:
        yield entry["remark"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=Path, default=DOCS.parent / "results/gallery")
    runs = parser.parse_args().runs
    PICTURES.mkdir(exist_ok=True)
    parts = [INTRODUCTION]
    for title, studies in entries().items():
        parts.append(f"## {title}")
        parts += [part for name, entry in studies.items() for part in section(name, entry, runs, PICTURES)]
    save_overview()
    (DOCS / "gallery.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
