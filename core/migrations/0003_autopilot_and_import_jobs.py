import uuid

import django.db.models.deletion
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_initial"),
    ]

    operations = [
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
        migrations.AddField(
            model_name="book",
            name="autopilot",
            field=models.BooleanField(default=False, help_text="In a drill: the product plays the staff."),
        ),
        migrations.AddConstraint(
            model_name="book",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_drill", True), ("autopilot", False), _connector="OR"),
                name="real_book_has_no_autopilot",
            ),
        ),
        migrations.AddField(
            model_name="importjob",
            name="book",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
        ),
        migrations.AddField(
            model_name="importjob",
            name="upload",
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="jobs", to="core.upload"),
        ),
        migrations.AddIndex(
            model_name="importjob",
            index=models.Index(condition=models.Q(("state", "running")), fields=["due_at"], name="imports_to_run"),
        ),
    ]
