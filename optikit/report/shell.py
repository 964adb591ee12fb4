"""The page around a report's content: one file that needs no network."""

from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

from optikit.files.atomic import replacing
from optikit.report.markup import Html, tag

Page = bytes


def write_page(path: Path, content: Page) -> None:
    """If writing fails, the page before stays whole."""
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def page(title: str, *content: Html, explorer: Sequence[str] = (), served: bool = False) -> Page:
    """`explorer` names scripts of assets/explorer/, which share a scope. A `served` page calls its server."""
    scripts, styles = (
        [_read("package_data/plotly.min.js", "plotly"), _read("assets/draw.js")],
        _read("assets/style.css"),
    )
    if explorer:
        joined = "\n".join(_read(f"assets/explorer/{name}.js") for name in explorer)
        scripts.append(f'"use strict";\n(() => {{\n{joined}}})();')
        styles += _read("assets/explorer.css")
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_policy(scripts, served)}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        tag("title", title),
        tag("style", Html(styles)),
        "</head>\n<body>",
        tag("noscript", "The figures need JavaScript; the tables do not."),
        tag("main", tag("header", tag("h1", title)), *content),
        *(f"<script>{script}</script>" for script in scripts),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode(errors="replace")


def _policy(scripts: list[str], served: bool) -> str:
    """Only these scripts run, and nothing is fetched. Plotly styles inline and saves PNGs as blobs."""
    hashes = " ".join(f"'sha256-{b64encode(sha256(each.encode()).digest()).decode()}'" for each in scripts)
    return (
        f"default-src 'none'; script-src {hashes}; style-src 'unsafe-inline'; img-src data: blob:; "
        "base-uri 'none'; form-action 'none'" + ("; connect-src 'self'" if served else "")
    )


def _read(path: str, package: str = "optikit.report") -> str:
    return files(package).joinpath(path).read_text(encoding="utf-8")
