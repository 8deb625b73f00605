"""What a design tells the client who is to buy it. All its text is in the reader's language, and has no price."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from app.views.charts import Chart
from app.views.pieces import Card, Figure
from app.views.view import View


class Pitch(NamedTuple):
    """`what` is proposed, and `why` it suits. `daily` is the water and the energy of a day. `doubts` go
    beside its warnings.
    """

    keys: Sequence[Figure]
    plan: Chart | None
    what: Sequence[str] = ()
    why: Sequence[str] = ()
    schedule: Card | None = None
    daily: Sequence[Figure] = ()
    doubts: Sequence[str] = ()


@runtime_checkable
class Pitched(Protocol):
    """A case that has words of its own for a client."""

    def pitch(self) -> Pitch: ...


def plain_pitch(view: View) -> Pitch:
    return Pitch(view.keys, next((each for each in view.charts if each.series), None))
