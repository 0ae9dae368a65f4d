from playwright.sync_api import expect

from tests.authenticator import authenticator_code
from tests.browser.acting import sign_in
from tests.live import PASSWORD


def test_two_factor_is_turned_on_and_off_from_the_account_page(page_of):
    page = page_of("registry")
    page.get_by_role("link", name="Demo registry staff").click()
    page.get_by_role("link", name="Two-factor authentication").click()
    page.get_by_role("link", name="Activate").click()
    if "reauthenticate" in page.url:
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Confirm").click()
    secret = page.get_by_label("Authenticator secret").input_value()
    page.get_by_label("Authenticator code").fill(authenticator_code(secret))
    page.get_by_role("button", name="Activate").click()
    expect(page.get_by_role("heading", name="Recovery Codes")).to_be_visible()
    later = page_of(None)
    sign_in(later, "registry")
    expect(later.get_by_label("Code")).to_be_visible()

    # The other browser tests share this account.
    page.get_by_role("link", name="Demo registry staff").click()
    page.get_by_role("link", name="Two-factor authentication").click()
    page.get_by_role("link", name="Deactivate").click()
    page.get_by_role("button", name="Deactivate").click()
    expect(page.get_by_role("link", name="Activate", exact=True)).to_be_visible()
    expect(page_of("registry").get_by_role("link", name="Demo registry staff")).to_be_visible()
