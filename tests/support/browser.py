"""Chromium: from CLOSEOUT_CHROMIUM, else from PATH, else Playwright's own."""

import os
import shutil
import subprocess
import sys
from datetime import datetime
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

from members.models import Person
from tests.support.authenticator import app_code
from tests.support.cast import PASSWORD
from tests.support.missing import leave_out

NO_CHROMIUM = "no Chromium was found, and Playwright could not download one"
PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"]  # the first takes half the time
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

_recovery_codes = {}


@cache
def find_chromium(playwrights_own):
    if named := os.environ.get("CLOSEOUT_CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None):
        return named
    if not Path(playwrights_own).exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], capture_output=True, check=False)
    return playwrights_own if Path(playwrights_own).exists() else None


@pytest.fixture
def chromium():
    connections.close_all()  # Django keeps other connections while Playwright's event loop runs
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright.chromium.executable_path)):
            leave_out(NO_CHROMIUM)
        expect.set_options(timeout=30_000)
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture
def browse(request):
    """`browse(url, username)` is a page in a browser of its own, signed in. A script error fails the test.

    With SCREENSHOTS set to a folder, `page.look(name)` saves a picture there.
    """
    if "live" in request.fixturenames:
        request.getfixturevalue("live")  # first, so that the browsers close before it waits for their sockets
    browser, errors = request.getfixturevalue("chromium"), []

    def open_page(url, username=None, password=PASSWORD):
        page = browser.new_context(base_url=url, viewport={"width": 1280, "height": 800}).new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        folder = os.environ.get("SCREENSHOTS")
        page.look = lambda name: folder and page.screenshot(path=f"{folder}/{name}.png", full_page=True)
        if username and "live" in request.fixturenames and password == PASSWORD:
            plant_login(page, url, username)
        elif username:
            sign_in(page, username, password)
        return page

    yield open_page
    assert not errors


def plant_login(page, url, username):
    """Give the browser a finished login, which is quicker than the pages. It needs the test's own database."""
    client, name = Client(), settings.SESSION_COOKIE_NAME
    client.force_login(Person.objects.get(username=username))
    page.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": url}])
    page.goto("/")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def sign_in(page, username, password=PASSWORD):
    page.goto("/login/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    second_step(page, username)


def second_step(page, username):
    """Set up an app if asked to. Later sign-ins use its recovery codes: a stopped clock gives no new code."""
    code, signed_in = page.get_by_label("Code", exact=True), page.get_by_role("button", name="Sign out")
    expect(code.or_(signed_in)).to_be_visible()
    login = urlsplit(page.url).netloc, username
    if page.locator("#setup-key").count():
        now = datetime.fromisoformat(page.locator("body").get_attribute("data-now"))
        code.fill(app_code(page.locator("#setup-key").inner_text(), now))
        press(page, "Confirm")
        expect(page.locator("#recovery-codes")).to_be_visible()
        _recovery_codes[login] = page.locator("#recovery-codes code").all_inner_texts()
        press(page, "I have saved them")
        expect(page.locator("#recovery-codes")).to_be_hidden()
    elif code.count():
        code.fill(_recovery_codes[login].pop())
        press(page, "Continue")
    expect(signed_in).to_be_visible()


def press(page, name):
    """Click the first button or link of this name."""
    named = {"name": name, "exact": True}
    page.get_by_role("button", **named).or_(page.get_by_role("link", **named)).first.click()
