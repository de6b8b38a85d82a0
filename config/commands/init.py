"""Set up a real installation, with its first two staff."""

import secrets
from argparse import ArgumentParser, Namespace

from django.conf import settings
from django.db import transaction

from config import flags, storage


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("--name", default="Clearing house", help="the clearing house's name")
    parser.add_argument("--currency", default="EUR", help="the clearing currency, which cannot be changed later")
    parser.add_argument("--time-zone", default="Europe/Berlin")
    for role in ("officer", "approver"):
        parser.add_argument(f"--{role}", default=role, metavar="USER", help=f"the first {role}'s username")
        parser.add_argument(f"--{role}-email", default="", metavar="ADDRESS")


def run(args: Namespace) -> None:
    storage.prepare()
    from members.services import installation
    from members.services.people import Details

    lines = []
    with transaction.atomic():
        for person in installation.install(
            name=args.name,
            currency=args.currency.upper(),
            time_zone=args.time_zone,
            officer=Details(args.officer, args.officer, args.officer_email),
            approver=Details(args.approver, args.approver, args.approver_email),
        ):
            password = secrets.token_urlsafe(15)
            person.set_password(password)
            person.save(update_fields=["password"])
            lines.append(f"  {person.username}  {password}  ({person.role_names.lower()})")
    print(f"{args.name} is set up. These passwords are shown once; give each to its own person.", *lines, sep="\n")
    print("At their first sign-in each sets up an authenticator app.")
    print(f"Back up {settings.KEYS_FILE}: no bid can be read without it.")
    print(flags.next_step("serve", args))
