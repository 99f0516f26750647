//! Tables for people to read.

use orthopipe_stages::quality::Metrics;
use unicode_width::UnicodeWidthStr;

/// The rows as lines, with the first column flush left and the others flush right.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    let widest = |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max();
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let gap = " ".repeat(width - cell.width());
            if column == 0 { format!("{cell}{gap}") } else { format!("  {gap}{cell}") }
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

/// The name and value of each metric.
pub(super) fn metric_values(metrics: &Metrics) -> Vec<(String, f64)> {
    let fields = serde_json::to_value(metrics).unwrap_or_default();
    let fields = fields.as_object().into_iter().flatten();
    fields.map(|(name, value)| (name.clone(), value.as_f64().unwrap_or(f64::NAN))).collect()
}

/// A number with at most two decimals.
pub(super) fn rounded(number: f64) -> String {
    // Adding zero turns a negative zero positive.
    ((number * 100.0).round() / 100.0 + 0.0).to_string()
}
