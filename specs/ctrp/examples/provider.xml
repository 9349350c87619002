<?xml version="1.0" encoding="UTF-8"?>
<personRole xmlns="gov.nih.nci.po.webservices.types"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="HealthCareProvider">
  <id>61001</id>
  <status>PENDING</status>
  <organizationId>52001</organizationId>
  <address>
    <line1>18 Heron Lake Road</line1>
    <line2>Suite 410</line2>
    <city>Lansing</city>
    <stateOrProvince>MI</stateOrProvince>
    <country>USA</country>
    <postalcode>48912</postalcode>
  </address>
  <contact type="EMAIL">m.quillfeather@example.org</contact>
  <contact type="PHONE">517-555-0142</contact>
  <personId>41001</personId>
  <license>MI-0000417</license>
</personRole>
