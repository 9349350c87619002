<?xml version="1.0" encoding="UTF-8"?>
<organizationSearchResultList xmlns="gov.nih.nci.po.webservices.types">
  <organizationSearchResult>
    <id>52001</id>
    <statusCode>ACTIVE</statusCode>
    <line1>18 Heron Lake Road</line1>
    <line2>Suite 100</line2>
    <city>Lansing</city>
    <state>MI</state>
    <countryCode>USA</countryCode>
    <countryName>United States</countryName>
    <postalcode>48912</postalcode>
    <emailAddresses>office@heronlake.example.org</emailAddresses>
    <phones>517-555-0100</phones>
    <organizationName>Heron Lake Cancer Center</organizationName>
    <familyName>Three Rivers Oncology Alliance</familyName>
    <roCtepID>MI901</roCtepID>
    <hcfCtepID>MI901</hcfCtepID>
    <orgCtepId>HL901</orgCtepId>
    <changeRequests>1</changeRequests>
    <pendingROs>1</pendingROs>
    <pendingHCFs>1</pendingHCFs>
    <statusDate>2016-02-08-05:00</statusDate>
    <totalROs>1</totalROs>
    <totalHCFs>1</totalHCFs>
    <totalIdOrgs>1</totalIdOrgs>
    <totalOversightCommitees>1</totalOversightCommitees>
    <totalOrgContacts>1</totalOrgContacts>
    <alias>Heron Lake Tumor Institute</alias>
  </organizationSearchResult>
  <organizationSearchResult>
    <id>52002</id>
    <statusCode>ACTIVE</statusCode>
    <line1>240 Bulrush Avenue</line1>
    <city>Lansing</city>
    <state>MI</state>
    <countryCode>USA</countryCode>
    <countryName>United States</countryName>
    <postalcode>48912</postalcode>
    <phones>517-555-0170;517-555-0171</phones>
    <organizationName>Heron Lake Pediatric Hospital</organizationName>
    <familyName>Three Rivers Oncology Alliance</familyName>
    <changeRequests>0</changeRequests>
    <pendingROs>0</pendingROs>
    <pendingHCFs>0</pendingHCFs>
    <statusDate>2016-12-05-05:00</statusDate>
    <totalROs>0</totalROs>
    <totalHCFs>0</totalHCFs>
    <totalIdOrgs>0</totalIdOrgs>
    <totalOversightCommitees>0</totalOversightCommitees>
    <totalOrgContacts>0</totalOrgContacts>
  </organizationSearchResult>
</organizationSearchResultList>
