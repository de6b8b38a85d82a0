import uuid

from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Case",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "reference",
                    models.CharField(help_text="How members know it: it names nobody.", max_length=30, unique=True),
                ),
                ("reason", models.TextField()),
                ("collateral", models.BigIntegerField()),
                ("declared_at", models.DateTimeField(default=core.clock.now)),
                ("closed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-declared_at"],
            },
        ),
        migrations.CreateModel(
            name="Disposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("share", models.CharField(help_text="An exact fraction of the whole portfolio.", max_length=80)),
                ("how", models.CharField(max_length=300)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FrozenFigures",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=250)),
                ("trades", models.BigIntegerField(default=0)),
                ("margin", models.BigIntegerField(default=0)),
                ("notional", models.BigIntegerField(default=0)),
                ("contribution", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="FrozenMember",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("licences", models.JSONField()),
                ("cannot_process", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="LossLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=250)),
                (
                    "account",
                    models.CharField(blank=True, help_text="A client's key, or empty for the house.", max_length=200),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("value", "Value at last settlement"),
                            ("proceeds", "Proceeds"),
                            ("hedge", "Hedge result"),
                            ("unpaid", "Unpaid amount"),
                            ("cost", "Cost"),
                            ("correction", "Correction"),
                        ],
                        max_length=20,
                    ),
                ),
                ("description", models.CharField(max_length=300)),
                ("link", models.CharField(blank=True, help_text="The page that the figure came from.", max_length=300)),
                ("currency", models.CharField(max_length=3)),
                ("original", models.BigIntegerField(help_text="In `currency`.")),
                ("amount", models.BigIntegerField(help_text="In the clearing currency.")),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "ordering": ["segment", "id"],
            },
        ),
        migrations.CreateModel(
            name="Portfolio",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("segment", models.CharField(max_length=250)),
                (
                    "account",
                    models.CharField(blank=True, help_text="A client's key, or empty for the house.", max_length=200),
                ),
                ("currency", models.CharField(max_length=3)),
                ("settlement_value", models.BigIntegerField()),
                ("margin", models.BigIntegerField()),
                ("extra_columns", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["segment", "account"],
            },
        ),
        migrations.CreateModel(
            name="Rate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("currency", models.CharField(max_length=3)),
                ("rate", models.CharField(help_text="An exact decimal.", max_length=40)),
            ],
        ),
        migrations.CreateModel(
            name="Stake",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=200)),
                ("settlement_value", models.BigIntegerField()),
                ("margin", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Trade",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=200)),
                ("product", models.CharField(max_length=200)),
                ("side", models.CharField(blank=True, max_length=200)),
                (
                    "quantity",
                    models.CharField(
                        help_text="An exact decimal: a notional, or a number of contracts.", max_length=60
                    ),
                ),
                ("currency", models.CharField(blank=True, max_length=3)),
                ("extra", models.JSONField(default=list, help_text="The cells of the portfolio's extra columns.")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
