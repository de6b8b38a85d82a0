"""What every app stands on: the house, books, the ledger, proposals, notices and the audit log."""

import uuid
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from core import clock


class Fact(models.Model):
    """A row that is added and never changed. The database enforces it too: see `core.guards`."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A {self._meta.verbose_name} is never changed. Add a row that corrects it.")
        super().save(*args, **kwargs)


class House(models.Model):
    """The clearing house that runs this installation. There is one."""

    name = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64)
    is_demo = models.BooleanField(default=False)
    key_fingerprint = models.CharField(max_length=64)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(id=1), name="one_house")]

    @classmethod
    def get(cls) -> "House":
        return cls.objects.get()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def local(self, instant: datetime, *, exact: bool = False) -> str:
        return clock.written(instant, self.zone, exact=exact)


class SealKey(models.Model):
    """A key that seals one thing's secrets, itself wrapped by a key from the key file: see `core.sealing`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    wrapped = models.BinaryField()
    wrapped_by = models.CharField(max_length=64, help_text="The wrapping key's fingerprint.")


class Book(models.Model):
    """The real figures, or a drill's own copy of them."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=200)
    currency = models.CharField("clearing currency", max_length=3)
    is_drill = models.BooleanField(default=False)
    four_eyes = models.BooleanField(default=True)
    autopilot = models.BooleanField(default=False, help_text="In a drill: the product plays the staff.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["is_drill"], condition=Q(is_drill=False), name="one_real_book"),
            models.CheckConstraint(condition=Q(is_drill=True) | Q(four_eyes=True), name="real_book_needs_four_eyes"),
            models.CheckConstraint(condition=Q(is_drill=True) | Q(autopilot=False), name="real_book_has_no_autopilot"),
        ]

    @classmethod
    def real(cls) -> "Book":
        return cls.objects.get(is_drill=False)

    @property
    def chain(self) -> str:
        return f"book:{self.pk}"

    @property
    def proposing(self) -> str:
        """The words on the button of a grave act."""
        return "Send for approval" if self.four_eyes else "Carry it out"

    def marked(self, title: str) -> str:
        """A subject or file name that cannot pass for real if it belongs to a drill."""
        return f"DRILL - {title}" if self.is_drill else title


class Account(models.Model):
    """A place in the ledger. `holder` is a firm's key, or empty for the clearing house."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    holder = models.CharField(max_length=200, blank=True)
    part = models.CharField(max_length=250, blank=True, help_text="A segment, or a client.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["book", "kind", "holder", "part"], name="one_account")]


class Entry(Fact):
    """Money leaving one account for another. One row is both sides, so no entry can fail to balance."""

    source = models.ForeignKey(Account, models.PROTECT, related_name="debits")
    target = models.ForeignKey(Account, models.PROTECT, related_name="credits")
    amount = models.BigIntegerField()
    memo = models.CharField(max_length=300)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(amount__gt=0), name="entry_is_positive"),
            models.CheckConstraint(condition=~Q(source=F("target")), name="entry_has_two_accounts"),
        ]


class Chain(models.Model):
    """The head of one chain of the audit log."""

    name = models.CharField(primary_key=True, max_length=80)
    length = models.PositiveIntegerField(default=0)
    head = models.CharField(max_length=64, blank=True)


class AuditEntry(Fact):
    chain = models.ForeignKey(Chain, models.PROTECT, related_name="entries")
    number = models.PositiveIntegerField()
    at = models.DateTimeField()
    actor = models.CharField(max_length=150, blank=True, help_text="A username, or empty for the system.")
    action = models.CharField(max_length=80)
    detail = models.JSONField()
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="one_entry_per_link")]


class Proposal(Fact):
    """A grave act with its exact arguments, waiting for a second person."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=80)
    subject = models.CharField(max_length=100, db_index=True, help_text="The id of what it acts on.")
    arguments = models.JSONField()
    shown = models.JSONField(help_text="What both people saw: a `core.approvals.Summary`.")
    proposed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField(default=clock.now)


class Decision(Fact):
    class Outcome(models.TextChoices):
        APPROVED = "approved"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"
        VOID = "void"

    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="decision")
    outcome = models.CharField(max_length=10, choices=Outcome)
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)


class Notice(models.Model):
    """A message to one person. The row is also the outbox: it is mailed until `mailed_at` is set."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="notices")
    subject = models.TextField()
    body = models.TextField()
    link = models.CharField(max_length=300)
    attachments = models.JSONField(default=list, help_text="[file name, text, media type] for the mail.")
    created_at = models.DateTimeField(default=clock.now)
    read_at = models.DateTimeField(null=True)
    mail_after = models.DateTimeField(default=clock.now)
    mailed_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["mail_after"], condition=Q(mailed_at=None), name="notices_to_mail")]


class Upload(models.Model):
    """A file kept between its preview and its import."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    sha256 = models.CharField(max_length=64)


class ImportJob(models.Model):
    """A check or an import of an upload, which a worker does while a page or a script watches."""

    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        REFUSED = "refused"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="jobs")
    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    options = models.JSONField()
    dry_run = models.BooleanField()
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    percent = models.PositiveSmallIntegerField(default=0)
    step = models.CharField(max_length=200, default="Waiting for a worker")
    report = models.JSONField(null=True, help_text="A `core.import_report.Report`, once it has ended.")
    attempts = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=clock.now)
    due_at = models.DateTimeField(default=clock.now, help_text="When a worker may take it, or take it over.")

    class Meta:
        indexes = [models.Index(fields=["due_at"], condition=Q(state="running"), name="imports_to_run")]
