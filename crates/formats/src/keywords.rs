//! What the readers share in telling their keywords, and their files.

use psa_model::Sense;

/// What a line says about the format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evidence {
    None,
    Suggests,
    Decides,
}

/// Whether a word is one of some lower-case ones, in any letter case.
pub(crate) fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|candidate| candidate.eq_ignore_ascii_case(word))
}

/// The sense that a word such as `MAX` or `minimise` names.
pub(crate) fn sense(word: &str) -> Option<Sense> {
    let minimize = is_among(word, &["min", "minimize", "minimise", "minimum"]).then_some(Sense::Minimize);
    minimize.or(is_among(word, &["max", "maximize", "maximise", "maximum"]).then_some(Sense::Maximize))
}
