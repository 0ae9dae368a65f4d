import uuid

from django.db import migrations, models

import standbook.web.accounts.fields


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_name_fields"),
    ]

    operations = [
        migrations.CreateModel(
            name="AccountRequest",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("email", models.EmailField(max_length=254)),
                ("name", standbook.web.accounts.fields.NameField(max_length=150)),
                ("organisation", standbook.web.accounts.fields.NameField(max_length=200)),
                ("note", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
    ]
