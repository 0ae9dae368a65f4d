from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "standbook.web.registry"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.jobs.services import CHORES
        from standbook.web.registry.services import documents, expiry, intake, losses
        from standbook.web.verification import at_the_registry, signals

        HANDLERS.update(documents.HANDLERS)
        CHORES.append(expiry.expire_what_is_due)
        at_the_registry.objection_to = intake.objection_to
        at_the_registry.registered_for = intake.registered_for
        at_the_registry.decided_changes = intake.decided_changes
        at_the_registry.is_discredited = intake.is_discredited
        at_the_registry.same_land = intake.same_land
        at_the_registry.setback_of = intake.setback_of
        at_the_registry.losses_for = losses.losses_for
        signals.submitted.connect(intake.on_submitted)
        signals.abandoned.connect(intake.on_abandoned)
        signals.concluded.connect(intake.on_concluded)
        signals.retracted.connect(intake.on_retracted)
