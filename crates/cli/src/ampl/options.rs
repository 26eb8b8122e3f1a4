//! The protocol's options: `name=value` or `name value`, in `$psa_options` and then after `-AMPL`.

use std::ffi::OsString;
use std::time::Duration;

use psa_pilp::{Number, Reading, Settings};

use crate::failure::Failure;
use crate::limits::parse_seconds;

const VARIABLE: &str = "psa_options";

pub struct Options {
    settings: Settings,
    time_limit: Option<Duration>,
    literal: bool,
    tolerance: Option<Number>,
    /// Counted from 0.
    pub objective: Option<usize>,
    pub relax: bool,
    pub warm_start: bool,
    pub verbose: bool,
}

type Setter = fn(&mut Options, &str) -> Result<(), &'static str>;

/// Each option's name and the other solvers' names for it, what it does, and how it is set.
const OPTIONS: &[(&[&str], &str, Setter)] = &[
    (&["time_limit", "timelimit", "timelim", "lim:time"], "seconds of wall time", |options, text| {
        parse_seconds(text).map(|limit| options.time_limit = Some(limit))
    }),
    (&["memory_limit"], "megabytes", |options, text| {
        amount(text).map(|size| options.change(|settings| settings.memory_limit((size.to_f64() * 1048576.0) as usize)))
    }),
    (&["gap", "mipgap", "mip:gap"], "stop at this relative gap; 0 by default", |options, text| {
        amount(text).map(|gap| options.change(|settings| settings.gap(gap)))
    }),
    (&["threads"], "all cores by default", |options, text| {
        count(text).map(|threads| options.change(|settings| settings.threads(threads)))
    }),
    (&["method"], "auto, paper, split or join", |options, text| {
        let method = text.parse().map_err(|_| "expected a method of `psa solve`, such as auto or split")?;
        options.change(|settings| settings.method(method));
        Ok(())
    }),
    (&["presolve"], "0 turns it off", |options, text| {
        switch(text).map(|presolve| options.change(|settings| settings.presolve(presolve)))
    }),
    (&["literal"], "1 reads every number by its digits", |options, text| switch(text).map(|on| options.literal = on)),
    (&["tolerance"], "widen each side of every row by this much", |options, text| {
        amount(text).map(|tolerance| options.tolerance = Some(tolerance))
    }),
    (&["relax"], "1 drops integrality and ordered sets", |options, text| switch(text).map(|on| options.relax = on)),
    (&["objno"], "which objective, counted from 1", |options, text| {
        let position = count(text).ok().and_then(|number| number.checked_sub(1));
        position.map(|position| options.objective = Some(position)).ok_or("expected a whole number from 1 up")
    }),
    (&["warmstart"], "0 ignores the initial guess", |options, text| switch(text).map(|on| options.warm_start = on)),
    (&["outlev"], "1 shows progress and the result", |options, text| count(text).map(|n| options.verbose = n > 0)),
    (&["wantsol"], "has no effect: the .sol file is always written", |_, text| count(text).map(drop)),
];

fn amount(text: &str) -> Result<Number, &'static str> {
    text.parse().ok().filter(|amount: &Number| !amount.is_negative()).ok_or("expected a number from 0 up")
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 0 up")
}

fn switch(text: &str) -> Result<bool, &'static str> {
    match &*text.to_ascii_lowercase() {
        "0" | "false" | "off" => Ok(false),
        "1" | "true" | "on" => Ok(true),
        _ => Err("expected 0 or 1"),
    }
}

/// What `psa -=` prints.
pub fn help() -> String {
    let line = |(names, meaning, _): &(&[&str], &str, Setter)| match names[1..].join(", ") {
        others if others.is_empty() => format!("{:14}{meaning}\n", names[0]),
        others => format!("{:14}{meaning} (also {others})\n", names[0]),
    };
    OPTIONS.iter().map(line).collect()
}

impl Options {
    /// A later value replaces an earlier one.
    pub fn gather(arguments: &[OsString]) -> Result<Options, Failure> {
        let mut options = Options {
            settings: Settings::new().statistics(false),
            time_limit: None,
            literal: false,
            tolerance: None,
            objective: None,
            relax: false,
            warm_start: true,
            verbose: false,
        };
        let arguments = arguments.join(" ".as_ref());
        for text in [std::env::var_os(VARIABLE).unwrap_or_default(), arguments] {
            let text = text.to_string_lossy();
            // No value has a blank or a quote in it.
            let is_separator = |character: char| character.is_whitespace() || "='\"".contains(character);
            let mut words = text.split(is_separator).filter(|word| !word.is_empty());
            while let Some(name) = words.next() {
                options.set(name, words.next())?;
            }
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), Failure> {
        let known = OPTIONS.iter().find(|option| option.0.iter().any(|known| known.eq_ignore_ascii_case(name)));
        let (_, _, set) =
            known.ok_or_else(|| Failure::usage(format!("{name:?} is not an option; `psa -=` lists them")))?;
        let value = value.ok_or_else(|| Failure::usage(format!("the option {name} needs a value")))?;
        set(self, value).map_err(|expected| Failure::usage(format!("the option {name}: {expected}, found {value:?}")))
    }

    fn change(&mut self, change: impl FnOnce(Settings) -> Settings) {
        self.settings = change(std::mem::take(&mut self.settings));
    }

    /// The settings, with the time that is left.
    pub fn settings(&self, spent: Duration) -> Settings {
        let mut reading = if self.literal { Reading::literal() } else { Reading::meant() };
        if let Some(amount) = &self.tolerance {
            reading = reading.tolerance(amount);
        }
        let settings = self.settings.clone().reading(reading);
        match self.time_limit {
            Some(limit) => settings.time_limit(limit.saturating_sub(spent)),
            None => settings,
        }
    }
}
