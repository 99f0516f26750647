//! Any bytes, as the previous drawing of a graph, give an error or hints that are valid.
#![no_main]

use std::sync::LazyLock;

use orthopipe_fuzz::read::{Imported, ReadOptions, read};
use orthopipe_fuzz::{follow, payloads, validate};

static GRAPH: LazyLock<Imported> = LazyLock::new(|| {
    let file = include_bytes!("../../tests/release_0_2/files/shop.dot");
    read(file, "shop.dot", &ReadOptions::default()).expect("the sample is valid")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match follow(GRAPH.clone(), bytes, "previous") {
        Ok(imported) => validate(payloads(imported)),
        Err(error) => assert!(error.to_string().starts_with("previous:")),
    }
});
