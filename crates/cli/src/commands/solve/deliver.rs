//! Where the result of `psa solve` goes: the files that were asked for, and standard output.

use std::path::{Path, PathBuf};

use psa_formats::table::Table;
use psa_pilp::{Model, Outcome, Report, Settings};

use super::Args;
use crate::certificate::CertificateFile;
use crate::failure::Failure;
use crate::output_file::OutputFile;
use crate::report::{self, Detail, json};
use crate::table::{Answer, Out};
use crate::terminal::{self, counted, plain};

pub struct Outputs<'a> {
    args: &'a Args,
    pub solution: Option<OutputFile>,
    out: Option<Out>,
    certificate: Option<CertificateFile>,
}

impl<'a> Outputs<'a> {
    /// Tries out every path before any work.
    pub fn prepare(args: &'a Args) -> Result<Outputs<'a>, Failure> {
        let solution = args.solution.as_ref().map(|path| args.input.prepare_output(path)).transpose()?;
        let out = args.out.as_ref().map(|path| Out::prepare(path, &args.input, solution.as_ref())).transpose()?;
        let certificate = args.certificate.as_deref().map(|path: &Path| {
            let (file, others) =
                (args.input.prepare_output(path)?, [&args.solution, &args.out, &args.checkpoint.checkpoint]);
            if others.into_iter().flatten().any(|other: &PathBuf| file.overwrites(other)) {
                return Err(Failure::usage(format!(
                    "cannot write {}: another flag names that file too",
                    path.display()
                )));
            }
            Ok(CertificateFile::new(path, file))
        });
        Ok(Outputs { args, solution, out, certificate: certificate.transpose()? })
    }

    /// Whether a file would have to hold the results of several instances.
    pub fn needs_one_instance(&self) -> bool {
        self.solution.is_some() || self.certificate.is_some()
    }

    /// Saves and prints a result. The certificate is made only with `limits` for it.
    pub fn deliver(
        &self,
        (written, table): (&Model, Option<&Table>),
        mut report: Report,
        is_first: bool,
        limits: Option<&Settings>,
    ) -> Result<(), Failure> {
        report.notes.splice(..0, table.iter().flat_map(|table| table.notes().iter().cloned()));
        let (args, report) = (self.args, &report);
        let answer = table.map(|table| Answer { table, model: written, report });
        let model = report.model_as_read.as_ref().unwrap_or(written);
        // The files come first, since the reader of standard output may be gone. If one fails, the report has it all.
        let saved = self.solution.as_ref().map_or(Ok(()), |file| save(file, model, &report.outcome));
        let saved = saved.and(self.out.as_ref().zip(answer).map_or(Ok(()), |(out, answer)| out.save(answer)));
        let detail = if args.full || saved.is_err() { Detail::Full } else { Detail::Brief };
        let certify = || match self.certificate.as_ref().zip(limits) {
            Some((file, limits)) => {
                Ok(file.write(written, report, limits)?.inspect_err(|none| terminal::warning(none)).ok())
            }
            None => Ok(None),
        };
        if args.json {
            let certified = certify();
            let is_certified = self.certificate.as_ref().map(|_| matches!(certified, Ok(Some(_))));
            let printed = terminal::print(&json::line(model, report, args.best.is_some(), is_certified));
            return saved.and(certified.map(drop)).and(printed);
        }
        let mut text = match answer {
            Some(answer) => report::table::text(answer, args.best, detail),
            None => {
                let ranking =
                    args.best.map(|wanted| report::ranking(model, report, wanted, detail)).unwrap_or_default();
                format!("{}{}{ranking}", if is_first { "" } else { "\n" }, report::text(model, report, detail))
            }
        };
        text += match report.outcome {
            Outcome::Infeasible => {
                "\n`psa why`, with the same file, names what conflicts and the least change that mends it.\n"
            }
            Outcome::Unbounded => "\n`psa why`, with the same file, shows how the objective improves without end.\n",
            _ => "",
        };
        // People need not wait for the proof to see the answer.
        let printed = terminal::print_styled(&text);
        let certified = certify().map(|derivations| {
            if let Some((count, path)) = derivations.zip(args.certificate.as_ref()) {
                let (count, path) = (counted(count, "derivation"), path.display().to_string());
                terminal::note(format_args!("Wrote a certificate of {count} to {}.", plain(&path)));
            }
        });
        saved.and(certified).and(printed)
    }
}

fn save(file: &OutputFile, model: &Model, outcome: &Outcome) -> Result<(), Failure> {
    let Some(solution) = outcome.solution() else {
        terminal::warning("there is no solution, so the --solution file is left as it was");
        return Ok(());
    };
    let text = psa_formats::write_solution(model, solution).map_err(|error| Failure::Other(error.to_string()))?;
    file.write(text.as_bytes()).map_err(|error| Failure::Other(error.to_string()))
}
