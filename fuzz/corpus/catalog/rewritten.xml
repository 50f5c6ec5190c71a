<!DOCTYPE catalog [<!ENTITY parts "urn:parts:">]>
<catalog>
  <rewriteURI uriStartString="urn:" rewritePrefix="file:///elsewhere/"/>
  <rewriteURI uriStartString="&parts;" rewritePrefix=""/>
</catalog>
