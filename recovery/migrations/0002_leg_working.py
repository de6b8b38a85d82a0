from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("recovery", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="leg",
            name="working",
            field=models.CharField(
                blank=True, help_text="How the price becomes money for one contract.", max_length=200
            ),
        ),
    ]
