"""All that projects and reports know of a design. Nothing here needs a form."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from fastapi import Request
from pydantic import BaseModel

from app.base.voice import Voice
from app.catalog.kind import Kind as EntryKind
from app.catalog.service import Catalog
from app.views.records import Cell
from app.views.view import Outcome, View
from app.workbench.needs import Needs

Question = TypeVar("Question", bound=BaseModel)
Answer = TypeVar("Answer", bound=BaseModel)


@dataclass(frozen=True)
class Background(Generic[Question, Answer]):
    """For an answer that comes from a job. `template` stands in for the results until it `is_ready`."""

    start: Callable[[Question, Catalog, Request], str]  # gives the job's id
    is_ready: Callable[[Answer], bool]
    keep: Callable[[dict[str, Any], Catalog, str], None]  # when these inputs are saved in the project with this id
    template: str


class Stock(NamedTuple):
    """What a design chooses from where its inputs leave a choice open: a standard's pipes, and all of some `kinds`."""

    pipe_standard: str | None = None
    kinds: tuple[EntryKind[Any], ...] = ()
    named: frozenset[str] = frozenset()  # the ids that its inputs give, which it uses even if they are retired


@dataclass(frozen=True)
class Calculation(Generic[Question, Answer]):
    api: str  # its report is at /api/v1{api}/report; "" where another kind takes the same requests
    schema: type[Question]  # which is also what is saved
    example: Mapping[str, Any]
    run: Callable[[Question, Catalog, Voice], Answer]
    # A cheaper one that is enough for a verdict or a comparison. Without it, nothing can be pinned.
    quick: Callable[[Question, Catalog, Voice], Answer] | None = None
    background: Background[Question, Answer] | None = None
    # In round US figures. One whose figures have no units needs none.
    us_example: Mapping[str, Any] | None = field(default=None, kw_only=True)
    # The kind and name of each design that these inputs have a copy of, whose materials they therefore count.
    holds: Callable[[Mapping[str, Any]], Iterable[tuple[str, str]]] | None = field(default=None, kw_only=True)
    # The kinds beside which, in a project, one of these is taken for a study and is not built.
    study_for: tuple[str, ...] = field(default=(), kw_only=True)
    # Marks of the ground that these inputs water. Of two designs that share one, the later is an alternative.
    covers: Callable[[Mapping[str, Any]], set[str]] | None = field(default=None, kw_only=True)
    # For one whose answer rests on such choices, and which therefore keeps those lists when it is saved.
    stock: Callable[[Mapping[str, Any]], Stock] | None = field(default=None, kw_only=True)
    # Optional inputs that are large, seldom change and are valid by themselves. Revisions share one copy of each.
    bulky: tuple[str, ...] = field(default=(), kw_only=True)

    def stock_of(self, inputs: Mapping[str, Any]) -> Stock | None:
        return self.stock(inputs) if self.stock else None

    def example_for(self, voice: Voice) -> Mapping[str, Any]:
        return self.us_example if voice.units == "us" and self.us_example else self.example


class Input(NamedTuple):
    """In the reader's language and units. `text` is what was `given`, or what stood in for it, or "" if nothing did."""

    name: str
    section: str
    label: str
    given: str
    is_set: bool
    text: str = ""
    number: float | None = None  # where it is a single one
    unit: str = ""
    note: str = ""


class Handed(NamedTuple):
    """The inputs that one design gives to another, and the `names` of those that its reader should look at."""

    request: dict[str, Any]
    names: list[str]


class Case(Protocol):
    """One design, calculated. It has a view and needs only if it `is_ready`, or is waiting for its job."""

    @property
    def is_ready(self) -> bool: ...
    @property
    def outcome(self) -> Outcome: ...
    def view(self) -> View: ...
    def inputs(self) -> Iterable[Input]: ...
    def input_tables(self) -> Iterable[tuple[str, list[list[Cell]]]]: ...
    def needs(self) -> Needs: ...


@dataclass(frozen=True)
class Kind(ABC, Generic[Question, Answer]):
    name: str  # as it is stored
    path: str
    title: str
    intro: str
    calculation: Calculation[Question, Answer]

    @property
    @abstractmethod
    def has_materials(self) -> bool: ...

    @property
    def has_drawings(self) -> bool:
        return False

    @abstractmethod
    def open(self, inputs: Mapping[str, Any], catalog: Catalog, voice: Voice, *, briefly: bool = False) -> Case:
        """With `briefly`, the quick calculation will do, and a refusal becomes the outcome in place of being raised."""
