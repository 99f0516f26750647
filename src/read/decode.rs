//! Turns the bytes of a file into text, for every format.
//!
//! Postcondition: the text has no byte-order mark and no NUL, and its lines end in `\n`.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::IS_ELK_ONLY;
use super::error::{Fault, ReadError, quoted};
use super::limits::MAX_BYTES;

pub(super) struct Decoded {
    pub(super) text: String,
    /// Says so if the encoding had to be guessed.
    pub(super) warning: Option<String>,
}

/// Decodes by the byte-order mark, else by `encoding`, else by what the bytes show or declare.
pub(super) fn decode(bytes: &[u8], file: &str, encoding: Option<&str>) -> Result<Decoded, ReadError> {
    if IS_ELK_ONLY {
        return Ok(Decoded { text: String::from_utf8_lossy(bytes).into(), warning: None });
    }
    let refuse = |message: String| Fault::of_file(message).located(file, "");
    let bytes = unpacked(bytes).map_err(refuse)?;
    let unknown = |name| refuse(format!("{} is not an encoding; try utf-8, windows-1250 or shift_jis", quoted(name)));
    let asked = encoding.map(|name| Encoding::for_label(name.as_bytes()).ok_or_else(|| unknown(name))).transpose()?;
    let known = Encoding::for_bom(&bytes).map(|(marked, _)| marked).or(asked).or_else(|| evident(&bytes));
    let encoding = known.unwrap_or(WINDOWS_1252);
    let (text, damaged) = utf_32(&bytes).map_or_else(|| encoding.decode_with_bom_removal(&bytes), |text| (text, false));
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    if text.contains('\0') {
        return Err(refuse("this is binary data, not a graph in a text format".into()));
    }
    let text = if text.contains('\r') { unix_line_ends(text) } else { text.to_owned() };
    let text = without_fence(text);
    if damaged {
        let message = format!("this is not valid {}; name the file's encoding with `--encoding`", encoding.name());
        return Err(Fault::at(text.find('\u{FFFD}').unwrap_or(0), message).located(file, &text));
    }
    let warning = text.find(|c: char| !c.is_ascii()).filter(|_| known.is_none()).map(|at| {
        let line = text[..at].matches('\n').count() + 1;
        format!("line {line} is not UTF-8, so the file was read as Windows-1252; `--encoding` names another encoding")
    });
    Ok(Decoded { text, warning })
}

fn unix_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Text copied from Markdown with its code fence. The lines keep their numbers.
fn without_fence(text: String) -> String {
    let fenced = ["```", "~~~"].into_iter().find_map(|fence| {
        let (content, last_line) = text.trim().strip_prefix(fence)?.split_once('\n')?.1.rsplit_once('\n')?;
        let is_fence = |line: &str| line.trim_start().starts_with(fence);
        (is_fence(last_line) && !content.lines().any(is_fence)).then_some(content)
    });
    match fenced {
        Some(content) => format!("{}\n{content}\n", &text[..text.len() - text.trim_start().len()]),
        None => text,
    }
}

fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let mut content = Cow::Borrowed(bytes);
    if bytes.starts_with(b"\x1F\x8B") {
        let mut plain = Vec::new();
        let mut reader = flate2::read::MultiGzDecoder::new(bytes).take(MAX_BYTES as u64 + 1);
        reader.read_to_end(&mut plain).map_err(|error| format!("the gzip data is damaged: {error}"))?;
        content = Cow::Owned(plain);
    }
    if content.len() > MAX_BYTES {
        return Err(format!("the file is larger than the limit of {} MiB", MAX_BYTES >> 20));
    }
    if content.starts_with(b"PK\x03\x04") || content.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook or an archive; save the sheet as CSV, or unpack the archive".into());
    }
    Ok(content)
}

fn utf_32(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let word = match bytes.first_chunk()? {
        [0xFF, 0xFE, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF] => u32::from_be_bytes,
        _ => return None,
    };
    bytes.as_chunks().0.iter().map(|&chunk| char::from_u32(word(chunk))).collect()
}

/// The encoding of a file without a byte-order mark, where there is no doubt about it.
fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    for (parity, encoding) in [(0, UTF_16BE), (1, UTF_16LE)] {
        if zeros(parity) > 4 * zeros(1 - parity) && zeros(parity) * 16 > start.len() {
            return Some(encoding);
        }
    }
    // Legacy text is almost never valid UTF-8, while editors often leave a stale declaration behind.
    if std::str::from_utf8(bytes).is_ok() {
        return Some(UTF_8);
    }
    declared(bytes).or_else(|| is_mostly_utf_8(bytes).then_some(UTF_8))
}

/// The legacy encoding named by XML's `encoding="..."` or DOT's `charset=...`.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(bytes);
    let values = ["encoding", "charset"].into_iter().flat_map(|key| text.split(key).skip(1));
    let names = values.filter_map(|rest| {
        let value = rest.trim_start_matches([' ', '"']).strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
        value.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').next()
    });
    let by_name = |name: &str| {
        Encoding::for_label(name.as_bytes()).or_else(|| Encoding::for_label(name.replace('-', "").as_bytes()))
    };
    names.filter_map(by_name).find(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

/// Whether stray bytes are a minority, so that another encoding would garble the rest.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    sound >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}
