<?xml version="1.0" encoding="UTF-8"?>
<personRole xmlns="gov.nih.nci.po.webservices.types"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="ClinicalResearchStaff">
  <id>61002</id>
  <status>PENDING</status>
  <organizationId>52001</organizationId>
  <contact type="EMAIL">m.quillfeather@example.org</contact>
  <personId>41001</personId>
</personRole>
