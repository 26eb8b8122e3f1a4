//! The techniques for sparse models, each of which can be switched off to measure what it gains.

use std::str::FromStr;

use psa_simplex::engine::Storage;

/// One of them. None changes the answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "`docs/method.md` has each under its name")]
pub enum Technique {
    SparseSimplex,
    Propagation,
    Conflicts,
    Learning,
    Jump,
    Dives,
    Neighbourhoods,
    RoundingCuts,
    GomoryCuts,
    ProbingCuts,
    Symmetry,
    Networks,
    Prices,
    BestBound,
    FreeRounding,
    FlowCuts,
    ZeroHalfCuts,
    LocalSearch,
    Fixing,
}

impl Technique {
    /// Each with its name.
    pub const ALL: [(Technique, &str); 19] = [
        (Technique::SparseSimplex, "sparse-simplex"),
        (Technique::Propagation, "propagation"),
        (Technique::Conflicts, "conflicts"),
        (Technique::Learning, "learning"),
        (Technique::Jump, "jump"),
        (Technique::Dives, "dives"),
        (Technique::Neighbourhoods, "neighbourhoods"),
        (Technique::RoundingCuts, "rounding-cuts"),
        (Technique::GomoryCuts, "gomory-cuts"),
        (Technique::ProbingCuts, "probing-cuts"),
        (Technique::Symmetry, "symmetry"),
        (Technique::Networks, "networks"),
        (Technique::Prices, "prices"),
        (Technique::BestBound, "best-bound"),
        (Technique::FreeRounding, "free-rounding"),
        (Technique::FlowCuts, "flow-cuts"),
        (Technique::ZeroHalfCuts, "zero-half-cuts"),
        (Technique::LocalSearch, "local-search"),
        (Technique::Fixing, "fixing"),
    ];
}

impl FromStr for Technique {
    type Err = String;

    fn from_str(name: &str) -> Result<Technique, String> {
        let found = Technique::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0);
        found.ok_or_else(|| format!("expected one of {}", Technique::ALL.map(|entry| entry.1).join(", ")))
    }
}

/// Which of them a search may use. The default is all, each where it is expected to pay.
#[derive(Debug, Clone, Copy, Default)]
pub struct Techniques {
    off: u32,
    pub(crate) is_eager: bool,
}

impl Techniques {
    /// All, used at once and on any model, however small. That is for tests.
    pub fn eager() -> Techniques {
        Techniques { off: 0, is_eager: true }
    }

    /// The same without one.
    pub fn without(self, technique: Technique) -> Techniques {
        Techniques { off: self.off | 1 << technique as u32, ..self }
    }

    /// Whether one may be used.
    pub fn has(self, technique: Technique) -> bool {
        self.off & 1 << technique as u32 == 0
    }

    pub(crate) fn storage(self) -> Storage {
        match (self.has(Technique::SparseSimplex), self.is_eager) {
            (false, _) => Storage::Dense,
            (true, false) => Storage::Best,
            (true, true) => Storage::Sparse,
        }
    }
}
