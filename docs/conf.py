"""Sphinx settings."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = html_title = "rwgm"
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.doctest",
    "sphinx_icontract",
    "sphinx-mathjax-offline",
    "companion",
    "companion.playgrounds",
]
exclude_patterns = ["_build"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
doctest_global_setup = "import rwgm"
doctest_test_doctest_blocks = ""  # pytest runs the docstrings, each in its own module

html_theme = "furo"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["companion.css"]
html_js_files = ["companion.js"]
