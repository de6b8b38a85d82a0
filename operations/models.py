"""When each process of the platform was at work."""

import uuid

from django.db import models


class Spell(models.Model):
    """An unbroken stretch in which one process did its job. After any break, the process starts another."""

    class Kind(models.TextChoices):
        WEB = "web"
        WORKER = "worker"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    kind = models.CharField(max_length=10, choices=Kind)
    process = models.CharField(max_length=300, help_text="Its host and process id.")
    started_at = models.DateTimeField()
    seen_at = models.DateTimeField(db_index=True, help_text="Its last heartbeat, by its own clock.")
    heard_at = models.DateTimeField(db_index=True, help_text="The same by the database's clock, which all share.")
    answered_until = models.DateTimeField(help_text="It has answered every bid that it stamped before this.")
    drift_ms = models.BigIntegerField(default=0, help_text="How far its clock is ahead of the database's, at least.")
    ended = models.CharField(
        max_length=10, blank=True, choices=[("stopped", "Stopped in good order"), ("broken", "Broken by a fault")]
    )
