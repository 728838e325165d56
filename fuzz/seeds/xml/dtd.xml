<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!DOCTYPE d [
<!ELEMENT d (#PCDATA|e)*><!ELEMENT e (e?,(d|e)+)>
<!ATTLIST d k CDATA "a>b" i ID #IMPLIED t (x|y) 'x'>
<!ENTITY % p "<!ENTITY y 'v'>">%p;
<!ENTITY z "<e><d/></e>&y;"><!NOTATION n SYSTEM "n"><!-- > -->
]>
<d i="a">&z;&#x41;&amp;</d>
