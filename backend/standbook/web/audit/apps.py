from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class AuditConfig(AppConfig):
    name = "standbook.web.audit"

    def ready(self) -> None:
        from standbook.web.audit import triggers

        pre_migrate.connect(triggers.before_migrating, self)
        post_migrate.connect(triggers.after_migrating, self)
