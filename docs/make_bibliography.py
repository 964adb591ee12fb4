"""Writes bibliography.md: the works that the pages cite, as the docstrings give them.

A page cites a work by a link to `bibliography.md#name-year`, or `#name-number` for a standard.
"""

import ast
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).parent
_REFERENCES = re.compile(r"^References:\n((?: .*\n?|\n)+)", re.MULTILINE)
_NEXT_WORK = re.compile(r"\n\n|(?<=[.)\d])\n(?=[A-ZÅ]|van |ter )(?!The )")
_FIRST_NAME = re.compile(r"(?:ABNT )?((?:Van )?[^\W\d][\w-]*)")


def works() -> Iterator[str]:
    """Each entry under "References:" in a docstring."""
    for path in sorted((DOCS.parent / "optikit").rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(source)) if "References:" in source else ():
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                for section in _REFERENCES.findall(ast.get_docstring(node) or ""):
                    for entry in _NEXT_WORK.split(textwrap.dedent(section).strip()):
                        yield " ".join(entry.split())


def heading(work: str) -> str:
    """The first author and the year, or a standard's name and number."""
    name, number = _FIRST_NAME.match(work), re.search(r"\d{2,}|undated", work)
    assert name, work
    return f"{name[1]} {number[0]}" if number and number[0].isdigit() else name[1]


def anchor(title: str) -> str:
    return title.lower().replace(" ", "-")


def page() -> str:
    pages = "".join(path.read_text(encoding="utf-8") for path in DOCS.glob("*.md"))
    cited = set(re.findall(r"\(bibliography\.md#([^)]+)\)", pages))
    fullest = {heading(work): work for work in sorted(works(), key=len) if anchor(heading(work)) in cited}
    if unknown := cited - set(map(anchor, fullest)):
        raise LookupError(f"No docstring gives the works {sorted(unknown)}.")
    parts = [
        "# Bibliography",
        "These are the works that the manual cites. A note says where a citation is from memory. The "
        "docstrings cite further works, and [Validation](validation.md) names the source of each case.",
        "<!-- Written by make_bibliography.py from the docstrings. -->",
    ]
    for title in sorted(fullest, key=lambda title: unicodedata.normalize("NFD", title.lower())):
        parts += [f"## {title}", fullest[title]]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    (DOCS / "bibliography.md").write_text(page(), encoding="utf-8")
