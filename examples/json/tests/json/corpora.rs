//! Nicolas Seriot's JSONTestSuite, and the three usual benchmark documents.

use std::fs;
use std::path::{Path, PathBuf};

use crate::to_serde;

fn data(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(folder)
}

/// The name and the bytes of each of the suite's files whose name has this prefix.
fn suite(prefix: &str) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(data("json-suite")).expect("the suite is beside the checkout");
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), path))
        .filter(|(name, _)| name.starts_with(prefix))
        .map(|(name, path)| (name, fs::read(path).unwrap()))
        .collect()
}

#[test]
#[ignore = "reads ../shared/data/json-suite"]
fn valid_files_have_the_values_that_serde_json_finds() {
    let files = suite("y_");
    assert_eq!(files.len(), 95);
    for (name, bytes) in files {
        let tree = opl_json::parser().parse_bytes(&bytes).expect(&name);
        let expected: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
        assert_eq!(to_serde(tree.root()), expected, "{name}");
    }
}

#[test]
#[ignore = "reads ../shared/data/json-suite"]
fn invalid_files_are_rejected() {
    let files = suite("n_");
    assert_eq!(files.len(), 188);
    for (name, bytes) in files {
        let error = opl_json::parser().parse_bytes(&bytes).expect_err(&name);
        assert!(error.render(&name, &bytes).contains(&name));
    }
}

#[test]
#[ignore = "reads ../shared/data/json-suite"]
fn every_chunking_of_every_file_gives_the_same_result() {
    let files = [suite("y_"), suite("n_"), suite("i_")].concat();
    assert_eq!(files.len(), 95 + 188 + 35);
    for (name, bytes) in files {
        let whole = opl_json::parser().threads(1).parse_bytes(&bytes);
        for size in [1, 2, 3, 7, 64].map(|size| size + bytes.len() / 1000) {
            let cut = opl_json::parser().threads(2).chunk_size(size).parse_bytes(&bytes);
            assert_eq!(cut.as_ref().err(), whole.as_ref().err(), "{name} in chunks of {size}");
            assert_eq!(format!("{cut:?}"), format!("{whole:?}"), "{name} in chunks of {size}");
        }
    }
}

#[test]
#[ignore = "reads ../shared/data/json-bench"]
fn large_documents_have_the_values_that_serde_json_finds() {
    for name in ["twitter.json", "citm_catalog.json", "canada.json"] {
        let text = fs::read_to_string(data("json-bench").join(name)).expect(name);
        let expected: serde_json::Value = serde_json::from_str(&text).unwrap();
        for (threads, size) in [(1, 0), (2, 0), (2, 4099)] {
            let tree = opl_json::parser().threads(threads).chunk_size(size).parse(&text).unwrap();
            assert!(to_serde(tree.root()) == expected, "{name}: {threads} threads, {size} bytes");
        }
    }
}
