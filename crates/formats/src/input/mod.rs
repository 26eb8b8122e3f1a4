//! The one way in for every file: a bounded read, gzip, and the text encoding.

mod encoding;
mod stream;

pub(crate) use encoding::{Text, decode, plain};
pub(crate) use stream::{collect, unpack};
