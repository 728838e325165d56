//! Protocol Buffers: the syntax of proto2, proto3 and editions.
//!
//! The language reserves no word, so every keyword is soft. The program prints an outline of a
//! file, with the comment above each definition: `cargo run --example protobuf -- FILE.proto`.

use std::process::ExitCode;

use proto::*;

opl::opl_grammar! {
    mod proto {
        skip r"\s+";
        skip r"//[^\r\n]*";
        skip r"(?s)/\*.*?\*/";

        #[soft]
        #[display("a name")]
        token Ident = r"[A-Za-z_][A-Za-z0-9_]*";
        #[display("an integer")]
        token Int = r"[1-9][0-9]*|0[0-7]*|0[xX][[:xdigit:]]+";
        #[display("a number")]
        token Float = r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+";
        #[display("a string")]
        token Str = r#"(?x)
              " ([^"\\\n\x00] | \\ ([abfnrtv\\'"?0-7] | [xX][[:xdigit:]] | u[[:xdigit:]]{4} | U[[:xdigit:]]{8}))* "
            | ' ([^'\\\n\x00] | \\ ([abfnrtv\\'"?0-7] | [xX][[:xdigit:]] | u[[:xdigit:]]{4} | U[[:xdigit:]]{8}))* '"#;

        pub struct File = (("syntax" | "edition") "=" version:Str ";")? items:FileItem*;
        enum FileItem {
            Import = "import" modifier:("weak" | "public")? path:Str+ ";",
            Package = "package" name:FullIdent ";",
            Service = "service" name:Ident "{" items:ServiceItem* "}",
            Definition,
        }

        /// What may stand both in a file and in a message.
        enum Definition {
            Message = "message" name:Ident "{" items:MessageItem* "}",
            Enum = "enum" name:Ident "{" items:EnumItem* "}",
            Extend = "extend" target:TypeName "{" (fields:Field | ";")* "}",
            OptionStatement,
            Empty = ";",
        }

        enum MessageItem {
            Field,
            OneOf = "oneof" name:Ident "{" (options:OptionStatement | fields:Field)+ "}",
            Extensions = "extensions" ranges:Range ++ "," options:Options? ";",
            Reserved,
            Definition,
        }
        struct Field =
            label:("required" | "optional" | "repeated")?
            ( of:FieldType name:Ident "=" number:Int options:Options? ";"
            | "group" name:Ident "=" number:Int options:Options? "{" items:MessageItem* "}" );
        enum FieldType {
            Map = "map" "<" key:Ident "," value:TypeName ">",
            TypeName,
        }
        struct Reserved = "reserved" (ranges:Range ++ "," | names:Str ++ "," | words:Ident ++ ",") ";";
        struct Range = from:Integer ("to" (to:Integer | max:"max"))?;

        enum EnumItem {
            Value = name:Ident "=" number:Integer options:Options? ";",
            OptionStatement,
            Reserved,
            Empty = ";",
        }

        enum ServiceItem {
            Rpc = "rpc" name:Ident request:Payload "returns" response:Payload
                ("{" (options:OptionStatement | ";")* "}" | ";"),
            OptionStatement,
            Empty = ";",
        }
        struct Payload = "(" stream:"stream"? of:TypeName ")";

        struct OptionStatement = "option" setting:Setting ";";
        struct Options = "[" settings:Setting ++ "," "]";
        struct Setting = path:OptionName ++ "." "=" value:Constant;
        enum OptionName { Ident, Extension = "(" name:TypeName ")" }
        enum Constant {
            Word = sign:("-" | "+")? name:FullIdent,
            Number = sign:("-" | "+")? (int:Int | float:Float),
            Text = parts:Str+,
            Aggregate,
        }

        /// A message in the text format.
        struct Aggregate = "{" (entries:Entry ("," | ";")?)* "}" | "<" (entries:Entry ("," | ";")?)* ">";
        struct Entry = (name:Ident | "[" extension:FullIdent ++ "/" "]")
            (":" value:Constant | message:Aggregate | ":"? "[" values:Constant ** "," "]");

        struct Integer = minus:"-"? digits:Int;
        struct FullIdent = parts:Ident ++ ".";
        struct TypeName = root:"."? parts:Ident ++ ".";
    }
}

/// One line for each message and enum, with the comment that stands directly above it.
struct Outline<'t> {
    skipped: opl::Skipped<'t>,
    lines: Vec<String>,
}

impl<'t> Outline<'t> {
    fn add(&mut self, definition: Definition<'t>, scope: &str) {
        let last_comment =
            self.skipped.before(definition).parts().rfind(|it| it.text().starts_with('/'));
        let comment = last_comment.map_or(String::new(), |it| format!(" {}", it.text()));
        match definition.kind() {
            DefinitionKind::Message { name, items } => {
                let name = format!("{scope}{}", name.text());
                let fields: Vec<_> = items.iter().flat_map(field_names).collect();
                self.lines.push(format!("message {name}: {}{comment}", fields.join(", ")));
                for item in items {
                    if let MessageItemKind::Definition(inner) = item.kind() {
                        self.add(inner, &format!("{name}."));
                    }
                }
            }
            DefinitionKind::Enum { name, .. } => {
                self.lines.push(format!("enum {scope}{}{comment}", name.text()));
            }
            _ => {}
        }
    }
}

fn field_names(item: MessageItem<'_>) -> Vec<&str> {
    match item.kind() {
        MessageItemKind::Field(field) => vec![field.name().text()],
        MessageItemKind::OneOf { fields, .. } => fields.iter().map(|it| it.name().text()).collect(),
        _ => Vec::new(),
    }
}

fn outline(bytes: &[u8]) -> Result<Vec<String>, opl::Error> {
    // `Outline::add` recurses, so the depth is bounded.
    let tree = proto::parser().max_depth(500).parse_bytes(bytes)?;
    let mut outline = Outline { skipped: tree.skipped(), lines: Vec::new() };
    for item in tree.root().items() {
        if let FileItemKind::Definition(definition) = item.kind() {
            outline.add(definition, "");
        }
    }
    Ok(outline.lines)
}

const SAMPLE: &str = r#"syntax = "proto3";
package shop.v1;
import public "money.proto";
option (shop.limits).rate = { burst: -5, hosts: ["a" "b", "c"] backoff { factor: 1.5e0 } };

// What a customer asked for.
message Order {
  repeated Line lines = 1 [packed = false, (.shop.hint) = inf];
  map<string, .money.Amount> fees = 0x2;
  oneof payment { string card = 3; bytes token = 4; }
  reserved 5, 10 to max;
  message Line { string sku = 1; }
  /* Where it is. */ enum State { OPEN = 0; LOST = -1 [deprecated = true]; }
}
service Shop { rpc Watch (Order) returns (stream Order.Line) {} }
"#;

fn main() -> ExitCode {
    let path = std::env::args().nth(1);
    let name = path.as_deref().unwrap_or("sample");
    let bytes = match path.as_ref().map_or(Ok(SAMPLE.into()), std::fs::read) {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("{name}: {error}");
            return ExitCode::from(2);
        }
    };
    match outline(&bytes) {
        Ok(lines) => {
            lines.iter().for_each(|line| println!("{line}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(name, &bytes));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline_wherever_cut(text: &str) -> Result<Vec<String>, opl::Error> {
        let whole = format!("{:?}", proto::parse(text));
        for size in 1..text.len() {
            assert_eq!(format!("{:?}", proto::parser().chunk_size(size).parse(text)), whole);
        }
        outline(text.as_bytes())
    }

    #[test]
    fn the_sample_has_its_outline() {
        let lines = [
            "message Order: lines, fees, card, token // What a customer asked for.",
            "message Order.Line: sku",
            "enum Order.State /* Where it is. */",
        ];
        assert_eq!(outline_wherever_cut(SAMPLE).unwrap(), lines);
    }

    #[test]
    fn every_keyword_is_also_a_name() {
        let text = "package option.to; message message { optional message optional = 1; \
                    syntax.rpc returns = 2; map<map, map> map = 3; enum enum { max = 0; } }";
        let lines = ["message message: optional, returns, map", "enum message.enum"];
        assert_eq!(outline_wherever_cut(text).unwrap(), lines);
    }

    #[test]
    fn proto2_has_groups_and_extensions() {
        let text = "message A { repeated group B = 1 { required int32 c = 2 [default = -0x1]; } \
                    extensions 100 to 199; } extend A { optional A d = 100; }";
        assert_eq!(outline_wherever_cut(text).unwrap(), ["message A: B"]);
    }

    #[test]
    fn errors_use_the_tokens_display_names() {
        let error = outline_wherever_cut("message A { int32 a = 1.5; }").unwrap_err();
        assert_eq!(error.to_string(), r#"1:23: expected an integer, found a number "1.5""#);
    }
}
