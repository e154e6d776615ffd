"""The fixtures `browser` and `page`: the system's Chromium, driven by Playwright."""

import pytest

# Without these Chromium calls its maker's servers at every start.
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="module")
def browser(program):
    """One for each module, since Playwright holds an event loop that no other test may start beside."""
    from playwright.sync_api import sync_playwright

    path = program("chromium")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=QUIET) as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    """An empty tab of a reader of English. For another reader, call `browser.new_context(...)`."""
    with browser.new_context(locale="en-GB") as context:
        yield context.new_page()
