from django.apps import AppConfig


class OperatingConfig(AppConfig):
    name = "standbook.web.operating"

    def ready(self) -> None:
        from standbook.web.jobs.services import CHORES
        from standbook.web.operating import upgrading

        CHORES.append(upgrading.catch_up)
