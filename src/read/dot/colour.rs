//! Graphviz's colours: X11 names, `#rrggbb`, and hue, saturation and value.

use crate::read::colour::{TRANSPARENT, css, hex};

/// The X11 names that CSS lacks or gives to another colour.
const UNLIKE_CSS: &str = "gray=c0c0c0 grey=c0c0c0 green=00ff00 lightgoldenrod=eedd82 lightslateblue=8470ff \
    maroon=b03060 navyblue=000080 purple=a020f0 violetred=d02090";

/// X11's shade 1, such as `azure1`, of the families in which it differs from the plain name.
const BRIGHTEST: &str = "\
    antiquewhite=ffefdb brown=ff4040 burlywood=ffd39b cadetblue=98f5ff chocolate=ff7f24 coral=ff7256 \
    darkgoldenrod=ffb90f darkolivegreen=caff70 darkorange=ff7f00 darkorchid=bf3eff darkseagreen=c1ffc1 \
    darkslategray=97ffff firebrick=ff3030 goldenrod=ffc125 hotpink=ff6eb4 indianred=ff6a6a khaki=fff68f \
    lightblue=bfefff lightgoldenrod=ffec8b lightpink=ffaeb9 lightskyblue=b0e2ff lightsteelblue=cae1ff maroon=ff34b3 \
    mediumorchid=e066ff mediumpurple=ab82ff olivedrab=c0ff3e orchid=ff83fa palegreen=9aff9a paleturquoise=bbffff \
    palevioletred=ff82ab pink=ffb5c5 plum=ffbbff purple=9b30ff rosybrown=ffc1c1 royalblue=4876ff salmon=ff8c69 \
    seagreen=54ff9f sienna=ff8247 skyblue=87ceff slateblue=836fff slategray=c6e2ff steelblue=63b8ff tan=ffa54f \
    thistle=ffe1ff turquoise=00f5ff violetred=ff3e96 wheat=ffe7ba";

/// The brightness of X11's shades 1 to 4.
const SHADES: [f64; 4] = [1.0, 0.932, 0.804, 0.548];

/// The first colour of a list such as `red;0.3:blue`.
pub(super) fn parse(list: &str) -> Option<String> {
    let colour = list.split(':').find(|colour| !colour.is_empty())?.split(';').next()?.trim().to_lowercase();
    match colour.strip_prefix("/svg/") {
        Some(name) => css(name),
        None => from_hsv(&colour).or_else(|| named(&colour.trim_start_matches("/x11/").replace(' ', ""))),
    }
}

fn named(name: &str) -> Option<String> {
    let look_up = |table: &str, name: &str| {
        table.split(' ').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')).map(|rgb| format!("#{rgb}"))
    };
    let family = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match (family, name[family.len()..].parse::<u8>()) {
        ("invis", _) => Some(TRANSPARENT.into()),
        _ if name.starts_with('#') => css(name),
        ("gray" | "grey", Ok(percent @ 0..=100)) => Some(from_fractions([f64::from(percent) / 100.0; 3])),
        (_, Ok(shade @ 1..=4)) => {
            let brightest = look_up(BRIGHTEST, family).or_else(|| named(family))?;
            let [_, red, green, blue] = u32::from_str_radix(&brightest[1..], 16).ok()?.to_be_bytes();
            Some(from_fractions(
                [red, green, blue].map(|part| f64::from(part) / 255.0 * SHADES[usize::from(shade) - 1]),
            ))
        }
        _ => look_up(UNLIKE_CSS, name).or_else(|| css(name)),
    }
}

fn from_hsv(text: &str) -> Option<String> {
    let parts = text.split([',', ' ']).filter(|part| !part.is_empty());
    let parts: Vec<f64> = parts.map(|part| Some(part.parse::<f64>().ok()?.clamp(0.0, 1.0))).collect::<Option<_>>()?;
    let [hue, saturation, value, ..] = parts[..] else { return None };
    Some(from_fractions([5.0, 3.0, 1.0].map(|start: f64| {
        let sector = (start + hue * 6.0) % 6.0;
        value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))
    })))
}

fn from_fractions(parts: [f64; 3]) -> String {
    let [red, green, blue] = parts.map(|part| (part * 255.0).round() as u8);
    hex([red, green, blue, u8::MAX])
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn colours_have_the_values_of_x11() {
        let cases = [
            ("Green", "#00ff00"),
            ("/svg/green", "#008000"),
            ("goldenrod2", "#eeb422"),
            ("red3", "#cd0000"),
            ("gray40", "#666666"),
            ("0.5, 1 1", "#00ffff"),
            ("#FF000080;0.3:blue", "#ff000080"),
        ];
        for (name, value) in cases {
            assert_eq!(parse(name).as_deref(), Some(value), "{name}");
        }
        assert_eq!(parse("3"), None);
    }
}
