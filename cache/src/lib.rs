//! A content-addressed store and a make-like scheduler.
