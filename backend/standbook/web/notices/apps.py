from django.apps import AppConfig


class NoticesConfig(AppConfig):
    name = "standbook.web.notices"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.notices import services

        HANDLERS.update(services.HANDLERS)
