from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "standbook.web.registry"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.jobs.services import CHORES
        from standbook.web.registry.services import documents, expiry, intake
        from standbook.web.verification import signals
        from standbook.web.verification.services.submitting import OBJECTIONS

        HANDLERS.update(documents.HANDLERS)
        CHORES.append(expiry.expire_what_is_due)
        OBJECTIONS.append(intake.objection_to)
        signals.submitted.connect(intake.on_submitted)
        signals.abandoned.connect(intake.on_abandoned)
        signals.concluded.connect(intake.on_concluded)
