<?xml version="1.0" encoding="UTF-8"?>
<personSearchResultList xmlns="gov.nih.nci.po.webservices.types">
  <personSearchResult>
    <id>41001</id>
    <statusCode>ACTIVE</statusCode>
    <line1>18 Heron Lake Road</line1>
    <line2>Suite 410</line2>
    <city>Lansing</city>
    <state>MI</state>
    <countryCode>USA</countryCode>
    <countryName>United States</countryName>
    <postalcode>48912</postalcode>
    <emailAddresses>m.quillfeather@example.org</emailAddresses>
    <phones>517-555-0142</phones>
    <ctepID>590142</ctepID>
    <firstName>Marisol</firstName>
    <middleName>Inés</middleName>
    <lastName>Quillfeather</lastName>
    <totalCrs>1</totalCrs>
    <totalHcp>1</totalHcp>
    <totalOc>1</totalOc>
    <totalPending>3</totalPending>
    <affiliation>
      <orgName>Heron Lake Cancer Center</orgName>
      <pending>true</pending>
      <type>CRS</type>
    </affiliation>
    <affiliation>
      <orgName>Heron Lake Cancer Center</orgName>
      <pending>true</pending>
      <type>HCP</type>
    </affiliation>
    <affiliation>
      <orgName>Heron Lake Cancer Center</orgName>
      <pending>true</pending>
      <type>OC</type>
    </affiliation>
  </personSearchResult>
  <personSearchResult>
    <id>41002</id>
    <statusCode>PENDING</statusCode>
    <line1>7 Tamarack Court</line1>
    <city>Lansing</city>
    <state>MI</state>
    <countryCode>USA</countryCode>
    <countryName>United States</countryName>
    <postalcode>48912</postalcode>
    <emailAddresses>t.quillon@example.org;tobiah@example.net</emailAddresses>
    <firstName>Tobiah</firstName>
    <lastName>Quillon</lastName>
    <totalCrs>0</totalCrs>
    <totalHcp>0</totalHcp>
    <totalOc>0</totalOc>
    <totalPending>0</totalPending>
  </personSearchResult>
</personSearchResultList>
