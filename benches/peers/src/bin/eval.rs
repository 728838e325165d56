//! JSON into an owned value by actions, beside `serde_json` (`json`), and shapes of input on which
//! threads have little to gain (`shapes`).

use opl_json::Json;
use opl_peers::{Race, geometric_mean, is_wanted, json_files, json_of_32_mb};

opl::opl_grammar! {
    mod sums {
        token Number = "[0-9]+";
        pub enum Sum -> u64 {
            #[left(1)] Add = lhs:Sum "+" rhs:Sum => { lhs + rhs },
            List = "[" items:Sum ** "," "]" => { items.iter().sum() },
            Number => { number.text().parse()? },
        }
    }
}

fn owned(text: &str, threads: usize) -> Json {
    let tree = opl_json::parser().threads(threads).parse(text).expect("valid JSON");
    tree.eval().expect("whole surrogate pairs")
}

fn main() {
    if is_wanted("json") {
        let all = json_files().map(|(name, text)| {
            let text = json_of_32_mb(&text);
            Race::new(name, text.len())
                .add("opl", || owned(&text, 1))
                .add("opl, 2 threads", || owned(&text, 2))
                .add("serde_json", || serde_json::from_str::<serde_json::Value>(&text).unwrap())
                .run(7)
        });
        for (name, peer) in [("opl", "serde_json"), ("opl, 2 threads", "opl")] {
            let mean = geometric_mean(all.iter().map(|results| results.ratio(name, &[peer])));
            println!("{name} against {peer}: {mean:.2}x");
        }
    }
    if is_wanted("shapes") {
        let shapes = [
            ("eval alone: a left chain", format!("{}1", "123+".repeat(1_000_000))),
            ("eval alone: a flat list", format!("[{}1]", "123,".repeat(1_000_000))),
            ("eval alone: a short list", format!("[{}1]", "123,".repeat(10_000))),
        ];
        for (name, text) in &shapes {
            let [one, two] = [1, 2].map(|it| sums::parser().threads(it).parse(text).unwrap());
            let race = Race::new(*name, text.len()).add("opl", || one.eval());
            race.add("opl, 2 threads", || two.eval()).run(11);
        }
    }
}
