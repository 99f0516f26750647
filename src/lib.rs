//! Orthogonal graph drawing: boxes, and edges of horizontal and vertical segments.
//!
//! ```
//! use orthopipe::{Input, OutputFormat, Pipeline};
//!
//! let input = Input::new("net.dot", "digraph { router -> switch -> { printer laptop } }");
//! let diagram = Pipeline::default().draw(&input)?;
//! let svg = diagram.render(OutputFormat::Svg)?;
//!
//! assert_eq!(diagram.drawing().boxes.len(), 4);
//! assert_eq!(diagram.metrics().crossings, 0);
//! assert!(String::from_utf8_lossy(&svg).contains("printer"));
//! # Ok::<(), orthopipe::Error>(())
//! ```
//!
//! A [`Pipeline`] starts from a [`Preset`]; its options can be [set](Pipeline::set), and any of its stages can be
//! [replaced](Pipeline::replace) by one of your own.
//!
//! The default features are `cli`, for the binary, `raster`, for PNG and PDF, and `highs`, for that solver. The library
//! needs none of them, and then also builds for WebAssembly.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagram;
mod error;
mod fingerprint;
mod input;
mod pipeline;
pub mod read;
mod text;
mod workpiece;
pub mod write;

pub use diagram::Diagram;
pub use error::Error;
pub use input::Input;
pub use orthopipe_schemas as schemas;
pub use orthopipe_stages as stages;
pub use orthopipe_stages::Cancel;
pub use pipeline::{Pipeline, Preset, Progress};
pub use workpiece::{Notice, Workpiece};
pub use write::OutputFormat;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
