from typing import Any

from django.db import migrations

from standbook.questions.values import one_line


def join_lines(apps: Any, schema_editor: Any) -> None:
    for model in (apps.get_model("accounts", each) for each in ("User", "Organisation", "ApiToken")):
        longest = model._meta.get_field("name").max_length
        for pk, name in list(model.objects.values_list("pk", "name")):
            if one_line(name) != name:
                model.objects.filter(pk=pk).update(name=one_line(name)[:longest] or "Unnamed")


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_cache_table")]
    operations = [migrations.RunPython(join_lines, migrations.RunPython.noop)]
