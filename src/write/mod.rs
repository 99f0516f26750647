//! Writes drawings to files.
