//! Every output format, read back by the programs that people open it with.

mod dot;
mod drawio;
mod elk;
mod graphml;
mod groups;
#[cfg(feature = "raster")]
mod raster;
mod report;
mod samples;
mod staged;
mod stages;
mod svg;
mod tglf;
mod tikz;
mod tools;
