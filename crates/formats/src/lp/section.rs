//! The sections of an LP file, and their keywords.

use psa_model::Sense;

use super::lexer::name_length;
use crate::keywords::is_among;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Rows,
    Bounds,
    /// Rows that a solver may hold back. Gurobi puts a level after the keyword.
    LazyRows,
    General,
    Binary,
    Semi {
        integer: bool,
    },
    Sets,
    Functions,
    End,
    /// Holds the features, which are refused at the section's first entry.
    Unsupported(&'static str),
}

const SEMI_CONTINUOUS: Section = Section::Semi { integer: false };
const SEMI_INTEGER: Section = Section::Semi { integer: true };

/// A first word, the words of which one must follow it (if any), and the section. Longer keywords come before their beginnings.
const KEYWORDS: &[(&[&str], &[&str], Section)] = &[
    (&["minimize", "minimise", "minimum", "min"], &[], Section::Objective(Sense::Minimize)),
    (&["maximize", "maximise", "maximum", "max"], &[], Section::Objective(Sense::Maximize)),
    (&["subject"], &["to"], Section::Rows),
    (&["such"], &["that"], Section::Rows),
    (&["st", "s.t.", "st.", "s.t"], &[], Section::Rows),
    (&["lazy"], &["constraints"], Section::LazyRows),
    (&["delayed"], &["rows"], Section::LazyRows),
    (&["user", "model"], &["cuts"], Section::LazyRows),
    (&["bounds", "bound"], &[], Section::Bounds),
    (&["general", "gen"], &["constraints", "constraint", "constrs", "constr"], Section::Functions),
    (&["gencons", "g.c."], &[], Section::Functions),
    (&["general", "generals", "gen", "integer", "integers", "int"], &[], Section::General),
    (&["binary", "binaries", "bin"], &[], Section::Binary),
    (&["semi"], &["-continuous", "continuous"], SEMI_CONTINUOUS),
    (&["semi"], &["-integer", "-integers", "integer", "integers"], SEMI_INTEGER),
    (&["semi", "semis", "semicontinuous", "s.c."], &[], SEMI_CONTINUOUS),
    (&["s.i."], &[], SEMI_INTEGER),
    (&["sos", "sos1", "sos2"], &[], Section::Sets),
    (&["partial"], &["integer", "integers"], Section::Unsupported("partial integer variables")),
    (&["p.i."], &[], Section::Unsupported("partial integer variables")),
    (&["pwlobj", "pwl"], &[], Section::Unsupported("piecewise-linear functions")),
    (&["end"], &[], Section::End),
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
        KEYWORDS.iter().filter(|(words, ..)| is_among(word, words)).find_map(|&(_, seconds, section)| {
            if seconds.is_empty() {
                return Some((section, word.len()));
            }
            seconds.iter().find_map(|second| {
                let (start, after) = rest.split_at_checked(second.len())?;
                (start.eq_ignore_ascii_case(second) && name_length(after) == 0)
                    .then_some((section, text.len() - after.len()))
            })
        })
    }
}
