"""Whether this machine can make PDFs."""

import contextlib
import gc
import io
from collections.abc import Iterator

PANGO_HELP = """PDF reports need the Pango library, which is not installed. Install it with:
  Debian or Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:            sudo dnf install pango
  macOS:             brew install pango"""


class PdfUnavailableError(RuntimeError):
    pass


class PdfIncompleteError(PdfUnavailableError):
    """The engine left something out, so its PDF is not handed on."""


@contextlib.contextmanager
def collecting_seldom() -> Iterator[None]:
    """For work that keeps most of what it makes, where the garbage collector would walk it all again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def require_pdf_engine() -> None:
    try:
        # WeasyPrint prints its own advice to standard output, which may have to hold only JSON.
        with contextlib.redirect_stdout(io.StringIO()), collecting_seldom():
            import weasyprint  # noqa: F401
    except OSError as error:
        raise PdfUnavailableError(PANGO_HELP) from error


if __name__ == "__main__":
    try:
        require_pdf_engine()
    except PdfUnavailableError as missing:
        raise SystemExit(str(missing)) from None
