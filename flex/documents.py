"""Reads JSON documents strictly: exact decimals, instants with an offset, errors by field."""

import difflib
import json
import re
from collections import Counter
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    StringConstraints,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import ErrorDetails, PydanticSerializationError, to_json

from flex.assets.rules import InvalidCpe, clean_cpe
from flex.calendar.rules import ALL_DAYS, FIRST_DAY, LAST_DAY, is_on_quarter
from flex.errors import Refusal
from flex.files.nesting import shallow

MOST_BYTES = 256 * 2**20
_ERRORS_SHOWN = 10
_LIKELY_TYPO = 0.8


class InvalidDocument(Refusal):
    pass


def _decimal(value: object) -> Decimal:
    text = (
        format(value, "f") if isinstance(value, Decimal) and abs(value.adjusted()) < 30 else value
    )
    if not re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]{1,30})?", str(text).strip()):
        raise ValueError(f'{shown(value)} is not a decimal written with a point, such as "12.50"')
    return Decimal(str(text).strip())


def _day(value: object) -> date:
    try:
        return _in_range(date.fromisoformat(value.strip() if isinstance(value, str) else ""))
    except ValueError:
        raise ValueError(
            f'{shown(value)} is not a day from {FIRST_DAY} to {LAST_DAY}, such as "2026-03-16"'
        ) from None


def _instant(value: object) -> datetime:
    try:
        instant = datetime.fromisoformat(value.strip().upper() if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(
            f'{shown(value)} is not an instant, such as "2026-03-16T18:00:00Z"'
        ) from None
    if instant.tzinfo is None:
        raise ValueError(f"{shown(value)} needs an offset, such as Z or +01:00")
    _in_range(instant.date())
    return instant.astimezone(UTC)


def _in_range(day: date) -> date:
    if day not in ALL_DAYS:
        raise ValueError(f"{day} is not from {FIRST_DAY} to {LAST_DAY}")
    return day


def _on_quarter(instant: datetime) -> datetime:
    if not is_on_quarter(instant):
        raise ValueError("must be on a quarter-hour")
    return instant


def _cpe(text: str) -> str:
    try:
        return clean_cpe(text)
    except InvalidCpe as refusal:
        raise ValueError(str(refusal)) from None


def shown(value: object) -> str:
    return json.dumps(value, default=str, ensure_ascii=False)[:60]


Number = Annotated[Decimal, BeforeValidator(_decimal)]
Day = Annotated[date, PlainValidator(_day)]
Instant = Annotated[datetime, PlainValidator(_instant)]
QuarterInstant = Annotated[Instant, AfterValidator(_on_quarter)]
Cpe = Annotated[str, AfterValidator(_cpe)]
Identifier = Annotated[str, StringConstraints(min_length=1, max_length=100, pattern=r"^\P{Cc}+$")]


class Part(BaseModel):
    """An object in a document. A null is an absent field, and a misspelt field is refused."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_fields(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict):
            raise ValueError("must be an object")
        names = {field.alias or name for name, field in cls.model_fields.items()}
        for key in data.keys() - names:
            absent = names - data.keys()
            if meant := difflib.get_close_matches(key.lower(), absent, 1, _LIKELY_TYPO):
                raise ValueError(f"there is no field {shown(key)}; did you mean {shown(meant[0])}?")
            if info.context is not None:
                info.context.add(key)
        return {key: value for key, value in data.items() if value is not None}


P = TypeVar("P", bound=BaseModel)


def read_document(content: bytes, schema: type[P], *, name: str) -> tuple[P, list[str]]:
    """Return a document, and the names of the unknown fields that were passed over."""
    unknown: set[str] = set()
    document = validated(parsed_json(content, name), schema, name=name, context=unknown)
    return document, sorted(unknown)


def validated(data: object, schema: type[P], *, name: str, context: object = None) -> P:
    if not isinstance(data, dict):
        raise _refusal(name, "must be an object")
    try:
        return schema.model_validate(data, context=context)
    except ValidationError as error:
        problems = [_problem(one) for one in error.errors()[:_ERRORS_SHOWN]]
        if error.error_count() > _ERRORS_SHOWN:
            problems.append(f"and {error.error_count() - _ERRORS_SHOWN} more")
        raise _refusal(name, "\n  ".join(problems)) from None


def read_to_limit(path: Path) -> bytes:
    """Read a document's file no further than just past the limit."""
    with path.open("rb") as file:
        return file.read(MOST_BYTES + 1)


def content_of(path: Path) -> bytes:
    """Return a document's file, or refuse with the reason why it cannot be opened."""
    try:
        return read_to_limit(path)
    except OSError as error:
        raise _refusal(str(path), str(error.strerror)) from None


def require_distinct(values: list[str], what: str) -> None:
    if repeated := [value for value, count in Counter(values).items() if count > 1]:
        raise ValueError(f"{what} {shown(repeated[0])} is given twice")


def parsed_json(content: bytes, name: str) -> Any:
    if len(content) > MOST_BYTES:
        raise _refusal(name, f"larger than {MOST_BYTES >> 20} MiB")
    try:
        document = json.loads(
            content, parse_float=Decimal, parse_constant=_constant, object_pairs_hook=_object
        )
        to_json(shallow(document))  # JSON can spell half of a character, which nothing can print.
        return document
    except json.JSONDecodeError as error:
        problem = f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})"
    except UnicodeDecodeError:
        problem = "not UTF-8; save it in that encoding"
    except (PydanticSerializationError, UnicodeEncodeError):
        problem = r"a text holds half of a character, such as \ud800; type it again"
    except RecursionError:
        problem = "nested too deeply"
    except (ValueError, ArithmeticError) as error:
        problem = str(error)
    raise _refusal(name, problem)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        require_distinct([key for key, _ in pairs], "the field")
    return fields


def _constant(name: str) -> None:
    raise ValueError(f"{name} is not a decimal, nor JSON")


def _problem(error: ErrorDetails) -> str:
    place = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in error["loc"]).lstrip(".")
    cause = error["msg"].removeprefix("Value error, ")
    return f"{place}: {cause}" if place else cause


def _refusal(name: str, problem: str) -> InvalidDocument:
    return InvalidDocument("%(name)s: %(problem)s", name=name, problem=problem)
