# Copied by wirewright. Change the module beside the API's document instead.
"""Data Hub's datasets, by the names that an export takes."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from .. import tables
from ..toolkit import Query, Table, invalid_request


@dataclass(frozen=True)
class Dataset:
    name: str
    title: str
    """Oracle's name for it."""
    query: type[Query[Any]]
    right: str
    has_mode: bool = True
    is_unblinded: bool = False
    key: tuple[str, ...] = ()
    """The columns that identify a row, where Oracle's page says which they are."""
    is_in_load_order: bool = True
    """Whether its page says that rows are sorted by `DH_TIMESTAMP` first."""

    @property
    def table(self) -> Table:
        return self.query.__table__

    @property
    def identifier(self) -> str:
        """The name of its table in a database, and the end of its method's name."""
        return self.name.replace("-", "_")


_ALL = (
    Dataset(
        "sites",
        "Site",
        tables.SiteQuery,
        "SiteDatasetPost",
        key=("STUDY_ID", "SITE_ID", "PROPERTY_NAME", "VERSION_START"),
    ),
    Dataset("subjects", "Subject", tables.SubjectQuery, "SubjectDatasetPost"),
    Dataset("forms", "Subject Forms", tables.FormQuery, "SubjectFormDatasetPost"),
    Dataset(
        "form-items",
        "Subject Form Items",
        tables.FormItemQuery,
        "SubjectFormItemsDatasetPost",
    ),
    Dataset(
        "blinded-visits",
        "Blinded Subject Events",
        tables.BlindedVisitQuery,
        "BlindedSubjectEventDatasetPost",
    ),
    Dataset(
        "unblinded-visits",
        "Unblinded Subject Events",
        tables.UnblindedVisitQuery,
        "UnblindedSubjectEventDatasetPost",
        is_unblinded=True,
    ),
    Dataset(
        "form-actions",
        "Subject Form SVFL",
        tables.FormActionQuery,
        "DMActionsPost",
        is_in_load_order=False,
    ),
    Dataset(
        "item-actions",
        "Subject Item SVFL",
        tables.ItemActionQuery,
        "DMActionsPost",
        is_in_load_order=False,
    ),
    Dataset("queries", "Queries", tables.DataQueryQuery, "StudyQueryDatasetPost"),
    Dataset(
        "blinded-kits", "Blinded Kits", tables.BlindedKitQuery, "BlindedKitsDatasetPost"
    ),
    Dataset(
        "unblinded-kits",
        "Unblinded Kits",
        tables.UnblindedKitQuery,
        "UnblindedKitsDatasetPost",
        is_unblinded=True,
    ),
    Dataset(
        "study-design",
        "Study Design",
        tables.StudyDesignQuery,
        "DataCollectionDesignDatasetPost",
        has_mode=False,
    ),
    Dataset(
        "randomization-design",
        "Kits and Randomization Design",
        tables.RandomizationDesignQuery,
        "KitsAndRandomizationDatasetPost",
        has_mode=False,
        is_unblinded=True,
    ),
    Dataset(
        "codelists",
        "Study Codelists",
        tables.CodelistQuery,
        "StudyCodelistDatasetPost",
        has_mode=False,
    ),
)
DATASETS = {dataset.name: dataset for dataset in _ALL}


def dataset_named(name: str) -> Dataset:
    """Find a dataset by our name or Oracle's, in any case and with any separators."""
    for dataset in _ALL:
        if _letters(name) in (_letters(dataset.name), _letters(dataset.title)):
            return dataset
    # A guess must not lead anyone to unblinded data.
    blinded = [dataset.name for dataset in _ALL if not dataset.is_unblinded]
    nearest = get_close_matches(name[:100].lower(), blinded, n=1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"use {', '.join(DATASETS)}"
    raise invalid_request("dataset", f"there is none named {name[:100]!r}; {hint}")


def hex_id(text: str) -> str | None:
    """Write an ID as Oracle does, even if it came in lower case or with hyphens."""
    digits = re.sub(r"[\s{}\u2010-\u2015-]", "", text)
    return digits.upper() if re.fullmatch(r"[0-9A-Fa-f]{32}", digits) else None


def _letters(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()
