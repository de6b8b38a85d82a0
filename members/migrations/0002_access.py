import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0003_autopilot_and_import_jobs"),
        ("members", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="firm",
            name="invented",
            field=models.BooleanField(default=False, help_text="It exists only for drills."),
        ),
        migrations.AddField(
            model_name="firm",
            name="suspended_at",
            field=models.DateTimeField(help_text="While set, neither its people nor its clients' get in.", null=True),
        ),
        migrations.AddField(
            model_name="person",
            name="link_due_at",
            field=models.DateTimeField(help_text="When to mail a link for choosing a password.", null=True),
        ),
        migrations.AddField(
            model_name="person",
            name="login_series",
            field=models.PositiveIntegerField(default=0, help_text="Raising it ends every login."),
        ),
        migrations.AddField(
            model_name="person",
            name="simulated",
            field=models.BooleanField(default=False, help_text="A drill acts in this name; nobody signs in with it."),
        ),
        migrations.AddField(
            model_name="person",
            name="sso_subject",
            field=models.CharField(blank=True, help_text="The provider, and its id for the person.", max_length=600),
        ),
        migrations.AddField(
            model_name="token",
            name="expires_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="token",
            name="name",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="token",
            name="scope",
            field=models.CharField(
                choices=[("read", "Read-only"), ("bidding", "Bidding"), ("staff", "Staff")],
                default="read",
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("allowance", models.CharField(max_length=64)),
                ("at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "indexes": [models.Index(fields=["allowance", "at"], name="attempts_by_allowance")],
            },
        ),
        migrations.CreateModel(
            name="SecondFactor",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sealed_secret", models.BinaryField()),
                (
                    "last_step",
                    models.BigIntegerField(help_text="The time step of the last code taken, so that none works twice."),
                ),
                ("recovery_hashes", models.JSONField()),
                ("enrolled_at", models.DateTimeField(default=core.clock.now)),
                (
                    "key",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.sealkey"),
                ),
                (
                    "person",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
    ]
