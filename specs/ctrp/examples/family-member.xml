<?xml version="1.0" encoding="UTF-8"?>
<familymember xmlns="gov.nih.nci.po.webservices.types">
  <familyId>83001</familyId>
  <organizationId>52001</organizationId>
  <type>ORGANIZATIONAL</type>
  <startDate>2012-01-09-05:00</startDate>
</familymember>
