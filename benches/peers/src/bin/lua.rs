//! Lua beside PUC Lua's loader, full_moon and tree-sitter, on nmap's library joined into one file
//! (`nselib`) and on ten times that (`tenfold`). `giants` times the files that are hardest to cut,
//! and `alone` times only opl. The input comes from the Debian package `nmap-common`.

use opl_peers::{Race, Results, is_wanted, joined_nselib};

fn giant_table(bytes: usize) -> String {
    let mut text = String::from("return {\n");
    for id in 0.. {
        if text.len() >= bytes {
            break;
        }
        let port = id * 7 % 65_536;
        text += &format!("  {{ id = {id}, name = \"host{id}\", ports = {{ 22, {port} }} }},\n");
    }
    text + "}\n"
}

fn ours<'a>(name: &str, text: &'a str) -> Race<'a> {
    let parse = |threads| opl_lua::parser().threads(threads).parse(text.as_bytes()).expect("Lua");
    Race::new(name, text.len()).add("opl", move || parse(1)).add("opl, 2 threads", move || parse(2))
}

fn print_ratios(results: &Results, name: &str, peers: &[&str]) {
    for peer in peers {
        println!("  {name} against {peer}: {:.2}x", results.ratio(name, &[peer]));
    }
}

fn alone(name: &str, text: &str) {
    print_ratios(&ours(name, text).run(15), "opl, 2 threads", &["opl"]);
}

fn beside_peers(name: &str, text: &str, rounds: usize) {
    let new_lua = || {
        let lua = mlua::Lua::new();
        lua.gc_stop();
        lua
    };
    let mut tree_sitter = tree_sitter::Parser::new();
    tree_sitter.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("a matching version");
    let results = ours(name, text)
        .add_prepared("PUC Lua", new_lua, |lua| lua.load(text).into_function().expect("Lua"))
        .add("full_moon", || full_moon::parse(text).expect("Lua"))
        .add("tree-sitter", || tree_sitter.parse(text, None).expect("a tree"))
        .run(rounds);
    print_ratios(&results, "opl", &["PUC Lua", "full_moon", "tree-sitter"]);
    print_ratios(&results, "opl, 2 threads", &["opl"]);
}

fn main() {
    let nselib = joined_nselib();
    let tenfold = nselib.repeat(10);
    if is_wanted("nselib") {
        beside_peers("nselib", &nselib, 11);
    }
    if is_wanted("tenfold") {
        beside_peers("nselib, ten times", &tenfold, 5);
    }
    if is_wanted("alone") {
        alone("nselib", &nselib);
        alone("nselib, ten times", &tenfold);
    }
    if is_wanted("giants") {
        let level = "=".repeat(9);
        let string = format!("return [{level}[\n{tenfold}]{level}]\n");
        alone("one table", &giant_table(tenfold.len()));
        alone("one long string of code", &string);
        // The workers have started before the calling thread meets this string.
        alone(
            "code, then one long string of code",
            &(giant_table(100_000).replacen("return", "t =", 1) + &string),
        );
    }
}
