//! Finds where the edges of a list start, and what its columns mean.

use super::rows::Row;
use super::separator::Separator;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Parsed, listed, quoted};
use crate::read::{Header, ReadOptions};

/// Names of the two end columns that nodes are unlikely to have as a pair.
const SURE_NAMES: [&[&str]; 2] = [
    &["source", "src", "from", "node1", "vertex1", "id1"],
    &["target", "tgt", "dst", "dest", "destination", "to", "node2", "vertex2", "id2"],
];
/// Names that count only if no edge ends at them.
const LIKELY_NAMES: [&[&str]; 2] = [
    &[
        "start",
        "origin",
        "parent",
        "tail",
        "sender",
        "caller",
        "predecessor",
        "subject",
        "nodea",
        "von",
        "quelle",
        "de",
    ],
    &[
        "end",
        "sink",
        "child",
        "head",
        "receiver",
        "recipient",
        "callee",
        "successor",
        "object",
        "nodeb",
        "nach",
        "ziel",
        "vers",
    ],
];
/// What may stand before or after those names.
const AFFIXES: [&str; 8] = ["", "id", "node", "nodeid", "name", "nodename", "vertex", "key"];
/// How far down a header is looked for.
const MAX_TITLE_ROWS: usize = 10;

pub(super) struct Layout {
    /// The row that names the columns.
    pub(super) header: Option<usize>,
    pub(super) first_edge: usize,
    /// The columns of the source and the target.
    pub(super) ends: [usize; 2],
}

/// A column's name in lower case, without spaces and punctuation.
pub(super) fn normalised(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn is_number(text: &str) -> bool {
    text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}

pub(super) fn find(
    rows: &[Row<'_>],
    separator: Separator<'_>,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed<Layout> {
    // A list of arrows seldom has a header.
    let expects_header = separator != Separator::Arrows;
    let top = || 0..rows.len().min(MAX_TITLE_ROWS);
    let wanted = options.columns.as_deref().map(split_columns).transpose()?;
    let numbered = wanted
        .and_then(|[a, b]| Some([a.parse::<usize>().ok()?.checked_sub(1)?, b.parse::<usize>().ok()?.checked_sub(1)?]));
    let named = match wanted.filter(|_| numbered.is_none()) {
        Some(names) => {
            Some(top().find_map(|row| Some((row, columns_called(&rows[row], names)?))).ok_or_else(|| {
                Fault::of_file(format!("no header has the columns that `--columns` names: {}", listed(names)))
            })?)
        }
        None => top()
            .filter(|_| options.header != Some(Header::No))
            .find_map(|row| Some((row, known_columns(rows, row, expects_header)?))),
    };
    let start = named.map_or_else(|| title_rows(rows, separator == Separator::Spaces), |(row, _)| row);
    for title in &rows[..start] {
        let words: Vec<&str> = title.cells.iter().map(|cell| &*cell.text).collect();
        draft.warn("rows above the table are taken for its title", words.join(" ").trim());
    }
    let table = &rows[start..];
    let first =
        table.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.text.is_empty())).min().unwrap_or(0);
    let ends = numbered.or(named.map(|(_, ends)| ends)).unwrap_or([first, first + 1]);
    let has_header = named.is_some()
        || options
            .header
            .map_or_else(|| expects_header && differs_in_kind(table, ends), |header| header == Header::Yes);
    if has_header && named.is_none() && numbered.is_none() && table.first().is_some_and(|row| row.filled() > 2) {
        draft.warn(
            "the first two columns are taken for the ends; `--columns` names others",
            &format!("{}, {}", table[0].text(ends[0]), table[0].text(ends[1])),
        );
    }
    if expects_header && !has_header && options.header.is_none() && table.len() > 2 && !recurs(table, ends) {
        let row = format!("{}, {}", table[0].text(ends[0]), table[0].text(ends[1]));
        draft.warn("the first row is taken for an edge; if it is a header, add `--header yes`", &row);
    }
    let header = Some(start).filter(|_| has_header && !table.is_empty());
    Ok(Layout { header, first_edge: header.map_or(start, |row| row + 1), ends })
}

fn split_columns(columns: &str) -> Parsed<[&str; 2]> {
    let wrong = || {
        Fault::of_file(format!("`--columns` takes two names or numbers, such as \"From,To\", not {}", quoted(columns)))
    };
    columns.split_once(',').map(|(source, target)| [source.trim(), target.trim()]).ok_or_else(wrong)
}

fn columns_called(row: &Row<'_>, names: [&str; 2]) -> Option<[usize; 2]> {
    let [source, target] =
        names.map(|name| row.cells.iter().position(|cell| normalised(&cell.text) == normalised(name)));
    Some([source?, target?])
}

/// The end columns, if `row` calls them by usual names.
fn known_columns(rows: &[Row<'_>], row: usize, expects_header: bool) -> Option<[usize; 2]> {
    let cells = &rows[row].cells;
    let exactly = |names: &[&str]| {
        let has_name = |name: &str, affix| {
            names.iter().any(|known| name.strip_prefix(affix) == Some(known) || name.strip_suffix(affix) == Some(known))
        };
        AFFIXES.into_iter().find_map(|affix| cells.iter().position(|cell| has_name(&normalised(&cell.text), affix)))
    };
    let by_first_word = |names: &[&str]| {
        cells.iter().position(|cell| {
            names.contains(&&*normalised(cell.text.split([' ', '_', '-', '.']).next().unwrap_or_default()))
        })
    };
    if let [Some(source), Some(target)] = SURE_NAMES.map(exactly) {
        // Further down, and between known nodes, it is an edge of a flow network or a repeated header.
        let is_edge = rows[..row].iter().any(|above| {
            [source, target].iter().any(|&end| above.filled() > 1 && above.text(end) == rows[row].text(end))
        });
        return Some([source, target]).filter(|_| !is_edge);
    }
    let [source, target] =
        [0, 1].map(|end| exactly(SURE_NAMES[end]).or(by_first_word(SURE_NAMES[end])).or(exactly(LIKELY_NAMES[end])));
    let is_first = rows[..row].iter().all(|above| above.filled() < 2);
    Some([source?, target?])
        .filter(|&ends| expects_header && is_first && row + 1 < rows.len() && !recurs(&rows[row..], ends))
}

/// Whether a later row has an end of the first row as one of its ends.
fn recurs(table: &[Row<'_>], ends: [usize; 2]) -> bool {
    let first = ends.map(|end| table[0].text(end));
    table[1..].iter().any(|row| ends.iter().any(|&end| !row.text(end).is_empty() && first.contains(&row.text(end))))
}

/// How many rows above a table without a known header are its title: those that are a phrase and not a row.
fn title_rows(rows: &[Row<'_>], is_spaced: bool) -> usize {
    let is_title = |index: &usize| {
        let [row, next, rest @ ..] = &rows[*index..] else { return false };
        let stands_apart = next.follows_blank && rest.first().is_some_and(|third| !third.follows_blank);
        let is_phrase = if is_spaced {
            row.filled() > next.filled().max(2) && !is_number(row.text(2)) && !row.text(2).starts_with('{')
        } else {
            row.filled() == 1 && row.text(0).contains(' ')
        };
        (is_phrase || (stands_apart && (is_spaced || row.filled() == 1))) && !recurs(&rows[*index..], [0, 1])
    };
    (0..rows.len().min(MAX_TITLE_ROWS)).take_while(is_title).count()
}

/// Whether the first row has words above numbers: in both end columns, or in another.
fn differs_in_kind(table: &[Row<'_>], ends: [usize; 2]) -> bool {
    let [first, body @ ..] = table else { return false };
    let heads_numbers = |column: usize| {
        let mut below = body.iter().take(1000).map(|row| row.text(column)).filter(|text| !text.is_empty()).peekable();
        !first.text(column).is_empty()
            && !is_number(first.text(column))
            && below.peek().is_some()
            && below.all(is_number)
    };
    let heads_other = (0..first.cells.len()).any(|column| !ends.contains(&column) && heads_numbers(column));
    ends.into_iter().all(heads_numbers) || (heads_other && !recurs(table, ends))
}
