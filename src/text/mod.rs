//! Measures text.
