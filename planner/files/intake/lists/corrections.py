"""The user's corrections to what a table's columns and rows were taken for."""

from collections.abc import Sequence
from dataclasses import replace

from planner.files.intake.lists.columns import EXTRA, FIELDS, IGNORE, parse_kind
from planner.files.intake.source import Source, Table
from planner.files.intake.values.words import key, quoted
from planner.model import InputError
from planner.model.errors import some_of
from planner.model.messages import nearest


def _set_column(table: Table, index: int, field: str) -> Table:
    """A column that held the field before is kept as a note, unless the field can repeat."""
    is_single = not FIELDS[field].repeats
    fields = [EXTRA if is_single and held == field else held for held in table.fields]
    fields[index] = field
    return replace(table, fields=fields)


def describe_columns(table: Table) -> str:
    """What the columns are taken for, in a sentence or two."""
    read, notes, ignored = [], [], []
    for header, field in zip(table.headers, table.fields, strict=True):
        if field == EXTRA:
            notes.append(quoted(header))
        elif field == IGNORE:
            ignored.append(quoted(header))
        else:
            read.append(f"{quoted(header)} as {FIELDS[field].label.split(' (')[0].lower()}")
    others = {"Kept as notes": notes, "Left out": ignored}
    told = [f"{title}: {some_of(headers, 12)}." for title, headers in others.items() if headers]
    return " ".join([f"Read {', '.join(read)}.", *told])


def name_columns(sources: Sequence[Source], assignments: Sequence[str]) -> None:
    """Applies each "FIELD=HEADER", or "FIELD=3", to every table that has such a column."""
    for assignment in assignments:
        field, header = _field_and_header(assignment)
        found = False
        for source in sources:
            for at, table in enumerate(source.tables):
                if (index := _column_called(header, table)) is not None:
                    source.tables[at], found = _set_column(table, index, field), True
        if not found:
            headers = [quoted(h) for s in sources for table in s.tables for h in table.headers]
            message = f"No column is called {quoted(header)}. There are: {some_of(headers, 20)}."
            raise InputError.at("--column", message)


def name_kind(sources: Sequence[Source], word: str) -> None:
    try:
        kind = parse_kind(word)
    except ValueError as error:
        raise InputError.at("--kind", str(error)) from None
    for source in sources:
        source.tables = [replace(table, kind=table.kind or kind) for table in source.tables]


def _field_and_header(assignment: str) -> tuple[str, str]:
    field, _, header = (part.strip() for part in assignment.partition("="))
    if field not in FIELDS or not header:
        raise InputError.at(
            "--column",
            f"{quoted(assignment)} is not FIELD=HEADER.{nearest(field, list(FIELDS))} "
            f"The fields are: {', '.join(FIELDS)}.",
        )
    return field, header


def _column_called(header: str, table: Table) -> int | None:
    if header in table.headers:
        return table.headers.index(header)
    keys = [key(known) for known in table.headers]
    if key(header) and key(header) in keys:
        return keys.index(key(header))
    numbers = [str(number) for number in range(1, len(keys) + 1)]
    return numbers.index(header) if header in numbers else None
