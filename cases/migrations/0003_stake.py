import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("cases", "0002_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Stake",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=200)),
                ("settlement_value", models.BigIntegerField()),
                ("margin", models.BigIntegerField()),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="stakes", to="cases.portfolio"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("portfolio", "account"), name="one_stake_per_account")],
            },
        ),
    ]
