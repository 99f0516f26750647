//! Data structures and checks that know nothing of any stage.

mod cancel;
mod lists;
mod ranges;
mod rect_index;
mod sort;
mod tally;
mod visibility;
mod warnings;

pub use cancel::Cancel;
pub(crate) use cancel::checkpoint;
pub(crate) use lists::{Lists, topological_order};
pub(crate) use ranges::{ASPECT, WEIGHT, within};
pub(crate) use rect_index::RectIndex;
pub(crate) use sort::Sort;
pub(crate) use tally::Tally;
pub(crate) use visibility::{Skyline, neighbours};
pub(crate) use warnings::first_few;
