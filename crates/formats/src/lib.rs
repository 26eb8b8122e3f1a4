//! Exact readers and writers for MPS, LP, OPB, knapsack, item table and solution files.
//!
//! The format and the text encoding are recognised from the content, gzip is unpacked, and every number is read as
//! an exact rational. The crate opens no file: it takes bytes or a reader, and gives text.
//!
//! ```
//! use psa_formats::{Format, Options, read};
//!
//! let text = "Maximize\n 9 x1 + 3 x2 + 8 x3\nSubject To\n 10 x1 + 5 x2 + 7 x3 <= 12\nGeneral\n x1 x2 x3\nEnd\n";
//! let document = read(text.as_bytes(), &Options::new().name("ukp"))?;
//! assert_eq!(document.format, Format::Lp);
//! assert_eq!(document.models[0].variables().len(), 3);
//! # Ok::<(), psa_formats::Error>(())
//! ```

#[doc(hidden)]
pub mod ampl;
mod context;
mod detect;
mod document;
mod draft;
mod error;
mod format;
mod input;
mod keywords;
mod knapsack;
pub mod limits;
mod logic;
mod lookup;
mod lp;
mod mps;
mod notes;
mod number;
mod options;
mod semicolon;
mod solution;
pub mod table;
mod write;

pub use document::{Document, read, read_from};
pub use error::{Error, ErrorKind, Warning};
pub use format::Format;
pub use input::Encoding;
pub use options::Options;
pub use solution::{Origin, SolutionFile, read_solution, read_solution_with, write_solution};
pub use write::{Written, write_lp, write_mps, write_orlib, write_portable_lp, write_portable_mps};
