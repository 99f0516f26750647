//! Decides which links are safe to keep.

const SAFE_SCHEMES: [&str; 3] = ["http", "https", "mailto"];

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
