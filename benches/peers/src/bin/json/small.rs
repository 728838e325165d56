//! Documents of 100 B to 10 KB: real values from inside the large files, written compactly.

use opl_peers::Race;
use serde_json::Value;

const SIZES: [(usize, usize); 3] = [(100, 300), (700, 2_000), (4_000, 10_000)];
/// Each race parses about this many bytes from each file.
const BYTES_PER_FILE: usize = 200_000;

fn collect(
    value: &Value,
    (least, most): (usize, usize),
    bytes_left: &mut usize,
    into: &mut Vec<String>,
) {
    if *bytes_left == 0 {
        return;
    }
    let text = value.to_string();
    if text.len() > most {
        let children = value
            .as_array()
            .into_iter()
            .flatten()
            .chain(value.as_object().into_iter().flat_map(|it| it.values()));
        children.for_each(|child| collect(child, (least, most), bytes_left, into));
    } else if text.len() >= least {
        *bytes_left = bytes_left.saturating_sub(text.len());
        into.push(text);
    }
}

fn each<'t, T>(documents: &'t [String], parse: impl Fn(&'t str) -> T) {
    documents.iter().for_each(|text| drop(std::hint::black_box(parse(text))));
}

pub fn run(files: &[(&str, String)]) {
    let roots: Vec<Value> =
        files.iter().map(|(_, text)| serde_json::from_str(text).expect("valid JSON")).collect();
    for sizes in SIZES {
        let mut documents = Vec::new();
        roots.iter().for_each(|root| collect(root, sizes, &mut { BYTES_PER_FILE }, &mut documents));
        let title = format!("{} documents of {} to {} bytes", documents.len(), sizes.0, sizes.1);
        let results = Race::new(title, documents.iter().map(String::len).sum())
            .add("opl", || each(&documents, |text| opl_json::parse(text).expect("valid JSON")))
            .add("opl and decode", || each(&documents, crate::decoded))
            .add("serde_json", || {
                each(&documents, |text| serde_json::from_str::<Value>(text).expect("valid JSON"))
            })
            .run(31);
        for name in ["opl", "opl and decode"] {
            println!("  {name} against serde_json: {:.2}x", results.ratio(name, &["serde_json"]));
        }
    }
}
