//! From a file's bytes to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::InputError;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, InputError> {
    let (encoding, mark) = encoding_of(bytes);
    let bytes = &bytes[mark..];
    let text = if encoding == UTF_8 {
        utf8_or_legacy(bytes)
    } else {
        encoding.decode_without_bom_handling(bytes).0
    };
    if text.contains('\0') {
        return Err(InputError::whole_file(
            "found binary data, expected plain text in UTF-8, UTF-16 or a legacy code page",
        ));
    }
    Ok(text)
}

/// A warning for a solution file that a course's checker, which reads bytes, can't decode.
pub(crate) fn encoding_warning(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = encoding_of(bytes);
    let flaw = match encoding == UTF_8 {
        true => (mark > 0).then_some("starts with a byte-order mark")?,
        false => "is in UTF-16",
    };
    Some(format!(
        "the file {flaw}, which a course's checker may reject; save it as ASCII"
    ))
}

/// Also returns the length of the byte-order mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0))
}

/// These files are mostly ASCII, so in UTF-16 most of every other byte is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = || bytes.chunks_exact(2).take(512);
    let mostly_zero = |side: usize| 2 * pairs().filter(|p| p[side] == 0).count() > pairs().len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// Which code page it is can't be told, and need not be: only comments and names go beyond ASCII,
/// and Windows-1252 gives each byte its own character, so equal names stay equal.
fn utf8_or_legacy(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Cow::Owned(text)
}
