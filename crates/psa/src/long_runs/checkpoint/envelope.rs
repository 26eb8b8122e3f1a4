//! The first line of a checkpoint, `psa-checkpoint VERSION LENGTH SHA256`, which vouches for the rest.

use sha2::{Digest, Sha256};

const MAGIC: &str = "psa-checkpoint ";
const VERSION: u32 = 1;

/// Why a checkpoint cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// It does not begin as a checkpoint does.
    #[error("it is not a checkpoint, or its first line is damaged")]
    Foreign,
    /// Its end is missing.
    #[error("it is cut off after {0} bytes")]
    CutOff(usize),
    /// Its checksum does not match.
    #[error("it is damaged: its checksum does not match")]
    Damaged,
    /// Its format version is one that only a later release reads.
    #[error("it has format version {0}, and this release reads up to version {VERSION}")]
    Newer(u32),
    /// Its checksum matches, but no release wrote it.
    #[error("it is malformed: {0}")]
    Malformed(String),
    /// The model's numbers, order or sense differ from those that it was saved for.
    #[error("it belongs to another model: the fingerprint differs")]
    OtherModel,
    /// It comes from a search for another number of best solutions.
    #[error("it comes from a search for the {saved} best, and this one is for the {wanted} best")]
    #[non_exhaustive]
    OtherCount {
        /// The number that it was saved for.
        saved: usize,
        /// The number that is asked for now.
        wanted: usize,
    },
}

pub(super) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn first_line(body: &[u8]) -> String {
    format!("{MAGIC}{VERSION} {} {}", body.len(), digest(body))
}

pub(super) fn seal(body: &[u8]) -> Vec<u8> {
    [first_line(body).as_bytes(), b"\n", body].concat()
}

/// The body, if it is whole.
pub(super) fn open(bytes: &[u8]) -> Result<&[u8], CheckpointError> {
    if bytes.iter().zip(MAGIC.bytes()).any(|(&found, expected)| found != expected) {
        return Err(CheckpointError::Foreign);
    }
    let end = bytes.iter().position(|&byte| byte == b'\n').ok_or(CheckpointError::CutOff(bytes.len()))?;
    let (line, body) = (String::from_utf8_lossy(&bytes[..end]), &bytes[end + 1..]);
    let mut fields = line.split(' ').skip(1);
    match (fields.next().and_then(|field| field.parse().ok()), fields.next().and_then(|field| field.parse().ok())) {
        (Some(version), _) if version > VERSION => Err(CheckpointError::Newer(version)),
        (Some(VERSION), Some(length)) if body.len() < length => Err(CheckpointError::CutOff(bytes.len())),
        (Some(VERSION), Some(_)) if line == first_line(body) => Ok(body),
        (Some(VERSION), Some(_)) => Err(CheckpointError::Damaged),
        _ => Err(CheckpointError::Foreign),
    }
}
