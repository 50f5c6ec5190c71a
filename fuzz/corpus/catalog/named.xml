<?xml version="1.0" encoding="UTF-8"?>
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <group xml:base="./"><uri name="urn:parts:one.ofn" uri="on%65.ofn"/></group>
  <uri name="urn:other" uri="file://localhost/other.ofn"/>
</catalog>
