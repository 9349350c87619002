<?xml version="1.0" encoding="UTF-8"?>
<organization xmlns="gov.nih.nci.po.webservices.types">
  <id>52001</id>
  <status>ACTIVE</status>
  <name>Heron Lake Cancer Center</name>
  <ctepId>HL901</ctepId>
  <address>
    <line1>18 Heron Lake Road</line1>
    <line2>Suite 100</line2>
    <city>Lansing</city>
    <stateOrProvince>MI</stateOrProvince>
    <country>USA</country>
    <postalcode>48912</postalcode>
  </address>
  <contact type="EMAIL">office@heronlake.example.org</contact>
  <contact type="PHONE">517-555-0100</contact>
  <contact type="TTY">517-555-0101</contact>
  <contact type="URL">https://heronlake.example.org</contact>
</organization>
