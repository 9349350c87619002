"""Stands in for Data Hub's queries."""

from tests.support.server import Reply

TENANT = "0123456789ABCDEF" * 2
STUDY = "FEDCBA9876543210" * 2
PLACE = (TENANT, STUDY, "test")


def data_hub(rows, cap=50, **overrides):
    """Serve dicts of cells, at most `cap` at a time. It obeys no filter but `>=`."""

    def respond(request):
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

    return respond


def site(number, **cells):
    """A current row. Each has its own key, and they were loaded in the order of `number`."""
    time = f"2026-03-01T{number // 60:02}:{number % 60:02}:00.000Z"
    return {
        "STUDY_ID": STUDY,
        "SITE_ID": f"{number:032X}",
        "PROPERTY_NAME": "SiteStatus",
        "SITE_ID_NAME": f"{number:03}",
        "CITY": "Lyon",
        "IS_CURRENT": "Y",
        "VERSION_START": time,
        "DH_TIMESTAMP": time,
    } | cells


def edit(rows, index, **cells):
    """Close a row's version and add the next one, as an edit of a site does."""
    later = f"2026-04-01T{len(rows) // 60:02}:{len(rows) % 60:02}:00.000Z"
    old = rows[index]
    rows.append(old | {"VERSION_START": later, "DH_TIMESTAMP": later} | cells)
    old |= {"IS_CURRENT": "N", "DH_TIMESTAMP": later}


def live_hub(rows, before=lambda: None, cap=50):
    """Serve a list that may change: each study's own rows, sorted, and obeying `=` too."""

    def respond(request):
        before()
        found = [row for row in rows if row["STUDY_ID"] in request.path]
        for test in request.json.get("whereColumns", []):
            if test["operator"] == "=":
                name, [value] = test["columnName"], test["value"]
                found = [row for row in found if row.get(name) == value]
        found.sort(key=lambda row: (row["DH_TIMESTAMP"], row["VERSION_START"]))
        return data_hub(found, cap)(request)

    return respond
