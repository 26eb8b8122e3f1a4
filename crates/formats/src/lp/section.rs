//! The sections of an LP file, and their keywords.

use psa_model::Sense;

use super::lexer::name_length;
use crate::keywords::is_among;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Rows,
    Bounds,
    General,
    Binary,
    End,
    /// Holds the features, which are refused at the section's first entry.
    Unsupported(&'static str),
}

const SEMI_CONTINUOUS: Section = Section::Unsupported("semi-continuous variables");

/// A first word, what must follow it (if anything), and the section. Longer keywords come before their beginnings.
const KEYWORDS: [(&[&str], &str, Section); 17] = [
    (&["minimize", "minimise", "minimum", "min"], "", Section::Objective(Sense::Minimize)),
    (&["maximize", "maximise", "maximum", "max"], "", Section::Objective(Sense::Maximize)),
    (&["subject"], "to", Section::Rows),
    (&["such"], "that", Section::Rows),
    (&["st", "s.t.", "st.", "s.t"], "", Section::Rows),
    (&["lazy"], "constraints", Section::Rows),
    (&["user"], "cuts", Section::Rows),
    (&["bounds", "bound"], "", Section::Bounds),
    (&["general", "gen"], "constraints", Section::Unsupported("general constraints")),
    (&["general", "generals", "gen", "integer", "integers", "int"], "", Section::General),
    (&["binary", "binaries", "bin"], "", Section::Binary),
    (&["semi"], "-continuous", SEMI_CONTINUOUS),
    (&["semi"], "-integer", SEMI_CONTINUOUS),
    (&["semi", "semis"], "", SEMI_CONTINUOUS),
    (&["sos", "sos1", "sos2"], "", Section::Unsupported("SOS constraints")),
    (&["pwlobj", "pwl"], "", Section::Unsupported("piecewise-linear functions")),
    (&["end"], "", Section::End),
];

/// Whether a word is a keyword, or the first word of one.
pub(crate) fn begins_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|(words, ..)| is_among(word, words))
}

impl Section {
    /// The section whose keyword a text begins with, and the keyword's length.
    pub fn at_start_of(text: &str) -> Option<(Section, usize)> {
        let (word, rest) = text.split_at(name_length(text));
        let rest = rest.trim_start_matches([' ', '\t']);
        KEYWORDS.iter().filter(|(words, ..)| is_among(word, words)).find_map(|&(_, second, section)| {
            if second.is_empty() {
                return Some((section, word.len()));
            }
            let (start, after) = rest.split_at_checked(second.len())?;
            (start.eq_ignore_ascii_case(second) && name_length(after) == 0)
                .then_some((section, text.len() - after.len()))
        })
    }
}
