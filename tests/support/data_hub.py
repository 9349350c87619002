"""Stands in for Data Hub's Site query."""

from tests.support.server import Reply

TENANT = "0123456789ABCDEF" * 2
STUDY = "FEDCBA9876543210" * 2
PLACE = (TENANT, STUDY, "test")


def data_hub(rows, cap=50, **overrides):
    """Serve dicts of cells, at most `cap` at a time. It obeys no filter but `>=`."""

    def answer(request):
        query, body = dict(request.query), request.json
        found = rows
        for test in body.get("whereColumns", []):
            if test["operator"] == ">=":
                name, [least] = test["columnName"], test["value"]
                found = [row for row in found if row.get(name, least) >= least]
        offset = int(query.get("offset", 0))
        page = found[offset : offset + min(int(query.get("limit", cap)), cap)]
        names = [name.upper() for name in body["selectColumns"]]
        result = {
            "columns": names,
            "data": [[row.get(name) for name in names] for row in page],
            "hasMore": "true" if offset + len(page) < len(found) else "false",
            "totalResults": len(found),
        }
        return Reply(result | overrides)

    return answer
