"""A project's pages and API: the wizard, its files and history, its runs, and the trace of a number."""
