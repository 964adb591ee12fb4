"""A run's figures as files."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from optikit.errors import InputError, unknown
from optikit.files.atomic import replacing
from optikit.report.paper import FORMATS
from optikit.report.paper.gallery import KINDS, gallery
from optikit.report.paper.lettering import FONT
from optikit.report.paper.style import PaperFigure, styled
from optikit.results.export import refuse_taken
from optikit.results.results import Results


def write_figures(
    run: Results | Path,
    out: Path | None,
    forms: Sequence[str],
    say: Callable[[str], None],
    *,
    only: Sequence[str] = (),
    row: int | None = None,
    width: str | None = None,
    overwrite: bool = False,
) -> None:
    """Into the folder `out`; by default the run's own figures/, whose files are ours to replace.

    An `out` such as front.pdf takes one figure: the one of that name, or else the first.
    """
    file = out if out and out.suffix[1:].lower() in FORMATS and not out.is_dir() else None
    forms = _formats(forms, file)
    if file:
        refuse_taken(file, overwrite)
        named = [kind for kind in KINDS if file.stem.lower().split("_")[0] == kind]
        only = only or (["design"] if row is not None else named or ["front"])
    elif out and out.exists() and not out.is_dir():
        raise InputError("is a file. Name a folder for the figures.", file=out)
    with _remarking_on_glyphs(say):
        found = gallery(run, only, row, width, say)
        if file:
            name = file.stem.lower() if file.stem.lower() in found else next(iter(found))
            paths = {name: [file]}
            if len(found) > 1:
                say(f"{file} holds only the figure {name}. Name a folder to get all {len(found)} figures.")
        else:
            home = run.folder if isinstance(run, Results) else run.parent if run.is_file() else run
            paths = {name: [(out or home / "figures") / f"{name}.{form}" for form in forms] for name in found}
            for path in chain(*paths.values()):
                refuse_taken(path, overwrite or out is None)
        for name, (first, *others) in paths.items():
            _save(found[name], [first, *others])
            say(f"Wrote {', '.join([str(first), *(path.suffix for path in others)])}")


def _formats(asked: Sequence[str], file: Path | None) -> list[str]:
    forms = list(dict.fromkeys(form.strip().lower() for each in asked for form in each.split(",")))
    for form in forms:
        if form not in FORMATS:
            raise InputError(unknown("format for figures", form, FORMATS))
    if file and set(forms) - {file.suffix[1:].lower()}:
        raise InputError(
            f"cannot hold {' and '.join(forms)}. Leave --format out, or name a folder.", file=file
        )
    return forms or list(FORMATS)


def _save(figure: PaperFigure, paths: list[Path]) -> None:
    with styled():
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # each save would shift it a little, and so change the next
    for path in paths:
        with replacing(path) as scratch:
            figure.savefig(scratch)
    figure.clear()  # frees its image


@contextmanager
def _remarking_on_glyphs(say: Callable[[str], None]) -> Iterator[None]:
    """One remark in place of matplotlib's warning for each letter that the font lacks."""
    with warnings.catch_warnings(record=True) as caught:
        yield
    missing = set()
    for each in caught:
        if glyph := re.match(r"Glyph (\d+)", str(each.message)):
            missing.add(chr(int(glyph[1])))
        else:
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
    if missing:
        say(
            f"The font {FONT} lacks the characters {' '.join(sorted(missing)[:10])}, "
            "so PNG and PDF show them as boxes. SVG keeps them."
        )
