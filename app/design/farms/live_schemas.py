"""What the farm's page and the server say to each other after each edit. It is no part of the REST API."""

from typing import Literal

from pydantic import Field

from app.base.schema import Identifier, Result, Schema
from app.design.farms.results import FarmResult, Place
from app.design.farms.schemas import FarmRequest


class LiveRequest(Schema):
    farm: FarmRequest
    """With no backdrop, and with no ground where `ground_stamp` stands for it."""
    ground_stamp: Identifier | None = None
    """From an earlier answer. If the server has forgotten it, it answers 409 and wants the ground again."""
    have: list[Identifier] = Field([], max_length=2000)
    """The stamps of what the page has drawn already, which is not sent again."""


class Packed(Result):
    """Little-endian 16-bit whole numbers in base64. 0 stands for `low`, and 65,535 for `high`."""

    low: float
    high: float
    data: str


class BlockPicture(Result):
    laterals: list[list[float]]
    """Each is x and y of its take-off, its first emitter and its last; its count of emitters; its row; and its side,
    which is 1 on the right. Emitters lie evenly from the first to the last. Laterals that share a row are set apart."""
    pressure_kpa: Packed
    """Lateral by lateral, from the manifold outward, as is the flow."""
    flow_lph: Packed


class DrawnBlock(Result):
    id: str
    stamp: str
    picture: BlockPicture | None
    """Null if the page has this stamp."""
    row_spacing_m: float
    emitter_spacing_m: float
    depth_mm_per_lph: float
    """An emitter's flow times this is the depth that it applies in a day."""
    need_mm: float


class DrawnPipe(Result):
    """A stretch of one size. A main that no water reaches has no label."""

    kind: Literal["manifold", "main"]
    id: str
    path: list[Place]
    from_m: float
    label: str
    inner_diameter_mm: float | None
    is_reached: bool


class Contour(Result):
    label: str
    """Its height, in the reader's units."""
    is_major: bool
    lines: list[list[Place]]


class Drawing(Result):
    blocks: list[DrawnBlock]
    """Those that have rows."""
    pipes: list[DrawnPipe]
    unfed_stamp: str
    unfed: list[list[float]] | None
    """x and y of each end of every stretch of row that nothing feeds. Null if the page has that stamp."""
    contours_stamp: str
    contours: list[Contour] | None
    """Null if the page has that stamp."""


class LiveAnswer(Result):
    result: FarmResult
    """With the `nodes` and `pipes` of its shifts left empty."""
    drawing: Drawing
    ground_stamp: str | None
    html: dict[str, str]
    """Pieces of the page, by the id of the element that each fills."""
