import uuid

from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Call",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("amount", models.BigIntegerField()),
                ("paid", models.BigIntegerField(default=0)),
                ("owed", models.JSONField(help_text="What is still to pay, by client.")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("met", "Met"),
                            ("replaced", "Replaced"),
                            ("defaulted", "Defaulted"),
                        ],
                        default="open",
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
        ),
        migrations.CreateModel(
            name="Client",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("key", models.CharField(max_length=200)),
                ("name", models.CharField(max_length=200)),
                ("margin", models.BigIntegerField(default=0)),
                (
                    "variation",
                    models.BigIntegerField(default=0, help_text="Variation margin not yet settled. Positive: it owes."),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("active", "Active"), ("ported", "Ported"), ("closed_out", "Closed out")],
                        default="active",
                        max_length=20,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DayRun",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("day", models.DateField()),
                ("plan", models.JSONField()),
                ("variation", models.JSONField(help_text="By client, as it stood. Positive: the client owes it.")),
                ("variation_settled", models.BooleanField(default=False)),
                ("called", models.BigIntegerField()),
                (
                    "cash",
                    models.BigIntegerField(help_text="The most that can be paid back. Null for no limit.", null=True),
                ),
                ("returned", models.BigIntegerField(null=True)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=100)),
                ("amount", models.BigIntegerField()),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
        ),
        migrations.CreateModel(
            name="Election",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "model",
                    models.CharField(
                        choices=[
                            ("without_excess", "LSOC without excess"),
                            ("with_excess", "LSOC with excess"),
                            ("outside_lsoc", "Outside LSOC"),
                        ],
                        max_length=20,
                    ),
                ),
                ("tolerance", models.BigIntegerField()),
                ("notice", models.TextField(help_text="The member's notice of it.")),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ExchangeRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("currency", models.CharField(max_length=3)),
                ("rate", models.CharField(help_text="An exact decimal.", max_length=40)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Pool",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "model",
                    models.CharField(
                        choices=[
                            ("without_excess", "LSOC without excess"),
                            ("with_excess", "LSOC with excess"),
                            ("outside_lsoc", "Outside LSOC"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "tolerance",
                    models.BigIntegerField(default=0, help_text="Intraday shortfalls up to this are not called."),
                ),
                (
                    "held",
                    models.BigIntegerField(
                        default=0, help_text="The collateral's value, which its accounts must add up to."
                    ),
                ),
                (
                    "grace_until",
                    models.DateTimeField(db_index=True, help_text="When an intraday shortfall is called.", null=True),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Porting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("insolvency", models.BooleanField()),
                ("trustee", models.CharField(blank=True, max_length=200)),
                ("announced_at", models.DateTimeField(default=core.clock.now)),
                ("ends_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField(help_text="When the remaining clients were closed out.", null=True)),
                ("ending", models.TextField(blank=True, help_text="Why it ended.")),
            ],
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=250)),
                ("reference", models.CharField(max_length=200)),
                ("product", models.CharField(max_length=200)),
                ("side", models.CharField(max_length=200)),
                ("quantity", models.CharField(help_text="An exact decimal.", max_length=60)),
                ("currency", models.CharField(max_length=3)),
                ("value", models.BigIntegerField()),
                ("margin", models.BigIntegerField()),
                ("extra", models.JSONField(default=list, help_text="[heading, cell] for each further column.")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=255)),
                ("accepted", models.BooleanField()),
                ("reasons", models.JSONField()),
                (
                    "allocated",
                    models.JSONField(help_text="If accepted: by client and for the buffer, in the clearing currency."),
                ),
                ("rates", models.JSONField(help_text="Those that it was converted at.")),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Settlement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("input", models.JSONField()),
                ("output", models.JSONField()),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("number", models.PositiveIntegerField(help_text="Counts the client's offers.")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Offered"),
                            ("accepted", "Accepted"),
                            ("ported", "Ported"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        default="offered",
                        max_length=20,
                    ),
                ),
                ("collateral", models.BigIntegerField(help_text="What moves with the client.")),
                ("request", models.CharField(help_text="Who asked for it, and how.", max_length=300)),
                (
                    "approval",
                    models.CharField(blank=True, help_text="The reference of the trustee's approval.", max_length=300),
                ),
                ("offered_at", models.DateTimeField(default=core.clock.now)),
                ("answered_at", models.DateTimeField(null=True)),
                ("ported_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("amount", models.BigIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="waiting",
                        max_length=20,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
        ),
    ]
