"""Skyhaul's own scenario and plan files."""

import json
import re
from collections import Counter
from typing import Any, TypeVar

from planner.model import InputError, Plan, Scenario, limits
from planner.model.errors import naming
from planner.runtime.disk import PathLike, read_bytes, require_size, write_bytes

Document = TypeVar("Document", Scenario, Plan)


def load(path: PathLike) -> Scenario:
    """Reads a scenario file, or raises `InputError` with all its problems."""
    return parse(Scenario, read_bytes(path, limits.JSON_BYTES), str(path))


def load_plan(path: PathLike) -> Plan:
    """Reads a plan file, or raises `InputError` with all its problems."""
    return parse(Plan, read_bytes(path, limits.JSON_BYTES), str(path))


def save(document: Scenario | Plan, path: PathLike) -> None:
    """Writes a scenario or a plan."""
    write_bytes(path, to_bytes(document))


def parse(model: type[Document], content: bytes, source: str) -> Document:
    require_size(content, limits.JSON_BYTES, source)
    with naming(source):
        _require_few_parts(content)
        return model.model_validate(parse_json(content))


def to_bytes(document: Scenario | Plan) -> bytes:
    return json_bytes(document.to_dict())


def json_bytes(content: dict[str, Any]) -> bytes:
    return f"{_layout(content, '')}\n".encode()


def parse_json(content: bytes) -> Any:
    """JSON in any Unicode encoding, or in Windows' Western one."""
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if not text.strip():
        raise InputError.at("", "is empty. Choose another file.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError.at(place, f"is not valid JSON{_cause(error)}") from None
    except RecursionError:
        raise InputError.at("", "is nested too deeply. Choose another file.") from None
    except ValueError:
        raise InputError.at("", "holds a number with thousands of digits. Shorten it.") from None


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if after.startswith(("//", "/*")):
        return ", which has no comments. Remove this one."
    if after.startswith("```"):
        return ". Remove the lines with ```."
    # Python 3.13 and later point at the comma, earlier ones at the bracket.
    if re.match(r",\s*[\]}]", after) or (before.endswith(",") and after.startswith(("]", "}"))):
        return ". Remove the comma after the last entry."
    return f" ({error.msg}). Check the commas, quotes and brackets there."


def _require_few_parts(content: bytes) -> None:
    """A small file of countless tiny parts would take gigabytes to read."""
    for mark, most, parts in (
        (b"{", limits.JSON_OBJECTS, "objects"),
        (b":", limits.JSON_KEYS, "keys"),
        (b"[", limits.JSON_LISTS, "lists"),
        (b",", limits.JSON_VALUES, "values"),
    ):
        if content.count(mark) > most:
            raise InputError.at("", f"has more than the limit of {most:,} {parts}. Split it.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > limits.JSON_KEYS_IN_ONE:
        raise InputError.at("", f"has an object with {len(pairs):,} keys. Is it the right file?")
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError.at(key[:60], "stands twice in one object. Keep one.")
    return fields


def _layout(value: Any, indent: str) -> str:
    """One site, zone or activity to a line, so that people can read and compare the files."""
    inner = indent + "  "
    if isinstance(value, dict) and (not indent or "activities" in value):
        lines = [f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        lines = [inner + _layout(item, inner) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
