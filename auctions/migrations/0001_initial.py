import uuid

from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Arrangement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("hedges", models.BooleanField(default=False, help_text="It has opted in to hedging auctions.")),
                ("consented", models.BooleanField(default=False, help_text="A client's member lets it bid.")),
                (
                    "undertaken",
                    models.BooleanField(default=False, help_text="A client has undertaken to keep the auction rules."),
                ),
            ],
        ),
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
                (
                    "unit_value",
                    models.BigIntegerField(default=0, help_text="At the last settlement, of the unit as it is shown."),
                ),
                (
                    "unit_share",
                    models.CharField(default="1", help_text="An exact fraction of the whole portfolio.", max_length=80),
                ),
                ("trade_count", models.PositiveIntegerField(default=0)),
                (
                    "side",
                    models.CharField(
                        default="sell", help_text="Of the unit as it is shown. Never for bidders.", max_length=4
                    ),
                ),
                ("max_spread", models.BigIntegerField(null=True)),
                ("distance", models.BigIntegerField(null=True)),
                ("risk_parameter", models.BigIntegerField(null=True)),
                (
                    "margin_before",
                    models.BigIntegerField(help_text="Of the portfolio that a hedging auction hedges.", null=True),
                ),
                ("margin_after", models.BigIntegerField(null=True)),
                ("is_last_look", models.BooleanField(default=False)),
                (
                    "recommendation",
                    models.CharField(blank=True, help_text="The id of the committee's advice.", max_length=40),
                ),
                (
                    "departure",
                    models.TextField(blank=True, help_text="Why the committee was not consulted, or not followed."),
                ),
                ("notes", models.TextField(blank=True)),
                ("terms_number", models.PositiveIntegerField(default=0)),
                (
                    "prejudicial_terms",
                    models.PositiveIntegerField(default=0, help_text="Bids under earlier terms may be revoked."),
                ),
                (
                    "reminded_of",
                    models.DateTimeField(help_text="The expiry for which the reminder has gone out.", null=True),
                ),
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
                ("idempotency_key", models.CharField(max_length=250)),
                ("terms_number", models.PositiveIntegerField()),
                (
                    "units",
                    models.PositiveIntegerField(
                        default=1, help_text="In its divisible lines. Staff chase those still short."
                    ),
                ),
                ("has_block", models.BooleanField(default=False, help_text="It has an all-or-nothing line.")),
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
            name="DraftBid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sealed", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Look",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at_what", models.CharField(max_length=40)),
            ],
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mandatory", models.BooleanField()),
                ("releasable", models.BooleanField()),
                ("why", models.TextField(help_text="The rules' reasons for the two above.")),
                (
                    "appointed",
                    models.BooleanField(default=False, help_text="To a hedging auction that it had not opted in to."),
                ),
                ("invited", models.BooleanField()),
                ("minimum", models.PositiveIntegerField()),
                ("decision", models.TextField(blank=True, help_text="Why staff departed from what the rules propose.")),
                ("suspension", models.TextField(blank=True, help_text="Why it is suspended, if it is.")),
                (
                    "offered_units",
                    models.PositiveIntegerField(default=0, help_text="Unsold units that it offers to take up."),
                ),
                (
                    "certified_at",
                    models.DateTimeField(help_text="When it certified that it deleted the portfolio.", null=True),
                ),
            ],
            options={
                "ordering": ["firm__name"],
            },
        ),
        migrations.CreateModel(
            name="PendingBid",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("entered_at", models.DateTimeField(default=core.clock.now)),
                ("idempotency_key", models.CharField(max_length=200)),
                ("terms_number", models.PositiveIntegerField()),
                ("sealed", models.BinaryField()),
                ("discarded", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["entered_at", "id"],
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
            name="Reopening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("seen_by", models.JSONField(help_text="The names of the staff who had looked at the unsealed bids.")),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("input", models.JSONField()),
                ("output", models.JSONField()),
                ("cause", models.TextField(blank=True, help_text="Why it replaces the one before.")),
                ("unsealed_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "get_latest_by": "id",
            },
        ),
        migrations.CreateModel(
            name="SpreadWaiver",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TakeUp",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("units", models.PositiveIntegerField()),
                (
                    "price",
                    models.BigIntegerField(
                        help_text="Per unit. Empty if an independent sale has booked it.", null=True
                    ),
                ),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Template",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("format", models.CharField(max_length=20)),
                ("units", models.PositiveIntegerField()),
                ("window_minutes", models.PositiveIntegerField()),
                ("acceptance_minutes", models.PositiveIntegerField(help_text="After the expiry.")),
                ("settlement_days", models.PositiveIntegerField(help_text="Business days after the expiry.")),
                ("notes", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Terms",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("content", models.JSONField()),
                ("change", models.TextField(blank=True, help_text="What changed and why, as invitees read it.")),
                ("prejudicial", models.BooleanField(default=False)),
                ("published_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "get_latest_by": "number",
            },
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("trades", models.JSONField()),
                ("remainder", models.JSONField(help_text="What does not divide into the units.")),
                ("columns", models.JSONField(help_text="The names of the trades' extra cells.")),
                ("shown_columns", models.JSONField(help_text="Those that two-way bidders get.")),
                (
                    "hedge",
                    models.JSONField(
                        help_text="In a hedging auction, all that the clearing house wants to enter into."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Voiding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(choices=[("rejected", "Rejected"), ("revoked", "Revoked")], max_length=10)),
                ("reason", models.TextField(blank=True)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
