"""`python -m tests.support.screenshots` redraws the manual's pictures from a demo of its own."""

import os
import tempfile
from pathlib import Path

import django
from playwright.sync_api import sync_playwright

from tests.support.installation import ROOT, Installation


def draw(demo, browser):
    from tests.support.browser import press, sign_in

    def visit(username):
        page = browser.new_page(base_url=demo.url, viewport={"width": 1280, "height": 720})
        sign_in(page, username, "closeout-demo")
        return page

    def save(page, name):
        page.wait_for_load_state()
        page.screenshot(path=ROOT / f"docs/images/{name}.png")

    bidder, officer = visit("bidder1"), visit("officer")
    press(bidder, "Read terms and bid")
    save(bidder, "bidder")
    press(officer, "Wormwood Trading")
    save(officer, "case")
    press(officer, "Home")
    officer.get_by_role("link", name="Thornfield Brothers").first.click()
    press(officer, "Loss allocation")
    save(officer, "allocation")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
        django.setup()  # the browser's helpers import models
        from tests.support.browser import QUIET, find_chromium

        installation = Installation(Path(folder))
        try:
            installation.start("demo")
            path = find_chromium(playwright.chromium.executable_path)
            draw(installation, playwright.chromium.launch(executable_path=path, args=QUIET))
        finally:
            installation.remove()
