<?xml version="1.0" encoding="UTF-8"?>
<organizationRoleList xmlns="gov.nih.nci.po.webservices.types"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <organizationRole xsi:type="HealthCareFacility">
    <id>72001</id>
    <status>PENDING</status>
    <organizationId>52001</organizationId>
    <address>
      <line1>18 Heron Lake Road</line1>
      <city>Lansing</city>
      <stateOrProvince>MI</stateOrProvince>
      <country>USA</country>
      <postalcode>48912</postalcode>
    </address>
    <contact type="EMAIL">office@heronlake.example.org</contact>
    <contact type="PHONE">517-555-0100</contact>
    <name>Heron Lake Infusion Clinic</name>
  </organizationRole>
  <organizationRole xsi:type="ResearchOrganization">
    <id>72002</id>
    <status>PENDING</status>
    <organizationId>52001</organizationId>
    <address>
      <line1>18 Heron Lake Road</line1>
      <line2>Suite 300</line2>
      <city>Lansing</city>
      <stateOrProvince>MI</stateOrProvince>
      <country>USA</country>
      <postalcode>48912</postalcode>
    </address>
    <contact type="EMAIL">office@heronlake.example.org</contact>
    <contact type="PHONE">517-555-0100</contact>
    <name>Heron Lake Research &amp; Trials Unit</name>
    <type>CCR</type>
    <fundingMechanism>P30</fundingMechanism>
  </organizationRole>
  <organizationRole xsi:type="OversightCommittee">
    <id>72003</id>
    <status>PENDING</status>
    <organizationId>52001</organizationId>
    <contact type="EMAIL">irb@heronlake.example.org</contact>
    <type>Institutional Review Board (IRB)</type>
  </organizationRole>
</organizationRoleList>
