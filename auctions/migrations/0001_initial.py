import uuid

from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Auction",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("reference", models.CharField(max_length=30, unique=True)),
                ("segment", models.CharField(max_length=250)),
                ("format", models.CharField(max_length=20)),
                ("units", models.PositiveIntegerField()),
                ("currency", models.CharField(max_length=3)),
                ("unit_margin", models.BigIntegerField()),
                ("notes", models.TextField(blank=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("announced", "Announced"),
                            ("open", "Open"),
                            ("closed", "Closed"),
                            ("accepted", "Accepted"),
                            ("settled", "Settled"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                    ),
                ),
                (
                    "version",
                    models.PositiveIntegerField(
                        default=1, help_text="Counts what invitees may see change. Never a bid."
                    ),
                ),
                ("created_at", models.DateTimeField(default=core.clock.now)),
                ("announced_at", models.DateTimeField(null=True)),
                (
                    "commences_at",
                    models.DateTimeField(help_text="In a draft, empty for as soon as it is announced.", null=True),
                ),
                ("expires_at", models.DateTimeField()),
                ("accepts_at", models.DateTimeField()),
                ("settles_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Bid",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("idempotency_key", models.CharField(max_length=200)),
                ("terms_number", models.PositiveIntegerField()),
                ("sealed", models.BinaryField()),
                ("receipt", models.JSONField(help_text="Signed. It commits to the lines without showing them.")),
                ("received_at", models.DateTimeField(help_text="When its last byte arrived.")),
                ("stored_at", models.DateTimeField(db_index=True, default=core.clock.now)),
                (
                    "position",
                    models.PositiveIntegerField(
                        help_text="Its audit entry, which orders equal stamps. Not for bidders."
                    ),
                ),
            ],
            options={
                "ordering": ["received_at", "position"],
            },
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mandatory", models.BooleanField()),
                ("releasable", models.BooleanField()),
                ("why", models.TextField(help_text="The rules' reasons for the two above.")),
                ("invited", models.BooleanField()),
                ("minimum", models.PositiveIntegerField()),
                ("decision", models.TextField(blank=True, help_text="Why staff released or invited it.")),
            ],
            options={
                "ordering": ["firm__name"],
            },
        ),
        migrations.CreateModel(
            name="RefusedBid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("received_at", models.DateTimeField()),
                ("in_time", models.BooleanField()),
            ],
            options={
                "ordering": ["received_at"],
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("input", models.JSONField()),
                ("output", models.JSONField()),
                ("unsealed_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "get_latest_by": "id",
            },
        ),
        migrations.CreateModel(
            name="Terms",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("content", models.JSONField()),
                ("published_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "get_latest_by": "number",
            },
        ),
    ]
