//! What the readers share in telling their keywords, and their files.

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
