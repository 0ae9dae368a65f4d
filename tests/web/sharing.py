"""Builds a fixture's records once in a process, and gives later tests their own copy of the rows."""

from copy import deepcopy

from django.db import connection

_BUILT = {}


def _rows():
    found = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names(cursor):
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            found |= {(table, repr(row)): row for row in cursor.fetchall()}
    return found


def built_once(build):
    """What `build()` gives, with the rows that it adds to the database as that now stands.

    It must depend on nothing but the database, so not on an argument, a patch or a moved clock. Its files need no copy,
    since a stored file is never deleted.
    """
    before = _rows()
    key = (build.__code__, frozenset(before))
    if key not in _BUILT:
        made, after = build(), _rows()
        assert before.keys() <= after.keys(), "Only what leaves the earlier rows alone can be shared"
        _BUILT[key] = deepcopy(made), [(each[0], row) for each, row in after.items() if each not in before]
    else:
        with connection.cursor() as cursor:
            for table, row in _BUILT[key][1]:
                places = ", ".join(["%s"] * len(row))
                cursor.execute(f"INSERT INTO {connection.ops.quote_name(table)} VALUES ({places})", row)
    return deepcopy(_BUILT[key][0])
