"""Saving many clients at once."""

from collections.abc import Sequence

from collateral.models import Client


def save_all(clients: Sequence[Client], *fields: str) -> None:
    """Add those that are new, and save these fields of the rest. `bulk_update` is many times slower."""
    Client.objects.bulk_create(
        clients, batch_size=2000, update_conflicts=True, unique_fields=["id"], update_fields=fields
    )
