<?xml version="1.0" encoding="UTF-8"?>
<familyMemberRelationshipList xmlns="gov.nih.nci.po.webservices.types">
  <familyMemberRelationship>
    <id>95001</id>
    <familyId>83001</familyId>
    <organizationId>52001</organizationId>
    <relatedToOrganizationId>52002</relatedToOrganizationId>
    <type>PARENT</type>
    <startDate>2016-12-05-05:00</startDate>
  </familyMemberRelationship>
  <familyMemberRelationship>
    <id>95002</id>
    <familyId>83001</familyId>
    <organizationId>52002</organizationId>
    <relatedToOrganizationId>52001</relatedToOrganizationId>
    <type>CHILD</type>
    <startDate>2016-12-05-05:00</startDate>
  </familyMemberRelationship>
</familyMemberRelationshipList>
