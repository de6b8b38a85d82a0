import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Hedge",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("reference", models.CharField(max_length=200)),
                ("counterparty", models.CharField(max_length=200)),
                ("product", models.CharField(max_length=200)),
                ("side", models.CharField(max_length=20)),
                ("quantity", models.CharField(max_length=60)),
                ("paid", models.BigIntegerField(help_text="Negative if the clearing house received it.")),
                ("margin_before", models.BigIntegerField()),
                ("margin_after", models.BigIntegerField()),
                ("joins", models.BooleanField(help_text="It became part of the portfolio, and is sold with it.")),
                ("at", models.DateTimeField(default=core.clock.now)),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bilateral_hedges",
                        to="cases.portfolio",
                    ),
                ),
            ],
            options={
                "ordering": ["at", "reference"],
            },
        ),
        migrations.CreateModel(
            name="HedgeResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("description", models.CharField(max_length=200)),
                ("loss", models.BigIntegerField(help_text="Negative for a gain.")),
                ("at", models.DateTimeField(default=core.clock.now)),
                (
                    "hedge",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="results", to="sales.hedge"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Sale",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("reference", models.CharField(max_length=30, unique=True)),
                ("fingerprint", models.CharField(help_text="Of what was held when it began.", max_length=64)),
                ("grounds", models.TextField(help_text="Why no auction is needed.")),
                ("notes", models.TextField(blank=True)),
                (
                    "counterparty",
                    models.CharField(blank=True, help_text="Only for a trade outside the platform.", max_length=200),
                ),
                ("open_to_all", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("closed", "Closed"),
                            ("accepted", "Accepted"),
                            ("cancelled", "Cancelled"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        max_length=10,
                    ),
                ),
                ("opened_at", models.DateTimeField(default=core.clock.now)),
                ("expires_at", models.DateTimeField(help_text="For a trade outside the platform, when it was done.")),
                ("accepts_at", models.DateTimeField(help_text="Quotes bind until then.", null=True)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sales", to="cases.case"
                    ),
                ),
                (
                    "key",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.sealkey"
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sales", to="cases.portfolio"
                    ),
                ),
            ],
            options={
                "ordering": ["-opened_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="PendingQuote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sealed", models.BinaryField()),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
                (
                    "sale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="pending_quotes", to="sales.sale"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Offer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("idempotency_key", models.CharField(max_length=200)),
                ("sealed", models.BinaryField()),
                ("receipt", models.JSONField()),
                ("received_at", models.DateTimeField()),
                (
                    "position",
                    models.PositiveIntegerField(help_text="Its audit entry, which orders equal stamps. Not for firms."),
                ),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
                (
                    "placed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "sale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="offers", to="sales.sale"
                    ),
                ),
            ],
            options={
                "ordering": ["received_at", "position"],
            },
        ),
        migrations.CreateModel(
            name="Lot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("name", models.CharField(max_length=500)),
                (
                    "contract",
                    models.CharField(blank=True, help_text="Its key among the holdings, if it is one.", max_length=600),
                ),
                ("basis", models.CharField(max_length=10)),
                ("currency", models.CharField(max_length=3)),
                ("size", models.CharField(max_length=60)),
                ("settlement", models.CharField(max_length=60)),
                ("ceiling", models.CharField(blank=True, max_length=60)),
                ("ceiling_why", models.CharField(blank=True, max_length=300)),
                ("trades", models.JSONField(default=list, help_text="Those behind a lot that is priced as a total.")),
                ("days", models.PositiveIntegerField(default=0)),
                ("linked", models.PositiveIntegerField(null=True)),
                (
                    "sale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lots", to="sales.sale"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "missed_at",
                    models.DateTimeField(
                        help_text="A quote arrived then, in time, but missed the unsealing.", null=True
                    ),
                ),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
                (
                    "sale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="invitations", to="sales.sale"
                    ),
                ),
            ],
            options={
                "ordering": ["firm__name"],
            },
        ),
        migrations.CreateModel(
            name="Deal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("counterparty", models.CharField(max_length=200)),
                ("quantity", models.CharField(max_length=60)),
                ("price", models.CharField(max_length=60)),
                ("amount", models.BigIntegerField(help_text="Positive if the clearing house receives it.")),
                (
                    "firm",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="sales.lot"),
                ),
                (
                    "sale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="deals", to="sales.sale"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Sheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("all_bonds", models.BooleanField()),
                ("clusters", models.JSONField()),
                ("isins", models.JSONField(help_text="ISINs, or their beginnings.")),
                ("repos", models.BooleanField()),
                ("contact", models.CharField(blank=True, max_length=200)),
                ("updated_at", models.DateTimeField()),
                (
                    "firm",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
                    ),
                ),
            ],
            options={
                "ordering": ["firm__name"],
            },
        ),
        migrations.CreateModel(
            name="Succession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "earlier",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="succession", to="cases.portfolio"
                    ),
                ),
                (
                    "later",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="origin", to="cases.portfolio"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Unsealing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "lines",
                    models.JSONField(
                        help_text="In order of receipt, each with `member`, `lot`, `price` and `quantity`."
                    ),
                ),
                ("at", models.DateTimeField(default=core.clock.now)),
                (
                    "sale",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="unsealing", to="sales.sale"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="hedge",
            constraint=models.CheckConstraint(
                condition=models.Q(("margin_after__gte", 0), ("margin_before__gte", 0)), name="hedge_margin_signs"
            ),
        ),
        migrations.AddConstraint(
            model_name="sale",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ("open", "closed"))), fields=("portfolio",), name="one_running_sale"
            ),
        ),
        migrations.AddConstraint(
            model_name="sale",
            constraint=models.CheckConstraint(
                condition=models.Q(("expires_at__lt", models.F("accepts_at"))), name="sale_times_in_order"
            ),
        ),
        migrations.AddConstraint(
            model_name="offer",
            constraint=models.UniqueConstraint(fields=("sale", "firm", "idempotency_key"), name="one_offer_per_key"),
        ),
        migrations.AddConstraint(
            model_name="lot",
            constraint=models.UniqueConstraint(fields=("sale", "number"), name="one_lot_per_number"),
        ),
        migrations.AddConstraint(
            model_name="invitation",
            constraint=models.UniqueConstraint(fields=("sale", "firm"), name="one_invitation_per_firm"),
        ),
    ]
