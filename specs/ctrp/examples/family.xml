<?xml version="1.0" encoding="UTF-8"?>
<family xmlns="gov.nih.nci.po.webservices.types">
  <id>83001</id>
  <status>ACTIVE</status>
  <name>Three Rivers Oncology Alliance</name>
  <startDate>2012-01-09-05:00</startDate>
  <p30SerialNumber>099417</p30SerialNumber>
  <member>
    <familyId>83001</familyId>
    <organizationId>52001</organizationId>
    <type>ORGANIZATIONAL</type>
    <startDate>2012-01-09-05:00</startDate>
  </member>
  <member>
    <familyId>83001</familyId>
    <organizationId>52002</organizationId>
    <type>AFFILIATION</type>
    <startDate>2016-12-05-05:00</startDate>
    <endDate>2031-12-31-05:00</endDate>
  </member>
</family>
