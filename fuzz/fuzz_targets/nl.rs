//! The `.nl` reader, in its text and binary forms, and the `.sol` writer.
#![no_main]

use psa_formats::ampl::{Answer, Request, read_nl, write_sol};
use psa_formats::{Format, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    psa_fuzz::exercise(bytes, Some(Format::Nl));
    if let Ok(problem) = read_nl(bytes, Request::default(), &Options::new()) {
        let values = problem.start.as_deref().unwrap_or_default();
        assert!(values.is_empty() || values.len() == problem.model.variables().len());
        assert!(write_sol(&problem, Answer { values, ..Answer::default() }).ends_with("objno 0 0\n"));
    }
});
