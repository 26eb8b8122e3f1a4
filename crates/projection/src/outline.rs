//! A projection as its true polygon.

use psa_model::Number;

use crate::{Domain, ExactLp, Halt, Program, Settled, Slice, Stop};

/// A corner of a projection: the variable's value, and the objective.
pub type Corner = (Number, Number);

/// The corners of a projection, from left to right.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outline {
    /// The corners of P_up.
    pub upper: Vec<Corner>,
    /// The corners of P_low.
    pub lower: Vec<Corner>,
}

impl Outline {
    /// The projection onto x_j, in exact numbers. `None` if it is empty or unbounded.
    pub fn new(program: &Program, j: usize, stop: Stop) -> Result<Option<Outline>, Halt> {
        let extent = Slice::new(program, &Domain::default()).extent(j, stop)?;
        let upper = upper_corners(program, j, &extent, stop)?;
        let lower = upper_corners(&program.negated(), j, &extent, stop)?;
        let upright = |corners: Vec<Corner>| corners.into_iter().map(|(x, z)| (x, -z)).collect();
        Ok(upper.zip(lower).map(|(upper, lower)| Outline { upper, lower: upright(lower) }))
    }
}

/// Between two points of a concave curve, the point farthest above their chord is another, unless the chord is an edge.
fn upper_corners(program: &Program, j: usize, extent: &Domain, stop: Stop) -> Result<Option<Vec<Corner>>, Halt> {
    let Some((left, right)) = extent.ends().filter(|_| !extent.is_empty()) else { return Ok(None) };
    let mut lp = ExactLp::new(program);
    let mut highest = |within: &Domain, tilt: &Number| -> Result<Option<Corner>, Halt> {
        lp.set_domain(j, within);
        lp.set_cost(j, &(&program.costs[j] - tilt));
        let Settled::Optimal(vertex) = lp.solve(None, stop)? else { return Ok(None) };
        Ok(Some((vertex.point[j].clone(), program.objective_at(&vertex.point))))
    };
    let first = highest(&Domain::only(left), &Number::ZERO)?;
    let last = highest(&Domain::only(right), &Number::ZERO)?;
    let Some((first, last)) = first.zip(last) else { return Ok(None) };

    let slope = |from: &Corner, to: &Corner| (&to.1 - &from.1) / (&to.0 - &from.0);
    let mut ahead = if left < right { vec![last] } else { Vec::new() };
    let mut corners = vec![first];
    while let Some(next) = ahead.pop() {
        let here = corners[corners.len() - 1].clone();
        let tilt = slope(&here, &next);
        match highest(extent, &tilt)? {
            Some(peak) if &peak.1 - &here.1 > &tilt * (&peak.0 - &here.0) => ahead.extend([next, peak]),
            _ => {
                // A vertex of the relaxation may project into the middle of an edge.
                if corners.len() > 1 && slope(&corners[corners.len() - 2], &here) == tilt {
                    corners.pop();
                }
                corners.push(next);
            }
        }
    }
    Ok(Some(corners))
}
