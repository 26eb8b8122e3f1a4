//! `--out`.

use std::path::Path;

use psa_formats::table::Table;

use super::{Answer, csv, xlsx};
use crate::failure::Failure;
use crate::input::{Input, located};
use crate::output_file::OutputFile;
use crate::terminal;

pub struct Out {
    file: OutputFile,
    is_workbook: bool,
}

impl Out {
    /// Tries out the path before any work. `solution` is the file of `--solution`.
    pub fn prepare(path: &Path, input: &Input, solution: Option<&OutputFile>) -> Result<Out, Failure> {
        let refuse = |cause: &str| Err(Failure::usage(format!("cannot write {}: {cause}", path.display())));
        let is_workbook = match path.extension().map(|it| it.to_string_lossy().to_lowercase()).as_deref() {
            Some("xlsx") => true,
            Some("csv") => false,
            _ => return refuse("expected a name that ends in .xlsx or .csv"),
        };
        let file = input.prepare_output(path)?;
        if solution.and_then(OutputFile::regular_file).is_some_and(|solution| file.overwrites(solution)) {
            return refuse("it is the --solution file too");
        }
        Ok(Out { file, is_workbook })
    }

    pub fn require_table(input: &Input, table: Option<&Table>) -> Result<(), Failure> {
        let cause =
            "--out writes the chosen rows of a table, and this is none; --solution writes the solution of any model";
        table.map(drop).ok_or_else(|| Failure::usage(located(input.path(), cause)))
    }

    pub fn save(&self, answer: Answer) -> Result<(), Failure> {
        if answer.report.outcome.solution().is_none() {
            terminal::warning("there is no solution, so the --out file is left as it was");
            return Ok(());
        }
        let bytes = match self.is_workbook {
            true => xlsx::bytes(answer).map_err(|error| error.to_string()),
            false => csv::bytes(answer).map_err(|error| error.to_string()),
        };
        let bytes = bytes.map_err(|cause| Failure::Other(format!("cannot write the --out file: {cause}")))?;
        self.file.write(&bytes).map_err(|error| Failure::Other(error.to_string()))
    }
}
