"""The two workers and the scheduler as `standbook serve` runs them. They end when standard input closes."""

import os
import signal
import subprocess
import sys
import threading

from standbook.web.jobs.celery import app


def _end_with_parent() -> None:
    os.read(0, 1)
    # The server was killed outright, so nobody else will stop this group of processes.
    os.killpg(0, signal.SIGKILL)


def _end_with(other: "subprocess.Popen[bytes]") -> None:
    other.wait()
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    queue, is_long = app.conf.task_default_queue, "long" in sys.argv
    if is_long:
        own = [f"--queues={queue}-long", "--concurrency=2"]
    else:
        own = [f"--queues={queue}", "--concurrency=1", "--beat"]
        command = [sys.executable, "-P", "-m", __spec__.name, "long"]
        for_long_jobs = subprocess.Popen(command, stdin=subprocess.DEVNULL)  # noqa: S603
        threading.Thread(target=_end_with, args=[for_long_jobs], daemon=True).start()
        threading.Thread(target=_end_with_parent, daemon=True).start()
    # macOS does not allow the text libraries to be used after a fork.
    pool = "solo" if sys.platform == "darwin" else "prefork"
    app.start(
        ["--quiet", "worker", f"--pool={pool}", *own, "--without-gossip", "--without-mingle", "--without-heartbeat"]
    )
