"""Schemathesis against the API's own schema, with real ids, as each of the three roles."""

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import response_schema_conformance

from standbook.web.administration.services import create_token


@pytest.fixture
def application():
    """As Django's test client does, this keeps the test's transaction open between requests."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", schemathesis.GenerationMode)
def test_no_request_gives_a_500_or_a_reply_that_the_schema_does_not_describe(mode, world, furnished, application):
    values = {name: each if isinstance(each, int) else str(each) for name, each in furnished.items()}
    values["organisation_id"] = values["account_id"]
    tokens = [create_token(each, "Test")[1] for each in (world.developer, world.verifier, world.approver)]
    schema, succeeded = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application), set()
    operations = [each.ok() for each in schema.get_all_operations()]

    faults = {}

    def fuzz(operation):
        @settings(max_examples=4, phases=[Phase.generate])
        @given(
            operation.as_strategy(generation_mode=mode) | operation.as_strategy(), st.sampled_from([True] * 4 + [False])
        )
        def send(case, with_real_ids):
            if with_real_ids:
                case.path_parameters.update(
                    {name: values[name] for name in values.keys() & case.path_parameters.keys()}
                )
            for token in tokens:
                with transaction.atomic():
                    reply = case.call(headers={"Authorization": f"Bearer {token}"})
                    transaction.set_rollback(True)
                try:
                    case.validate_response(reply, checks=[not_a_server_error, response_schema_conformance])
                except FailureGroup as found:
                    faults[operation.label] = found.message
                if reply.status_code < 300:
                    succeeded.add(operation.label)
                if reply.status_code not in (403, 404):
                    break

        send()

    for operation in operations:
        fuzz(operation)
    assert not faults, "\n".join(faults.values())
    assert len(succeeded) > len(operations) / 3
