"""A later migration that rebuilds this table on SQLite has to create the trigger again."""

from typing import Any

from django.db import migrations

_GUARDS = {
    "postgresql": (
        "ALTER TABLE registry_issuance ADD CONSTRAINT periods_do_not_overlap EXCLUDE USING gist "
        "(int8range(listing_id, listing_id, '[]') WITH &&, daterange(first_day, last_day, '[]') WITH &&)"
    ),
    "sqlite": (
        "CREATE TRIGGER periods_do_not_overlap BEFORE INSERT ON registry_issuance WHEN EXISTS "
        "(SELECT 1 FROM registry_issuance WHERE listing_id = NEW.listing_id "
        "AND first_day <= NEW.last_day AND last_day >= NEW.first_day) "
        "BEGIN SELECT RAISE(ABORT, 'periods_do_not_overlap'); END"
    ),
}


def guard(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute(_GUARDS[schema_editor.connection.vendor])


class Migration(migrations.Migration):
    dependencies = [("registry", "0001_initial")]
    operations = [migrations.RunPython(guard, migrations.RunPython.noop)]
