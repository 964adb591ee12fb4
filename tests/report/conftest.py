"""Real Chromium, for the tests that use a report as a reader would."""

import shutil

import pytest
from outside_programs import not_installed

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        not_installed("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a page. The test fails on any console error, dialog, or request beyond that page's own place."""
    faults, contexts = [], []

    def opened(url, **device):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 1200}} | device))
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on(
            "request", lambda sent: sent.url.startswith((url, "blob:", "data:")) or faults.append(sent.url)
        )
        page.goto(url)
        page.wait_for_selector("body.explored.drawn")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []
