"""What a project needs from the `inventory` app, which builds on this one and sets these as Django starts."""

from collections.abc import Callable

from standbook.quantifying import project as model
from standbook.quantifying.field_data import FieldData
from standbook.web.accounts.models import User
from standbook.web.projects.models import Project

data_of: Callable[[Project, bool], FieldData]
"""Where a draft reads its inventories, GIS layers and FVS output. One being edited leaves large files to a job."""
imports_done: Callable[[Project], int]
keep_in_step: Callable[[Project, model.Project], None]
"""Called in the transaction of every change."""
start_imports: Callable[[User, Project], None]
"""Called in the transaction that creates a project."""
