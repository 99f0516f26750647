//! Keeps a long list of like warnings short.

use orthopipe_schemas::Message;

/// The most that are named one by one.
const MOST_NAMED: usize = 10;

/// The first few of `warnings`, and what `rest` says of the number of the others.
pub(crate) fn first_few(
    warnings: impl ExactSizeIterator<Item = Message>,
    rest: fn(usize) -> String,
) -> impl Iterator<Item = Message> {
    let unnamed = warnings.len().saturating_sub(MOST_NAMED);
    warnings.take(MOST_NAMED).chain((unnamed > 0).then(|| Message::new(rest(unnamed), [])))
}
