# Copied from wirewright's runtime. Change that, not this file.
"""Builds a table's query, one checked step at a time."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy, deepcopy
from typing import Any, ClassVar, Generic, Literal, Self, TypeAlias, TypeVar, overload

from ..errors import invalid_request
from .checks import NULL_TESTS, QueryCheck
from .rows import Table
from .values import Value

C = TypeVar("C", bound=str)

Comparison: TypeAlias = Literal[
    "=", "!=", "<>", "<", "<=", ">", ">=", "LIKE", "NOT LIKE"
]


class Query(Mapping[str, Any], Generic[C]):
    """A request body, to pass as `body=`. Each method gives a new query.

    A column is a member of the table's enum, or its name in any letter case.
    A step that is not valid raises `RequestValidationError` at once.
    """

    __table__: ClassVar[Table]

    def __init__(self) -> None:
        """Start with no filter, no order, and every column if all are listed."""
        table = self.__table__
        names = [] if table.is_open else list(table.columns)
        self._body: dict[str, Any] = {table.select: names}

    def select(self, *columns: C | str | Iterable[C | str]) -> Self:
        """Read only these columns, in this order."""
        table = self.__table__
        names = _flat(columns)
        self._require_names(names, table.select)
        return self._with(table.select, list(dict.fromkeys(map(table.spell, names))))

    @overload
    def where(self, column: C | str, operator: Comparison, value: Value, /) -> Self: ...
    @overload
    def where(
        self,
        column: C | str,
        operator: Literal["IN", "NOT IN"],
        value: Value | Iterable[Value],
        /,
        *values: Value,
    ) -> Self: ...
    @overload
    def where(
        self,
        column: C | str,
        operator: Literal["BETWEEN", "NOT BETWEEN"],
        low: Value,
        high: Value,
        /,
    ) -> Self: ...
    @overload
    def where(
        self,
        column: C | str,
        operator: Literal["IS", "IS NOT"],
        value: Literal["NULL"] | None = None,
        /,
    ) -> Self: ...
    def where(self, column: C | str, operator: str, /, *values: object) -> Self:
        """Add a filter. A row must pass them all."""
        if not (keys := self.__table__.where):
            raise invalid_request("body", "this table cannot be filtered")
        self._require_names([column], keys.property)
        entry = {
            keys.column: column,
            keys.operator: operator,
            keys.values: _flat(values) or ([None] if operator in NULL_TESTS else []),
        }
        return self._with(keys.property, [*self.get(keys.property, []), entry])

    def order_by(self, column: C | str, *, descending: bool = False) -> Self:
        """Add a sort key, after any that the query has."""
        if not (keys := self.__table__.order):
            raise invalid_request("body", "this table cannot be sorted")
        self._require_names([column], keys.property)
        entry = {keys.column: column, keys.direction: "DESC" if descending else "ASC"}
        return self._with(keys.property, [*self.get(keys.property, []), entry])

    @staticmethod
    def _require_names(columns: Iterable[object], key: str) -> None:
        if not all(isinstance(column, str) for column in columns):
            raise invalid_request(f"body.{key}", "a column is given by its name")

    def _with(self, key: str, entries: list[Any]) -> Self:
        check = QueryCheck(self.__table__)
        check.run({key: entries})
        check.raise_faults()
        query = copy(self)
        query._body = {**self._body, key: entries}
        return query

    def __getitem__(self, key: str) -> Any:
        return deepcopy(self._body[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._body)

    def __len__(self) -> int:
        return len(self._body)

    def __repr__(self) -> str:
        body = dict(self)
        if keys := self.__table__.where:
            for entry in body.get(keys.property, []):
                entry[keys.values] = "<hidden>"
        return f"{type(self).__name__}({body})"


def _flat(arguments: Iterable[object]) -> list[Any]:
    """Take each argument as it is, or the items of one that is a collection."""
    flat: list[Any] = []
    for one in arguments:
        if isinstance(one, Iterable) and not isinstance(one, str | bytes):
            flat.extend(one)
        else:
            flat.append(one)
    return flat
