from django.db import migrations

import standbook.web.accounts.fields


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_names_on_one_line"),
    ]

    operations = [
        migrations.AlterField(
            model_name="apitoken",
            name="name",
            field=standbook.web.accounts.fields.NameField(max_length=100),
        ),
        migrations.AlterField(
            model_name="organisation",
            name="name",
            field=standbook.web.accounts.fields.NameField(max_length=200),
        ),
        migrations.AlterField(
            model_name="user",
            name="name",
            field=standbook.web.accounts.fields.NameField(max_length=150),
        ),
    ]
