<?xml version="1.0" encoding="UTF-8"?>
<organizationRole xmlns="gov.nih.nci.po.webservices.types"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="OversightCommittee">
  <id>72003</id>
  <status>PENDING</status>
  <organizationId>52001</organizationId>
  <contact type="EMAIL">irb@heronlake.example.org</contact>
  <type>Institutional Review Board (IRB)</type>
</organizationRole>
