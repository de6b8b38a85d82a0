"""Outgoing mail."""

import uuid
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

from core import clock


def message(*, to: str, subject: str, body: str) -> EmailMessage:
    """A plain-text mail. Names in the subject are users' text, so it is folded to one line."""
    return EmailMessage(subject=" ".join(subject.split()), body=body, to=[to])


class FolderBackend(BaseEmailBackend):
    """With no mail server, each mail is an `.eml` file in the data folder."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = settings.DATA_DIR / "mail"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for each in email_messages:
            name = f"{clock.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:12]}.eml"
            (folder / name).write_bytes(each.message().as_bytes())
        return len(email_messages)
