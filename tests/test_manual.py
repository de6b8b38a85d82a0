"""The manual's commands, examples and links."""

import json
import re
import shlex
import sys
import zipfile

import pytest

from config import cli
from evidence.calc import calculate
from operations.backups.keys import PASSPHRASE
from tests.support.installation import ROOT, Installation

PAGES = {path: path.read_text() for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))}


def commands(page):
    """The arguments of each `closeout` line in the page's shell blocks."""
    blocks = "".join(re.findall(r"```sh\n(.*?)```", PAGES[ROOT / page], re.DOTALL))
    return [shlex.split(line, comments=True) for line in re.findall(r"^(?:\.venv/bin/)?closeout (.*)", blocks, re.M)]


@pytest.mark.own_stack
def test_the_commands_run_as_they_are_written(tmp_path):
    site = Installation(tmp_path)
    site.command, site.cwd = [sys.executable, "-m", "config"], tmp_path
    site.env |= {"PYTHONPATH": str(ROOT), PASSPHRASE: "a long passphrase"}
    del site.env["CLOSEOUT_DATA_DIR"]
    try:
        drill, verify = commands("docs/drills.md")
        site.run(*drill)
        told, site.cwd = site.run(*verify), tmp_path / "drill"
        assert "It verifies." in told
        assert (site.cwd / "report.pdf").read_bytes().startswith(b"%PDF")

        with zipfile.ZipFile(site.cwd / "evidence.zip") as bundle:
            bids = json.loads(bundle.read(next(name for name in bundle.namelist() if name.endswith("/bids.json"))))
        (site.cwd / "receipt.json").write_text(json.dumps(bids[0]["receipt"]))
        key = re.search(r"Signing key: (\w+)", told)[1]
        checks = [[key if word == "FINGERPRINT" else word for word in each] for each in commands("docs/evidence.md")]
        assert ["It verifies." in site.run(*each) for each in checks] == [True] * 3

        init, serve = ([word.replace("~/closeout", str(site.data)) for word in each] for each in commands("README.md"))
        site.run(*init)
        site.start(*serve)
        backup, restore = commands("docs/operations.md")
        site.run(*backup, "--data-dir", site.data)
        assert "Every row was compared." in site.run(*restore)
    finally:
        site.remove()


def test_every_command_flag_and_make_target_that_is_named_exists(capsys):
    named = {found for text in PAGES.values() for found in re.findall(r"`closeout ([a-z-]+)([^`]*)`", text)}
    assert len(named) > 10
    for command, rest in named:
        with pytest.raises(SystemExit) as ended:
            cli.main([command, "--help"])
        offered = capsys.readouterr().out
        assert (ended.value.code, [flag for flag in re.findall(r"--[a-z-]+", rest) if flag not in offered]) == (0, [])
    targets = {found for text in PAGES.values() for found in re.findall(r"`make (\w+)", text)}
    assert targets <= set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M))


def test_the_examples_of_calc_give_what_the_page_says():
    found = re.findall(r"## `(\w+)`\n\n```json\n(.*?)```", PAGES[ROOT / "docs/calc.md"], re.DOTALL)
    members = {kind: calculate(kind, text.encode())["members"] for kind, text in found}
    assert (members["auction"]["B"]["grade"], members["auction"]["B"]["junior"]) == ("medium", "0.250000")
    assert [each["releasable"] for each in members["obligations"].values()] == [False, True]
    assert [each["total"] for each in members["waterfall"].values()] == ["24.00", "21.00"]


def test_every_link_leads_somewhere_and_the_readme_leads_to_every_page():
    reached = set()
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), f"{path.name}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[target], re.M)
                assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            if path.name == "README.md":
                reached.add(target)
    assert set(PAGES) - reached == {ROOT / "README.md"}
