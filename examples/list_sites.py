"""Page through a study's sites in Clinical One's Data Hub, as typed rows."""

from clinical_one import Client

TENANT = "52C8A1F07B3D4E96A0D4C7E1B8F3295A"
STUDY = "7D41E0B95C2A4F6E8B13A9C04D5E72F1"

query = {
    "selectColumns": ["SITE_ID_NAME", "CITY", "VERSION_START"],
    "whereColumns": [
        {"columnName": "IS_CURRENT", "operator": "=", "value": ["Y"]},
        {"columnName": "PROPERTY_NAME", "operator": "=", "value": ["SiteStatus"]},
        {"columnName": "PROPERTY_VALUE", "operator": "=", "value": ["New"]},
    ],
}

with Client() as clinical_one:
    # `limit` is the size of a page. The next is fetched when the loop needs it.
    for site in clinical_one.data_hub.query_sites_iter(
        TENANT, STUDY, "test", body=query, limit=4
    ):
        print(
            f"Site {site.site_id_name} in {site.city}, new since {site.version_start:%Y-%m-%d}"
        )
