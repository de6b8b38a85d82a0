import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auctions", "0002_initial"),
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="auction",
            name="key",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.sealkey"),
        ),
        migrations.AddField(
            model_name="auction",
            name="portfolio",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="auctions", to="cases.portfolio"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="bids", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="bid",
            name="placed_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="participants", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="refusedbid",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="refused_bids", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="refusedbid",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="result",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="results", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="terms", to="auctions.auction"
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(("unit_margin__gte", 0), ("units__gte", 1)), name="auction_has_units"
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("announced_at", None), ("commences_at", None)),
                    ("commences_at__lt", models.F("expires_at")),
                    _connector="OR",
                ),
                name="window_is_not_empty",
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("accepts_at__lte", models.F("settles_at")), ("expires_at__lte", models.F("accepts_at"))
                ),
                name="timetable_in_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="bid",
            constraint=models.UniqueConstraint(fields=("auction", "firm", "idempotency_key"), name="one_bid_per_key"),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(fields=("auction", "firm"), name="one_place_per_firm"),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("invited", True), ("minimum", 0), _connector="OR"), name="only_invitees_must_bid"
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.UniqueConstraint(fields=("auction", "number"), name="one_terms_version"),
        ),
    ]
