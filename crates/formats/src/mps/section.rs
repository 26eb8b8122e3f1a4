//! The sections of an MPS file, and the lines that open them.

use crate::keywords::is_among;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    ObjectiveSense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    Functions,
    End,
    /// Holds the features, which are refused at the section's first entry.
    Unsupported(&'static str),
}

/// Lazy constraints and user cuts are rows like any other: they only advise a solver on when to add them.
const KEYWORDS: [(&[&str], Section); 19] = [
    (&["name"], Section::Name),
    (&["objsense", "objsence"], Section::ObjectiveSense),
    (&["objname"], Section::ObjectiveName),
    (&["rows", "lazycons", "usercuts", "delayedrows", "modelcuts"], Section::Rows),
    (&["columns"], Section::Columns),
    (&["rhs"], Section::Rhs),
    (&["ranges"], Section::Ranges),
    (&["bounds"], Section::Bounds),
    (&["endata"], Section::End),
    (&["sos", "sets"], Section::Sets),
    (&["refrow"], Section::Unsupported("SOS constraints with a reference row (REFROW)")),
    (&["quadobj", "quads"], Section::Unsupported("quadratic objectives (QUADOBJ)")),
    (&["qmatrix"], Section::Unsupported("quadratic objectives (QMATRIX)")),
    (&["qsection"], Section::Unsupported("quadratic terms (QSECTION)")),
    (&["qcmatrix"], Section::Unsupported("quadratic constraints (QCMATRIX)")),
    (&["csection"], Section::Unsupported("quadratic cone constraints (CSECTION)")),
    (&["indicators"], Section::Indicators),
    (&["gencons"], Section::Functions),
    (&["pwlobj", "pwlnam", "pwlcon"], Section::Unsupported("piecewise-linear functions")),
];

impl Section {
    pub fn named(word: &str) -> Option<Section> {
        KEYWORDS.iter().find(|(words, _)| is_among(word, words)).map(|(_, section)| *section)
    }

    /// Whether this comes before ROWS.
    pub fn is_preamble(self) -> bool {
        matches!(self, Section::Name | Section::ObjectiveSense | Section::ObjectiveName)
    }

    /// The section that a line within this one opens, and the rest of that line.
    ///
    /// A column or a set may be named like a section, so a keyword with more on its line counts only in the first
    /// column, and only where the line cannot be an entry.
    pub fn opened_by(self, line: &str) -> Option<(Section, &str)> {
        let trimmed = line.trim_ascii();
        let (word, rest) = trimmed.split_once([' ', '\t']).unwrap_or((trimmed, ""));
        let rest = rest.trim_ascii_start();
        let indented = line.starts_with([' ', '\t']);
        if indented && !rest.is_empty() && !self.is_preamble() {
            return None;
        }
        let section = Section::named(word)?;
        let is_entry = match section {
            Section::Name | Section::ObjectiveSense | Section::ObjectiveName => !self.is_preamble() && has_pair(rest),
            Section::Unsupported(_) => false,
            _ => has_pair(rest) && !rest.starts_with(['$', '*']),
        };
        (!is_entry).then_some((section, rest))
    }
}

fn has_pair(text: &str) -> bool {
    text.contains([' ', '\t'])
}
