"""Every page of the access table, as staff and as a firm see it, through axe-core and at a phone's width.

With SCREENSHOTS set to a folder, it also saves a picture of each.
"""

import os
from contextlib import contextmanager
from importlib.resources import files

import pytest
from django.conf import settings

from tests.access.routes import routes
from tests.access.test_table import ROWS, ask, value, world

SIDES = (("officer", "administrator", "approver"), ("bidder", "manager", "chair", "client", "outsider"))
PHONE, LAPTOP = {"width": 390, "height": 800}, {"width": 1280, "height": 400}
CHECK = """async (html) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    document.documentElement.lang = page.documentElement.lang;
    document.title = page.title;
    document.body.replaceChildren(...page.body.childNodes);
    const found = (await axe.run({ resultTypes: ["violations"] })).violations
        .filter((each) => ["serious", "critical"].includes(each.impact))
        .map((each) => `${each.id}: ${each.nodes[0].html.slice(0, 120)}`);
    return document.documentElement.scrollWidth > innerWidth ? [...found, "wider than a phone"] : found;
}"""


def rendered(built):
    for number, row in enumerate(ROWS):
        allowed = row.allowed.get("get", ())
        readers = {next((each for each in side if each in allowed), None) for side in SIDES} - {None}
        for route in (each for each in routes() if each.name == row.route and not each.name.startswith("api:")):
            for actor in ["stranger"] if "stranger" in allowed else sorted(readers):
                address = route.address(lambda name: value(built, row.parameters.get(name, name), actor))  # noqa: B023
                _, text = ask(built, actor, "get", f"{address}?{row.query}".rstrip("?"), None)
                if text.lstrip().startswith("<!doctype html>"):
                    yield f"{row.route.replace(':', '-')}-{number}-{actor}", text


@pytest.fixture(scope="module")
def pages(django_db_setup, django_db_blocker):
    """Rendered before the browser starts, since the world lives in one open transaction."""
    with contextmanager(world.__wrapped__)(django_db_setup, django_db_blocker) as built:
        return dict(rendered(built))


@pytest.mark.own_stack
def test_no_page_has_a_serious_fault_or_is_wider_than_a_phone(pages, chromium, db):
    page = chromium.new_page(viewport=PHONE)
    for sheet in sorted(settings.STATICFILES_DIRS[0].rglob("*.css"), key=lambda path: len(path.parts)):
        page.add_style_tag(path=sheet)
    page.add_script_tag(content=files("axe_playwright_python").joinpath("axe.min.js").read_text())
    assert page.evaluate(CHECK, '<html lang="en"><title>A check that can fail</title><input>')
    faults = []
    for name, html in pages.items():
        faults += [f"{name}: {fault}" for fault in page.evaluate(CHECK, html)]
        if folder := os.environ.get("SCREENSHOTS"):
            page.set_viewport_size(LAPTOP)
            page.screenshot(path=f"{folder}/{name}.png", full_page=True)
            page.set_viewport_size(PHONE)
    assert len(pages) > 100
    assert not faults, "\n".join(faults)
