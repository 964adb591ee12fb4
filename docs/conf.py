"""Sphinx's settings. The site has the repository's layout, so the pages' links work in both."""

from docutils import nodes
from latex2mathml.converter import convert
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
html_math_renderer = "mathml"
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def write_mathml(translator: HTML5Translator, node: nodes.Element) -> None:
    """Browsers typeset MathML themselves, so the equations need no script and no network."""
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
