//! Reads graphs from files.
