import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Measure",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "tool",
                    models.CharField(
                        choices=[
                            ("tear-up", "Partial tear-up"),
                            ("mandatory-hedge", "Mandatory hedge"),
                            ("final-allocation", "Final allocation"),
                            ("cash-settlement", "Cash settlement of the group"),
                        ],
                        max_length=20,
                    ),
                ),
                ("reference", models.CharField(max_length=30, unique=True)),
                ("scope", models.CharField(help_text="A segment; for a cash settlement, the group.", max_length=250)),
                (
                    "calculations",
                    models.JSONField(help_text="Each with `kind`, `input` and `output`, as `closeout calc` has them."),
                ),
                ("effective_at", models.DateTimeField(default=core.clock.now)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="measures", to="cases.case"
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="measures", to="cases.portfolio"
                    ),
                ),
                (
                    "proposal",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.proposal"
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Leg",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=200)),
                ("contract", models.CharField(max_length=410)),
                ("side", models.CharField(help_text="The member's.", max_length=200)),
                ("quantity", models.CharField(help_text="An exact decimal.", max_length=60)),
                (
                    "price",
                    models.CharField(
                        help_text="An exact decimal: per contract, or for this part of a trade.", max_length=60
                    ),
                ),
                ("price_source", models.CharField(max_length=20)),
                (
                    "working",
                    models.CharField(
                        blank=True, help_text="How the price becomes money for one contract.", max_length=200
                    ),
                ),
                ("currency", models.CharField(max_length=3)),
                ("cash", models.BigIntegerField(help_text="Positive if the member receives it.")),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
                (
                    "measure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="legs", to="recovery.measure"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
