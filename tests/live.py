"""Real `standbook serve` processes on loopback, and a small client for their API."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from urllib.parse import urlsplit

import psycopg

PASSWORD = "standbook-demo"
# Without bytecode, each of these many processes would compile Standbook afresh.
_NOT_INHERITED = ("DJANGO_", "STANDBOOK_", "PYTHONDONTWRITEBYTECODE")


def wait_for(condition, seconds=120, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "Gave up waiting"
        time.sleep(pause)
    return found


@contextlib.contextmanager
def own_services(like=None):
    """The environment for one installation: a database and a queue of its own, if the tests have servers.

    Its database starts as a copy of that in the environment `like`.
    """
    name = f"test_standbook_{uuid.uuid4().hex}"
    environment = {key: value for key, value in os.environ.items() if not key.startswith(_NOT_INHERITED)}
    environment["STANDBOOK_QUEUE"] = name
    if not (url := os.environ.get("DATABASE_URL")):
        yield environment
        return
    with psycopg.connect(url, autocommit=True) as connection:
        template = urlsplit(like["DATABASE_URL"]).path[1:] if like else "DEFAULT"
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield environment | {"DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl()}
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Caller:
    def __init__(self, port):
        self.port, self.url, self.token = port, f"http://127.0.0.1:{port}", None

    def request(self, path, body=None, method=None, headers=None):
        sent = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {self.token}"} if self.token else {})
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, sent | (headers or {}), method=method)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
                return reply.status, reply.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()

    def api(self, path, body=None, method=None):
        status, content = self.request(f"/api/v1/{path}", body, method)
        assert status < 300, content
        return json.loads(content)

    def sign_in(self, email="developer@example.com", password=PASSWORD):
        self.token = None
        self.token = self.api("auth/token/", {"email": email, "password": password})["token"]

    def finished(self, run_path, job="job", pause=0.1):
        run = wait_for(lambda: (found := self.api(run_path))[job] and found[job]["finished_at"] and found, pause=pause)
        assert run[job]["state"] == "done", run[job]
        return run

    def upload(self, path, name, content):
        boundary = uuid.uuid4().hex
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        body = head.encode() + content + f"\r\n--{boundary}--\r\n".encode()
        return self.request(
            f"/api/v1/{path}", body, headers={"Content-Type": f"multipart/form-data; boundary={boundary}"}
        )

    def health(self):
        with contextlib.suppress(OSError):
            return json.loads(self.request("/healthz")[1])


class Server(Caller):
    def __init__(self, folder, environment, *flags, command=(sys.executable, "-m", "standbook"), first=None):
        """`first` is given the server as soon as it answers, which is seconds before its workers take a job."""
        super().__init__(free_port())
        self._first, self.role_tokens = first, {}
        self._log = folder / f"{self.port}.log"
        arguments = [*command, "serve", "--data", folder / "data", "--port", str(self.port), *flags]
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(arguments, cwd=folder, env=environment, stdout=log, stderr=log)

    def __enter__(self):
        try:
            wait_for(self._health_status)
            if self._first:
                self._first(self)
            wait_for(lambda: self._health_status() == 200, pause=0.2)
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *error):
        self.stop()

    @property
    def output(self):
        return self._log.read_text("utf-8")

    def _health_status(self):
        assert self.process.poll() is None, self.output
        with contextlib.suppress(OSError):
            return self.request("/healthz")[0]

    def stop(self, sent=signal.SIGTERM):
        self.process.send_signal(sent)
        return self.process.wait(60)

    def worker_group(self):
        listed = subprocess.run(["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True).stdout
        pairs = (map(int, line.split()) for line in listed.splitlines())
        return next(pid for pid, parent in pairs if parent == self.process.pid)


def is_running(group):
    listed = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True, check=True).stdout
    return any(
        int(found) == group and not state.startswith("Z") for found, state in map(str.split, listed.splitlines())
    )


def command(folder, environment, *arguments):
    """`standbook`, on the installation in the folder."""
    given = [sys.executable, "-m", "standbook", *arguments, "--data", folder / "data"]
    return subprocess.run(given, env=environment, capture_output=True, text=True, timeout=300)


def succeeds(folder, environment, *arguments):
    done = command(folder, environment, *arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cancel_jobs(server, but=None):
    """The demo's PDFs and packages, which would keep the workers busy for a minute."""
    own = server.token
    for role in ("developer", "verifier", "registry"):
        if role not in server.role_tokens:
            server.sign_in(f"{role}@example.com")
            server.role_tokens[role] = server.token
        server.token = server.role_tokens[role]
        for job in server.api("jobs/?page_size=500")["results"]:
            if job["kind"] in ("pdf", "package", "opinion", "publish") and job["id"] != but and not job["finished_at"]:
                server.request(f"/api/v1/jobs/{job['id']}/cancel/", {})
    server.token = own
