<a xmlns="urn:n" xmlns:p='urn:p' p:k="1 &lt; 2">é text <?pi <b> ?><![CDATA[v[0] <c>]]]>
  <p:b><c k="'"/> x > y <!-- <c> --></p:b ><c>&#9;</c>
</a><!-- end -->
