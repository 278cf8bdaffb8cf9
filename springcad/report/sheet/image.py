"""A picture in a layout, such as a company's logo."""

import io
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.storage.text import read_bytes
from springcad.report.sheet.canvas import Box, Canvas, Picture

_MAX_BYTES = 10_000_000
_MOST_PIXELS = 40_000_000
_KEPT_SIDE = 1600


def draw_image(canvas: Canvas, box: Box, path: Path) -> None:
    data = read_bytes(path, _MAX_BYTES)
    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            image = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise SpringError(
            Message("layout.picture-too-large", path=path, most=_MOST_PIXELS), "template"
        ) from None
    except (OSError, ValueError, SyntaxError):
        raise SpringError(Message("layout.not-a-picture", path=path), "template") from None
    image.thumbnail((_KEPT_SIDE, _KEPT_SIDE))
    room = box.inset(1, 1, 1, 1)
    scale = min(room.width / image.width, room.height / image.height)
    across, down = (room.width - scale * image.width) / 2, (room.height - scale * image.height) / 2
    canvas.items.append(Picture(room.inset(across, down, across, down), np.asarray(image)))
