from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "standbook.web.projects"

    def ready(self) -> None:
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.projects.services import runs, tasks

        HANDLERS.update(runs.HANDLERS | tasks.HANDLERS)
