//! Breaking symmetry, such as that of identical bins, colours and machines, by Schreier-Sims cuts (Salvagnin; Liberti and
//! Ostrowski).
//!
//! Choose a *leader*. Some symmetry moves any point to one where no column of the leader's orbit is above the leader.
//! Then go on with the symmetries that leave all leaders so far in place: they keep each of those orbits as a set, and so
//! keep what was asked of it. [`colours`] only guesses symmetries, and each is checked exactly.

mod colours;

use std::collections::HashSet;

use psa_model::Number;
use psa_projection::{Domain, Side, is_sparse_shape};

use crate::options::{Run, WorkLimit};
use crate::program::{Constraint, Outcome, Terms, Transpose, WorkingModel};
use colours::{Colours, Graph};

/// The work that it may take: in passes over the matrix, and at least.
const PASSES: usize = 20;
const LEAST_WORK: usize = 30_000_000;
/// After this many wrong guesses for a leader, no more of its like are tried. After the second, no more leaders are.
const WRONG_GUESSES: usize = 2;
const WRONG_LEADERS: usize = 3;

pub(crate) fn is_worth_a_look(program: &WorkingModel) -> bool {
    is_sparse_shape(program.rows.len(), program.columns.len(), program.nonzeros())
}

/// What an exact check of a permutation needs.
struct Checker<'a> {
    program: &'a WorkingModel,
    transpose: Transpose,
    rows: HashSet<(&'a Terms, &'a Option<Number>, &'a Option<Number>)>,
}

impl Checker<'_> {
    /// Whether it takes each column to one with the same cost and domain, and each row to a row.
    fn is_symmetry(&self, images: &[usize], limit: &mut WorkLimit) -> bool {
        let (columns, mut touched) = (&self.program.columns, Vec::new());
        for (j, &image) in images.iter().enumerate().filter(|(j, image)| j != *image) {
            let (a, b) = (&columns[j], &columns[image]);
            if (&a.cost, &a.domain, a.integer) != (&b.cost, &b.domain, b.integer) {
                return false;
            }
            touched.extend(self.transpose.rows(j));
        }
        touched.sort_unstable();
        touched.dedup();
        touched.into_iter().map(|i| &self.program.rows[i]).all(|Constraint { terms, sides, .. }| {
            let mut image: Terms = terms.iter().map(|(j, a)| (images[*j], a.clone())).collect();
            image.sort_by_key(|term| term.0);
            limit.spend(30 * terms.len()) && self.rows.contains(&(&image, &sides.lower, &sides.upper))
        })
    }

    /// Whether a row lets at most one of two 0-1 columns be 1.
    fn are_exclusive(&self, choices: &[bool], a: usize, b: usize) -> bool {
        self.transpose.rows(a).any(|i| choices[i] && self.transpose.rows(b).any(|other| other == i))
    }
}

/// Keeps an optimum, but not every point.
pub(crate) fn break_symmetry(program: &mut WorkingModel, run: &Run) -> Outcome {
    for (leader, other, are_exclusive) in pairs(program, run) {
        if are_exclusive {
            program.tighten(other, Side::Upper, Number::ZERO)?;
        } else {
            let mut terms = vec![(leader, Number::ONE), (other, -Number::ONE)];
            terms.sort_by_key(|term| term.0);
            program.rows.push(Constraint::new(terms, Domain { lower: Some(Number::ZERO), upper: None }));
            program.changes += 1;
        }
    }
    Ok(())
}

/// Each leader with each column that may be held under it, and whether the two cannot both be 1.
fn pairs(program: &WorkingModel, run: &Run) -> Vec<(usize, usize, bool)> {
    let mut limit = run.work_limit(LEAST_WORK + PASSES * program.nonzeros());
    let (graph, own) = Graph::new(program);
    let Some(mut colours) = graph.refine(own, &mut limit).filter(|colours| !classes(program, colours).is_empty())
    else {
        return Vec::new();
    };
    let rows = program.rows.iter().map(|row| (&row.terms, &row.sides.lower, &row.sides.upper)).collect();
    let checker = Checker { program, transpose: Transpose::of(program), rows };
    let is_unit = |(j, a): &(usize, Number)| {
        *a == 1 && program.columns[*j].integer && program.columns[*j].domain == Domain::between(0, 1)
    };
    let is_choice = |row: &Constraint| row.sides.upper == Some(Number::ONE) && row.terms.iter().all(is_unit);
    let choices: Vec<bool> = program.rows.iter().map(is_choice).collect();
    // How far each column fills its rows, and how many rows it shares with the orbits so far.
    let (mut weights, mut ties) = (vec![0.0; colours.len()], vec![0usize; colours.len()]);
    for row in &program.rows {
        let total: f64 = row.terms.iter().map(|term| term.1.to_f64().abs()).sum();
        row.terms.iter().for_each(|(j, a)| weights[*j] += a.to_f64().abs() / total);
    }

    let (mut found, mut leaders, mut wrong_leaders) = (Vec::new(), Vec::new(), 0);
    while wrong_leaders < WRONG_LEADERS && limit.spend(20 * colours.len()) {
        // A leader that excludes its orbit fixes it. Those tied to earlier leaders, as in a clique, are fixed in turn.
        let merit = |class: &Vec<usize>| {
            let excludes = class[1..].iter().take(3).any(|&other| checker.are_exclusive(&choices, class[0], other));
            (excludes, ties[class[0]], weights[class[0]])
        };
        let classes = classes(program, &colours).into_iter().map(|class| (merit(&class), class));
        let Some((_, class)) = classes.reduce(|best, next| if next.0 > best.0 { next } else { best }) else { break };
        let leader = class[0];
        let Some(singled) = graph.single_out(&colours, leader, &mut limit) else { break };
        let (mut orbit, mut moves, mut wrong) = (HashSet::from([leader]), Vec::<Vec<usize>>::new(), 0);
        for &other in &class[1..] {
            if wrong < WRONG_GUESSES && !orbit.contains(&other) {
                let passes = |images: &[usize], limit: &mut WorkLimit| {
                    images[leader] == other
                        && leaders.iter().all(|&j| images[j] == j)
                        && checker.is_symmetry(images, limit)
                };
                let to = graph.single_out(&colours, other, &mut limit);
                match to.and_then(|to| graph.match_up((singled.clone(), to), &mut limit, passes)) {
                    Some(images) => grow(&mut orbit, &mut moves, images),
                    None => wrong += 1,
                }
            }
        }
        wrong_leaders += usize::from(orbit.len() == 1);
        for &member in class.iter().filter(|member| orbit.contains(member)) {
            found.extend((member != leader).then(|| (leader, member, checker.are_exclusive(&choices, leader, member))));
            let rows = checker.transpose.rows(member).map(|i| &program.rows[i].terms).filter(|terms| terms.len() <= 3);
            rows.flatten().for_each(|term| ties[term.0] += 1);
        }
        leaders.push(leader);
        colours = singled;
    }
    found
}

/// The sets of two or more integer columns of one colour.
fn classes(program: &WorkingModel, colours: &Colours) -> Vec<Vec<usize>> {
    let sorted = colours::sorted(colours);
    let is_open = |j: usize| program.columns[j].integer && !program.columns[j].is_fixed();
    let classes = sorted.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() > 1 && is_open(class[0].1));
    classes.map(|class| class.iter().map(|member| member.1).collect()).collect()
}

/// Adds a symmetry, and closes the orbit under all of them.
fn grow(orbit: &mut HashSet<usize>, moves: &mut Vec<Vec<usize>>, images: Vec<usize>) {
    let mut fresh: Vec<usize> = orbit.iter().map(|&member| images[member]).collect();
    moves.push(images);
    while let Some(member) = fresh.pop() {
        if orbit.insert(member) {
            fresh.extend(moves.iter().map(|images| images[member]));
        }
    }
}
