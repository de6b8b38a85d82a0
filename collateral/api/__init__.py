from django.urls import path

from collateral.api import days, fcm, offers, pools, porting

POOL, PORTING, OFFER = "pools/<uuid:id>/", "cases/<uuid:id>/porting/", "porting-offers/<uuid:id>/"
urlpatterns = [
    path("pools/", pools.Pools.as_view(), name="pools"),
    path("exchange-rates/", pools.Rates.as_view(), name="exchange_rates"),
    path(POOL, pools.PoolDetail.as_view(), name="pool"),
    path(f"{POOL}model/", pools.Model.as_view(), name="pool_model"),
    path(f"{POOL}clients/", pools.Clients.as_view(), name="pool_clients"),
    path(f"{POOL}tables/", pools.Tables.as_view(), name="pool_tables"),
    path(f"{POOL}margins/", days.Margins.as_view(), name="pool_margins"),
    path(f"{POOL}valuation/", days.Valuation.as_view(), name="pool_valuation"),
    path(f"{POOL}deliveries/", days.Deliveries.as_view(), name="pool_deliveries"),
    path(f"{POOL}calls/", days.Calls.as_view(), name="pool_calls"),
    path(f"{POOL}days/", days.Days.as_view(), name="pool_days"),
    path("pool-days/<uuid:id>/settle-variation/", days.Variation.as_view(), name="pool_variation"),
    path(f"{POOL}reports/", fcm.Reports.as_view(), name="pool_reports"),
    path(f"{POOL}report-files/", fcm.ReportFiles.as_view(), name="pool_report_files"),
    path(f"{POOL}buffer/", fcm.Buffer.as_view(), name="pool_buffer"),
    path(f"{POOL}withdrawals/", fcm.Withdrawals.as_view(), name="pool_withdrawals"),
    path("pool-withdrawals/<uuid:id>/approve/", fcm.Approve.as_view(), name="pool_withdrawal_approve"),
    path("pool-withdrawals/<uuid:id>/reject/", fcm.Reject.as_view(), name="pool_withdrawal_reject"),
    path("pool-withdrawals/<uuid:id>/cancel/", fcm.Cancel.as_view(), name="pool_withdrawal_cancel"),
    path(PORTING, porting.Period.as_view(), name="porting"),
    path(f"{PORTING}extend/", porting.Extend.as_view(), name="porting_extend"),
    path(f"{PORTING}trustee/", porting.Trustee.as_view(), name="porting_trustee"),
    path(f"{PORTING}terminate/", porting.Terminate.as_view(), name="porting_terminate"),
    path(f"{PORTING}offers/", porting.NewOffer.as_view(), name="porting_new_offer"),
    path(f"{PORTING}backup-offers/", porting.BackupOffers.as_view(), name="porting_backup_offers"),
    path(f"{PORTING}approvals/", porting.Approvals.as_view(), name="porting_approvals"),
    path(f"{PORTING}settlement/", porting.Settlement.as_view(), name="porting_settlement"),
    path("porting-offers/", offers.Offers.as_view(), name="porting_offers"),
    path(f"{OFFER}positions/", offers.Positions.as_view(), name="porting_offer_positions"),
    path(f"{OFFER}answer/", offers.Answer.as_view(), name="porting_offer_answer"),
    path(f"{OFFER}withdraw/", offers.Withdraw.as_view(), name="porting_offer_withdraw"),
]
