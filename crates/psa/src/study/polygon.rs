//! A projection as its true polygon, cut off where it has no end.

use psa_model::{Model, Number, Row, Sense, Var};
use psa_projection::{Domain, ExactLp, Halt, Outline, Program, Settled, Slice, Stop};

use super::{Unfinished, limited};
use crate::settings::Settings;

/// An endless projection is cut off at least this far from what is of interest: more context against less detail.
const LEAST_MARGIN: i64 = 4;

/// A corner of a projection.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corner {
    /// The variable's value.
    pub value: Number,
    /// The objective's value.
    pub objective: Number,
    /// Whether the edge from here to the next corner is only where an endless projection was cut off.
    pub cut: bool,
}

/// The pairs of a variable's value and the objective's that the LP relaxation allows: a convex polygon, as its corners
/// in order. There are none if the relaxation has no point.
///
/// A projection that has no end is cut off some way beyond the LP bound and the given `levels`.
pub fn projection(
    model: &Model,
    variable: Var,
    levels: &[Number],
    settings: &Settings,
) -> Result<Vec<Corner>, Unfinished> {
    let linear = crate::reading::linearize(model)?;
    limited(model, &[variable], settings, |control| {
        let model = &*linear;
        let (j, stop) = (variable.index(), || control.stopped());
        let (program, scale) = Program::new(model);
        let (mut outline, mut crop) = (Outline::new(&program, j, &stop)?, Crop::default());
        if outline.is_none() {
            let Some((cropped, borders)) = Crop::around(model, j, levels, &stop)? else { return Ok(Vec::new()) };
            (outline, crop) = (Outline::new(&cropped, j, &stop)?, borders);
        }
        let around =
            outline.into_iter().flat_map(|outline| outline.upper.into_iter().chain(outline.lower.into_iter().rev()));
        let mut points: Vec<(Number, Number)> = around.map(|(x, z)| (x, scale.to_model(&z))).collect();
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let edges = points.iter().zip(points.iter().cycle().skip(1));
        let corner = |((x, z), next): (&(Number, Number), &(Number, Number))| Corner {
            value: x.clone(),
            objective: z.clone(),
            cut: runs_along(&crop.values, x, &next.0) || runs_along(&crop.objectives, z, &next.1),
        };
        Ok(edges.map(corner).collect())
    })
}

fn runs_along(borders: &Domain, from: &Number, to: &Number) -> bool {
    from == to && borders.lower.iter().chain(&borders.upper).any(|border| border == from)
}

/// Where a projection is cut off. A side that has an end of its own has no border.
#[derive(Default)]
struct Crop {
    values: Domain,
    objectives: Domain,
}

impl Crop {
    /// The model's program with a bounded projection onto x_j, and its borders. `None` if the relaxation has no point.
    fn around(model: &Model, j: usize, levels: &[Number], stop: Stop) -> Result<Option<(Program, Crop)>, Halt> {
        let (program, scale) = Program::new(model);
        let mut ends = [None, None];
        for (end, program) in ends.iter_mut().zip([&program.negated(), &program]) {
            match ExactLp::new(program).solve(None, stop)? {
                Settled::Optimal(vertex) => *end = Some(model.objective_at(&vertex.point)),
                Settled::Infeasible => return Ok(None),
                Settled::Unbounded => {}
            }
        }
        if model.sense() == Sense::Minimize {
            ends.reverse();
        }
        let [lower, upper] = ends;
        let objectives = borders(&Domain { lower, upper }, levels);
        let side = |end: &Option<Number>| end.as_ref().map(|end| end - model.constant());
        let costs = model.variables().iter().enumerate().map(|(k, variable)| (Var::at(k), variable.cost.clone()));
        let row = Row::new(costs.collect(), side(&objectives.lower), side(&objectives.upper));
        let mut cropped = model.clone();
        cropped.add_row(row).expect("the row is over the model's own variables");

        let extent = Slice::new(&Program::new(&cropped).0, &Domain::default()).extent(j, stop)?;
        // Each level's own crossing stays in view.
        let mut crossings = Vec::new();
        for level in levels {
            let crossing = Slice::new(&program, &Domain::only(&scale.to_program(level))).extent(j, stop)?;
            if !crossing.is_empty() {
                crossings.extend(crossing.lower.into_iter().chain(crossing.upper));
            }
        }
        let values = borders(&extent, &crossings);
        let variable = &mut cropped.variables_mut()[j];
        variable.lower = values.lower.clone().or(variable.lower.take());
        variable.upper = values.upper.clone().or(variable.upper.take());
        Ok(Some((Program::new(&cropped).0, Crop { values, objectives })))
    }
}

/// A whole number in place of each infinite end of `extent`, clear of its other end and of `shown`.
fn borders(extent: &Domain, shown: &[Number]) -> Domain {
    let marks = || extent.lower.iter().chain(&extent.upper).chain(shown).cloned();
    let (least, greatest) = (marks().min().unwrap_or_default(), marks().max().unwrap_or_default());
    let margin = (&greatest - &least).max(LEAST_MARGIN.into());
    Domain {
        lower: extent.lower.is_none().then(|| (&least - &margin).floor()),
        upper: extent.upper.is_none().then(|| (&greatest + &margin).ceil()),
    }
}
