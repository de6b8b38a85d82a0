from django.urls import path

from collateral.views import days, excess, files, offers, pools, porting, statements

app_name = "collateral"
POOL, CASE, CLIENT = "pools/<uuid:pool_id>/", "cases/<uuid:case_id>/porting/", "porting/clients/<uuid:client_id>/"
urlpatterns = [
    path("pools/", pools.pools, name="pools"),
    path("pools/open/", pools.open_pool, name="open"),
    path("pools/rate/", pools.rate, name="rate"),
    path(POOL, pools.pool, name="pool"),
    path(f"{POOL}model/", pools.elect, name="elect"),
    path(f"{POOL}ledger/", pools.ledger, name="ledger"),
    path(f"{POOL}load/<slug:kind>/", files.upload, name="upload"),
    path(f"{POOL}load/<slug:kind>/<uuid:upload_id>/", files.preview, name="preview"),
    path(f"{POOL}report/", files.upload_report, name="upload_report"),
    path(f"{POOL}report/<uuid:upload_id>/", files.preview_report, name="preview_report"),
    path("pools/reports/<uuid:report_id>/", files.report, name="report"),
    path(f"{POOL}delivery/", days.deliver, name="deliver"),
    path(f"{POOL}end-of-day/", days.start_run, name="start_run"),
    path("pools/days/<uuid:run_id>/", days.run, name="run"),
    path("pools/calls/<uuid:call_id>/", days.call, name="call"),
    path(f"{POOL}withdraw/", excess.withdraw, name="withdraw"),
    path(f"{POOL}to-buffer/", excess.to_buffer, name="to_buffer"),
    path("pools/withdrawals/<uuid:withdrawal_id>/approve/", excess.approve, name="approve_withdrawal"),
    path("pools/withdrawals/<uuid:withdrawal_id>/reject/", excess.reject, name="reject_withdrawal"),
    path("pools/withdrawals/<uuid:withdrawal_id>/cancel/", excess.cancel, name="cancel_withdrawal"),
    path(CASE, porting.board, name="board"),
    path(f"{CASE}extend/", porting.extend, name="extend"),
    path(f"{CASE}trustee/", porting.name_trustee, name="name_trustee"),
    path(f"{CASE}terminate/", porting.terminate, name="terminate"),
    path(f"{CASE}offer/", porting.offer_all, name="offer_all"),
    path(f"{CASE}approve/", porting.approve_all, name="approve_all"),
    path(f"{CASE}statement/", statements.trustee, name="trustee"),
    path(CLIENT, statements.client, name="client"),
    path(f"{CLIENT}offer/", porting.offer, name="make_offer"),
    path(f"{CLIENT}approve/", porting.direct, name="direct"),
    path("porting/offers/", offers.offers, name="offers"),
    path("porting/offers/<uuid:transfer_id>/", offers.offer, name="offer"),
    path("porting/offers/<uuid:transfer_id>/record/", porting.record_answer, name="record_answer"),
    path("porting/offers/<uuid:transfer_id>/withdraw/", porting.withdraw, name="withdraw_offer"),
]
