from django.apps import AppConfig


class InventoryConfig(AppConfig):
    name = "standbook.web.inventory"

    def ready(self) -> None:
        from standbook.web.inventory.services import imports, records, store
        from standbook.web.jobs.runner import HANDLERS
        from standbook.web.projects import field_work

        HANDLERS.update(imports.HANDLERS)
        field_work.data_of = store.StoredFieldData
        field_work.imports_done = store.imports_done
        field_work.keep_in_step = records.keep_in_step
        field_work.start_imports = imports.start_all
