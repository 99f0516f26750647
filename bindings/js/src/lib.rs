//! The engine as a WebAssembly module that imports nothing. `js/engine.ts` is the other side of this interface.
//!
//! The caller fills the [buffers](reserve), calls [`run`], and reads the [`answer`]. A panic traps, and leaves its
//! message as the answer.

#![allow(unsafe_code, reason = "exports need `no_mangle`")]

mod request;

use std::cell::RefCell;
use std::mem::take;
use std::panic;

use serde_json::json;

thread_local! {
    /// The request as JSON, the input, and the previous drawing.
    static BUFFERS: RefCell<[Vec<u8>; 3]> = RefCell::default();
    static ANSWER: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Makes the buffer of the number `slot` so long, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(slot: usize, length: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers[slot] = vec![0; length];
        buffers[slot].as_mut_ptr()
    })
}

/// Carries out the request in the buffers, and empties them.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    ANSWER.take();
    panic::set_hook(Box::new(|panic| {
        ANSWER.set(json!({"error": {"kind": "layout", "message": format!("internal error: {panic}")}}).to_string());
    }));
    let [request, input, previous] = BUFFERS.with_borrow_mut(take);
    ANSWER.set(request::answer(&request, input, previous).to_string());
}

/// The address of the last answer, which is JSON.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> *const u8 {
    ANSWER.with_borrow(|answer| answer.as_ptr())
}

/// Its length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn answer_length() -> usize {
    ANSWER.with_borrow(String::len)
}
