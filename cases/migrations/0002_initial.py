import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="case",
            name="book",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="cases", to="core.book"),
        ),
        migrations.AddField(
            model_name="case",
            name="defaulter",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="case",
            name="rulebook_version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.rulebookversion"
            ),
        ),
        migrations.AddField(
            model_name="frozenfigures",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="figures", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="frozenfigures",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="frozenmember",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="members", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="frozenmember",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="lossline",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="loss_lines", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="portfolios", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="disposal",
            name="portfolio",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="disposals", to="cases.portfolio"
            ),
        ),
        migrations.AddField(
            model_name="rate",
            name="case",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="rates", to="cases.case"),
        ),
        migrations.AddField(
            model_name="stake",
            name="portfolio",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="stakes", to="cases.portfolio"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="portfolio",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="trades", to="cases.portfolio"
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.UniqueConstraint(fields=("book", "defaulter"), name="one_case_per_defaulter"),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(("collateral__gte", 0)), name="collateral_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="frozenfigures",
            constraint=models.UniqueConstraint(fields=("case", "segment", "firm"), name="one_frozen_figures_row"),
        ),
        migrations.AddConstraint(
            model_name="frozenmember",
            constraint=models.UniqueConstraint(fields=("case", "firm"), name="one_frozen_member"),
        ),
        migrations.AddConstraint(
            model_name="portfolio",
            constraint=models.CheckConstraint(condition=models.Q(("margin__gte", 0)), name="margin_not_negative"),
        ),
        migrations.AddConstraint(
            model_name="rate",
            constraint=models.UniqueConstraint(fields=("case", "currency"), name="one_rate_per_currency"),
        ),
        migrations.AddConstraint(
            model_name="stake",
            constraint=models.UniqueConstraint(fields=("portfolio", "account"), name="one_stake_per_account"),
        ),
    ]
