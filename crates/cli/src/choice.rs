//! `--level` and `--variables`.

use std::collections::{HashMap, HashSet};

use psa_pilp::{Model, Number, Var};

use crate::failure::Failure;

pub fn parse_level(text: &str) -> Result<Number, &'static str> {
    text.parse().map_err(|_| "expected a number, such as 11, -2.5 or 7/3")
}

pub fn all(model: &Model) -> Vec<Var> {
    (0..model.variables().len()).map(Var::at).collect()
}

/// The variables in some comma-separated lists, once each, or `None` without a list. A name may hold commas itself, as
/// `x[1,2]` does, so the longest that fits is taken.
pub fn named(model: &Model, lists: &[String]) -> Result<Option<Vec<Var>>, Failure> {
    if lists.is_empty() {
        return Ok(None);
    }
    let known: HashMap<&str, Var> = model.variables().iter().map(|x| x.name.as_str()).zip(all(model)).collect();
    let longest = known.keys().map(|name| name.len()).max().unwrap_or(0);
    let mut chosen = Vec::new();
    for list in lists {
        let mut rest = Some(list.as_str());
        while let Some(text) = rest {
            let ends = text.match_indices(',').map(|comma| comma.0).chain([text.len()]);
            let fits = ends.take_while(|&end| end <= longest).filter_map(|end| Some((end, *known.get(&text[..end])?)));
            let Some((end, variable)) = fits.last() else {
                let name = text.split(',').next().unwrap_or(text);
                return Err(Failure::usage(format!("--variables: the model has no variable named {name:?}")));
            };
            chosen.push(variable);
            rest = text.get(end + 1..);
        }
    }
    let mut seen = HashSet::new();
    chosen.retain(|variable| seen.insert(variable.index()));
    Ok(Some(chosen))
}
