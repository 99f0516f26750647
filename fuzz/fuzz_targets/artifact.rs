//! Any bytes give an error or a bundle that survives both of its forms.
#![no_main]

use orthopipe_schemas::{Bundle, Kind, Payload};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // In a bundle, a hash keeps mutated bytes from reaching the payload's decoder.
    Kind::ALL.iter().for_each(|&kind| drop(Payload::from_bytes(kind, bytes)));
    let Ok(bundle) = Bundle::decode(bytes) else { return };
    for form in [bundle.encode(), bundle.to_json().into_bytes()] {
        let again = Bundle::decode(&form).expect("what is written is read");
        assert!(again.envelopes().iter().map(|e| e.payload()).eq(bundle.envelopes().iter().map(|e| e.payload())));
    }
});
