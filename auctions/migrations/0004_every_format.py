import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    dependencies = [
        ("auctions", "0003_initial"),
        ("core", "0003_autopilot_and_import_jobs"),
        ("members", "0002_access"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="auction",
            name="acceptance",
            field=models.ForeignKey(
                help_text="Approved, and held until the stated time.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.proposal",
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="departure",
            field=models.TextField(blank=True, help_text="Why the committee was not consulted, or not followed."),
        ),
        migrations.AddField(
            model_name="auction",
            name="distance",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="follows",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="followers", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="is_last_look",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="auction",
            name="margin_after",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="margin_before",
            field=models.BigIntegerField(help_text="Of the portfolio that a hedging auction hedges.", null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="max_spread",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="prejudicial_terms",
            field=models.PositiveIntegerField(default=0, help_text="Bids under earlier terms may be revoked."),
        ),
        migrations.AddField(
            model_name="auction",
            name="recommendation",
            field=models.CharField(blank=True, help_text="The id of the committee's advice.", max_length=40),
        ),
        migrations.AddField(
            model_name="auction",
            name="reminded_of",
            field=models.DateTimeField(help_text="The expiry for which the reminder has gone out.", null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="risk_parameter",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="auction",
            name="side",
            field=models.CharField(
                default="sell", help_text="Of the unit as it is shown. Never for bidders.", max_length=4
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="terms_number",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="auction",
            name="trade_count",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="auction",
            name="unit_share",
            field=models.CharField(default="1", help_text="An exact fraction of the whole portfolio.", max_length=80),
        ),
        migrations.AddField(
            model_name="auction",
            name="unit_value",
            field=models.BigIntegerField(default=0, help_text="At the last settlement, of the unit as it is shown."),
        ),
        migrations.AddField(
            model_name="bid",
            name="client",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="confirmed_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="has_block",
            field=models.BooleanField(default=False, help_text="It has an all-or-nothing line."),
        ),
        migrations.AddField(
            model_name="bid",
            name="units",
            field=models.PositiveIntegerField(
                default=1, help_text="In its divisible lines. Staff chase those still short."
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="appointed",
            field=models.BooleanField(default=False, help_text="To a hedging auction that it had not opted in to."),
        ),
        migrations.AddField(
            model_name="participant",
            name="certified_at",
            field=models.DateTimeField(help_text="When it certified that it deleted the portfolio.", null=True),
        ),
        migrations.AddField(
            model_name="participant",
            name="certified_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="suspension",
            field=models.TextField(blank=True, help_text="Why it is suspended, if it is."),
        ),
        migrations.AddField(
            model_name="result",
            name="cause",
            field=models.TextField(blank=True, help_text="Why it replaces the one before."),
        ),
        migrations.AddField(
            model_name="terms",
            name="change",
            field=models.TextField(blank=True, help_text="What changed and why, as invitees read it."),
        ),
        migrations.AddField(
            model_name="terms",
            name="prejudicial",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="bid",
            name="idempotency_key",
            field=models.CharField(max_length=250),
        ),
        migrations.AlterField(
            model_name="participant",
            name="decision",
            field=models.TextField(blank=True, help_text="Why staff departed from what the rules propose."),
        ),
        migrations.CreateModel(
            name="Reopening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("seen_by", models.JSONField(help_text="The names of the staff who had looked at the unsealed bids.")),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=core.clock.now)),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="reopenings", to="auctions.auction"
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.result"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SpreadWaiver",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField()),
                (
                    "bid",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="spread_waiver", to="auctions.bid"
                    ),
                ),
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
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="take_ups", to="auctions.auction"
                    ),
                ),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
            ],
            options={
                "ordering": ["id"],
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
                (
                    "auction",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="unit", to="auctions.auction"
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
                (
                    "bid",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="voiding", to="auctions.bid"
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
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
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.group"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("firm", "group"), name="one_arrangement_per_group")],
            },
        ),
        migrations.CreateModel(
            name="DraftBid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sealed", models.BinaryField()),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.auction"
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("auction", "person"), name="one_draft_per_person")],
            },
        ),
        migrations.CreateModel(
            name="Look",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at_what", models.CharField(max_length=40)),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="looks", to="auctions.auction"
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("auction", "person", "at_what"), name="one_first_look")
                ],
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
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="pending_bids", to="auctions.auction"
                    ),
                ),
                (
                    "bid",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.bid"
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "firm",
                    models.ForeignKey(
                        help_text="That of the person who entered it.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="members.firm",
                    ),
                ),
            ],
            options={
                "ordering": ["entered_at", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("auction", "firm", "idempotency_key"), name="one_pending_bid_per_key"
                    )
                ],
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
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.group"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("group", "format"), name="one_template_per_format")],
            },
        ),
    ]
