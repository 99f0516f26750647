//! Checks and measures drawings.
