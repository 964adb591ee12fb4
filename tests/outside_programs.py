"""For tests that need software which optikit does not depend on."""

import os

import pytest


def not_installed(reason):
    """Skips the test, or fails it where everything should be installed, as in CI."""
    (pytest.fail if os.environ.get("OPTIKIT_REQUIRE_SOLVERS") == "1" else pytest.skip)(reason)
