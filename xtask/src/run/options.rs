//! The solver's settings, on their way from the command line to a child process.

use std::num::NonZero;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use psa_pilp::{Method, Settings};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Solving")]
pub struct SolverOptions {
    /// The inspector
    #[arg(long, value_name = "M", default_value = "auto", value_parser = method_parser())]
    pub method: Method,
    /// Threads for each solver [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
    /// Seconds for each instance [default: 60, but none for psa on the paper's tables]
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    pub time_limit: Option<Duration>,
    /// Megabytes for each instance, for psa alone
    #[arg(long, value_name = "MB")]
    memory_limit: Option<NonZero<usize>>,
}

impl SolverOptions {
    /// For instances that may never end.
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

    pub fn with_some_time_limit(&self) -> SolverOptions {
        SolverOptions { time_limit: self.time_limit.or(Some(Self::DEFAULT_TIME_LIMIT)), ..self.clone() }
    }

    pub fn threads(&self) -> usize {
        self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }

    /// The flags that parse back to these options.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = vec![format!("--method={}", self.method), format!("--threads={}", self.threads())];
        flags.extend(self.time_limit.map(|limit| format!("--time-limit={}", limit.as_secs_f64())));
        flags.extend(self.memory_limit.map(|limit| format!("--memory-limit={limit}")));
        flags
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::new().method(self.method).threads(self.threads());
        if let Some(limit) = self.time_limit {
            settings = settings.time_limit(limit);
        }
        if let Some(megabytes) = self.memory_limit {
            settings = settings.memory_limit(megabytes.get().saturating_mul(1 << 20));
        }
        settings
    }
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name())).try_map(|name| name.parse::<Method>())
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds, such as 10 or 0.5")
}
