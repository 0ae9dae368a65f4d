from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "standbook.web.verification"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.verification.services import analyses, documents

        HANDLERS.update(analyses.HANDLERS | documents.HANDLERS)
