from playwright.sync_api import expect

from tests.support.browser import press
from webhooks import delivering


def test_a_manager_sets_up_a_webhook_and_sees_a_test_arrive(live, cast, manager, receiver, browse):
    firm = browse(live, manager.username)
    press(firm, "Webhooks")
    firm.look("webhooks-none")
    press(firm, "Add a webhook")
    firm.get_by_label("Name").fill("Pricing system")
    firm.get_by_label("Address").fill(receiver.url)
    press(firm, "Add webhook")
    expect(firm.locator("#secret")).to_contain_text("whsec_")
    firm.look("webhook-added")
    press(firm, "Continue")

    administrator = browse(live, "officer")
    press(administrator, "Decide")
    administrator.get_by_label("our own network").check()
    administrator.look("webhook-host")
    press(administrator, "Save")
    administrator.look("webhook-hosts")

    press(firm, "Send a test")
    expect(firm.get_by_role("cell", name="Waiting")).to_be_visible()
    delivering.deliver_due()
    expect(firm.get_by_role("cell", name="Delivered")).to_be_visible()
    firm.look("webhook-endpoint")
    assert receiver.types == ["test"]
