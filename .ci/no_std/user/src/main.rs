//! Uses a library's parser with no dependency on opl.

fn main() {
    let tree = parser::list::parser().chunk_size(2).parse("[1, 20, 300]").unwrap();
    let numbers: Vec<_> = tree.root().numbers().iter().map(|number| number.text()).collect();
    assert_eq!(numbers, ["1", "20", "300"]);
    let error = parser::list::parse("[1 2]").unwrap_err();
    assert!(error.render("input", "[1 2]").contains("input:1:4"));
    println!("{numbers:?}");
}
