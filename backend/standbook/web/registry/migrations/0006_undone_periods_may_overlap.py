"""A later migration that rebuilds the issuances' or the annulments' table on SQLite has to create the trigger again."""

from importlib import import_module
from typing import Any

from django.db import migrations, models

_OVERLAPS = (
    "EXISTS (SELECT 1 FROM registry_issuance WHERE listing_id = NEW.listing_id AND first_day <= NEW.last_day "
    "AND last_day >= NEW.first_day AND id NOT IN (SELECT issuance_id FROM registry_annulment))"
)
_GUARDS = {
    "postgresql": [
        "ALTER TABLE registry_issuance DROP CONSTRAINT periods_do_not_overlap",
        # The lock makes the second of two that race see the first.
        "CREATE FUNCTION periods_do_not_overlap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        "PERFORM 1 FROM registry_listing WHERE id = NEW.listing_id FOR NO KEY UPDATE; "
        f"IF {_OVERLAPS} THEN RAISE exclusion_violation USING MESSAGE = 'periods_do_not_overlap'; END IF; "
        "RETURN NEW; END $$",
        "CREATE TRIGGER periods_do_not_overlap BEFORE INSERT ON registry_issuance FOR EACH ROW "
        "EXECUTE FUNCTION periods_do_not_overlap()",
    ],
    "sqlite": [
        "DROP TRIGGER periods_do_not_overlap",
        f"CREATE TRIGGER periods_do_not_overlap BEFORE INSERT ON registry_issuance WHEN {_OVERLAPS} "
        "BEGIN SELECT RAISE(ABORT, 'periods_do_not_overlap'); END",
    ],
}
_DROPS = {"postgresql": "DROP FUNCTION periods_do_not_overlap CASCADE", "sqlite": "DROP TRIGGER periods_do_not_overlap"}


def guard(apps: Any, schema_editor: Any) -> None:
    for statement in _GUARDS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


def guard_as_before(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute(_DROPS[schema_editor.connection.vendor])
    import_module(f"{__package__}.0002_periods_do_not_overlap").guard(apps, schema_editor)


class Migration(migrations.Migration):
    dependencies = [("registry", "0005_plans_and_undone_periods")]
    operations = [
        migrations.AlterField(
            model_name="listing",
            name="plan",
            field=models.ForeignKey(
                help_text="The revision last accepted.",
                on_delete=models.PROTECT,
                related_name="+",
                to="verification.submission",
            ),
        ),
        migrations.RunPython(guard, guard_as_before),
    ]
