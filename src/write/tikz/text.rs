//! Users' text in LaTeX, set with the fonts that every installation has.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

/// The letters beyond ASCII that pdflatex composes by itself in its default encoding.
const COMPOSED: &str = "\u{a0}¡¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġ\
                        ĢģĤĥĨĩĪīĬĭİıĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžȘșȚț–—‘’“”…";

/// Further characters, each followed by what stands in for it; a backslash at the start means mathematics.
const STAND_INS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ΑA ΒB Γ\Gamma
    Δ\Delta ΕE ΖZ ΗH Θ\Theta ΙI ΚK Λ\Lambda ΜM ΝN Ξ\Xi ΟO Π\Pi ΡP Σ\Sigma ΤT Υ\Upsilon Φ\Phi ΧX Ψ\Psi Ω\Omega
    ←\leftarrow →\rightarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ⇒\Rightarrow ≤\leq ≥\geq ≠\neq ≈\approx ±\pm
    ×\times ÷\div ·\cdot •\bullet ∞\infty ∈\in ∅\emptyset ∧\wedge ∨\vee ¬\neg ∀\forall ∃\exists −\relax- °\relax^\circ
    ²\relax^2 ³\relax^3 «\raise.3ex\hbox{$\scriptscriptstyle\ll$} »\raise.3ex\hbox{$\scriptscriptstyle\gg$}
    ą{\c{a}} Ą{\c{A}} ę{\c{e}} Ę{\c{E}} į{\c{\i}} ų{\c{u}} đ{\rlap{\kern.25em\={}}d}
    Đ{\rlap{-}D} Ð{\rlap{-}D} ð\partial þ{\rlap{b}p} Þ{Th}";

fn stand_in(character: char) -> Option<&'static str> {
    STAND_INS.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

fn not_composed(text: impl Iterator<Item = char>) -> BTreeSet<char> {
    text.filter(|&character| !character.is_ascii() && !COMPOSED.contains(character)).collect()
}

/// The characters of `text` that pdflatex can only show as a box.
pub(crate) fn beyond_pdflatex(text: impl Iterator<Item = char>) -> Vec<char> {
    not_composed(text).into_iter().filter(|&character| stand_in(character).is_none()).collect()
}

/// Tells pdflatex, inside the current group, what to show for each character of `text` that would stop it.
pub(super) fn declarations(out: &mut Formatter<'_>, text: impl Iterator<Item = char>) -> fmt::Result {
    let characters = not_composed(text);
    if characters.is_empty() {
        return Ok(());
    }
    writeln!(out, r"\def\orthochar#1#2{{\expandafter\def\csname u8:\detokenize{{#1}}\endcsname{{#2}}}}")?;
    characters.into_iter().try_for_each(|character| match stand_in(character) {
        Some(symbol) if symbol.starts_with('\\') => writeln!(out, r"\orthochar{{{character}}}{{${symbol}$}}"),
        Some(letter) => writeln!(out, r"\orthochar{{{character}}}{{{letter}}}"),
        None => writeln!(out, r"\orthochar{{{character}}}{{\kern.05em\frame{{\phantom{{N}}}}\kern.05em}}"),
    })
}

/// Shows a line of text so that TeX sets each character as itself.
pub(super) struct Tex<'a>(pub &'a str);

impl Display for Tex<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '#' | '%' | '&' | ' ' => write!(out, "\\{character}"),
            // The default encoding has these only in the typewriter font.
            '\\' | '{' | '}' | '$' | '_' | '^' | '~' | '<' | '>' | '|' | '"' => {
                write!(out, "\\texttt{{\\char{}}}", u32::from(character))
            }
            // These would join their neighbours in ligatures.
            '-' | '`' | '\'' | '!' | '?' => write!(out, "{character}\\kern0pt{{}}"),
            _ => out.write_char(character),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_become_characters() {
        assert_eq!(Tex(r"\a{%").to_string(), r"\texttt{\char92}a\texttt{\char123}\%");
    }

    #[test]
    fn only_what_has_no_stand_in_is_beyond_pdflatex() {
        assert_eq!(beyond_pdflatex("Łódź α→β 東".chars()), ['東']);
    }
}
