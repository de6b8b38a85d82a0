"""Through the commands, on a PostgreSQL of the test's own."""

import json
import resource
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import httpx
import pytest

from operations.backups.keys import PASSPHRASE
from tests.support.installation import Installation
from tests.support.services import Postgres, require_servers
from tests.support.waiting import until

pytestmark = pytest.mark.own_stack

OWN_ENTRIES = ("backup.made", "backup.restored", "database.moved")


def contents(site):
    """Every row, but for the audit entries in which the commands record themselves, and their chain's head."""
    rows = site.script("contents").splitlines()
    own = [f'"action": "{action}"' for action in OWN_ENTRIES]
    return sorted(
        row
        for row in rows
        if not any(mark in row for mark in own) and not (row.startswith("core.Chain") and '"name": "house"' in row)
    )


def keys(site):
    return json.loads((site.data / "keys.json").read_text())


def bid(site, number):
    return httpx.post(
        f"{site.url}/api/v1/auctions/{site.demo['auction']}/bids/",
        json={"lines": [{"units": 1, "bid": f"-{number}.00"}]},
        headers=site.demo["tokens"][f"bidder{number}"] | {"Idempotency-Key": "k"},
        trust_env=False,
        timeout=60,
    )


@pytest.fixture(scope="module")
def seeded(tmp_path_factory):
    site = Installation(tmp_path_factory.mktemp("seeded"))
    site.env[PASSPHRASE] = "a long passphrase"
    site.seed(bidders=3, whole_demo=True)
    return site


@pytest.fixture
def new_site(tmp_path):
    made = []

    def make(**how):
        made.append(site := Installation(tmp_path / str(len(made)), **how))
        site.env[PASSPHRASE] = "a long passphrase"
        return site

    yield make
    for site in made:
        site.kill()


def test_nothing_changes_on_a_move_to_postgresql_and_back_through_a_backup(seeded, new_site, tmp_path):
    require_servers()
    embedded, file = new_site(copy_of=seeded), tmp_path / "backup.zip"
    with Postgres("fsync=off") as postgres:
        moved = new_site(database_url=postgres.url)
        embedded.start(worker=False)
        receipt = bid(embedded, 1).json()
        assert "Stop the server" in moved.run("move", "--data-dir", embedded.data, status=2)
        embedded.kill()
        before = contents(embedded)
        assert len({row.split()[0] for row in before}) > 25
        moved.env["CLOSEOUT_DATA_DIR"] = str(embedded.data)
        moved.run("move")  # its own audit entry shows that the sequences go on from the last row
        assert contents(moved) == before
        assert not (embedded.data / "closeout.sqlite3").exists()
        moved.run("backup", file)

    restored = new_site()
    restored.run("restore", file)
    assert (contents(restored), keys(restored)) == (before, keys(seeded))
    restored.demo = seeded.demo
    restored.start()
    assert bid(restored, 1).json() == receipt  # which takes unsealing it
    database = sqlite3.connect(restored.data / "closeout.sqlite3", timeout=60)
    with closing(database), pytest.raises(sqlite3.IntegrityError, match="never changed"):
        database.execute("DELETE FROM auctions_bid")


def test_a_backup_hides_the_keys_and_is_restored_only_whole_and_into_an_empty_place(seeded, new_site, tmp_path):
    source, target, file = new_site(copy_of=seeded), new_site(), tmp_path / "backup.zip"
    del source.env[PASSPHRASE]
    made_up = source.run("backup", file).split()[-1]
    assert file.stat().st_mode & 0o077 == 0
    with ZipFile(file) as archive, ZipFile(tmp_path / "changed.zip", "w") as changed:
        for name in archive.namelist():
            assert keys(source)["wrapping"][0].encode() not in archive.read(name)
            changed.writestr(name, archive.read(name).replace(b"Demo Officer", b"Demo Offices"))
    assert "not this backup's passphrase" in target.run("restore", file, status=2)
    source.env[PASSPHRASE] = target.env[PASSPHRASE] = made_up
    assert "an installation here already" in source.run("restore", file, status=2)
    assert "does not match" in target.run("restore", tmp_path / "changed.zip", status=2)
    assert not (target.data / "keys.json").exists()
    assert "Every row was compared" in target.run("restore", file)


def test_a_full_disk_gives_an_error_and_no_receipt_and_the_retry_is_safe(seeded, new_site):
    site = new_site(copy_of=seeded)
    server = site.start()
    usual = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (0, usual[1]))  # no file may take another byte
    refused = bid(site, 1)
    assert refused.status_code == 500 and "id" not in refused.json()
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, usual)
    with httpx.Client(base_url=site.url, headers=site.demo["cookies"]["officer"], trust_env=False) as officer:
        bids = f"/api/v1/auctions/{site.demo['auction']}/bids/"
        assert officer.get(bids).json()["results"] == []
        receipt = bid(site, 1).json()
        assert [each["id"] for each in officer.get(bids).json()["results"]] == [receipt["id"]]
        until(lambda: "could not take bids" in officer.get("/platform/").text)
