// Every statement of version 1. This file must not change.
version 1;
letters a b "\u{e9}\t" unused;
# < a "é\t";  b "é\t" > #;
a < a;  a ⋖ "é\t";  a = b;  "é\t" b ⋗ b;
states "final" q;
initial q;  final "final";
push q a -> open;
push open a "é\t" -> open;
shift open b -> closed;
pop closed open -> open;
pop open open -> open stuck;
pop closed q -> "final";
