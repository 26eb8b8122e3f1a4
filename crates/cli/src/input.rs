//! The model file that a command works on, and the flags that say how to read it.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use psa_formats::table::Table;
use psa_formats::{Encoding, ErrorKind, Format, Options};
use psa_pilp::{Model, Sense};

use crate::failure::Failure;
use crate::output_file::OutputFile;
use crate::{table, terminal};

pub const HEADING: &str = "Reading";

type Content = (Vec<Model>, Option<Table>);

#[derive(clap::Args)]
pub struct Input {
    /// The model: MPS, LP, OPB, a knapsack, or a table in a workbook or CSV file, gzipped or not; - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// The format, if it is not to be recognised from the content
    #[arg(long, value_name = "F", value_parser = format_parser(), ignore_case = true, help_heading = HEADING)]
    format: Option<Format>,
    /// The file's code page, such as windows-1251 or shift_jis, if it is not UTF-8 or UTF-16
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub encoding: Option<Encoding>,
    /// Only instance K, counted from 0, of a file that holds several
    #[arg(long, value_name = "K", allow_negative_numbers = true, help_heading = HEADING)]
    index: Option<usize>,
    /// Maximise, whatever the file says
    #[arg(long, alias = "maximise", conflicts_with = "minimize", help_heading = HEADING)]
    maximize: bool,
    /// Minimise, whatever the file says
    #[arg(long, alias = "minimise", help_heading = HEADING)]
    minimize: bool,
    #[command(flatten)]
    table: table::Flags,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| PossibleValue::new(format.name()).help(format.summary()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

impl Input {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of a model that the file leaves unnamed: the file's own, without its extensions.
    pub fn default_name(&self) -> String {
        let packed = self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let path = if packed { self.path.with_extension("") } else { self.path.clone() };
        path.file_stem().filter(|_| !is_standard(&path)).map_or("stdin".into(), |stem| stem.to_string_lossy().into())
    }

    /// An OPB file without its header is valid in lp_solve's format too, and only its name tells which is meant.
    fn format_by_name(&self) -> Option<Format> {
        let name = self.path.to_string_lossy().to_ascii_lowercase();
        name.trim_end_matches(".gz").ends_with(".opb").then_some(Format::Opb)
    }

    /// The models in the file's order, or `None` if the stop rule among the `options` ended the reading.
    pub fn read(&self, options: Options) -> Result<Option<Vec<Model>>, Failure> {
        let Some((models, table)) = self.read_with_table(options)? else { return Ok(None) };
        table.iter().flat_map(Table::notes).for_each(|note| terminal::note(format_args!("note: {note}")));
        Ok(Some(models))
    }

    /// The same with the table behind the model, if there is one. The caller tells how it was read.
    pub fn read_with_table(&self, options: Options) -> Result<Option<Content>, Failure> {
        let options = options
            .literal(true)
            .format(self.format.or(self.format_by_name()))
            .encoding(self.encoding)
            .table(self.table.query(self.minimize))
            .index(self.index)
            .name(self.default_name());
        let mut document = match psa_formats::read_from(open(&self.path)?, &options) {
            Ok(document) => document,
            Err(error) if error.kind() == ErrorKind::Stopped => return Ok(None),
            Err(error) => return Err(Failure::usage(located(&self.path, error))),
        };
        document.warnings.iter().for_each(|warning| terminal::warning(located(&self.path, warning)));
        if self.maximize || self.minimize {
            let sense = if self.maximize { Sense::Maximize } else { Sense::Minimize };
            document.models.iter_mut().for_each(|model| model.set_sense(sense));
        }
        Ok(Some((document.models, document.table)))
    }

    /// The file's only model, or the one that `--index` picks, with every number as its digits.
    pub fn read_one(&self) -> Result<Model, Failure> {
        let mut models = self.read(Options::new())?.unwrap_or_default();
        self.require_one(&models)?;
        Ok(models.remove(0))
    }

    pub fn require_one(&self, models: &[Model]) -> Result<(), Failure> {
        match models.len() {
            1 => Ok(()),
            count => {
                let cause = format!("it holds {count} instances; choose one with --index, counting from 0");
                Err(Failure::usage(located(&self.path, cause)))
            }
        }
    }

    /// Tries out a path for a result, before any work. It must not be the model's own file.
    pub fn prepare_output(&self, path: &Path) -> Result<OutputFile, Failure> {
        if is_standard(path) {
            return Err(Failure::usage("expected the path of a file to write, found -"));
        }
        let file = OutputFile::prepare(path).map_err(Failure::usage)?;
        let model = if is_standard(&self.path) { Path::new("/dev/stdin") } else { &self.path };
        if model.is_file() && file.overwrites(model) {
            return Err(Failure::usage(format!("cannot write {}: it is the model's own file", path.display())));
        }
        Ok(file)
    }
}

/// Whether a path stands for standard input.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if is_standard(path) {
        if io::stdin().is_terminal() {
            terminal::note("reading standard input until its end (Ctrl-D)");
        }
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))?;
    Ok(Box::new(file))
}

/// A message about a file, with the file's name in front.
pub fn located(path: &Path, message: impl std::fmt::Display) -> String {
    if is_standard(path) { format!("standard input: {message}") } else { format!("{}: {message}", path.display()) }
}
