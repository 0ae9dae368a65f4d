"""Runs the web app and a worker as one, and stops them together."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import Error as DatabaseError
from django.db import connections
from waitress.server import create_server

HOST = "127.0.0.1"
_GRACE_SECONDS = 5


class StartupError(RuntimeError):
    pass


def run_server(port: int) -> None:
    stopping = threading.Event()
    listener = _listen(port)
    greeting = _prepare(f"http://{HOST}:{port}/")
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, frame: stopping.set())
    worker = _start_worker()
    try:
        stop_serving = _serve(listener)
        print(greeting, flush=True)
        while not stopping.wait(1):
            if worker.poll() is not None:
                print("The worker stopped, and is being started again.", file=sys.stderr, flush=True)
                _stop_worker(worker)
                worker = _start_worker()
        stop_serving()
    finally:
        _stop_worker(worker)
    print("Stopped.", flush=True)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise StartupError(f"Port {port} cannot be used: {os.strerror(error.errno or 0)}. Try --port.") from None


def _prepare(address: str) -> str:
    """Bring the database up to date, and say how to sign in."""
    try:
        django.setup()
        call_command("migrate", verbosity=0, interactive=False)
    except OSError as error:
        raise StartupError(f"The data folder cannot be used: {error}.") from None
    except (DatabaseError, ImproperlyConfigured) as error:
        raise StartupError(f"The database cannot be used: {error}") from None

    from standbook.web.administration.services import needs_setup, setup_code
    from standbook.web.demo.loading import InRealUseError, load_demo
    from standbook.web.jobs.models import Heartbeat

    Heartbeat.objects.all().delete()  # An earlier start's worker says nothing of this one.
    lines = [f"Standbook is at {settings.PUBLIC_URL or address}", f"Its data are in {settings.DATA_DIR}"]
    if settings.DEMO:
        try:
            lines += ["", *load_demo()]
        except InRealUseError as error:
            raise StartupError(str(error)) from None
    elif needs_setup():
        code = f" The set-up code is {setup_code()}" if settings.PUBLIC_URL else ""
        lines += ["", f"Open it to create the first administrator.{code}"]
    connections.close_all()
    return "\n".join([*lines, "", "Press Ctrl+C to stop."])


def _serve(listener: socket.socket) -> Callable[[], None]:
    from standbook.web.wsgi import application

    # Forwarding headers are passed on, so that the demo can tell that it is behind a proxy and refuse.
    proxy: dict[str, Any] = {"clear_untrusted_proxy_headers": False}
    if settings.PUBLIC_URL:
        scheme = settings.PUBLIC_URL.partition(":")[0]
        proxy = {"trusted_proxy": HOST, "trusted_proxy_headers": "x-forwarded-for", "url_scheme": scheme}
    server: Any = create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="Standbook",
        max_request_body_size=2 * settings.MAX_UPLOAD_BYTES,
        **proxy,
    )
    threading.Thread(target=server.run, daemon=True).start()

    def stop() -> None:
        server.accepting = False
        server.task_dispatcher.shutdown(cancel_pending=False, timeout=_GRACE_SECONDS)

    return stop


def _start_worker() -> "subprocess.Popen[bytes]":
    from standbook.web.jobs.services import sweep

    # In its own group, so that Ctrl+C reaches only this process, which then stops it in good order.
    worker = subprocess.Popen(
        [sys.executable, "-P", "-m", "standbook.web.jobs.embedded_worker"],
        stdin=subprocess.PIPE,
        process_group=0,
        env=os.environ | {"PYTHONWARNINGS": "ignore:You're running the worker with superuser"},
    )
    try:
        sweep.delay()
    except Exception as error:  # Each broker fails in its own way, and the worker keeps trying.
        print(f"The job queue cannot be reached yet: {error}", file=sys.stderr, flush=True)
    return worker


def _stop_worker(worker: "subprocess.Popen[bytes]") -> None:
    """A job that does not finish in time keeps its row, and is taken up again at the next start."""
    worker.terminate()
    with contextlib.suppress(subprocess.TimeoutExpired):
        worker.wait(_GRACE_SECONDS)
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(worker.pid, signal.SIGKILL)
    worker.communicate()
