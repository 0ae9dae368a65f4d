"""The commands of docker-compose.yml, run as plain processes. Each has a data folder of its own."""

import contextlib
import os
import re
import secrets
import signal
import subprocess
import sys
from pathlib import Path

import yaml

from tests.live import Caller, free_port, wait_for

CHECKOUT = Path(__file__).parents[1]
SERVICES = yaml.safe_load((CHECKOUT / "docker-compose.yml").read_text())["services"]


class Composed(Caller):
    def __init__(self, folder, environment, workers=1):
        super().__init__(free_port())
        self.folder, self.processes = folder, {}
        self.names = ["web", "short-worker", "scheduler", *(f"worker.{number}" for number in range(workers))]
        given = {
            name: re.fullmatch(r"\$\{\w+:-(.*)\}", each or "") for name, each in SERVICES["web"]["environment"].items()
        }
        self.environment = {name: found[1] for name, found in given.items() if found}
        self.environment |= {"STANDBOOK_URL": self.url, "STANDBOOK_SECRET_KEY": secrets.token_urlsafe(50)} | environment

    def _process(self, name, words, **more):
        queue = self.environment["STANDBOOK_QUEUE"]
        words = [each.replace("0.0.0.0", "127.0.0.1").replace(":8000", f":{self.port}") for each in words]
        if "--queues" in words:
            words[-3] = words[-3].replace("standbook", queue)
        data = {"STANDBOOK_DATA": str(self.folder / (name if "STANDBOOK_S3_BUCKET" in self.environment else "data"))}
        command = [Path(sys.executable).with_name(words[0]), *words[1:]]
        return subprocess.Popen(command, cwd=self.folder, env=self.environment | data, **more)

    def run(self, name, words=None, piped=b""):
        """Gives the exit code and the output."""
        process = self._process(
            name,
            words or SERVICES[name]["command"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        output = process.communicate(piped, timeout=300)[0].decode()
        return process.returncode, output

    def __enter__(self):
        for name in self.names:
            with (self.folder / f"{name}.log").open("w") as log:
                command = SERVICES[name.partition(".")[0]]["command"]
                self.processes[name] = self._process(name, command, stdout=log, stderr=log, process_group=0)
        try:
            wait_for(lambda: set((self.health() or {}).values()) == {"ok"})
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error):
        for each in self.processes.values():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(each.pid, signal.SIGKILL)
            each.wait()

    def log_of(self, name):
        return (self.folder / f"{name}.log").read_text()
