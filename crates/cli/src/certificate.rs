//! Certificates as files: written whole or not at all, and gzipped if the name says so.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;
use psa_pilp::certificate::{self, Error};
use psa_pilp::{Model, Report, Settings};

use crate::failure::{self, Failure};
use crate::output_file::OutputFile;

/// The file of `--certificate`.
pub struct CertificateFile {
    path: PathBuf,
    file: OutputFile,
}

impl CertificateFile {
    /// Tries out the path before any work.
    pub fn prepare(path: &Path) -> Result<CertificateFile, Failure> {
        Ok(CertificateFile::new(path, OutputFile::prepare(path).map_err(Failure::usage)?))
    }

    pub(crate) fn new(path: &Path, file: OutputFile) -> CertificateFile {
        CertificateFile { path: path.into(), file }
    }

    /// Proves the outcome and writes the proof. Gives the number of derivations, or a sentence on why there are none.
    pub fn write(&self, model: &Model, report: &Report, settings: &Settings) -> Result<Result<usize, String>, Failure> {
        let none = |cause: &dyn std::fmt::Display| Ok(Err(format!("there is no certificate: {cause}")));
        match self.attempt(model, report, settings) {
            Ok(derivations) => Ok(Ok(derivations)),
            Err(Error::Stopped(reason)) => none(&format_args!("{}; the result stands", failure::cause(reason))),
            Err(error @ Error::NothingToProve) => none(&error),
            Err(error) => Err(Failure::Other(format!("cannot write {}: {error}", self.path.display()))),
        }
    }

    fn attempt(&self, model: &Model, report: &Report, settings: &Settings) -> Result<usize, Error> {
        // The folder of temporary files may be far smaller than the one that was chosen for the proof.
        let beside =
            self.file.regular_file().and_then(Path::parent).and_then(|folder| tempfile::tempfile_in(folder).ok());
        let proof = certificate::prove(model, report, settings, beside.map_or_else(tempfile::tempfile, Ok)?)?;
        let derivations = proof.derivations();
        self.file.stream(|out| {
            if !self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
                return proof.write(out);
            }
            let mut packed = GzEncoder::new(out, Compression::fast());
            proof.write(&mut packed)?;
            Ok(packed.try_finish()?)
        })?;
        Ok(derivations)
    }
}

/// The text of a stream that may be gzipped.
pub fn unpacked<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut source = BufReader::new(source);
    Ok(if source.fill_buf()?.starts_with(b"\x1f") { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) })
}
