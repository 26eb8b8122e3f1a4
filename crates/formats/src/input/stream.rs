//! Reads a stream to its end, through gzip and within the size limit.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::{DeflateDecoder, MultiGzDecoder};
use flate2::write::DeflateEncoder;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_BYTES;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// Bytes asked of a reader at a time; the stop callback is polled between two reads.
const BLOCK_BYTES: usize = 64 << 10;

/// Bytes held as they come; the rest is held compressed until the stream ends. It trades the memory that an
/// endless stream takes against the speed of reading a huge one.
const PLAIN_BYTES: usize = 32 << 20;

/// The content of a file that is already in memory.
pub(crate) fn unpack<'b>(bytes: &'b [u8], context: &Context) -> Result<Cow<'b, [u8]>> {
    if bytes.starts_with(GZIP_MAGIC) {
        return collect(bytes, context).map(Cow::Owned);
    }
    if bytes.len() > MAX_BYTES { Err(too_large()) } else { Ok(Cow::Borrowed(bytes)) }
}

/// The content of a stream.
pub(crate) fn collect(mut reader: impl Read, context: &Context) -> Result<Vec<u8>> {
    let mut source = Guarded { reader: &mut reader, context, total: 0 };
    let mut head = Vec::new();
    (&mut source).take(GZIP_MAGIC.len() as u64).read_to_end(&mut head).map_err(|error| failure(error, ""))?;
    let mut whole = head.as_slice().chain(source);
    if head == GZIP_MAGIC {
        let unpacked = Guarded { reader: &mut MultiGzDecoder::new(whole), context, total: 0 };
        spool(&mut { unpacked }, context).map_err(|error| failure(error, "the gzip data is damaged or cut off: "))
    } else {
        spool(&mut whole, context).map_err(|error| failure(error, ""))
    }
}

fn spool(reader: &mut dyn Read, context: &Context) -> io::Result<Vec<u8>> {
    let mut content = Vec::with_capacity(BLOCK_BYTES);
    if reader.take(PLAIN_BYTES as u64).read_to_end(&mut content)? < PLAIN_BYTES {
        return Ok(content);
    }
    let mut packed = DeflateEncoder::new(Vec::new(), Compression::fast());
    let mut block = vec![0; BLOCK_BYTES];
    while let length @ 1.. = reader.read(&mut block)? {
        packed.write_all(&block[..length])?;
    }
    content.reserve_exact(packed.total_in() as usize);
    let packed = packed.finish()?;
    Guarded { reader: &mut DeflateDecoder::new(packed.as_slice()), context, total: 0 }.read_to_end(&mut content)?;
    Ok(content)
}

/// A reader that fails past the size limit or on a stop. It wraps both sides of the gzip decoder, which can read
/// without end and give nothing, or the reverse.
struct Guarded<'a> {
    reader: &'a mut dyn Read,
    context: &'a Context<'a>,
    total: usize,
}

impl Read for Guarded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let block = buffer.len().min(BLOCK_BYTES);
        let length = loop {
            self.context.poll().map_err(io::Error::other)?;
            match self.reader.read(&mut buffer[..block]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.total += length;
        if self.total > MAX_BYTES { Err(io::Error::other(too_large())) } else { Ok(length) }
    }
}

fn failure(error: io::Error, cause: &str) -> Error {
    error.downcast().unwrap_or_else(|error| Error::new(ErrorKind::Io, None, format_args!("{cause}{error}")))
}

fn too_large() -> Error {
    let message = format!("the input is larger than the limit of {} MiB, counted after unpacking", MAX_BYTES >> 20);
    Error::new(ErrorKind::TooLarge, None, message)
}
