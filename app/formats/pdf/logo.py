"""Any usual picture, drawn afresh as the PNG that heads a report."""

import io
import tempfile
from contextlib import suppress

import numpy as np
import typst
from PIL import Image, ImageCms, ImageOps

from app.base.faults import Fault, Refusal
from app.base.languages import N_

_SIZE, _MOST_PIXELS = (900, 300), 50_000_000
_SVG_PAGE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: none)
#image(bytes(sys.inputs.svg), format: "svg", width: 450pt, height: 150pt, fit: "contain")"""
_PNG_DEPTH_AT = 24
_PALEST_INK = 245  # of 255


def _drawn(svg: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as empty:  # so that the drawing can link to no file
        inputs = {"svg": svg.decode("utf-8-sig")}
        png: bytes = typst.compile(_SVG_PAGE, root=empty, format="png", sys_inputs=inputs)  # type: ignore[call-overload]
    return png


def _mend_key(png: Image.Image, depth: int) -> None:
    """Pillow scales these pixels to 8 bits, but not the colour that is to be transparent."""
    key = png.info["transparency"]
    if png.mode == "L" and depth < 8 and key < 2**depth:
        png.info["transparency"] = key * 255 // (2**depth - 1)
    if png.mode == "RGB" and max(key) > 255:
        png.info["transparency"] = tuple(each >> 8 for each in key)


def _from_16_bits(picture: Image.Image) -> Image.Image:
    """Pillow would clip such greys at 255, which is white."""
    levels = np.asarray(picture)
    grey = Image.fromarray((levels >> 8).astype(np.uint8))
    if "transparency" in picture.info:
        grey.putalpha(Image.fromarray(levels != picture.info["transparency"]))
    return grey


def _in_srgb(picture: Image.Image) -> Image.Image:
    """With transparency. A printer's inks, or a wide range of colours, need the profile that came with them."""
    profile = picture.info.get("icc_profile")
    if picture.mode.startswith("I"):
        picture = _from_16_bits(picture)
    if picture.mode != "CMYK":
        picture = picture.convert("RGBA")
    if profile:
        with suppress(ImageCms.PyCMSError):  # a damaged profile, or one for greys
            mode, srgb = "RGB" if picture.mode == "CMYK" else "RGBA", ImageCms.createProfile("sRGB")
            picture = ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, outputMode=mode) or picture
    picture = picture.convert("RGBA")
    picture.info.clear()
    return picture


def _is_blank(picture: Image.Image) -> bool:
    on_paper = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    return bool(np.asarray(on_paper).min() > _PALEST_INK)


def logo_png(content: bytes) -> bytes:
    try:
        if content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
            content = _drawn(content)
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "WEBP", "GIF", "BMP")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            if opened.format == "PNG" and "transparency" in opened.info:
                _mend_key(opened, depth=content[_PNG_DEPTH_AT])
            picture = _in_srgb(ImageOps.exif_transpose(opened))
    except Image.DecompressionBombError:
        raise Refusal(
            Fault("too_large", N_("The picture has over 50 million pixels. Make it smaller."), "logo")
        ) from None
    except (OSError, ValueError, SyntaxError, typst.TypstError):
        raise Refusal(Fault("not_a_picture", N_("This is not a PNG, JPEG, WebP or SVG picture."), "logo")) from None
    picture, saved = picture.crop(picture.getbbox()), io.BytesIO()
    picture.thumbnail(_SIZE)
    if _is_blank(picture):
        text = N_("This picture is white or transparent all over, so it would not show on paper. Use a darker one.")
        raise Refusal(Fault("blank_picture", text, "logo"))
    picture.save(saved, "PNG")
    return saved.getvalue()
