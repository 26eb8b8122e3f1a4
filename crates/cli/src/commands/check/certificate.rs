//! `psa check FILE CERTIFICATE`.

use std::io::Read;
use std::path::Path;

use psa_pilp::certificate::{self, Claim, RefusalKind};
use psa_pilp::{Model, Reading};

use crate::failure::Failure;
use crate::input::located;
use crate::terminal::{BAD, GOOD, counted, plain};
use crate::{reading, terminal};

pub fn run(model: &Model, reading: &Reading, path: &Path, source: impl Read) -> Result<(), Failure> {
    let refusal = match certificate::check(model, reading, source) {
        Ok(checked) => {
            reading::tell(&checked.notes);
            let (claim, size) = (in_words(&checked.claim), counted(checked.derivations, "derivation"));
            return terminal::print_styled(&format!("{GOOD}valid{GOOD:#}: {claim} ({size})\n"));
        }
        Err(refusal) if refusal.kind() == RefusalKind::TooLarge => return Err(Failure::usage(located(path, refusal))),
        Err(refusal) => refusal,
    };
    if refusal.kind() == RefusalKind::OtherModel && !psa_pilp::read_as(model, reading).notes().is_empty() {
        terminal::note("note: the model is read as meant; a certificate about its digits needs --literal");
    }
    // The exit status is the verdict, whether or not anyone reads it.
    let _ = terminal::print_styled(&format!("{BAD}not valid{BAD:#}: {}\n", plain(&refusal.to_string())));
    Err(Failure::Rejected)
}

fn in_words(claim: &Claim) -> String {
    let Claim::Range { reached, bound } = claim else { return "the model is infeasible".into() };
    match (reached, bound) {
        (Some(reached), Some(bound)) if reached == bound => format!("the optimum is {bound}"),
        (Some(reached), Some(bound)) => {
            format!("a solution is worth {reached} or better, and none is better than {bound}")
        }
        (Some(reached), None) => format!("a solution is worth {reached} or better; it proves no bound"),
        (None, Some(bound)) => format!("no solution is better than {bound}; it shows no solution"),
        (None, None) => "it claims nothing".into(),
    }
}
