import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from auctions import selectors
from tests.support.cast import millions

MANUAL = Path(__file__).parents[2] / "docs" / "api.md"


def test_the_manuals_script_bids_once_however_often_it_is_run(live, cast):
    script = re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    given = {
        "CLOSEOUT_URL": live,
        "CLOSEOUT_TOKEN": cast.token(cast.alder)["Authorization"].split()[1],
        "no_proxy": "*",
    }

    def run(price):
        command = [sys.executable, "-c", script, cast.auction.reference, price]
        return subprocess.run(command, env=os.environ | given, capture_output=True, text=True, timeout=60)

    wrong, first, again = run("1,5"), run("-20000000.00"), run("-20000000.00")
    [seen] = selectors.bids(cast.alder, cast.auction)
    assert (wrong.returncode, "lines[0].bid" in wrong.stderr) == (1, True)
    assert (first.returncode, again.stdout, seen.quotes[0].bid) == (0, first.stdout, millions(-20))
    assert str(seen.bid.pk) in first.stdout


@pytest.mark.own_stack
def test_the_reference_needs_no_other_host_and_keeps_to_the_security_policy(live, browse):
    page, asked = browse(live), []
    page.on("request", lambda request: asked.append(request.url))
    assert "default-src 'self'" in page.goto("/api/v1/docs/").headers["content-security-policy"]
    page.get_by_role("link", name="Cases", exact=True).click()
    page.get_by_text("Propose to declare a member in default").click()
    expect(page.get_by_text("It missed a margin call.")).to_be_visible()
    page.get_by_role("tab", name="Schema").first.click()
    page.look("api-reference")
    assert all(url.startswith(live) for url in asked)
