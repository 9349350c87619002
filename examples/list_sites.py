"""Page through a study's sites in Clinical One's Data Hub, as typed rows."""

from clinical_one import params
from clinical_one.sandbox import Sandbox

query: params.DatasetQuery = {
    "selectColumns": ["SITE_ID_NAME", "CITY", "VERSION_START"],
    "whereColumns": [
        {"columnName": "IS_CURRENT", "operator": "=", "value": ["Y"]},
        {"columnName": "PROPERTY_NAME", "operator": "=", "value": ["SiteStatus"]},
        {"columnName": "PROPERTY_VALUE", "operator": "=", "value": ["New"]},
    ],
}

sandbox = Sandbox()
# For the real service, use clinical_one.Client() and your tenant's and study's IDs.
with sandbox.client() as clinical_one:
    # `limit` is the size of a page. The next is fetched when the loop needs it.
    for site in clinical_one.data_hub.query_sites_iter(
        sandbox.tenant_id, sandbox.study_id, "test", body=query, limit=100
    ):
        since = f"{site.version_start:%Y-%m-%d}"
        print(f"Site {site.site_id_name} in {site.city}, new since {since}")
