import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auctions", "0001_initial"),
        ("cases", "0001_initial"),
        ("core", "0001_initial"),
        ("members", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="arrangement",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="arrangement",
            name="group",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.group"),
        ),
        migrations.AddField(
            model_name="auction",
            name="acceptance",
            field=models.ForeignKey(
                help_text="Approved, and held until the stated time.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.proposal",
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="auctions", to="cases.case"
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="follows",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="followers", to="auctions.auction"
            ),
        ),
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
            name="client",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="confirmed_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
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
            model_name="draftbid",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="draftbid",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="look",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="looks", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="look",
            name="person",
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
            name="certified_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="pendingbid",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="pending_bids", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="pendingbid",
            name="bid",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.bid"
            ),
        ),
        migrations.AddField(
            model_name="pendingbid",
            name="client",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"
            ),
        ),
        migrations.AddField(
            model_name="pendingbid",
            name="entered_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="pendingbid",
            name="firm",
            field=models.ForeignKey(
                help_text="That of the person who entered it.",
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="members.firm",
            ),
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
            model_name="reopening",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="reopenings", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="result",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="results", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="reopening",
            name="result",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="auctions.result"
            ),
        ),
        migrations.AddField(
            model_name="spreadwaiver",
            name="bid",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="spread_waiver", to="auctions.bid"
            ),
        ),
        migrations.AddField(
            model_name="takeup",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="take_ups", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="takeup",
            name="firm",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.firm"),
        ),
        migrations.AddField(
            model_name="template",
            name="group",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="members.group"),
        ),
        migrations.AddField(
            model_name="terms",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="terms", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="auction",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="unit", to="auctions.auction"
            ),
        ),
        migrations.AddField(
            model_name="voiding",
            name="bid",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="voiding", to="auctions.bid"
            ),
        ),
        migrations.AddField(
            model_name="voiding",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="arrangement",
            constraint=models.UniqueConstraint(fields=("firm", "group"), name="one_arrangement_per_group"),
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
            model_name="draftbid",
            constraint=models.UniqueConstraint(fields=("auction", "person"), name="one_draft_per_person"),
        ),
        migrations.AddConstraint(
            model_name="look",
            constraint=models.UniqueConstraint(fields=("auction", "person", "at_what"), name="one_first_look"),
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
            model_name="pendingbid",
            constraint=models.UniqueConstraint(
                fields=("auction", "firm", "idempotency_key"), name="one_pending_bid_per_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="template",
            constraint=models.UniqueConstraint(fields=("group", "format"), name="one_template_per_format"),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.UniqueConstraint(fields=("auction", "number"), name="one_terms_version"),
        ),
    ]
