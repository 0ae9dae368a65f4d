"""`standbook estimate`, from starting the process to its last line."""

import subprocess
import sys

from benchmarks.common import milliseconds, report

COMMAND = [sys.executable, "-m", "standbook", "estimate", "--area-ha", "100", "--zone", "tropical-rainforest", "--json"]

for species in ("Tectona grandis", "Tektona grandis"):
    command = [*COMMAND, "--species", species]
    report(species, milliseconds(lambda each=command: subprocess.run(each, check=True, capture_output=True), 9), 1000)
