from django.urls import path

from waterfall.views import allocation, changing, fund, payments, statements, stress, what_if

app_name = "waterfall"
CASE = "cases/<uuid:case_id>"
urlpatterns = [
    path(f"{CASE}/allocation/", allocation.allocation, name="allocation"),
    path(f"{CASE}/allocation/layers/<slug:key>/", allocation.layer, name="layer"),
    path(f"{CASE}/allocation/segment/", allocation.segment, name="segment"),
    path(f"{CASE}/allocation/members/<uuid:firm_id>/", allocation.member, name="member"),
    path(f"{CASE}/allocation/finalise/", changing.finalise, name="finalise"),
    path(f"{CASE}/allocation/correct/", changing.correct, name="correct"),
    path(f"{CASE}/allocation/recover/", changing.recover, name="recover"),
    path(f"{CASE}/allocation/overrule/<slug:kind>/", changing.waive, name="waive"),
    path(f"{CASE}/what-if/", what_if.case_what_if, name="what_if"),
    path(f"{CASE}/payments/", payments.overview, name="payments"),
    path(f"{CASE}/payments/<uuid:firm_id>/carry/", payments.carry, name="carry"),
    path(f"{CASE}/payments/<uuid:firm_id>/record/<slug:kind>/", payments.pay, name="pay"),
    path("payments/<uuid:payment_id>/reverse/", payments.reverse_payment, name="reverse"),
    path("charges/<uuid:allocation_id>/", statements.charge, name="charge"),
    path("charges/<uuid:allocation_id>/<uuid:firm_id>/statement.<slug:extension>", statements.file, name="statement"),
    path("auctions/<uuid:auction_id>/what-if/", what_if.bid_what_if, name="bid_what_if"),
    path("fund/", fund.fund, name="fund"),
    path("fund/stress/", stress.upload, name="stress"),
    path("fund/stress/<uuid:upload_id>/", stress.result, name="stress_result"),
    path("fund/<uuid:book_id>/", fund.fund, name="book_fund"),
    path("fund/<uuid:book_id>/ledger/", fund.entries, name="ledger"),
]
