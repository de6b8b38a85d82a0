from django.urls import path

from waterfall.api import allocations, payments, what_ifs

CASE = "cases/<uuid:id>"
urlpatterns = [
    path(f"{CASE}/allocation/", allocations.Current.as_view(), name="allocation"),
    path(f"{CASE}/allocation/versions/", allocations.Versions.as_view(), name="allocation_versions"),
    path(f"{CASE}/allocation/versions/<int:number>/", allocations.Version.as_view(), name="allocation_version"),
    path(f"{CASE}/allocation/finalise/", allocations.Finalise.as_view(), name="allocation_finalise"),
    path(f"{CASE}/allocation/corrections/", allocations.Correct.as_view(), name="allocation_corrections"),
    path(f"{CASE}/allocation/recoveries/", allocations.Recover.as_view(), name="allocation_recoveries"),
    path(f"{CASE}/allocation/waivers/", allocations.Waive.as_view(), name="allocation_waivers"),
    path(f"{CASE}/allocation/what-if/", what_ifs.CaseWhatIf.as_view(), name="allocation_what_if"),
    path(f"{CASE}/dues/", payments.Dues.as_view(), name="dues"),
    path(f"{CASE}/dues/carry-over/", payments.CarryOver.as_view(), name="dues_carry_over"),
    path(f"{CASE}/payments/", payments.Payments.as_view(), name="payments"),
    path("payments/<uuid:id>/reverse/", payments.Reverse.as_view(), name="payment_reverse"),
    path("statements/", allocations.Statements.as_view(), name="statements"),
    path("statements/<uuid:id>/dues/", payments.OwnDues.as_view(), name="statement_dues"),
    path("auctions/<uuid:id>/what-if/", what_ifs.BidWhatIf.as_view(), name="bid_what_if"),
    path("fund/", payments.Fund.as_view(), name="fund"),
    path("fund/stress/", what_ifs.Stress.as_view(), name="fund_stress"),
]
