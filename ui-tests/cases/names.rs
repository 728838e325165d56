// Faults in names and rules. They all come at once.

opl::opl_grammar! {
    mod all_at_once {
        token Number = r"[0-9]+";
        token Blank = r" *";
        pub enum Value {
            Array = "[" items:Valeu ** "," "]",
            Object = "{" members:Membr ** "," "}",
            Other = "?" thing:Mystery,
            Array = "<" inner:Tagged ">",
            Sum = lhs:Value "+" rhs:Value,
            Forever,
            Number,
        }
        struct Member = key:Number ":" value:Value;
        struct Tagged = "#" Number;
        struct Forever = "(" inner:Forever ")";
        struct Spare = "spare" part:SparePart;
        struct SparePart = "part" "!";
    }
}

opl::opl_grammar! {
    mod reserved {
        token Name = r"[a-z]+";
        token Number = r"[0-9]+";
        pub struct Call = self:Name "(" item:Name item:Number shape:Shape kind:ShapeKind ")";
        enum Shape { Round = "o", Square = "[]" }
        struct ShapeKind = "!" "!";
        struct Name = "name";
    }
}

opl::opl_grammar! {
    mod no_entry_point {
        struct Item = "x" "y";
        struct List = "[" items:Item* "]";
    }
}

opl::opl_grammar! {
    mod barren {
        pub enum Top { Ping, Nothing, End = "end" }
        struct Ping = "ping" next:Pong;
        struct Pong = "pong" next:Ping;
        enum Nothing {}
    }
}

fn main() {}
