import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Allocation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("number", models.PositiveIntegerField()),
                ("input", models.JSONField(help_text="With the balances as they were read under the book's lock.")),
                ("output", models.JSONField()),
                ("final_at", models.DateTimeField(default=core.clock.now)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="allocations", to="cases.case"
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
                "get_latest_by": "number",
                "constraints": [models.UniqueConstraint(fields=("case", "number"), name="one_allocation_version")],
            },
        ),
    ]
