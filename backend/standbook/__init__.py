"""Standbook: forest carbon projects, from inputs to audited tonnes.

The command line, the REST API and the project folder are the public interfaces.
The Python modules are internal and may change in any release.
"""

__version__ = "0.2.0"
