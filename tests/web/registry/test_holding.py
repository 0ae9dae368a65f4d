from datetime import date

import pytest

from standbook.web.jobs import services as jobs
from standbook.web.registry import balances
from standbook.web.registry.models import Entry, Transaction
from standbook.web.registry.services import holding, losses, undoing
from tests.builders import pdf_text
from tests.web.sharing import built_once
from tests.web.world import checks_on, client_of, content_of, member, post, read

RETIRING = {"beneficiary": "A town", "reason": "Its buses"}


@pytest.fixture
def held(world):
    return built_once(lambda: world.credits(10))


def blocks():
    return [(each.first_serial, each.last_serial, each.status) for each in Entry.ledger.blocks()]


def test_blocks_split_as_needed(world, held):
    holding.retire(world.developer, held, quantity=100, first_serial=501, **RETIRING)
    holding.cancel(world.developer, held, quantity=600, reason="Moved elsewhere")
    assert blocks() == [
        (1, 500, "cancelled"),
        (501, 600, "retired"),
        (601, 700, "cancelled"),
        (701, 9900, "held"),
        (9901, 11000, "buffer"),
    ]
    for asked, words in (({"quantity": 9201}, "Only 9,200"), ({"quantity": 2, "first_serial": 700}, "Not every")):
        assert words in post(world.developer, held, "retire", **asked, **RETIRING).json()["detail"]


@pytest.mark.parametrize("quantity", [0, -1, 1.5, "1.000", "ten", None, 10**30, True])
def test_a_quantity_is_a_whole_number_above_nought(world, held, quantity):
    assert "quantity" in post(world.developer, held, "retire", quantity=quantity, **RETIRING).json()


def test_only_the_holders_workers_use_its_credits(world, held):
    people = (member("viewer", world.proponent, "viewer"), world.registry, world.holder)
    assert [post(each, held, "retire", quantity=1, **RETIRING).status_code for each in people] == [403, 403, 404]


@pytest.mark.parametrize(
    ("who", "action", "bought"), [("holder", "accept", 900), ("holder", "decline", 0), ("developer", "withdraw", 0)]
)
def test_a_transfer_is_set_aside_until_it_ends_once(world, held, who, action, bought):
    offer = holding.transfer(world.developer, held, quantity=900, receiver=world.buyer.name.upper())
    assert post(world.developer, held, "retire", quantity=9001, **RETIRING).status_code == 409
    assert post(world.developer, offer, "accept").status_code == 403
    assert [post(getattr(world, who), offer, action).status_code for _ in range(2)] == [200, 409]
    assert [balances.account_of(each)["held"] for each in (world.proponent, world.buyer)] == [9900 - bought, bought]


def test_a_repeated_request_acts_once(world, held, form_in):
    key = {"Idempotency-Key": "one"}
    first, again = (post(world.developer, held, "retire", key, quantity=5, **RETIRING) for _ in range(2))
    assert first.json() == again.json()
    assert post(world.developer, held, "retire", key, quantity=6, **RETIRING).status_code == 409

    client, url = client_of(world.developer), f"{held.get_absolute_url()}retire/"
    form = form_in(client.get(url)) | RETIRING | {"quantity": "1,000"}
    assert client.post(url, form)["Location"] == client.post(url, form)["Location"]
    assert balances.account_of(world.proponent)["retired"] == 1005


def test_anyone_can_check_a_certificate_until_a_mistake_voids_it(world, held, work):
    retirement = holding.retire(world.holder, world.sell(held, 70), quantity=50, beneficiary="<b>Town</b>", reason="R")
    work("certificate")
    at, public = retirement.get_absolute_url(), client_of(None)
    text = pdf_text(content_of(public.get(f"{at}pdf/")))
    for words in ("50 tonnes", "<b>Town</b>", "-2007-1-50", str(retirement.pk)):
        assert words in text
    assert "Valid" in public.get(at).text

    sale, entries = Transaction.objects.get(action="transfer"), list(Entry.objects.values())
    assert "moved on since" in post(world.registry, sale, "undo", reason="Wrong").json()["detail"]
    assert post(world.holder, retirement.transaction, "undo", reason="Wrong").status_code == 403
    for mistake in (retirement.transaction, sale):
        undoing.undo(world.registry, mistake, reason="Wrong")
    assert read(None, at.replace("registry", "public"))["is_void"]
    assert public.get(f"{at}pdf/").status_code == 409
    assert balances.account_of(world.proponent)["held"] == 9900
    assert list(Entry.objects.order_by("pk").values())[: len(entries)] == sorted(entries, key=lambda row: row["id"])


def test_a_statement_says_what_each_transaction_did(world, held):
    world.sell(held, 70)
    page = client_of(world.developer).get(f"/credits/{world.proponent.pk}/transactions/").text
    for words in ("+9,900 held", "−70 held", "+70 on offer", "−70 on offer"):
        assert words in page


def test_a_certificate_that_failed_is_its_holders_to_make_again(world, held):
    retirement = holding.retire(world.developer, held, quantity=1, **RETIRING)
    jobs.cancel(world.developer, retirement.job)
    own, public = (client_of(each).get(retirement.get_absolute_url()).text for each in (world.developer, None))
    assert f"/jobs/{retirement.job_id}/retry/" in own
    assert ("Cancelled by" in own, "Cancelled by" in public) == (True, False)


def test_a_range_of_serials_is_answered_for_all_of_it(world, held, client):
    shown = f"SB{held.batch.listing_id}-2007-501"
    assert post(world.developer, held, "retire", quantity=10, first_serial=shown, **RETIRING).status_code < 300
    for asked, statuses in (
        ("501-600", {"held": 90, "retired": 10}),
        ("496-505", {"held": 5, "retired": 5}),
        ("9801-10000", {"held": 100, "other": 100}),
        ("501", {}),
    ):
        assert client.get(f"/api/v1/public/serials/{asked}/").json()["statuses_in_range"] == statuses
    assert "<b>90</b> are held; <b>10</b> are retired." in client.get("/registry/serials/?serial=501-600").text


def test_a_buyer_is_told_what_is_offered_and_of_a_loss_that_is_not_verified(world, held):
    listing, buyer = held.batch.listing, client_of(world.holder)
    losses.report_loss(world.developer, listing, occurred_on=date(2008, 6, 1), description="Made up.", estimate=9000)
    offer = holding.transfer(world.developer, held, quantity=1000, receiver=world.buyer.name, note="")
    assert f"Transfer of 1,000 tonnes of {listing.code}" in buyer.get("/").text
    pages = [buyer.get(offer.get_absolute_url() + path).text for path in ("", "accept/")]
    holding.accept(world.holder, offer)
    bought = holding.Holding(world.buyer, held.batch)
    retired = holding.retire(world.holder, bought, quantity=1, first_serial=None, **RETIRING)
    pages += [buyer.get(each.get_absolute_url()).text for each in (bought, retired)]
    assert all("A loss of 1 June 2008, estimated at 9,000 t CO₂e, has been reported" in each for each in pages)


def test_staff_are_told_if_the_verification_body_has_held_the_projects_credits(world):
    held = world.credits(10, 20)
    case = world.case(held.batch.listing.project, "2008")
    assert "Independence" not in checks_on(world, case)
    offer = holding.transfer(world.developer, held, quantity=1, receiver=case.review.body.name, note="")
    holding.accept(world.verifier, offer)
    assert "has held, credits of this project" in checks_on(world, case)["Independence"]


@pytest.mark.parametrize("action", ["retire", "transfer", "cancel"])
def test_all_of_a_pasted_serial_has_to_agree(world, held, action):
    given = {"retire": RETIRING, "transfer": {"receiver": str(world.buyer.pk)}, "cancel": {"reason": "Unused"}}[action]
    number, before = held.batch.listing_id, blocks()
    for serial, words in (
        (f"SB{number}-2006-501-600", "vintage 2007"),
        (f"SB{number + 1}-2007-501", f"not of SB{number}"),
        (f"SB{number}-2007-501-509", "fewer than the 10"),
        ("600-501", "fewer than the 10"),
        ("the first", "Give a serial"),
    ):
        reply = post(world.developer, held, action, quantity=10, first_serial=serial, **given)
        assert (reply.status_code // 100, words in reply.text) == (4, True), reply.text
    assert blocks() == before
    for serial in (f"SB{number}\u20132007\u2013501\u2013510", "601-700"):
        key = {"Idempotency-Key": serial.encode().hex()}
        assert post(world.developer, held, action, key, quantity=10, first_serial=serial, **given).status_code < 300
    assert {(501, 510), (601, 610)} <= {each[:2] for each in blocks()}
