#!/usr/bin/env python3
"""What a JSON parser costs the crate that ships it: build time and program size.

Run `python3 benches/cost.py [build] [expansion] [size]`. The crates are made in a temporary folder.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = int(os.environ.get("ROUNDS", "3"))
PEERS = ROOT / "benches/peers/src/bin/json"
OPL = f"opl = {{ path = '{ROOT}' }}"
OPL_ALONE = f"opl = {{ path = '{ROOT}', default-features = false, features = ['std'] }}"
READ = "let text = std::io::read_to_string(std::io::stdin()).unwrap();"

OPL_GRAMMAR = r"""opl::opl_grammar! { mod json {
    skip r"[ \t\r\n]+";
    token Str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    pub enum Value {
        Object = "{" members:Member ** "," "}",
        Array = "[" items:Value ** "," "]",
        Str, Number, True = "true", False = "false", Null = "null",
    }
    struct Member = key:Str ":" value:Value;
}}
"""

LALRPOP_GRAMMAR = r"""grammar;
pub Value: () = { "{" List<Member>? "}", "[" List<Value>? "]", Str, Number, "true", "false", "null" };
Member: () = Str ":" Value;
List<T>: () = { T, List<T> "," T };
Str: () = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
Number: () = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
"""


def excerpt(path: Path, first: str) -> str:
    """The item that begins with `first` and ends with a brace in the first column."""
    text = path.read_text()
    start = text.index(first)
    return text[start : text.index("\n}\n", start) + 3]


def make_crate(folder: Path, dependencies: str, main: str) -> Path:
    (folder / "src").mkdir(parents=True)
    manifest = f"[package]\nname = 'user'\nedition = '2024'\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"
    (folder / "Cargo.toml").write_text(manifest)
    (folder / "src/main.rs").write_text(f"#![allow(dead_code)]\n{main}")
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)
    return folder


def build(crate: Path, *flags: str) -> float:
    # Cargo would build opl incrementally for being on a path, which it never does to a download.
    command = ["cargo", "build", "--quiet", "--config", 'profile.dev.package."*".incremental=false']
    start = time.perf_counter()
    subprocess.run([*command, "--target-dir", "target", *flags], cwd=crate, check=True)
    return time.perf_counter() - start


def opl_json(folder: Path, dependency: str) -> Path:
    report = 'match json::parse(&text) { Ok(tree) => println!("{}", tree.root().text()), Err(error) => println!("{error}") }'
    return make_crate(folder, dependency, f"{OPL_GRAMMAR}fn main() {{ {READ} {report} }}")


def compare_clean_builds(scratch: Path) -> None:
    tokens = excerpt(PEERS / "general.rs", "#[derive(Logos")
    logos_main = f'use logos::Logos;\n{tokens}fn main() {{ {READ} println!("{{}}", Token::lexer(&text).count()) }}'
    lalrpop_main = f'lalrpop_util::lalrpop_mod!(json);\nfn main() {{ {READ} println!("{{:?}}", json::ValueParser::new().parse(&text)) }}'
    lalrpop_needs = "lalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n[build-dependencies]\nlalrpop = '0.23'"
    crates = {
        "opl": opl_json(scratch / "opl", OPL),
        "opl without `parallel`": opl_json(scratch / "alone", OPL_ALONE),
        "logos": make_crate(scratch / "logos", "logos = '0.16'", logos_main),
        "lalrpop": make_crate(scratch / "lalrpop", lalrpop_needs, lalrpop_main),
    }
    (crates["lalrpop"] / "build.rs").write_text("fn main() { lalrpop::process_src().unwrap() }")
    (crates["lalrpop"] / "src/json.lalrpop").write_text(LALRPOP_GRAMMAR)
    times: dict[str, list[float]] = {name: [] for name in crates}
    for _ in range(ROUNDS):
        for name, crate in crates.items():
            shutil.rmtree(crate / "target", ignore_errors=True)
            times[name].append(build(crate))
    medians = {name: statistics.median(own) for name, own in times.items()}
    for name, median in medians.items():
        ratios = ", ".join(f"{median / medians[peer]:.2f}x {peer}" for peer in ("logos", "lalrpop"))
        print(f"clean debug build, {name}: {median:.1f} s ({ratios})")


def time_lua_expansion(scratch: Path) -> None:
    grammar = (ROOT / "examples/lua/src/grammar.rs").read_text().split("\n", 1)[1]
    sources = ["fn main() {}", f'{grammar}fn main() {{ lua::parse(b"").unwrap(); }}']
    crate = make_crate(scratch / "lua", f"{OPL}\nmemchr = '2'", sources[0])
    build(crate)
    added = []
    for _ in range(ROUNDS):
        times = []
        for source in sources:
            (crate / "src/main.rs").write_text(f"#![allow(dead_code)]\n{source}")
            shutil.rmtree(crate / "target/debug/incremental")
            times.append(build(crate))
        added.append(times[1] - times[0])
    print(f"the Lua grammar adds {statistics.median(added):.2f} s to a debug build")


def compare_sizes(scratch: Path) -> None:
    bare = make_crate(scratch / "bare", "", f'fn main() {{ {READ} println!("{{text}}") }}')
    sizes = []
    for crate in (bare, opl_json(scratch / "sized", OPL_ALONE)):
        build(crate, "--release")
        sizes.append((crate / "target/release/user").stat().st_size)
    print(f"the JSON parser adds {(sizes[1] - sizes[0]) / 1000:.0f} KB to a stripped release program")


def main() -> None:
    sections = {"build": compare_clean_builds, "expansion": time_lua_expansion, "size": compare_sizes}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or sections:
            sections[name](Path(scratch))


if __name__ == "__main__":
    main()
