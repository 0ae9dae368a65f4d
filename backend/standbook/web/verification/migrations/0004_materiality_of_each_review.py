"""A review that has an opinion was given under that one's materiality, and any other is under the present rule."""

from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    reviews = apps.get_model("verification", "Review").objects
    if policy := apps.get_model("verification", "Policy").objects.first():
        reviews.update(materiality_pct=policy.materiality_pct)
    stated = apps.get_model("verification", "Opinion").objects.filter(
        review__state__in=["technical_review", "concluded"]
    )
    for review, pct in stated.order_by("created_at").values_list("review", "materiality_pct"):
        reviews.filter(pk=review).update(materiality_pct=pct)


class Migration(migrations.Migration):
    dependencies = [("verification", "0003_terms_of_opinions")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
