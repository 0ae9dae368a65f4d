"""`python -m tests.operating.importing_again` imports the inventories again, as a developer does after an upgrade."""

import standbook.web.wsgi  # noqa: F401


def main():
    from standbook.web.accounts.models import User
    from standbook.web.demo.story import work_off
    from standbook.web.inventory.services import imports
    from standbook.web.projects.models import Project

    for project in Project.objects.all():
        imports.start_all(User.objects.get(email="developer@example.com"), project)
    work_off("import")


main()
