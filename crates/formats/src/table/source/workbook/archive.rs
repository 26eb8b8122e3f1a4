//! The zip archive of a workbook. Its parts are measured before any is parsed, since its own sizes may lie.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{damaged, encrypted, too_large};
use crate::context::Context;
use crate::error::Result;
use crate::limits::{MAX_CELL_BYTES, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_RATIO};

const BLOCK_BYTES: usize = 64 << 10;
/// Up to this size an archive may be packed as tightly as it likes.
const FREE_BYTES: usize = 32 << 20;
/// A sheet is parsed cell by cell, but these are held whole, at several times their size. The shared strings of
/// 100,000 items take about 5 MiB.
const MAX_STRINGS_BYTES: usize = 64 << 20;
const MAX_LIST_BYTES: usize = 16 << 20;
/// Each entry in a list of styles or sheets takes some hundred bytes, however short its tag. Excel allows 64,000 styles.
const MAX_LIST_TAGS: usize = 300_000;
/// The most of a small part that is searched for a setting.
const SETTINGS_BYTES: u64 = 1 << 20;

pub(super) struct Archive<'b>(ZipArchive<Cursor<&'b [u8]>>);

impl<'b> Archive<'b> {
    pub fn open(bytes: &'b [u8], context: &Context) -> Result<Archive<'b>> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let limit = bytes.len().saturating_mul(MAX_WORKBOOK_RATIO).clamp(FREE_BYTES, MAX_WORKBOOK_BYTES);
        let unpacks = || {
            let (most, ratio) = (MAX_WORKBOOK_BYTES >> 20, MAX_WORKBOOK_RATIO);
            too_large(format_args!("unpacks to more than the limit of {most} MiB, or of {ratio} times its size"))
        };
        let (mut total, mut block) = (0, vec![0; BLOCK_BYTES]);
        for index in 0..zip.len() {
            if zip.by_index_raw(index).map_err(damaged)?.encrypted() {
                return Err(encrypted());
            }
            let mut part = zip.by_index(index).map_err(damaged)?;
            let name = part.name().map_err(damaged)?.to_ascii_lowercase();
            if part.size() > limit as u64 {
                return Err(unpacks());
            }
            let is_list = ["styles.xml", "workbook.xml", ".rels"].iter().any(|end| name.ends_with(end));
            let most = match name.ends_with("sharedstrings.xml") {
                true => MAX_STRINGS_BYTES,
                false if is_list => MAX_LIST_BYTES,
                false => limit,
            };
            // A parser holds the text between two tags in memory, too.
            let (mut size, mut untagged, mut tags) = (0, 0, 0);
            while let length @ 1.. = part.read(&mut block).map_err(damaged)? {
                context.poll()?;
                (total, size) = (total + length, size + length);
                untagged = memchr::memrchr(b'<', &block[..length]).map_or(untagged + length, |at| length - at);
                tags += if is_list { memchr::memchr_iter(b'<', &block[..length]).count() } else { 0 };
                if total > limit {
                    return Err(unpacks());
                }
                if size > most || tags > MAX_LIST_TAGS || untagged > 8 * MAX_CELL_BYTES && name.ends_with(".xml") {
                    return Err(too_large(format_args!(
                        "has a part, {}, that is too large",
                        crate::error::excerpt(&name)
                    )));
                }
            }
        }
        Ok(Archive(zip))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    pub fn part(&mut self, name: &str) -> Result<impl Read + use<'_, 'b>> {
        self.0.by_name(name).map_err(damaged)
    }

    /// Whether a small part holds this text.
    pub fn holds(&mut self, name: &str, text: &str) -> bool {
        let mut bytes = Vec::new();
        self.part(name).is_ok_and(|part| part.take(SETTINGS_BYTES).read_to_end(&mut bytes).is_ok())
            && memchr::memmem::find(&bytes, text.as_bytes()).is_some()
    }
}
