//! Lists the settings of an INI file: `cargo run --example ini -- FILE`.

use std::error::Error;

opl::opl_grammar! {
    mod ini {
        skip r"\s+";
        skip r"[;#][^\r\n]*";
        token Name = r"[^\s=\[\];#]+([ \t]+[^\s=\[\];#]+)*";
        /// The `=` and the rest of its line, which may hold any character.
        #[display("\"=\"")]
        token Value = r"=[^\r\n]*";

        pub struct File = globals:Setting* sections:Section*;
        struct Section = "[" name:Name "]" settings:Setting*;
        struct Setting = key:Name value:Value;
    }
}

/// Each setting as `section.key`, with its value.
fn read(text: &str) -> Result<Vec<(String, String)>, opl::Error> {
    let tree = ini::parse(text)?;
    let pair = |prefix: &str, setting: ini::Setting| {
        (format!("{prefix}{}", setting.key().text()), setting.value().text()[1..].trim().to_owned())
    };
    let mut pairs: Vec<_> = tree.root().globals().iter().map(|setting| pair("", setting)).collect();
    for section in tree.root().sections() {
        let prefix = format!("{}.", section.name().text());
        pairs.extend(section.settings().iter().map(|setting| pair(&prefix, setting)));
    }
    Ok(pairs)
}

fn main() -> Result<(), Box<dyn Error>> {
    let sample = "debug = no\n\n; Where to listen\n[server]\nport = 8080\n".to_owned();
    let text = std::env::args_os().nth(1).map_or(Ok(sample), std::fs::read_to_string)?;
    for (key, value) in read(&text)? {
        println!("{key} = {value:?}");
    }
    Ok(())
}

#[test]
fn settings_belong_to_the_section_above_them() {
    let pairs =
        read("a=1\r\n# [no]\r\n[empty]\n[my app]\nfull name = [x] = y; z \nnone =").unwrap();
    let pairs: Vec<_> = pairs.iter().map(|(key, value)| (&**key, &**value)).collect();
    assert_eq!(pairs, [("a", "1"), ("my app.full name", "[x] = y; z"), ("my app.none", "")]);
}

#[test]
fn a_key_needs_a_value() {
    assert_eq!(read("a\n[b]").unwrap_err().to_string(), r#"2:1: expected "=", found "[""#);
}
