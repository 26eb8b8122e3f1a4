//! Which of a round's cuts to take. Only those are worked out in rationals.

use psa_model::Row;
use psa_projection::Stop;

use super::crew::{Crew, Desk};
use super::cut::{Cut, LEAST_EFFICACY};
use super::recipe::{Recipe, Rule};
use super::rounding::Rounder;
use super::space::{Form, Space};

/// Of two cuts whose normals have a larger cosine than this, only the one of higher merit is taken.
const MOST_PARALLEL: f64 = 0.9;
/// How much a cut's length counts against its efficacy, as a power. More prefers short cuts, which slow the nodes less.
const LENGTH_WEIGHT: f64 = 0.5;
/// A coefficient under this share of the largest will be shortened away.
const NEGLIGIBLE: f64 = 1e-9;

enum Source {
    Derived(Row),
    Recipe(Recipe),
}

/// A cut as floats see it.
pub(super) struct Candidate {
    merit: f64,
    normal: Vec<(usize, f64)>,
    source: Source,
}

impl From<Cut> for Candidate {
    fn from(Cut { row, efficacy, normal }: Cut) -> Candidate {
        Candidate::new(efficacy, normal, Source::Derived(row))
    }
}

impl Candidate {
    fn new(efficacy: f64, normal: Vec<(usize, f64)>, source: Source) -> Candidate {
        Candidate { merit: efficacy / (normal.len() as f64).powf(LENGTH_WEIGHT), normal, source }
    }

    /// `None` if the cut would be too long or too weak.
    pub fn of(recipe: Recipe, space: &Space, desk: &mut Desk) -> Option<Candidate> {
        let Desk { sums: [sum, _], sketch, form, .. } = desk;
        let Rule::Round { complements } = &recipe.rule else { return recipe.cut(space, form).map(Candidate::from) };
        sum.clear();
        recipe.multipliers.iter().for_each(|&(row, y)| sum.add_row(space, row, y));
        sketch.draw(space, sum).then_some(())?;
        for place in 0..sketch.active {
            if complements.contains(&sketch.terms[place].axis) {
                sketch.complement(place);
            }
        }
        let rounder = Rounder::new(sketch.side, 1.0)?;
        let mut violation = -rounder.side;
        sum.clear();
        for term in &sketch.terms {
            let a = rounder.coefficient(term.coefficient, term.integer);
            violation += a * term.value;
            match (term.axis.checked_sub(space.program.variables()), if term.from_upper { -a } else { a }) {
                _ if a.abs() < NEGLIGIBLE => {}
                (Some(row), a) => space.rows[row].iter().for_each(|&(j, b)| sum.add(j, a * b)),
                (None, a) => sum.add(term.axis, a),
            }
        }
        let largest = sum.terms().fold(0.0, |largest, term| term.1.abs().max(largest));
        let is_open = |j: usize| space.axes[j].ends[0] < space.axes[j].ends[1];
        let mut normal: Vec<_> = sum.terms().filter(|&(j, a)| a.abs() > NEGLIGIBLE * largest && is_open(j)).collect();
        let norm = normal.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        normal.iter_mut().for_each(|term| term.1 /= norm);
        (normal.len() <= space.longest_cut() && violation > LEAST_EFFICACY * norm)
            .then(|| Candidate::new(violation / norm, normal, Source::Recipe(recipe)))
    }

    /// `None` if in exact arithmetic it cuts nothing off.
    pub fn derive(self, space: &Space, form: &mut Form) -> Option<Row> {
        match self.source {
            Source::Derived(row) => Some(row),
            Source::Recipe(recipe) => recipe.cut(space, form).map(|cut| cut.row),
        }
    }
}

/// Up to `most` cuts, each in another direction. It takes no more once they have so many `terms`.
pub(super) fn select(mut candidates: Vec<Candidate>, crew: &Crew, (most, mut terms): (usize, usize)) -> Vec<Row> {
    candidates.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    // For each variable: the cuts chosen that have it, with their normals' entries.
    let mut columns = vec![Vec::<(usize, f64)>::new(); crew.space.program.variables()];
    let (mut candidates, mut taken, mut cosines) = (candidates.into_iter(), Vec::new(), Vec::new());
    loop {
        let mut chosen = Vec::new();
        while taken.len() + chosen.len() < most
            && terms > 0
            && !crew.is_stopped()
            && let Some(candidate) = candidates.next()
        {
            cosines.fill(0.0);
            for &(j, a) in &candidate.normal {
                columns[j].iter().for_each(|&(other, b)| cosines[other] += a * b);
            }
            if cosines.iter().all(|&cosine| cosine <= MOST_PARALLEL) {
                candidate.normal.iter().for_each(|&(j, a)| columns[j].push((cosines.len(), a)));
                terms = terms.saturating_sub(candidate.normal.len());
                cosines.push(0.0);
                chosen.push(candidate);
            }
        }
        if chosen.is_empty() {
            return taken;
        }
        // Others may take the room of one that fails, but not its direction.
        let derive = |candidate: Candidate, desk: &mut Desk, _: Stop| {
            [(candidate.normal.len(), candidate.derive(crew.space, &mut desk.form))]
        };
        for (length, row) in crew.map(chosen, derive) {
            terms = terms.saturating_add(if row.is_none() { length } else { 0 });
            taken.extend(row);
        }
    }
}
