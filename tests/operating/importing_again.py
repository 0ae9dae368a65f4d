"""`python -m tests.operating.importing_again` does at once what a worker does after an upgrade."""

import standbook.web.wsgi  # noqa: F401


def main():
    from standbook.web.demo.story import work_off
    from standbook.web.operating.upgrading import import_again

    import_again()
    work_off("import")


main()
