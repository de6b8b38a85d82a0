import subprocess
import sys

from tests.support.installation import ROOT, Installation

DESCRIBE = """
from django.db import connection as db
with db.cursor() as cursor:
    # Django gives this table of its own, which stays empty here, a wider id by migration than by its model.
    for table in sorted(set(db.introspection.table_names()) - {"auth_group_permissions"}):
        columns = db.introspection.get_table_description(cursor, table)
        print(table, sorted((each.name, str(each.type_code), each.null_ok) for each in columns))
        found = db.introspection.get_constraints(cursor, table).values()
        print(sorted(str([sorted(c["columns"]), c["unique"], c["check"], c["foreign_key"]]) for c in found))
"""


def schema(installation, *flags):
    def manage(*args):
        command = [sys.executable, "manage.py", *args]
        return subprocess.run(command, env=installation.env, cwd=ROOT, check=True, capture_output=True, text=True)

    manage("migrate", "--skip-checks", *flags)
    return manage("shell", "--no-imports", "-c", DESCRIBE).stdout


def test_an_empty_database_gets_the_tables_that_replaying_every_migration_would_give(installation, tmp_path_factory):
    replayed = Installation(tmp_path_factory.mktemp("replayed"), database_url=installation.database_url)
    try:
        at_once = schema(installation)
        assert "auctions_bid" in at_once
        assert at_once.splitlines() == schema(replayed, "--stepwise").splitlines()
    finally:
        replayed.remove()
