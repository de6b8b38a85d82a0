import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0002_initial"),
        ("collateral", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="client",
            name="backup",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
            ),
        ),
        migrations.AddField(
            model_name="call",
            name="run",
            field=models.OneToOneField(
                help_text="Null if intraday.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="call",
                to="collateral.dayrun",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="call",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="collateral.call"
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="exchangerate",
            name="book",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
        ),
        migrations.AddField(
            model_name="pool",
            name="book",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.book"),
        ),
        migrations.AddField(
            model_name="pool",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="election",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="elections", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="deliveries", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="dayrun",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="client",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="clients", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="call",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="calls", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="porting",
            name="case",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="porting", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="porting",
            name="pool",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="porting", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="position",
            name="client",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="positions", to="collateral.client"
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="reports", to="collateral.pool"
            ),
        ),
        migrations.AddField(
            model_name="settlement",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="client_settlements", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="client",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="transfers", to="collateral.client"
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="porting",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="transfers", to="collateral.porting"
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="receiver",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="withdrawals", to="collateral.pool"
            ),
        ),
        migrations.AddConstraint(
            model_name="pool",
            constraint=models.UniqueConstraint(fields=("book", "firm"), name="one_pool_per_firm"),
        ),
        migrations.AddConstraint(
            model_name="pool",
            constraint=models.CheckConstraint(
                condition=models.Q(("held__gte", 0), ("tolerance__gte", 0)), name="pool_signs"
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(fields=("pool", "reference"), name="one_delivery_per_reference"),
        ),
        migrations.AddConstraint(
            model_name="dayrun",
            constraint=models.UniqueConstraint(fields=("pool", "day"), name="one_run_per_day"),
        ),
        migrations.AddConstraint(
            model_name="client",
            constraint=models.UniqueConstraint(fields=("pool", "key"), name="one_client_per_key"),
        ),
        migrations.AddConstraint(
            model_name="client",
            constraint=models.CheckConstraint(
                condition=models.Q(("margin__gte", 0)), name="client_margin_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="call",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "open")), fields=("pool",), name="one_open_call"
            ),
        ),
        migrations.AddConstraint(
            model_name="call",
            constraint=models.CheckConstraint(
                condition=models.Q(("paid__gte", 0), ("paid__lte", models.F("amount"))), name="call_not_overpaid"
            ),
        ),
        migrations.AddConstraint(
            model_name="transfer",
            constraint=models.UniqueConstraint(fields=("client", "number"), name="one_transfer_per_number"),
        ),
        migrations.AddConstraint(
            model_name="transfer",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["offered", "accepted", "ported"])),
                fields=("client",),
                name="one_live_transfer",
            ),
        ),
        migrations.AddConstraint(
            model_name="withdrawal",
            constraint=models.CheckConstraint(condition=models.Q(("amount__gt", 0)), name="withdrawal_is_positive"),
        ),
    ]
