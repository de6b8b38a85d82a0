"""Check every chain of the audit log. Exit status 1 if one is broken."""

from argparse import ArgumentParser, Namespace

from config import flags, storage


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)


def run(args: Namespace) -> int:
    storage.open_installation()
    from core import audit
    from core.models import Chain

    chains = list(Chain.objects.order_by("name"))
    broken = {chain.name: number for chain in chains if (number := audit.first_break(chain))}
    for name, number in broken.items():
        print(f"{name}: entry {number} is changed or missing.")
    entries = sum(chain.length for chain in chains)
    print(f"{len(chains) - len(broken)} of {len(chains)} chains hold, with {entries:,} entries in all.")
    return 1 if broken else 0
