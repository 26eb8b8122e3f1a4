//! What the caller may say about a file.

use std::fmt;
use std::sync::Arc;

use crate::table::Query;
use crate::{Encoding, Format};

/// How to read a file. By default the format is recognised and every instance is built.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) name: String,
    pub(crate) index: Option<usize>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) literal: bool,
    pub(crate) table: Option<Query>,
    pub(crate) stop: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Options {
        Options::default()
    }

    /// Reads the file as this format, whatever it looks like.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Options {
        Options { format: format.into(), ..self }
    }

    /// Names a model that the file leaves unnamed. Several such instances become `name-0`, `name-1`, ...
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Options {
        Options { name: name.into(), ..self }
    }

    /// Builds only the instance at this position, counted from 0. The others are still checked.
    #[must_use]
    pub fn index(self, index: impl Into<Option<usize>>) -> Options {
        Options { index: index.into(), ..self }
    }

    /// Decodes the text in this encoding, unless a byte-order mark names another.
    #[must_use]
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Options {
        Options { encoding: encoding.into(), ..self }
    }

    /// Keeps a bound of `1e30` or beyond as its digits. By default it is read as infinite, with a warning.
    #[must_use]
    pub fn literal(self, literal: bool) -> Options {
        Options { literal, ..self }
    }

    /// Says what to choose from a table. The caller then shows [`Table::notes`](crate::table::Table::notes), and no
    /// warning repeats the rows and columns that were left out.
    #[must_use]
    pub fn table(self, query: Query) -> Options {
        Options { table: Some(query), ..self }
    }

    /// Ends reading with [`ErrorKind::Stopped`](crate::ErrorKind::Stopped) once `stop` returns true.
    /// It is called every few hundred numbers, so it should be as cheap as loading a flag.
    #[must_use]
    pub fn stop_when(self, stop: impl Fn() -> bool + Send + Sync + 'static) -> Options {
        Options { stop: Some(Arc::new(stop)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("format", &self.format)
            .field("name", &self.name)
            .field("index", &self.index)
            .field("encoding", &self.encoding)
            .field("literal", &self.literal)
            .field("table", &self.table)
            .finish_non_exhaustive()
    }
}
