"""Reset a login when nobody who could approve that can sign in, and print its new link."""

from argparse import ArgumentParser, Namespace

from django.db import transaction

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("user", metavar="USER")


def run(args: Namespace) -> None:
    storage.open_installation()
    from members.models import Person
    from members.services import invitations, links

    person = Person.objects.filter(username=args.user).first()
    if person is None or not person.has_access:
        raise Refused(f"There is no user {args.user} who has access. Nothing was changed.")
    with transaction.atomic():
        invitations.start_afresh(actor=None, person=person)
    print(f"The password, second factor, logins and tokens of {person.username} have ended. This link lasts 3 days:")
    print(links.address(person))
    print("Its address follows CLOSEOUT_URL. If the server is at another, change that part of it.")
