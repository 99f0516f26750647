//! Edge lists: CSV, TSV or plain pairs, with or without a header.

mod arrows;
mod header;
mod rows;
mod separator;

use orthopipe_schemas::{EdgeNotes, End};

use self::header::{Layout, is_number, normalised};
use self::rows::{Cell, Row};
use self::separator::Separator;
use super::attributes::Attributes;
use super::draft::{Draft, NodeDraft};
use super::error::{Fault, Parsed};
use super::tree::json;

/// The names of the column that holds the label.
const LABEL_NAMES: [&str; 6] = ["label", "edgelabel", "text", "caption", "relation", "relationship"];

pub(super) fn read(text: &str, mut draft: Draft) -> Parsed<Draft> {
    let (rows, separator) = rows::split(text)?;
    let options = &draft.options.clone();
    refuse_matrix(&rows)?;
    let Layout { header, first_edge, ends } = header::find(&rows, separator, options, &mut draft)?;
    let (header, body) = (header.map(|row| &rows[row]), &rows[first_edge..]);
    if header.is_none() && !body.iter().any(|row| ends.iter().all(|&end| !row.text(end).is_empty())) {
        let message =
            "this is in no format that is known, and as an edge list it has no row with a source and a target";
        return Err(Fault::at(body.first().map_or(0, |row| row.cells[0].at), message));
    }
    let names = column_names(header);
    let strips_fractions = has_widened_integers(body, ends);
    let is_repeated_header =
        |row: &Row<'_>| header.is_some_and(|header| ends.iter().all(|&end| header.text(end) == row.text(end)));
    let is_chain =
        separator == Separator::Arrows && options.columns.is_none() && header.is_none_or(|row| row.cells.len() == 2);
    for row in body {
        if is_repeated_header(row) {
            draft.warn("rows that repeat the header are skipped", "");
            continue;
        }
        if is_chain && row.cells.len() > 2 {
            add_chain(row, strips_fractions, &mut draft)?;
            continue;
        }
        check_width(row, header, ends, separator == Separator::Spaces)?;
        let [source, target] =
            ends.map(|end| row.cells.get(end).map_or(Ok(None), |cell| node(cell, strips_fractions, &mut draft)));
        match (source?, target?) {
            (Some(source), Some(target)) => {
                let attributes = attributes(row, &names, ends);
                let says_undirected =
                    |column: usize| header.is_some() && row.text(column).eq_ignore_ascii_case("undirected");
                let (nodes, heads) = oriented([source, target], row.cells[ends[0].max(ends[1])].heads);
                let directed = heads[1] && !(0..row.cells.len()).any(says_undirected);
                let (notes, label) = attributes.into_edge("", directed, &mut draft);
                let edge = (EdgeNotes { source_arrow: directed && heads[0], ..notes }, label);
                draft.add_labelled_edge(nodes, edge, row.cells[0].at)?;
            }
            (None, None) => draft.warn("rows without a source and a target are skipped", row.text(row.cells.len() - 1)),
            (Some(end), None) | (None, Some(end)) => {
                let id = draft.nodes[end.node].notes.id.clone();
                draft.warn("rows with only one end give a node and no edge", &id);
            }
        }
    }
    Ok(draft)
}

/// `a -> b -> c` is two edges.
fn add_chain(row: &Row<'_>, strips_fractions: bool, draft: &mut Draft) -> Parsed<()> {
    let mut last = None;
    for cell in &row.cells {
        let Some(next) = node(cell, strips_fractions, draft)? else { continue };
        if let Some(last) = last.replace(next) {
            let (ends, [source_arrow, target_arrow]) = oriented([last, next], cell.heads);
            draft.add_edge(ends, EdgeNotes { source_arrow, target_arrow, ..EdgeNotes::default() }, cell.at)?;
        }
    }
    Ok(())
}

/// `a <- b` is an edge from `b` to `a`.
fn oriented([left, right]: [End; 2], heads: [bool; 2]) -> ([End; 2], [bool; 2]) {
    if heads == [true, false] { ([right, left], [false, true]) } else { ([left, right], heads) }
}

fn refuse_matrix(rows: &[Row<'_>]) -> Parsed<()> {
    let [first, body @ ..] = rows else { return Ok(()) };
    let is_square = body.len() > 1 && first.cells.len() == body.len() + 1 && first.text(0).is_empty();
    if is_square && first.cells[1..].iter().zip(body).all(|(column, row)| column.text == row.text(0)) {
        return Err(Fault::at(first.cells[0].at, "this is an adjacency matrix; an edge list has a row for each edge"));
    }
    Ok(())
}

/// Refuses a row in which a separator inside a name has probably shifted the cells.
fn check_width(row: &Row<'_>, header: Option<&Row<'_>>, ends: [usize; 2], is_spaced: bool) -> Parsed<()> {
    let is_stray = |cell: &&Cell<'_>| !cell.is_quoted && !is_number(&cell.text) && !cell.text.starts_with('{');
    let stray = match header {
        Some(header) => row.cells.iter().skip(header.cells.len()).find(is_stray),
        None => row.cells.iter().skip(ends[0].max(ends[1]).saturating_add(1)).filter(|_| is_spaced).find(is_stray),
    };
    let message = if is_spaced {
        "expected an edge as two names; put a name or label with spaces in quotes, or separate the columns by commas"
    } else {
        "this row has more cells than the header; put a name that holds the separator in quotes"
    };
    stray.map_or(Ok(()), |cell| Err(Fault::at(cell.at, message)))
}

fn column_names(header: Option<&Row<'_>>) -> Vec<String> {
    let mut names: Vec<String> = header.iter().flat_map(|row| &row.cells).map(|cell| cell.text.to_string()).collect();
    if let Some(label) = LABEL_NAMES.iter().find_map(|label| names.iter().position(|name| normalised(name) == *label)) {
        names[label] = "label".into();
    }
    names
}

/// Whether whole numbers appear both as `7` and as `8.0`, as when a column with gaps went through pandas.
fn has_widened_integers(body: &[Row<'_>], ends: [usize; 2]) -> bool {
    let numbers = || body.iter().flat_map(|row| ends.map(|end| row.text(end))).filter(|id| is_number(id));
    numbers().any(|id| !id.contains('.')) && numbers().all(|id| id.trim_end_matches(".0").parse::<i64>().is_ok())
}

fn node(cell: &Cell<'_>, strips_fractions: bool, draft: &mut Draft) -> Parsed<Option<End>> {
    let id = cell.text.strip_suffix(".0").filter(|whole| strips_fractions && is_number(whole)).unwrap_or(&cell.text);
    if !id.is_empty() && draft.find(id).is_none() {
        draft.add_node(NodeDraft::named(id, cell.at))?;
    }
    Ok(draft.find(id))
}

/// Without a header, the third column is a weight, a label or networkx's dictionary.
fn attributes(row: &Row<'_>, names: &[String], ends: [usize; 2]) -> Attributes {
    let mut attributes = Attributes::default();
    for (column, cell) in
        row.cells.iter().enumerate().filter(|(column, cell)| !ends.contains(column) && !cell.text.is_empty())
    {
        let name = match names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => name.clone(),
            None if column != 2 => format!("column{}", column + 1),
            None if cell.text.starts_with('{') => match json::parse(&cell.text) {
                Ok(dictionary) => {
                    for (key, value) in dictionary.members() {
                        attributes.insert(key, &value.to_text().unwrap_or_default());
                    }
                    continue;
                }
                Err(_) => "data".into(),
            },
            None => String::from(if is_number(&cell.text) { "weight" } else { "label" }),
        };
        attributes.insert(&name, &cell.text);
    }
    attributes
}
