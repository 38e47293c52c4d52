"""Taking in a picture. What is kept is drawn afresh, so it holds no metadata and nothing active."""

import hashlib
import io
import warnings

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from guardband.errors import DocumentError
from lab.models import Picture

MOST_PIXELS = 50_000_000
LONGEST_SIDE = 1_400


def keep(data: bytes) -> Picture:
    media_type, content = _redrawn(data)
    fields = {"media_type": media_type, "content": content}
    name = hashlib.sha256(content).hexdigest()
    return Picture.objects.get_or_create(sha256=name, defaults=fields)[0]


def _redrawn(data: bytes) -> tuple[str, bytes]:
    too_large = _("This picture has over 50 million pixels. Make it smaller.")
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if image.width * image.height > MOST_PIXELS:
            raise DocumentError.at(message=too_large)
        kind = "PNG" if image.format == "PNG" else "JPEG"
        drawn = _on_white(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError:
        raise DocumentError.at(message=too_large) from None
    except DocumentError:
        raise
    except (OSError, SyntaxError, ValueError):
        message = _("This is not a PNG or JPEG picture, or it is damaged.")
        raise DocumentError.at(message=message) from None
    written = io.BytesIO()
    drawn.save(written, kind, quality=88)
    return f"image/{kind.lower()}", written.getvalue()


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Converting 16-bit grey directly would clip nearly all of it to white.
        image = image.point(lambda level: level / 256).convert("L")
    image = image.convert("RGBA")
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper
