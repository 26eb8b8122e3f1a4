//! Bytes to clean text: one encoding, one line end, one kind of space.

use std::borrow::Cow;

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};

/// Bytes decoded between two polls of the stop callback.
const BLOCK_BYTES: usize = 1 << 20;

/// Bytes looked at to recognise UTF-16 without a byte-order mark.
const SAMPLE_BYTES: usize = 512;

/// Files that people mistake for text, by their first bytes, and what to do about each.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"BZh91AY", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
    (b"\x1f\x8b", "packed with gzip twice; unpack it once"),
    (b"%PDF-", "a PDF document"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// A file's text. Its lines end in `\n` alone.
pub(crate) struct Text<'b> {
    pub text: Cow<'b, str>,
    /// The first line that is not UTF-8, if the code page had to be assumed.
    pub guessed_at: Option<usize>,
}

pub(crate) fn decode<'b>(bytes: &'b [u8], context: &Context) -> Result<Text<'b>> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(ErrorKind::Unsupported, None, format_args!("the file is {what}")));
    }
    if let (Some(named), None) = (context.options.encoding, Encoding::for_bom(bytes)) {
        return Ok(Text { text: Cow::Owned(transcode(bytes, named.0, context)?), guessed_at: None });
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unwrap_or((unmarked_utf16(bytes).unwrap_or(UTF_8), 0));
    let bytes = &bytes[mark_length..];
    let (text, guessed_at) = match (marked == UTF_8).then(|| str::from_utf8(bytes)) {
        Some(Ok(text)) if text.is_ascii() && memchr::memchr3(b'\r', 0, 0x1a, bytes).is_none() => {
            return Ok(Text { text: Cow::Borrowed(text), guessed_at: None });
        }
        None | Some(Ok(_)) => (transcode(bytes, marked, context)?, None),
        Some(Err(error)) => match declared(bytes) {
            Some(encoding) => (transcode(bytes, encoding, context)?, None),
            None => (legacy(bytes, context)?, Some(line_at(bytes, error.valid_up_to()))),
        },
    };
    Ok(Text { text: Cow::Owned(text), guessed_at })
}

/// The code page that CPLEX names on a file's first line, as in `\ENCODING=ISO-8859-1`.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let label = bytes.get(1..)?.trim_ascii_start().strip_prefix(b"ENCODING=")?.split(u8::is_ascii_whitespace).next()?;
    Encoding::for_label(label).filter(|&encoding| encoding.is_ascii_compatible() && encoding != UTF_8)
}

/// Windows-1252 gives each byte its own character, so names stay distinct whatever the true code page is.
/// Where most of the text is UTF-8 after all, only the stray bytes are read that way.
fn legacy(bytes: &[u8], context: &Context) -> Result<String> {
    let (mut mended, mut valid, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        context.tick()?;
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
        mended.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    if valid > stray { transcode(mended.as_bytes(), UTF_8, context) } else { transcode(bytes, WINDOWS_1252, context) }
}

/// Mostly ASCII text in UTF-16 has a zero in most high bytes and in hardly any low byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly = |zero: usize| {
        4 * sample.chunks_exact(2).filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count() > sample.len()
    };
    mostly(1).then_some(UTF_16LE).or(mostly(0).then_some(UTF_16BE))
}

fn transcode(bytes: &[u8], encoding: &'static Encoding, context: &Context) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(bytes.len());
    let mut block = String::with_capacity(bytes.len().clamp(16, BLOCK_BYTES));
    let (mut rest, mut after_return) = (bytes, false);
    loop {
        context.poll()?;
        block.clear();
        let (outcome, length, damaged) = decoder.decode_to_string(rest, &mut block, true);
        rest = &rest[length..];
        for character in block.chars() {
            match character {
                '\0' => return Err(fault(&text, "found a zero byte: the file is damaged, or is not text")),
                '\u{fffd}' if damaged && context.options.encoding.is_some_and(|named| named.0 == encoding) => {
                    return Err(fault(&text, &format!("found bytes that are not {} text", encoding.name())));
                }
                '\u{fffd}' if damaged => {
                    return Err(fault(&text, &format!("the {} text is damaged or cut off", encoding.name())));
                }
                '\n' if after_return => {}
                _ => text.extend(plain(character)),
            }
            after_return = character == '\r';
        }
        if outcome == CoderResult::InputEmpty {
            return Ok(text);
        }
    }
}

/// What stands for a character in clean text. Word processors and web pages put in the ones that change.
#[inline]
pub(crate) fn plain(character: char) -> Option<char> {
    match character {
        '\r' => Some('\n'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{2212}' => Some('-'),
        '\u{1a}' | '\u{200b}' | '\u{feff}' => None,
        _ => Some(character),
    }
}

fn fault(text_so_far: &str, cause: &str) -> Error {
    Error::invalid(line_at(text_so_far.as_bytes(), text_so_far.len()), cause)
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..offset]).count()
}
