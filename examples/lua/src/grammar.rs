//! The syntax of Lua 5.4, rule by rule as in section 9 of its reference manual.

opl::opl_grammar! {
    /// Lua 5.4.
    #[opl(bytes)]
    pub mod lua {
        skip r"\s+";
        skip r"\A#[^\n]*";
        skip r"--[^\r\n]*";
        skip r"--\[=*\[" with long_comment;

        #[display("a name")]
        token Name = r"[A-Za-z_]\w*";

        #[display("a number")]
        token Numeral = r"(?x)
              (\d+ \.? \d* | \. \d+) ([eE] [+-]? \d+)?
            | 0[xX] ([[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+) ([pP] [+-]? \d+)?";

        /// No rule uses this, so `3x` and `1..2` are errors rather than two tokens.
        #[display("a malformed number")]
        token MalformedNumeral = r"\.?\d([\d.]*[eE][+-]|[xX][\w.]*[pP][+-])?[\w.]*";

        // A decimal escape takes up to three digits, so no digit may follow a shorter one.
        #[display("a string")]
        token ShortString = r#"(?x)
              " ( [^"\\\r\n]
                | (\\ \d\d?)+ [^"\\\r\n\d]
                | (\\ \d\d?)* \\ ( [abfnrtv\\"'] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2}
                                 | [01]\d\d | 2[0-4]\d | 25[0-5]
                                 | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \} )
                )* (\\ \d\d?)* "
            | ' ( [^'\\\r\n]
                | (\\ \d\d?)+ [^'\\\r\n\d]
                | (\\ \d\d?)* \\ ( [abfnrtv\\"'] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2}
                                 | [01]\d\d | 2[0-4]\d | 25[0-5]
                                 | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \} )
                )* (\\ \d\d?)* '"#;

        #[display("a string")]
        token LongString = r"\[=*\[" with long_bracket;

        /// A sequence of statements. A whole file, which the manual calls a chunk, is one.
        pub struct Block = stats:Stat* ret:RetStat?;

        /// A statement.
        enum Stat {
            Empty = ";",
            Assign = targets:Var ++ "," "=" values:Exp ++ ",",
            FunctionCall,
            Label = "::" name:Name "::",
            Break = "break",
            Goto = "goto" label:Name,
            Do = "do" body:Block "end",
            While = "while" condition:Exp "do" body:Block "end",
            Repeat = "repeat" body:Block "until" condition:Exp,
            If = "if" condition:Exp "then" body:Block else_ifs:ElseIf* ("else" otherwise:Block)? "end",
            For = "for" name:Name "=" start:Exp "," limit:Exp ("," step:Exp)? "do" body:Block "end",
            ForIn = "for" names:Name ++ "," "in" values:Exp ++ "," "do" body:Block "end",
            Function = "function" name:FuncName body:FuncBody,
            LocalFunction = "local" "function" name:Name body:FuncBody,
            Local = "local" names:AttName ++ "," ("=" values:Exp ++ ",")?,
        }

        /// A later branch of an `if`.
        struct ElseIf = "elseif" condition:Exp "then" body:Block;

        /// A local variable's name, as in `file <close>`.
        struct AttName = name:Name ("<" attrib:Name ">")?;

        /// The statement that may end a block.
        struct RetStat = "return" values:Exp ** "," ";"?;

        /// The name in a function statement, as in `a.b:c`.
        struct FuncName = path:Name ++ "." (":" method:Name)?;

        /// Something that can be assigned to.
        enum Var {
            Name,
            Index = table:PrefixExp "[" key:Exp "]",
            Member = table:PrefixExp "." name:Name,
        }

        /// An expression. The levels are those of section 3.4.8 of the manual.
        pub enum Exp {
            Nil = "nil",
            False = "false",
            True = "true",
            Numeral,
            LiteralString,
            Vararg = "...",
            FunctionDef = "function" body:FuncBody,
            PrefixExp,
            TableConstructor,
            #[left(1)] Or = lhs:Exp "or" rhs:Exp,
            #[left(2)] And = lhs:Exp "and" rhs:Exp,
            #[left(3)] Compare = lhs:Exp op:("<" | ">" | "<=" | ">=" | "~=" | "==") rhs:Exp,
            #[left(4)] BitOr = lhs:Exp "|" rhs:Exp,
            #[left(5)] BitXor = lhs:Exp "~" rhs:Exp,
            #[left(6)] BitAnd = lhs:Exp "&" rhs:Exp,
            #[left(7)] Shift = lhs:Exp op:("<<" | ">>") rhs:Exp,
            #[right(8)] Concat = lhs:Exp ".." rhs:Exp,
            #[left(9)] Sum = lhs:Exp op:("+" | "-") rhs:Exp,
            #[left(10)] Product = lhs:Exp op:("*" | "/" | "//" | "%") rhs:Exp,
            #[prefix(11)] Unary = op:("not" | "#" | "-" | "~") operand:Exp,
            #[right(12)] Power = lhs:Exp "^" rhs:Exp,
        }

        /// A string in quotes or in long brackets.
        enum LiteralString { ShortString, LongString }

        /// An expression that can be called or indexed.
        enum PrefixExp {
            Var,
            FunctionCall,
            Group = "(" inner:Exp ")",
        }

        /// A call. A "(" that could also begin the next statement continues this one.
        #[greedy]
        struct FunctionCall = callee:PrefixExp (":" method:Name)? args:Args;

        /// The arguments of a call.
        enum Args {
            List = "(" values:Exp ** "," ")",
            TableConstructor,
            LiteralString,
        }

        /// A function's parameters and statements.
        struct FuncBody =
            "(" (params:Name ++ "," ("," vararg:"...")? | vararg:"...")? ")" body:Block "end";

        /// A table in braces.
        struct TableConstructor = "{" (fields:Field ++ ("," | ";") ("," | ";")?)? "}";

        /// One entry of a table.
        enum Field {
            Keyed = "[" key:Exp "]" "=" value:Exp,
            Named = name:Name "=" value:Exp,
            Exp,
        }
    }
}

/// The length of `[==[ … ]==]`, which ends at the first bracket with as many `=` as its opener.
fn long_bracket(text: &[u8]) -> Option<usize> {
    let level = |from: usize| text[from..].iter().take_while(|&&byte| byte == b'=').count();
    let opened = level(1);
    memchr::memchr_iter(b']', text)
        .find(|&at| level(at + 1) == opened && text.get(at + 1 + opened) == Some(&b']'))
        .map(|at| at + opened + 2)
}

/// The length of `--[==[ … ]==]`.
fn long_comment(text: &[u8]) -> Option<usize> {
    Some("--".len() + long_bracket(text.strip_prefix(b"--")?)?)
}
