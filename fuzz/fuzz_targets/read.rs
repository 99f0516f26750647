//! Any bytes give an error or artifacts that are valid. The seeds decide which parser is reached.
#![no_main]

use orthopipe_fuzz::read::{Imported, ReadOptions, read, read_drawing};
use orthopipe_schemas::{Bundle, Envelope, Payload, Provenance};

fn validate(Imported { graph, annotations, placement, paths, .. }: Imported) {
    let payloads = [Some(graph.into()), Some(annotations.into()), placement.map(Into::into), paths.map(Into::into)];
    let envelopes =
        payloads.into_iter().flatten().map(|payload: Payload| Envelope::new(payload, Provenance::default()));
    Bundle::default().with(envelopes.collect()).expect("what is read is valid");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match read(bytes, "input", &ReadOptions::default()) {
        Ok(imported) => {
            let mut moved = imported.clone();
            if moved.take_positions(&imported).is_ok() {
                validate(moved);
            }
            validate(imported);
        }
        Err(error) => assert!(error.to_string().starts_with("input:")),
    }
    drop(read_drawing(bytes, "input"));
});
