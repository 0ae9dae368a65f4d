"""Users' pictures, decoded and written out afresh so that nothing but pixels reaches a page or a PDF."""

import base64
import io

from PIL import Image, ImageOps

_MAX_PIXELS = 60_000_000
_PRINT_SIZE = (2000, 2000)


def picture_uri(content: bytes) -> str:
    kind, pixels = redrawn(content)
    return f"data:image/{kind};base64,{base64.b64encode(pixels).decode()}" if pixels else ""


def redrawn(content: bytes) -> tuple[str, bytes]:
    """Its kind and its bytes. Nothing, for a file that is not a readable PNG or JPEG of a sane size."""
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as opened:
            if opened.width * opened.height > _MAX_PIXELS:
                return "", b""
            kind = "png" if opened.format == "PNG" else "jpeg"
            opened.thumbnail(_PRINT_SIZE)
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return "", b""
    on_white = Image.new("RGB", picture.size, "white")
    on_white.paste(picture, mask=picture)
    buffer = io.BytesIO()
    on_white.save(buffer, kind, quality=90)
    return kind, buffer.getvalue()
