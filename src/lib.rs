//! Orthogonal graph drawing.

pub mod read;
mod text;
pub mod write;
