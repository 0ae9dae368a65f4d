"""What a project can take where it has no data of its own.

A project stores the values that it took, or the edition that it took them from. An edition's files never change.
"""

EDITION = 1
