//! The links and tooltips of elements, and which links are safe to keep.

use std::collections::BTreeMap;

use orthopipe_schemas::{Field, LabelId, LabelOwner, NodeId, Rect, Style};

use super::Scene;

const SAFE_SCHEMES: [&str; 3] = ["http", "https", "mailto"];
const WINDOWS: [&str; 4] = ["_blank", "_parent", "_self", "_top"];

/// What an element does when it is clicked or pointed at.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Link<'a> {
    /// A safe link.
    pub url: Option<&'a str>,
    pub tooltip: Option<&'a str>,
    /// The window in which the link opens.
    pub window: Option<&'static str>,
}

impl<'a> Link<'a> {
    pub(crate) fn of(style: &'a Style, attributes: &BTreeMap<String, String>) -> Link<'a> {
        let window = attributes.get("target").and_then(|asked| WINDOWS.into_iter().find(|known| known == asked));
        Link { window, ..Link::default() }.under(style)
    }

    /// This link, except for what `style` says.
    fn under(self, style: &'a Style) -> Link<'a> {
        let url = style.url.as_deref().and_then(safe_link).or(self.url);
        Link { url, tooltip: style.tooltip.as_deref().or(self.tooltip), ..self }
    }

    #[cfg(any(feature = "cli", feature = "raster"))]
    pub(crate) fn is_some(self) -> bool {
        self.url.is_some() || self.tooltip.is_some()
    }
}

impl<'a> Scene<'a> {
    /// The link of `label`, or else that of its node or edge.
    pub(crate) fn label_link(&self, label: LabelId) -> Link<'a> {
        let Scene { graph, notes, .. } = *self;
        let owner = match graph.labels[label].owner {
            LabelOwner::Edge(edge) => Link::of(&notes.edges[edge].style, &notes.edges[edge].attributes),
            LabelOwner::Node(node) => Link::of(&notes.nodes[node].style, &notes.nodes[node].attributes),
            LabelOwner::Port(_) => Link::default(),
        };
        owner.under(&notes.labels[label].style)
    }

    /// The cells of `node` whose link or tooltip is not that of the node.
    pub(crate) fn cell_links(&self, node: NodeId) -> impl Iterator<Item = (Rect, Link<'a>)> {
        let notes = &self.notes.nodes[node];
        let whole = Link::of(&notes.style, &notes.attributes);
        let links = notes.fields.iter().map(move |field: &'a Field| whole.under(&field.style));
        self.nodes[node].cells.iter().map(|(cell, _)| cell.area).zip(links).filter(move |&(_, link)| link != whole)
    }
}

/// `url`, if it is relative or has a safe scheme.
pub(crate) fn safe_link(url: &str) -> Option<&str> {
    let url = url.trim();
    // Browsers skip control characters inside a scheme, and take a leading `\\` or `//` for another host.
    if url.is_empty()
        || url.contains(char::is_control)
        || url.chars().take_while(|&c| c == '/' || c == '\\').count() > 1
    {
        return None;
    }
    let before_path = url.split(['/', '?', '#']).next()?;
    match url.split_once(':') {
        Some((scheme, _)) if scheme.len() < before_path.len() => {
            SAFE_SCHEMES.iter().any(|safe| scheme.eq_ignore_ascii_case(safe)).then_some(url)
        }
        // A reader that decodes entities once more would find a scheme in `javascript&#58;`.
        _ => (!before_path.contains('&')).then_some(url),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn web_mail_and_relative_links_are_kept() {
        for url in ["https://example.org/a?b=c&d", "HTTP://example.org", "mailto:a@example.org", "a/b:c.html", "#top"] {
            assert_eq!(safe_link(url), Some(url));
        }
    }

    #[test]
    fn other_links_are_dropped() {
        let scripts =
            ["javascript:f()", " JavaScript:f()", "java\tscript:f()", "\u{1}javascript:f()", "javascript&#58;f()"];
        for url in
            scripts.into_iter().chain(["data:text/html,x", "file:///x", "vbscript:x", "\\\\host\\x", "//host", ""])
        {
            assert_eq!(safe_link(url), None, "{url:?}");
        }
    }
}
