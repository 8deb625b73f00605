"""The answers that come with an uploaded table."""

from typing import Annotated, Literal

from fastapi import Depends, Form

from app.formats.tables.options import Options


def _posted(
    decimal_mark: Annotated[Literal["", ".", ","], Form(description="Settles numbers such as 1,234.")] = "",
    encoding: Annotated[str, Form(max_length=40, description="Of a text file, such as `cp850`.")] = "",
    sheet: Annotated[str, Form(max_length=100, description="The name of the workbook's sheet to read.")] = "",
    columns: Annotated[
        str, Form(max_length=2000, description="Columns by letter, such as `distance_m=A,elevation_m=C`.")
    ] = "",
    separator: Annotated[
        Literal["", "comma", "semicolon", "tab", "bar", "spaces", "none"],
        Form(description="What sets a text file's columns apart."),
    ] = "",
    column_units: Annotated[
        str, Form(max_length=2000, description="Of columns that state none, such as `distance_m=ft,elevation_m=ft`.")
    ] = "",
    skip_rows: Annotated[
        str, Form(max_length=2000, description="Rows that hold no readings, such as `1,14`, or `none`.")
    ] = "",
) -> Options:
    return Options(decimal_mark, encoding, sheet, columns, separator, column_units, skip_rows)


PostedOptions = Annotated[Options, Depends(_posted)]
