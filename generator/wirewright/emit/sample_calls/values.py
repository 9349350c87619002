"""Renders JSON data as the Python that a caller passes, or gets back."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from wirewright.api.types import (
    Definitions,
    ListOf,
    MapOf,
    Model,
    Scalar,
    Type,
)
from wirewright.emit.escaping import literal
from wirewright.emit.expressions import listed, mapped
from wirewright.emit.scope import Scope
from wirewright.samples.fitting import narrow, sole_fit, type_inside
from wirewright.samples.scalars import EPOCH, unit_of
from wirewright.samples.xml_text import day_of


class Values:
    def __init__(self, scope: Scope, definitions: Definitions) -> None:
        self._scope = scope
        self.definitions = definitions

    def model(self, model: Model) -> str:
        return f"{self._scope.own('', 'models')}.{model.name}"

    def file(self, file: object) -> str:
        """Render a file or a list of files, given as bytes or as uploads."""
        return literal(file)

    def argument(
        self, type: Type, value: Any, files: Mapping[str, Any] | None = None
    ) -> str:
        """Build models by their Python names. `files` stand in for fields of the value."""
        found = sole_fit(type, value, self.definitions)
        if isinstance(found, Scalar) and _survives_as_python(found, value):
            return self._scalar(found, value)
        if not isinstance(value, dict | list):
            return literal(value)
        found = found or narrow(type, value, self.definitions)
        if isinstance(value, list):
            return listed(
                self.argument(type_inside(found, index), item)
                for index, item in enumerate(value)
            )
        sources = {
            key: (
                self.file(files[key])
                if files and key in files
                else self.argument(type_inside(found, key), item)
            )
            for key, item in value.items()
        }
        if not isinstance(found, Model):
            return mapped(sources)
        fields = [field for field in found.fields if field.wire_name in value]
        if len(fields) < len(value):
            return mapped(sources)
        keywords = (
            f"{field.name}={sources[field.wire_name]}"
            for field in fields
            if field.constant is None or field.constant != value[field.wire_name]
        )
        return f"{self.model(found)}({', '.join(keywords)})"

    def decoded(self, type: Type, value: Any) -> str:
        """Render what the fixture `as_data` makes of a result: models are JSON again."""
        found = narrow(type, value, self.definitions)
        if isinstance(found, Scalar):
            return self._scalar(found, value)
        if isinstance(found, ListOf) and isinstance(value, list):
            return listed(
                self.decoded(found.type_at(index), item)
                for index, item in enumerate(value)
            )
        if isinstance(found, MapOf) and isinstance(value, dict):
            return mapped(
                (key, self.decoded(type_inside(found, key), item))
                for key, item in value.items()
            )
        return literal(value)

    def class_of(self, type: Type, value: Any) -> str | None:
        """Give a value's model, unless it has none or could have several."""
        found = sole_fit(type, value, self.definitions)
        return self.model(found) if isinstance(found, Model) else None

    def _scalar(self, type: Scalar, value: Any) -> str:
        if value is None:
            return "None"
        if type.kind in ("decimal", "decimal-text"):
            whole = isinstance(value, int) or str(value).lstrip("-").isdecimal()
            number = literal(int(value) if whole else str(value))
            return f"{self._scope.use('decimal', 'Decimal')}({number})"
        if type.kind == "date":
            day = day_of(value, type) if type.epoch else dt.date.fromisoformat(value)
            return f"{self._scope.module('datetime', 'dt')}.date{day.timetuple()[:3]}"
        if type.kind != "date-time":
            return literal(value)
        module, time = self._scope.module("datetime", "dt"), _time(type, value)
        if time.utcoffset() != dt.timedelta() or time.microsecond:
            return f"{module}.datetime.fromisoformat({literal(time.isoformat())})"
        parts = ", ".join(map(str, time.timetuple()[: 6 if time.second else 5]))
        return f"{module}.datetime({parts}, tzinfo={module}.UTC)"


def _time(type: Scalar, value: Any) -> dt.datetime:
    if type.epoch:
        time: dt.datetime = EPOCH + value * unit_of(type)
        return time
    return dt.datetime.fromisoformat(value.upper())


def _survives_as_python(type: Scalar, value: Any) -> bool:
    """A Python value does not say how it was written, so an unusual one is passed as it is."""
    if type.kind == "date" and type.epoch:
        return _time(type, value).time() == dt.time()
    if type.time_pattern:
        return False
    if type.kind == "date-time" and not type.epoch:
        return bool(_time(type, value).isoformat().replace("+00:00", "Z") == value)
    if type.kind == "decimal-text":
        return not value.lstrip("-").startswith("0") or value.startswith("0.")
    return True
