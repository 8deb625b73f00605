"""Lists that come a page at a time."""

from typing import Annotated, Generic, TypeVar

from fastapi import Query
from pydantic import BaseModel, ConfigDict, Field

from app.base.schema import PLAIN, Result

Item = TypeVar("Item")
PAGE_SIZE = 50
Words = Annotated[str, Query(max_length=200), PLAIN]
PageNumber = Annotated[int, Query(ge=1, le=10**6)]


class PageQuery(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)

    q: Annotated[str, Field(max_length=200), PLAIN] = ""
    """Words that must all be in the name, whatever their case or accents."""
    limit: int = Field(100, ge=1, le=500)
    offset: int = Field(0, ge=0, le=10**9)


class Page(Result, Generic[Item]):
    # A Page[…] has no source, and looking for its docstrings would slow the start by a second.
    model_config = ConfigDict(use_attribute_docstrings=False)

    items: list[Item]
    total: int = Field(description="How many match, on all pages together.")
    limit: int
    offset: int
