<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE shelf [
  <!ELEMENT shelf (paper+)>
  <!ELEMENT paper (title, topic*)>
  <!ATTLIST paper year NMTOKEN #REQUIRED read (yes | no) "no">
  <!ELEMENT title (#PCDATA)>
  <!ELEMENT topic (#PCDATA)>
  <!ENTITY op "Operator Precedence">
]>
<shelf>
  <paper year="1963" read="yes">
    <title>Syntactic Analysis and &op;</title>
    <topic>parsing</topic>
  </paper>
  <paper year="2015">
    <title>Parallel parsing made practical</title>
    <topic>parsing</topic>
    <topic>threads</topic>
  </paper>
</shelf>
