import uuid

from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Spell",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("kind", models.CharField(choices=[("web", "Web"), ("worker", "Worker")], max_length=10)),
                ("process", models.CharField(help_text="Its host and process id.", max_length=300)),
                ("started_at", models.DateTimeField()),
                ("seen_at", models.DateTimeField(db_index=True, help_text="Its last heartbeat, by its own clock.")),
                (
                    "heard_at",
                    models.DateTimeField(db_index=True, help_text="The same by the database's clock, which all share."),
                ),
                (
                    "answered_until",
                    models.DateTimeField(help_text="It has answered every bid that it stamped before this."),
                ),
                (
                    "drift_ms",
                    models.BigIntegerField(
                        default=0, help_text="How far its clock is ahead of the database's, at least."
                    ),
                ),
                (
                    "ended",
                    models.CharField(
                        blank=True,
                        choices=[("stopped", "Stopped in good order"), ("broken", "Broken by a fault")],
                        max_length=10,
                    ),
                ),
            ],
        ),
    ]
