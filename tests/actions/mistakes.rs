//! Types and actions that do not go together.

fn messages(attribute: &str, rules: &str) -> Vec<String> {
    let source = format!("{attribute} mod m {{ token N = \"[0-9]\"; {rules} }}");
    let reports = opl_grammar::check(source.parse().unwrap()).unwrap().reports();
    reports.into_iter().map(|report| report.message).collect()
}

#[test]
fn each_gets_one_message() {
    for (rules, message) in [
        ("pub struct A -> u8 = N;", "`A` needs an action, since it has a type"),
        ("pub enum A -> u8 { N }", "`A::N` needs an action, since `A` has a type"),
        (r#"pub enum A { X = "x" => { 1 }, Y = "y" => { 2 } }"#, "`A` has an action but no type"),
        ("pub enum A -> u8 { B } struct B = N => { 1 };", "`B` has an action but no type"),
    ] {
        assert_eq!(messages("", rules), [message]);
    }
    let unused = messages("#[opl(context = u8)]", "pub struct A = N;");
    assert_eq!(unused, ["the grammar has a context but no action to lend it to"]);
}
