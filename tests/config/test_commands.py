import json
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import httpx
import pytest
from django.core.management import call_command

from core import keyring
from tests.support.installation import ROOT
from tests.support.waiting import until

NINE = datetime(2027, 3, 2, 9, 0, tzinfo=UTC)


def place(client, auction, price):
    body = {"lines": [{"units": 1, "bid": price}]}
    return client.post(f"/api/v1/auctions/{auction['id']}/bids/", json=body, headers={"Idempotency-Key": "k"})


def open_auction(client):
    (auction,) = [each for each in client.get("/api/v1/auctions/").json()["results"] if each["state"] == "open"]
    return auction


def test_a_server_killed_mid_window_loses_no_bid_and_the_auction_closes_unwatched(installation):
    installation.set_clock(NINE)
    installation.start("demo", "--bidders", 3, "--window", 600)
    officer, first, second = installation.clients("officer", "bidder1", "bidder2")
    auction = open_auction(first)
    assert abs(datetime.fromisoformat(auction["expires_at"]) - NINE - timedelta(seconds=600)) < timedelta(seconds=1)
    receipt = place(first, auction, "-20.00").json()

    installation.kill()
    installation.start("serve")
    assert place(first, auction, "-20.00").json() == receipt
    assert place(second, auction, "-30.00").status_code == 201

    installation.set_clock(NINE + timedelta(minutes=11))
    # No request is made, so only the worker can close it and send this mail.
    until(lambda: [m for m in installation.mails("officer@firm.example") if auction["reference"] in m["Subject"]])
    result = officer.get(f"/api/v1/auctions/{auction['id']}/").json()["result"]
    assert [line["price"] for line in result["ranking"]] == ["-20.00", "-30.00"]
    assert sorted(each["grade"] for each in result["members"].values()) == ["non_bidder", "sufficient", "winner"]


def test_commands_refuse_bad_input_with_status_2_and_the_cause(installation):
    assert "closeout init" in installation.run("serve", "--port", installation.port, status=2)
    assert "time zone" in installation.run("init", "--time-zone", "Mars/Olympus", status=2)
    installation.run("init")
    assert "already holds" in installation.run("init", status=2)
    assert "no user nobody" in installation.run("token", "officer", "nobody", status=2)
    assert "real installation" in installation.run("demo", "--port", installation.port, status=2)
    assert "no member Alder Bank" in installation.run("import", "contributions", "tests/files/same-clean.csv", status=2)
    keys = installation.data / "keys.json"
    keys.unlink()
    assert "is missing" in installation.run("serve", "--port", installation.port, status=2)
    keyring.create(keys)
    assert "not this database's" in installation.run("serve", "--port", installation.port, status=2)


@pytest.mark.own_stack
def test_calc_and_a_dry_run_need_no_database(installation):
    example = json.loads((ROOT / "tests/examples/waterfall-last-cent.json").read_text())
    (installation.folder / "input.json").write_text(json.dumps(example["input"]))
    output = json.loads(installation.run("calc", "waterfall", installation.folder / "input.json"))
    assert output["members"]["A"]["contribution_used"] == "33.34"
    assert "cannot be read" in installation.run("calc", "waterfall", "missing.json", status=2)
    rows = installation.run("import", "contributions", "tests/files/same-german-excel.csv", "--dry-run")
    assert json.loads(rows) == json.loads((ROOT / "tests/files/expected.json").read_text())
    refusal = installation.run("import", "contributions", "tests/files/refuse-ambiguous.csv", "--dry-run", status=2)
    assert "add --decimal point or --decimal comma." in refusal
    assert not installation.data.exists()


@pytest.mark.own_stack
def test_a_wheel_serves_the_demo_outside_the_checkout(installation):
    folder = installation.folder
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "site", "zip")
    installation.command, installation.cwd = [sys.executable, "-m", "config"], folder / "site"
    installation.start("demo", "--bidders", 1)
    with httpx.Client(base_url=installation.url, trust_env=False) as visitor:
        assert "closeout-demo" in visitor.get("/login/").text
        assert "--accent" in visitor.get("/static/closeout.css").text
    # An editable install would stand in for any package that the wheel lacks.
    apps = {path.parent.name for path in ROOT.glob("*/__init__.py")} - {"tests", "benchmarks"}
    assert {path.parent.name for path in folder.glob("site/*/__init__.py")} == apps


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
