from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("members", "0002_access"),
    ]

    operations = [
        migrations.AddField(
            model_name="group",
            name="holding_days",
            field=models.PositiveSmallIntegerField(default=2, help_text="Business days in which to close out."),
        ),
    ]
