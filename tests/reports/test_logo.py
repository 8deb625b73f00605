"""A logo prints as it looks, whichever way its file stores it."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms

from app.base.faults import Refusal
from app.formats.pdf.logo import logo_png

GREY, BLUE, WHITE = (100, 100, 100), (0, 80, 160), (255, 255, 255)


def saved(picture, kind, **options):
    picture.save(content := io.BytesIO(), kind, **options)
    return content.getvalue()


def halves(left, right, mode="RGB"):
    picture = Image.new(mode, (64, 32), right)
    picture.paste(left, (0, 0, 32, 32))
    return picture


def on_paper(content):
    logo = Image.open(io.BytesIO(logo_png(content)))
    return np.asarray(Image.alpha_composite(Image.new("RGBA", logo.size, "white"), logo))[..., :3].astype(int)


def png(depth, colour_type, pixels, transparent=()):
    """One row, written by hand, as Pillow cannot write most depths."""

    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    bits = "".join(f"{sample:0{depth}b}" for pixel in pixels for sample in pixel)
    row = int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8)
    head = chunk(b"IHDR", struct.pack(">IIBBBBB", len(pixels), 1, depth, colour_type, 0, 0, 0))
    key = chunk(b"tRNS", struct.pack(f">{len(transparent)}H", *transparent)) if transparent else b""
    return b"\x89PNG\r\n\x1a\n" + head + key + chunk(b"IDAT", zlib.compress(b"\0" + row)) + chunk(b"IEND", b"")


DEEP_GREY, DEEP_BLUE = (257 * 100,), tuple(257 * each for each in BLUE)
BY_DEPTH = {  # ink, then paper or nothing, then ink
    "grey 16": (png(16, 0, [DEEP_GREY, (65535,), DEEP_GREY]), GREY),
    "grey 16, keyed": (png(16, 0, [DEEP_GREY, (300,), DEEP_GREY], (300,)), GREY),
    "grey 16, alpha": (png(16, 4, [(*DEEP_GREY, 65535), (0, 0), (*DEEP_GREY, 65535)]), GREY),
    "colour 16": (png(16, 2, [DEEP_BLUE, (65535,) * 3, DEEP_BLUE]), BLUE),
    "colour 16, keyed": (png(16, 2, [DEEP_BLUE, (65280, 0, 65280), DEEP_BLUE], (65280, 0, 65280)), BLUE),
    "colour 16, alpha": (png(16, 6, [(*DEEP_BLUE, 65535), (0,) * 4, (*DEEP_BLUE, 65535)]), BLUE),
    "colour 8, keyed": (png(8, 2, [BLUE, (9, 9, 9), BLUE], (9, 9, 9)), BLUE),
    "grey 8, keyed": (png(8, 0, [(100,), (9,), (100,)], (9,)), GREY),
    "grey 4, keyed": (png(4, 0, [(5,), (2,), (5,)], (2,)), (85, 85, 85)),
    "grey 2, keyed": (png(2, 0, [(1,), (2,), (1,)], (2,)), (85, 85, 85)),
    "grey 1, keyed": (png(1, 0, [(0,), (1,), (0,)], (1,)), (0, 0, 0)),
}


@pytest.mark.parametrize(("content", "ink"), BY_DEPTH.values(), ids=BY_DEPTH)
def test_every_depth_of_png(content, ink):
    assert on_paper(content).tolist() == [[list(ink), list(WHITE), list(ink)]]


@pytest.mark.parametrize(
    ("kind", "modes"),
    [
        ("PNG", "1 L LA P RGB RGBA"),
        ("JPEG", "L RGB CMYK"),
        ("WEBP", "RGB RGBA"),
        ("GIF", "L P"),
        ("BMP", "1 L P RGB RGBA"),
    ],
)
def test_every_mode_of_every_format(kind, modes):
    for mode in modes.split():
        ink = {"1": (0, 0, 0), "L": GREY, "LA": GREY}.get(mode, BLUE)
        printed = on_paper(saved(halves(ink, WHITE).convert(mode, palette=Image.Palette.ADAPTIVE), kind))
        assert printed[16, [8, 56]] == pytest.approx(np.array([ink, WHITE]), abs=4), mode


@pytest.mark.parametrize("kind", ["PNG", "GIF", "WEBP"])
def test_what_is_transparent_is_cut_off(kind):
    printed = on_paper(saved(halves((*BLUE, 255), (0, 0, 0, 0), "RGBA"), kind, lossless=True))
    assert (printed.shape, tuple(printed[16, 16])) == ((32, 32, 3), BLUE)


@pytest.mark.parametrize(("kind", "mode"), [("JPEG", "RGB"), ("JPEG", "CMYK"), ("PNG", "RGB"), ("WEBP", "RGB")])
def test_a_camera_s_rotation_is_applied(kind, mode):
    exif = Image.Exif()
    exif[0x0112] = 6  # turn it clockwise
    printed = on_paper(saved(halves(BLUE, WHITE).convert(mode), kind, exif=exif))
    assert printed.shape == (64, 32, 3)
    assert printed[[8, 56], 16] == pytest.approx(np.array([BLUE, WHITE]), abs=4)


def test_a_colour_profile_is_obeyed_and_a_damaged_one_is_not():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
    for profile, ink in (swapped, BLUE[::-1]), (b"no profile", BLUE):
        assert on_paper(saved(halves(BLUE, WHITE), "PNG", icc_profile=profile))[16, 8] == pytest.approx(ink, abs=2)


@pytest.mark.parametrize("colour", [(255, 255, 255, 255), (0, 0, 0, 0)])
def test_a_logo_that_would_not_show_is_refused(colour):
    with pytest.raises(Refusal) as refused:
        logo_png(saved(halves(colour, (0, 0, 0, 0), "RGBA"), "PNG"))
    assert refused.value.faults[0].code == "blank_picture"
