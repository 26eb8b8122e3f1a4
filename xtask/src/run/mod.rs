//! One solver on one instance, in a process of its own: its peak memory is the instance's alone, and a crash or a
//! hang costs one result. The process prints a [`Run`] as JSON.

pub mod child;
mod options;
mod peer;
pub mod process;

use psa_model::Number;
use serde::{Deserialize, Serialize};

pub use options::SolverOptions;
pub use peer::Peer;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    Limit,
    /// Refused for a feature outside the solver's scope.
    Unsupported,
    /// Refused as a broken file.
    Unreadable,
    #[default]
    Error,
}

impl Status {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether the solver finished with an answer.
    pub fn is_final(self) -> bool {
        matches!(self, Status::Optimal | Status::Infeasible | Status::Unbounded)
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Run {
    pub status: Status,
    /// The cause of a refusal or an error.
    pub message: String,
    pub maximize: bool,
    #[serde(with = "text")]
    pub objective: Option<Number>,
    #[serde(with = "text")]
    pub bound: Option<Number>,
    pub levels: Option<f64>,
    pub active_percent: Option<f64>,
    /// Wall time from the parsed model to the result, by the solver's own clock.
    pub seconds: f64,
    /// Wall time of the whole process.
    #[serde(skip)]
    pub process_seconds: f64,
    /// The process's peak resident memory, in units of 2^20 bytes.
    #[serde(skip)]
    pub megabytes: f64,
    #[serde(skip)]
    pub by_peer: bool,
}

impl Run {
    fn refused(status: Status, cause: impl ToString) -> Run {
        Run { status, message: cause.to_string(), ..Run::default() }
    }
}

/// Exact values travel as strings.
mod text {
    use psa_model::Number;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub fn serialize<S: Serializer>(number: &Option<Number>, serializer: S) -> Result<S::Ok, S::Error> {
        number.as_ref().map(Number::to_string).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Number>, D::Error> {
        Option::<String>::deserialize(deserializer)?.map(|text| text.parse().map_err(de::Error::custom)).transpose()
    }
}
