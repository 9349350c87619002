<?xml version="1.0" encoding="UTF-8"?>
<person xmlns="gov.nih.nci.po.webservices.types">
  <id>41001</id>
  <status>ACTIVE</status>
  <prefix>Dr.</prefix>
  <firstName>Marisol</firstName>
  <middleName>Inés</middleName>
  <lastName>Quillfeather</lastName>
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
  <contact type="FAX">517-555-0143</contact>
</person>
