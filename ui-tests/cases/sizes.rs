// Grammars past a limit. The limits on counts are tested without the compiler.

opl::opl_grammar! {
    mod exponential_token {
        token Name = r"[c-z]+";
        token Late = r"[ab]*a[ab]{20}";
        pub struct Both = Name Late;
    }
}

fn main() {}
