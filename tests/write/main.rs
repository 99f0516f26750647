//! Every output format, read back by the programs that people open it with.

mod arrowheads;
mod dot;
mod drawio;
mod elk;
mod gallery;
mod graphml;
mod groups;
mod images;
mod links;
mod meaning;
#[cfg(feature = "raster")]
mod raster;
mod report;
mod samples;
mod shapes;
mod staged;
mod stages;
mod svg;
mod text;
mod tglf;
mod tikz;
mod tools;
