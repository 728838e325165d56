// Sums and products with parentheses.
version 1;

# < n "(" "+" "*";
"+" < n "(" "*";
"*" < n "(";
"(" < n "(" "+" "*";
"(" = ")";
"+" > "+" ")";
"*" n ")" > "+" "*" ")";
n ")" "+" "*" > #;

initial q0;
final q1 q3;

push q0 n -> q1;
push q0 "(" -> q2;
push q1 "+" "*" -> q0;
pop q1 q0 q1 -> q1;

push q2 "(" -> q2;
push q2 n -> q3;
push q3 "+" "*" -> q2;
shift q3 ")" -> q3;
pop q3 q0 q1 q2 q3 -> q3;
