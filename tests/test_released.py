"""What a release stored opens in every later one. Add a folder for a new format, and never change an old one.

Each holds a drill of three invented members: its evidence bundle, and a backup of its installation.
"""

import pytest

from evidence.rules.verify import verify
from operations.backups.keys import PASSPHRASE
from tests.support.installation import ROOT


@pytest.mark.parametrize("folder", sorted((ROOT / "tests/released").iterdir()), ids=lambda folder: folder.name)
def test_a_released_backup_opens_and_gives_a_bundle_that_verifies_as_the_old_one_does(folder, installation):
    installation.env[PASSPHRASE] = "an invented drill"
    installation.run("restore", folder / "backup.zip")
    installation.run("audit")
    keys = installation.run("keys", "show").split()
    installation.start(worker=False)
    (auditor,) = installation.clients("auditor")
    (case,) = auditor.get("/api/v1/cases/").json()["results"]
    exported = auditor.get(f"/api/v1/cases/{case['id']}/evidence/").content
    old, new = (verify(data, keys=keys) for data in ((folder / "evidence.zip").read_bytes(), exported))
    assert old.faults == new.faults == []
    assert old.facts[2].partition(". ")[2] == new.facts[2].partition(". ")[2]
