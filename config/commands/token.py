"""Print a new API token for each user."""

from argparse import ArgumentParser, Namespace

from django.db import transaction

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("users", nargs="+", metavar="USER")


def run(args: Namespace) -> None:
    storage.open_installation()
    from members.models import Person
    from members.services import logins

    people = Person.objects.in_bulk(args.users, field_name="username")
    if unknown := [name for name in args.users if name not in people]:
        raise Refused(f"There is no user {', '.join(unknown)}. No token was made.")
    with transaction.atomic():
        tokens = [logins.issue_token(person=people[name]) for name in args.users]
    print(*tokens, sep="\n")
