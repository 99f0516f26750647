//! Any bytes give an error or a bundle that survives both of its forms.
#![no_main]

use orthopipe_schemas::Bundle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(bundle) = Bundle::decode(bytes) else { return };
    for form in [bundle.encode(), bundle.to_json().into_bytes()] {
        let again = Bundle::decode(&form).expect("what is written is read");
        assert!(again.envelopes().iter().map(|e| e.payload()).eq(bundle.envelopes().iter().map(|e| e.payload())));
    }
});
