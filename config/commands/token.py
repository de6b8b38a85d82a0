"""Print a new API token for each user."""

from argparse import ArgumentParser, Namespace

from django.db import transaction

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("users", nargs="+", metavar="USER")
    parser.add_argument("--days", type=flags.whole(1, 365), default=365, help="until they expire (default: 365)")
    parser.add_argument("--read-only", action="store_true", help="without this, a token does all that its user can")


def run(args: Namespace) -> None:
    storage.open_installation()
    from members.models import Person, Token
    from members.services import logins

    people = Person.objects.in_bulk(args.users, field_name="username")
    if unknown := [name for name in args.users if name not in people]:
        raise Refused(f"There is no user {', '.join(unknown)}. No token was made.")
    with transaction.atomic():
        scope = Token.Scope.READ if args.read_only else None
        tokens = [logins.issue_token(person=people[name], scope=scope, days=args.days) for name in args.users]
    print(*tokens, sep="\n")
