//! The grammars of DTDs.
//!
//! There are two, because parameter entities are replaced in between: one cuts a subset into
//! declarations, and the other reads one declaration.

opl::opl_grammar! {
    /// An internal or external subset, or what a parameter entity between declarations stands for.
    pub(crate) mod subset {
        skip r"[ \t\r\n]+";

        #[display("a declaration")]
        token Markup = r#"<![A-Za-z]([^"'<>]|"[^"]*"|'[^']*')*>"#;
        #[display("a parameter entity")]
        token Reference = r"%[[:word:][:^ascii:]:.-]+;";
        #[display("a comment")]
        token Comment = r"<!--([^-]|-[^-])*-->";
        #[display("a processing instruction")]
        token Instruction = r"<\?([^?]|\?+[^?>])*\?+>";
        #[display("a conditional section")]
        token Section = r"<!\[" with section_length;

        pub struct Subset = items:Item*;
        enum Item { Markup, Reference, Comment, Instruction, Section }
    }
}

opl::opl_grammar! {
    /// One declaration. Its reader checks the names, and where white space must or must not be.
    pub(crate) mod markup {
        skip r"[ \t\r\n]+";

        #[soft]
        #[display("a name")]
        token Word = r"[[:word:][:^ascii:]:.-]+";
        #[display("text in quotes")]
        token Quoted = r#""[^"]*"|'[^']*'"#;
        #[display("an internal subset")]
        token Subset = r"\[(?s:.)*\]";

        pub struct Doctype = "<!DOCTYPE" name:Word id:ExternalId? subset:Subset? ">";

        pub enum Declaration {
            Element = "<!ELEMENT" name:Word content:Content ">",
            Attributes = "<!ATTLIST" element:Word definitions:Definition* ">",
            Entity = "<!ENTITY" percent:"%"? name:Word value:EntityValue ">",
            Notation = "<!NOTATION" name:Word id:ExternalId ">",
        }

        enum ExternalId {
            System = "SYSTEM" system:Quoted,
            Public = "PUBLIC" public:Quoted system:Quoted?,
        }
        enum EntityValue {
            Quoted,
            External = id:ExternalId (keyword:"NDATA" notation:Word)?,
        }

        enum Content {
            Empty = "EMPTY",
            Any = "ANY",
            Mixed = "(" "#PCDATA" ("|" names:Word)* ")" star:"*"?,
            Children = group:Group repeat:("?" | "*" | "+")?,
        }
        enum Group {
            Sequence = "(" items:Particle ++ "," ")",
            Choice = "(" items:Particle ("|" items:Particle)+ ")",
        }
        struct Particle = term:Term repeat:("?" | "*" | "+")?;
        enum Term { Word, Group }

        struct Definition = name:Word values:Values presence:Presence;
        enum Values {
            Keyword = keyword:(
                "CDATA" | "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS"
            ),
            Notations = "NOTATION" list:Enumeration,
            Enumeration,
        }
        struct Enumeration = "(" words:Word ++ "|" ")";
        enum Presence {
            Required = "#REQUIRED",
            Implied = "#IMPLIED",
            Default = fixed:"#FIXED"? value:Quoted,
        }
    }
}

/// The length of the conditional section at the start of `input`, with those nested in it.
fn section_length(input: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let closer = input.windows(3).position(|three| {
        depth += isize::from(three == b"<![") - isize::from(three == b"]]>");
        depth == 0
    });
    closer.map(|at| at + 3)
}
