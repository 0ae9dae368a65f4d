import uuid

import django.db.models.deletion
import django.db.models.expressions
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("jobs", "0001_initial"),
        ("projects", "0001_initial"),
        ("verification", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CommitmentPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(unique=True)),
                ("last_day", models.DateField(unique=True)),
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting a decision"),
                            ("proposed", "Awaiting a second approval"),
                            ("approved", "Approved"),
                            ("returned", "Returned"),
                            ("rejected", "Rejected"),
                            ("superseded", "Superseded"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=20,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("recomputation", models.JSONField(null=True)),
                ("proposal", models.JSONField(null=True)),
                (
                    "job",
                    models.OneToOneField(
                        help_text="It recomputes the submission.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "publishing",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "review",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="case", to="verification.review"
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Issuance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("net_tco2e", models.FloatField(help_text="With what earlier periods were restated by.")),
                ("buffer_tco2e", models.FloatField()),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="issuance", to="registry.case"
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="Batch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("vintage", models.PositiveSmallIntegerField()),
                ("unit_type", models.CharField(max_length=10)),
                ("first_serial", models.BigIntegerField(unique=True)),
                ("last_serial", models.BigIntegerField(unique=True)),
                ("is_buffer", models.BooleanField(default=False)),
                (
                    "is_reissue",
                    models.BooleanField(default=False, help_text="tCERs for removals that were credited before."),
                ),
                (
                    "expires_on",
                    models.DateField(db_index=True, help_text="The last day on which they can be used.", null=True),
                ),
                (
                    "issuance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="batches", to="registry.issuance"
                    ),
                ),
            ],
            options={
                "ordering": ["first_serial"],
            },
        ),
        migrations.CreateModel(
            name="Lapse",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "batch",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lapse", to="registry.batch"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Listing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[("registered", "Registered"), ("suspended", "Suspended"), ("closed", "Closed")],
                        default="registered",
                        max_length=20,
                    ),
                ),
                ("listed_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.TextField()),
                ("country", models.CharField(max_length=200)),
                ("methodology", models.CharField(max_length=40)),
                ("unit_type", models.CharField(max_length=10)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField(help_text="Of crediting.")),
                ("committed_until", models.DateField(help_text="Closing before this day is leaving early.")),
                ("verified_until", models.DateField(help_text="The day before the next period starts.")),
                ("area_ha", models.FloatField()),
                ("latitude", models.FloatField()),
                ("longitude", models.FloatField()),
                ("outline", models.JSONField(help_text="Rings of longitude and latitude, simplified.")),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="listing", to="projects.project"
                    ),
                ),
                (
                    "proponent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="listings", to="accounts.organisation"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="issuance",
            name="listing",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="issuances", to="registry.listing"
            ),
        ),
        migrations.AddField(
            model_name="batch",
            name="listing",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="batches", to="registry.listing"
            ),
        ),
        migrations.CreateModel(
            name="Override",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("hectares", models.FloatField()),
                ("reason", models.TextField()),
                (
                    "other",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="projects.project"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="projects.project"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PublicDocument",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=20)),
                ("title", models.TextField()),
                ("sha256", models.CharField(max_length=64)),
                ("pdf_sha256", models.CharField(max_length=64)),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="registry.case"
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Reversal",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("reported", "Awaiting verification"),
                            ("absorbed", "Verified, with nothing to make good"),
                            ("verified", "Awaiting its class"),
                            ("classed", "Classed"),
                        ],
                        default="reported",
                        max_length=20,
                    ),
                ),
                ("occurred_on", models.DateField()),
                ("description", models.TextField()),
                ("estimate", models.BigIntegerField(null=True)),
                (
                    "tonnes",
                    models.BigIntegerField(default=0, help_text="Credits that the forest no longer stands behind."),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unavoidable", "Unavoidable"),
                            ("avoidable", "Avoidable"),
                            ("leaving", "Leaving early"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "issuance",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversals",
                        to="registry.issuance",
                    ),
                ),
                (
                    "listing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="reversals", to="registry.listing"
                    ),
                ),
            ],
            options={
                "ordering": ["occurred_on", "created_at"],
            },
        ),
        migrations.CreateModel(
            name="Transaction",
            fields=[
                ("number", models.BigIntegerField(primary_key=True, serialize=False)),
                ("at", models.DateTimeField()),
                ("action", models.CharField(max_length=60)),
                ("details", models.TextField(help_text="JSON, as text so that every database keeps the same bytes.")),
                ("sha256", models.CharField(max_length=64, unique=True)),
                (
                    "reversal",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="registry.reversal",
                    ),
                ),
                (
                    "undoes",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undone_by",
                        to="registry.transaction",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Retirement",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "job",
                    models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"),
                ),
                (
                    "transaction",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="retirement",
                        to="registry.transaction",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("issued", "Issued"),
                            ("reissued", "Re-issued"),
                            ("held", "Held"),
                            ("offered", "On offer"),
                            ("retired", "Retired"),
                            ("buffer", "In the buffer pool"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                        ],
                        max_length=10,
                    ),
                ),
                ("first_serial", models.BigIntegerField(db_index=True)),
                ("last_serial", models.BigIntegerField()),
                ("quantity", models.BigIntegerField()),
                (
                    "batch",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="registry.batch",
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "spends",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="spent_by",
                        to="registry.entry",
                    ),
                ),
                (
                    "listing",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="registry.listing",
                    ),
                ),
                (
                    "transaction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entries", to="registry.transaction"
                    ),
                ),
            ],
            options={
                "default_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Awaiting the receiver"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Expired on offer"),
                        ],
                        default="offered",
                        max_length=20,
                    ),
                ),
                (
                    "offer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="transfer", to="registry.transaction"
                    ),
                ),
                (
                    "receiver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
                (
                    "sender",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shape", models.BinaryField(help_text="Well-known binary, in degrees of WGS 84.")),
                ("west", models.FloatField()),
                ("south", models.FloatField()),
                ("east", models.FloatField()),
                ("north", models.FloatField()),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="claims", to="projects.project"
                    ),
                ),
                (
                    "review",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="claim", to="verification.review"
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["south", "north", "west", "east"], name="registry_cl_south_aaf8cf_idx")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="issuance",
            constraint=models.CheckConstraint(
                condition=models.Q(("proposed_by", models.F("approved_by")), _negated=True), name="two_people_issue"
            ),
        ),
        migrations.AddConstraint(
            model_name="issuance",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_day__lte", models.F("last_day"))), name="period_runs_forwards"
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["listing", "status", "quantity"], name="registry_en_listing_1151f2_idx"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["holder", "status", "batch", "quantity"], name="registry_en_holder__1ea959_idx"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["holder", "transaction"], name="registry_en_holder__f5d707_idx"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["batch", "first_serial"], name="registry_en_batch_i_85d12b_idx"),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("first_serial__lte", models.F("last_serial")),
                    models.Q(
                        models.Q(
                            (
                                "quantity",
                                django.db.models.expressions.CombinedExpression(
                                    django.db.models.expressions.CombinedExpression(
                                        models.F("last_serial"), "-", models.F("first_serial")
                                    ),
                                    "+",
                                    models.Value(1),
                                ),
                            ),
                            ("spends", None),
                        ),
                        models.Q(
                            (
                                "quantity",
                                django.db.models.expressions.CombinedExpression(
                                    django.db.models.expressions.CombinedExpression(
                                        models.F("first_serial"), "-", models.F("last_serial")
                                    ),
                                    "-",
                                    models.Value(1),
                                ),
                            ),
                            models.Q(
                                ("spends__isnull", False), ("status__in", ["issued", "reissued"]), _connector="OR"
                            ),
                        ),
                        _connector="OR",
                    ),
                ),
                name="entry_matches_its_serials",
            ),
        ),
    ]
