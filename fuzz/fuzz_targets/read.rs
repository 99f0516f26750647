//! Any bytes give an error or artifacts that are valid. `FUZZ_FORMAT` keeps a run to the parser of one format.
#![no_main]

use std::sync::LazyLock;

use orthopipe_fuzz::read::{InputFormat, ReadOptions, read, read_drawing_artifacts};
use orthopipe_fuzz::{payloads, validate};

static FORMAT: LazyLock<Option<InputFormat>> =
    LazyLock::new(|| std::env::var("FUZZ_FORMAT").ok().map(|name| name.parse().expect("FUZZ_FORMAT names a format")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that an input stays a plain file.
    let (flatten, wrap) = (bytes.len().is_multiple_of(5), bytes.len().is_multiple_of(3).then_some(40));
    let mut options = ReadOptions::default();
    (options.from, options.flatten, options.wrap) = (*FORMAT, flatten, wrap);
    match read(bytes, "input", &options) {
        Ok(imported) => {
            let mut moved = imported.clone();
            if moved.take_positions(&imported).is_ok() {
                validate(payloads(moved));
            }
            validate(payloads(imported));
        }
        Err(error) => assert!(error.to_string().starts_with("input:")),
    }
    if matches!(*FORMAT, None | Some(InputFormat::Elk)) {
        read_drawing_artifacts(bytes, "input").into_iter().for_each(validate);
    }
});
