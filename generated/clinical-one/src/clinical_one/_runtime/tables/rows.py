# Copied from wirewright's runtime. Change that, not this file.
"""What the document says of a table, and the rows that come from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import (
    Any,
    ClassVar,
    Generic,
    NamedTuple,
    Self,
    TypeAlias,
    TypeVar,
    overload,
)

from .values import cell_text, read_decimal, read_integer, read_timestamp

T = TypeVar("T")

# What a row's constructor takes for each kind of column.
TextValue: TypeAlias = str | None
IntegerValue: TypeAlias = int | None
DecimalValue: TypeAlias = Decimal | int | None
TimestampValue: TypeAlias = datetime | None


class Cell(Generic[T]):
    """One column: its description on a row's class, and its value on a row."""

    kind: ClassVar[str]

    def __init__(
        self,
        name: str,
        *,
        source_type: str = "",
        section: str = "",
        sensitive: bool = False,
        description: str = "",
    ) -> None:
        self.name = str(name)
        self.source_type = source_type
        self.section = section
        self.sensitive = sensitive
        self.description = description

    def __set_name__(self, owner: type, attribute: str) -> None:
        self.attribute = attribute

    def __repr__(self) -> str:
        return f"<{self.kind} column {self.name}>"

    @staticmethod
    def read(text: str) -> Any:
        """Convert a cell's text, or give it back if it does not fit."""
        return text

    @overload
    def __get__(self, row: None, owner: type) -> Self: ...
    @overload
    def __get__(self, row: "Row", owner: type) -> T | None: ...
    def __get__(self, row: "Row | None", owner: type) -> Any:
        if row is None:
            return self
        position = row._positions.get(self.name)
        if position is None:
            raise AttributeError(
                f"{owner.__name__}.{self.attribute} was not selected:"
                f" add {self.name} to the query's columns."
            )
        text = row._texts[position]
        return None if text is None else self.read(text)


class TextCell(Cell[str]):
    kind = "text"


class IntegerCell(Cell[int]):
    kind = "integer"
    read = staticmethod(read_integer)


class DecimalCell(Cell[Decimal]):
    kind = "decimal"
    read = staticmethod(read_decimal)


class TimestampCell(Cell[datetime]):
    kind = "timestamp"
    read = staticmethod(read_timestamp)


class Where(NamedTuple):
    """The wire names of a query's list of filters, and of each filter's parts."""

    property: str
    column: str
    operator: str
    values: str


class Order(NamedTuple):
    """The wire names of a query's list of sort keys, and of each key's parts."""

    property: str
    column: str
    direction: str


@dataclass(eq=False, kw_only=True)
class Table:
    """Stands in a row's class, and gathers its `columns` from there."""

    header: Sequence[str]
    select: str
    where: Where | None = None
    order: Order | None = None
    stable_order: Sequence[str] = ()
    sorted_by: Sequence[str] = ()
    """What the server sorts by, before any order of the caller's."""
    is_open: bool = False
    """Whether it has more columns than are listed. Those are sensitive text."""
    columns: dict[str, Cell[Any]] = field(init=False, repr=False)

    def gather(self, row: type) -> None:
        cells = {a: one for a, one in vars(row).items() if isinstance(one, Cell)}
        self.columns = {one.name: one for one in cells.values()}
        self._by_any_case = {a.casefold(): one for a, one in cells.items()}
        self._by_any_case |= {one.name.casefold(): one for one in cells.values()}
        self._has_capital_names = all(map(str.isupper, self.columns))

    @property
    def identity(self) -> list[str]:
        """The columns by which a row is recognised on the next page, if any."""
        names = (*self.sorted_by, *self.stable_order) if self.sorted_by else ()
        return list(dict.fromkeys(names))

    def find(self, name: str) -> Cell[Any] | None:
        """Look up a column by its name or its attribute, in any letter case."""
        column = self.columns.get(name) or self._by_any_case.get(name.casefold())
        if column or not (self.is_open and name):
            return column
        name = name.upper() if self._has_capital_names else name
        return TextCell(name, sensitive=True)

    def spell(self, name: str) -> str:
        """Give the document's spelling of a column; an unknown name stays as it is."""
        column = self.find(name)
        return column.name if column else name

    def explain_unknown(self, name: str) -> str:
        """Say that a name is no column's, and which is nearest."""
        from difflib import get_close_matches

        nearest = get_close_matches(name.casefold()[:200], self._by_any_case, n=1)
        hint = f"; did you mean {self.spell(nearest[0])}?" if nearest else ""
        return f"there is no column named {name[:200]!r}{hint}"


class Row:
    """One row. Each selected column is an attribute, which is None for a null.

    A cell that does not fit its column's type reads as its text: see `unconverted`.
    """

    __slots__ = ("_positions", "_texts")
    __table__: ClassVar[Table]
    # Without this, `__getitem__` would make a row look like a sequence.
    __iter__ = None

    def __init_subclass__(cls) -> None:
        if "__table__" in vars(cls):
            cls.__table__.gather(cls)

    def __init__(
        self,
        positions: dict[str, int] | None = None,
        texts: Sequence[str | None] = (),
        /,
        **values: object,
    ) -> None:
        """Build a row by keyword, as for a test. Other columns count as not selected.

        The rows of a page instead share `positions`: where each column is in `texts`.
        """
        if positions is None:
            cells = dict(map(self._cell, values.items()))
            positions = {name: at for at, name in enumerate(cells)}
            texts = list(cells.values())
        self._positions: dict[str, int] = positions
        self._texts: Sequence[str | None] = texts

    def _cell(self, keyword: tuple[str, object]) -> tuple[str, str | None]:
        name, value = keyword
        column = getattr(type(self), name, None)
        if not isinstance(column, Cell) and not (column := self.__table__.find(name)):
            reason = self.__table__.explain_unknown(name)
            raise TypeError(f"{type(self).__name__}: {reason}")
        if value is None:
            return column.name, None
        text = cell_text(value, column.kind)
        if text is None:
            raise ValueError(f"{type(self).__name__}.{name} takes {column.kind} values")
        return column.name, text

    def __getitem__(self, column: str) -> Any:
        """Read a column by name, even one that the document does not list."""
        name = self.__table__.spell(column)
        if name not in self._positions:
            if self.__table__.find(name):
                raise KeyError(f"{name} was not selected")
            raise KeyError(self.__table__.explain_unknown(name))
        return self._value(name)

    def __contains__(self, column: str) -> bool:
        return self.__table__.spell(column) in self._positions

    def to_dict(self) -> dict[str, Any]:
        """Give each selected column's value, by the column's name."""
        return {name: self._value(name) for name in self._positions}

    def to_texts(self) -> dict[str, str | None]:
        """Give each selected column's text as the server wrote it."""
        return {name: self._texts[at] for name, at in self._positions.items()}

    def unconverted(self) -> list[str]:
        """Name the columns whose text does not fit their type in this row."""
        columns = self.__table__.columns
        return [
            name
            for name in self._positions
            if name in columns
            and columns[name].kind != "text"
            and isinstance(self._value(name), str)
        ]

    def _value(self, name: str) -> Any:
        text = self._texts[self._positions[name]]
        column = self.__table__.columns.get(name)
        return text if text is None or column is None else column.read(text)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Row):
            return NotImplemented
        return type(self) is type(other) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(frozenset(self.to_dict().items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._positions, self._texts)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(self._shown())})"

    def _shown(self) -> Iterable[str]:
        columns = self.__table__.columns
        for name in self._positions:
            if column := columns.get(name):
                shown = "<hidden>" if column.sensitive else repr(self._value(name))
                yield f"{column.attribute}={shown}"
        if undeclared := len(self._positions.keys() - columns):
            yield f"<{undeclared} undeclared>"


class OpenRow(Row):
    """A row of a table whose columns are not all listed. Those are attributes too."""

    __slots__ = ()

    def __getattr__(self, name: str) -> str | None:
        if not name.startswith("_") and name in self:
            return self._texts[self._positions[self.__table__.spell(name)]]
        raise AttributeError(
            f"{type(self).__name__}.{name} was not selected:"
            f" add {self.__table__.spell(name)} to the query's columns."
        )
