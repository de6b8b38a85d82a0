import uuid

import django.db.models.deletion
import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models

import core.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Group",
            fields=[
                ("code", models.CharField(max_length=30, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("swaps", "OTC interest rate swaps"),
                            ("fx", "OTC foreign exchange"),
                            ("equity", "Equity derivatives"),
                            ("fixed_income", "Listed fixed income derivatives"),
                            ("bonds", "Bonds and repos"),
                            ("cash", "Cash equities"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "holding_days",
                    models.PositiveSmallIntegerField(default=2, help_text="Business days in which to close out."),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="RulebookVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(unique=True)),
                (
                    "values",
                    models.JSONField(help_text="Every key, so that a change of the defaults changes no old case."),
                ),
                ("adopted_at", models.DateTimeField(default=core.clock.now)),
            ],
            options={
                "abstract": False,
            },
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
            name="Firm",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "key",
                    models.CharField(help_text="How files and the rules name it. It never changes.", max_length=200),
                ),
                ("name", models.CharField(max_length=200)),
                ("licences", models.JSONField(default=list, help_text="Groups and segments, or `*`.")),
                (
                    "cannot_process",
                    models.JSONField(default=list, help_text="Listed derivatives that it has no systems for."),
                ),
                ("contact", models.CharField(blank=True, max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("phone", models.CharField(blank=True, max_length=200)),
                ("bids_need_second_person", models.BooleanField(default=False)),
                ("invented", models.BooleanField(default=False, help_text="It exists only for drills.")),
                (
                    "suspended_at",
                    models.DateTimeField(help_text="While set, neither its people nor its clients' get in.", null=True),
                ),
                (
                    "clears_through",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="clients",
                        to="members.firm",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Default",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.clock.now)),
                (
                    "book",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
                ),
                (
                    "firm",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="defaults", to="members.firm"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Activity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=250)),
                ("trades", models.BigIntegerField()),
                ("margin", models.BigIntegerField()),
                ("notional", models.BigIntegerField()),
                (
                    "book",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
                ),
                (
                    "firm",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Person",
            fields=[
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("username", models.CharField(max_length=150, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("phone", models.CharField(blank=True, max_length=200)),
                ("time_zone", models.CharField(blank=True, help_text="Empty for the clearing house's.", max_length=64)),
                ("roles", models.JSONField(default=list)),
                ("bidding_groups", models.JSONField(default=list, help_text="A bidder's groups. Empty for all.")),
                ("is_active", models.BooleanField(default=True)),
                (
                    "simulated",
                    models.BooleanField(default=False, help_text="A drill acts in this name; nobody signs in with it."),
                ),
                ("login_series", models.PositiveIntegerField(default=0, help_text="Raising it ends every login.")),
                (
                    "link_due_at",
                    models.DateTimeField(help_text="When to mail a link for choosing a password.", null=True),
                ),
                (
                    "sso_subject",
                    models.CharField(blank=True, help_text="The provider, and its id for the person.", max_length=600),
                ),
                (
                    "firm",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="people", to="members.firm"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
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
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("hash", models.CharField(max_length=64, unique=True)),
                ("name", models.CharField(blank=True, max_length=100)),
                (
                    "scope",
                    models.CharField(
                        choices=[("read", "Read-only"), ("bidding", "Bidding"), ("staff", "Staff")],
                        default="read",
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(default=core.clock.now)),
                ("expires_at", models.DateTimeField(null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="firm",
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower("key"), name="one_firm_per_key"),
        ),
        migrations.AddConstraint(
            model_name="default",
            constraint=models.UniqueConstraint(fields=("book", "firm"), name="one_default_per_firm"),
        ),
        migrations.AddConstraint(
            model_name="activity",
            constraint=models.UniqueConstraint(fields=("book", "firm", "segment"), name="one_activity_row"),
        ),
        migrations.AddConstraint(
            model_name="activity",
            constraint=models.CheckConstraint(
                condition=models.Q(("margin__gte", 0), ("notional__gte", 0), ("trades__gte", 0)), name="activity_signs"
            ),
        ),
        migrations.AddConstraint(
            model_name="person",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("username"), name="one_person_per_username"
            ),
        ),
    ]
