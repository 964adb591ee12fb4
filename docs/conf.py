"""Sphinx's settings. The site has the repository's layout, so the pages' links work in both."""

import base64
import io
from html import escape

import matplotlib as mpl
from docutils import nodes
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import math_to_image
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

project = "optikit"
copyright = "the optikit contributors"
extensions = ["myst_parser"]
root_doc = "docs/index"
include_patterns = [
    "README.md",
    "CONTRIBUTING.md",
    "docs/*.md",
    "docs/index.rst",
    "studies/**.md",
    "surrogates/README.md",
]
myst_heading_anchors = 4
myst_enable_extensions = ["dollarmath"]
smartquotes = False  # commands have -- in them
html_theme = "furo"
html_title = "optikit"
html_copy_source = False
html_show_search_summary = False  # it fetches pages, which browsers refuse for local files
html_math_renderer = "mathtext"
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def write_equation(translator: HTML5Translator, node: nodes.Element) -> None:
    """matplotlib typesets it as a picture, so it needs no script, no font and no network."""
    source, is_block = " ".join(node.astext().split()), isinstance(node, nodes.math_block)
    formula = source.replace(r"\frac", r"\dfrac") if is_block else source
    drawn, font = io.BytesIO(), FontProperties(size=14, math_fontfamily="cm")
    with mpl.rc_context({"savefig.transparent": True}):
        depth = math_to_image(f"${formula}$", drawn, font, format="svg")
    address = f"data:image/svg+xml;base64,{base64.b64encode(drawn.getvalue()).decode()}"
    picture = (
        f'<img class="equation" alt="{escape(source)}" src="{address}" style="vertical-align: {-depth}pt">'
    )
    translator.body.append(f'<p class="equation">{picture}</p>' if is_block else picture)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathtext", (write_equation, None), (write_equation, None))
