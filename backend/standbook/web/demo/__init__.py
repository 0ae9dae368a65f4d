"""The accounts, projects and history of `standbook serve --demo`."""
