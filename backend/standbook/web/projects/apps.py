from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "standbook.web.projects"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.projects.services import derived, runs, tasks

        HANDLERS.update(derived.HANDLERS | runs.HANDLERS | tasks.HANDLERS)
