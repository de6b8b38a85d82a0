import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Chain",
            fields=[
                ("name", models.CharField(max_length=80, primary_key=True, serialize=False)),
                ("length", models.PositiveIntegerField(default=0)),
                ("head", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("void", "Void"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("decided_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("amount", models.BigIntegerField()),
                ("memo", models.CharField(max_length=300)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
        ),
        migrations.CreateModel(
            name="House",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("time_zone", models.CharField(max_length=64)),
                ("is_demo", models.BooleanField(default=False)),
                ("key_fingerprint", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="ImportJob",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("kind", models.CharField(max_length=40)),
                ("options", models.JSONField()),
                ("dry_run", models.BooleanField()),
                (
                    "state",
                    models.CharField(
                        choices=[("running", "Running"), ("done", "Done"), ("refused", "Refused")],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("step", models.CharField(default="Waiting for a worker", max_length=200)),
                ("report", models.JSONField(help_text="A `core.import_report.Report`, once it has ended.", null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("created_at", models.DateTimeField(default=core.clock.now)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=core.clock.now, help_text="When a worker may take it, or take it over."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("link", models.CharField(max_length=300)),
                (
                    "attachments",
                    models.JSONField(default=list, help_text="[file name, text, media type] for the mail."),
                ),
                ("created_at", models.DateTimeField(default=core.clock.now)),
                ("read_at", models.DateTimeField(null=True)),
                ("mail_after", models.DateTimeField(default=core.clock.now)),
                ("mailed_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("kind", models.CharField(max_length=80)),
                ("subject", models.CharField(db_index=True, help_text="The id of what it acts on.", max_length=100)),
                ("arguments", models.JSONField()),
                ("shown", models.JSONField(help_text="What both people saw: a `core.approvals.Summary`.")),
                ("proposed_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SealKey",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("wrapped", models.BinaryField()),
                ("wrapped_by", models.CharField(help_text="The wrapping key's fingerprint.", max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("uploaded_at", models.DateTimeField(default=core.clock.now)),
                ("name", models.CharField(max_length=255)),
                ("data", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Book",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200)),
                ("currency", models.CharField(max_length=3, verbose_name="clearing currency")),
                ("is_drill", models.BooleanField(default=False)),
                ("four_eyes", models.BooleanField(default=True)),
                ("autopilot", models.BooleanField(default=False, help_text="In a drill: the product plays the staff.")),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_drill", False)), fields=("is_drill",), name="one_real_book"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("is_drill", True), ("four_eyes", True), _connector="OR"),
                        name="real_book_needs_four_eyes",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("is_drill", True), ("autopilot", False), _connector="OR"),
                        name="real_book_has_no_autopilot",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Account",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("holder", models.CharField(blank=True, max_length=200)),
                ("part", models.CharField(blank=True, help_text="A segment, or a client.", max_length=250)),
                (
                    "book",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("at", models.DateTimeField()),
                (
                    "actor",
                    models.CharField(blank=True, help_text="A username, or empty for the system.", max_length=150),
                ),
                ("action", models.CharField(max_length=80)),
                ("detail", models.JSONField()),
                ("hash", models.CharField(max_length=64)),
                (
                    "chain",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entries", to="core.chain"
                    ),
                ),
            ],
        ),
    ]
