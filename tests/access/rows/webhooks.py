from tests.access.table import ADMINISTRATOR, MANAGER, MANAGERS, STAFF, button, form, page

ROWS = [
    page("webhooks:list", STAFF | MANAGERS),
    form("webhooks:add", MANAGERS),
    page("webhooks:endpoint", MANAGER),
    button("webhooks:test", MANAGER),
    form("webhooks:remove", MANAGER),
    form("webhooks:host", ADMINISTRATOR),
]
