//! The one way in for every file: a bounded read, gzip, and the text encoding.

mod code_page;
mod encoding;
mod stream;

pub use code_page::Encoding;
pub(crate) use encoding::{Text, decode, plain};
pub(crate) use stream::{collect, unpack};
