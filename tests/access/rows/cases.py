from tests.access.table import OFFICER, STAFF, api, form, page

ROWS = [
    *(form(f"cases:{name}", OFFICER) for name in ("upload", "declare", "declare_without_trades", "add_loss")),
    page("cases:figures", STAFF),
    page("cases:portfolio", STAFF),
    api("cases", get=STAFF, post=OFFICER),
    api("loss_lines", get=STAFF, post=OFFICER),
    *(api(name, get=STAFF) for name in ("case", "frozen_figures", "portfolios", "trades")),
]
