// A table of version 1. This file must not change.
version 1;
a b = a b;
initial p;
push p a -> p;  push p b -> q;
shift p a -> p;  shift q a -> p;  shift p b -> q;  shift q b -> q;
accept muller {p} {q};
