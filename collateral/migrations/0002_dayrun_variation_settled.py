from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("collateral", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="dayrun",
            name="variation_settled",
            field=models.BooleanField(default=False),
        ),
    ]
