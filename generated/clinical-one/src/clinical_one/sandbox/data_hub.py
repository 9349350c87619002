# Copied by wirewright. Change the module beside the API's document instead.
"""Serves rows in memory as a Data Hub dataset."""

import re

from .. import models
from ..testing import ErrorResponse, FakeCall
from ..toolkit import QueryError, Row, Table, run_query
from .checks import checked_body, failure
from .study import STUDY_ID, TENANT_ID


def query_page(table: Table, rows: list[Row], call: FakeCall) -> models.DatasetPage:
    place = call.arguments["tenant_id"], call.arguments["study_id"]
    if not all(re.fullmatch("[0-9A-F]{32}", str(id)) for id in place):
        raise failure(400, "The tenant ID or the study ID is malformed.")
    if place != (TENANT_ID, STUDY_ID):
        raise ErrorResponse(403, "There is no access to this tenant and study.")
    limit, offset = (call.arguments.get(name, 0) for name in ("limit", "offset"))
    if not all(isinstance(number, int) and number >= 0 for number in (limit, offset)):
        raise failure(400, "The limit and the offset must be 0 or more.")
    query = checked_body(call, models.DatasetQuery).to_dict()
    try:
        columns, matches = run_query(table, query, (row.to_texts() for row in rows))
    except QueryError as error:
        raise failure(400, f"The query is not valid: {error}.") from None
    offset = offset if limit else 0
    page = matches[offset : offset + limit] if limit else matches
    return models.DatasetPage(
        columns=columns,
        data=page,
        count=len(page),
        limit=limit,
        offset=offset,
        total_results=len(matches),
        has_more="true" if offset + len(page) < len(matches) else "false",
    )
