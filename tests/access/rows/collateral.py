from tests.access.table import APPROVER, FIRM, MANAGER, OFFICER, SIGNED_IN, STAFF, api, button, form, page

ON_A_POOL = ("elect", "deliver", "start_run")
ON_THE_BOARD = ("extend", "name_trustee", "terminate", "offer_all", "approve_all")
ON_A_CLIENT = ("make_offer", "direct", "record_answer", "withdraw_offer")
API_ON_A_POOL = ("model", "tables", "margins", "valuation", "deliveries", "variation")
API_ON_THE_BOARD = ("extend", "trustee", "terminate", "new_offer", "backup_offers", "approvals", "offer_withdraw")
ROWS = [
    page("collateral:pools", SIGNED_IN),
    *(form(f"collateral:{name}", OFFICER) for name in ("open", "rate", *ON_A_POOL, *ON_THE_BOARD, *ON_A_CLIENT)),
    *(page(f"collateral:{name}", STAFF | FIRM) for name in ("pool", "ledger", "report")),
    form("collateral:run", STAFF | FIRM, post=OFFICER),
    form("collateral:call", STAFF | FIRM, post=OFFICER, body={"amount": "1", "reference": "R"}),
    form("collateral:upload", OFFICER, kind="clients"),
    form("collateral:preview", OFFICER, kind="clients"),
    *(form(f"collateral:{name}", MANAGER) for name in ("upload_report", "preview_report", "withdraw", "to_buffer")),
    button("collateral:approve_withdrawal", OFFICER | APPROVER),
    form("collateral:reject_withdrawal", OFFICER | APPROVER),
    button("collateral:cancel_withdrawal", MANAGER),
    *(page(f"collateral:{name}", STAFF) for name in ("board", "trustee", "client")),
    page("collateral:offers", SIGNED_IN),
    form("collateral:offer", STAFF | FIRM, post=MANAGER | OFFICER, body={"answer": "accept"}),
    api("pools", get=SIGNED_IN, post=OFFICER),
    api("exchange_rates", get=SIGNED_IN, post=OFFICER),
    *(api(name, get=STAFF | FIRM) for name in ("pool", "pool_clients", "pool_calls", "porting_offer_positions")),
    *(api(f"pool_{name}", post=OFFICER) for name in API_ON_A_POOL),
    api("pool_days", get=STAFF | FIRM, post=OFFICER),
    api("pool_reports", get=STAFF | FIRM, post=MANAGER),
    api("pool_withdrawals", get=STAFF | FIRM, post=MANAGER),
    *(api(f"pool_{name}", post=MANAGER) for name in ("report_files", "buffer", "withdrawal_cancel")),
    *(api(f"pool_withdrawal_{name}", post=OFFICER | APPROVER) for name in ("approve", "reject")),
    api("porting", get=STAFF, post=OFFICER),
    *(api(f"porting_{name}", post=OFFICER) for name in API_ON_THE_BOARD),
    api("porting_settlement", get=STAFF),
    api("porting_offers", get=SIGNED_IN),
    api("porting_offer_answer", post=MANAGER | OFFICER),
]
