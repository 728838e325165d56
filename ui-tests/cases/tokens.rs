// Faults in tokens, soft keywords and lexer modes.

opl::opl_grammar! {
    mod patterns {
        skip r"\s*";
        token Digits = r"[0-9]*";
        token Open = r"[a-";
        token Word = r"\bword";
        token Name = r"[a-z]+";
        token Keyword = r"let|if";
        token Plus = r"\+";
        token Never = r"[^\s\S]";
        token Comment = r"/\*" with comment;
        token Doc = r"/\*\*";
        pub struct All = Digits Open Word Name Keyword Plus "+" Never Comment Doc;
    }
}

fn comment(_: &[u8]) -> Option<usize> {
    None
}

opl::opl_grammar! {
    mod soft_keywords {
        #[soft("from", "+")]
        token Name = r"[a-z]+";
        pub struct Sum = lhs:Name "+" rhs:Name;
    }
}

opl::opl_grammar! {
    mod modes {
        #[mode(tga)]
        skip r" +";
        pub struct Page = "<" @tag first:Word (">" @text second:Word "." | "/" last:Word @text "!");
        struct Word = "w" "w";
    }
}

opl::opl_grammar! {
    mod either_mode {
        pub struct Tag = "<" (@tag "a" | "b") ">";
    }
}

opl::opl_grammar! {
    mod no_token_before_the_mode {
        pub struct Tag = "<" name:Name ">";
        struct Name = @tag "a" "b";
    }
}

opl::opl_grammar! {
    mod mode_clash {
        pub enum Tag {
            Open = "<" @tag "a",
            Less = "<" "b",
        }
    }
}

fn main() {}
