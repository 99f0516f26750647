//! The ranges of numeric options.

use std::ops::RangeInclusive;

use crate::StageError;

/// For an option that multiplies a price.
pub(crate) const WEIGHT: RangeInclusive<f64> = 0.0..=1000.0;
/// For a width over a height.
pub(crate) const ASPECT: RangeInclusive<f64> = 0.001..=1000.0;

/// Fails unless `value`, that of the option `name`, is in `range`.
pub(crate) fn within(name: &'static str, value: f64, range: RangeInclusive<f64>) -> Result<(), StageError> {
    let problem = || format!("must be from {} to {}, not {value}", range.start(), range.end());
    if range.contains(&value) { Ok(()) } else { Err(StageError::Option { name, problem: problem() }) }
}
