//! A group of columns as a small program of its own, and the shape of its polytope.

use dashu_int::IBig;
use psa_model::Number;
use psa_projection::{Domain, Side};

use super::lll::Metric;
use super::log_width;
use super::select::Group;
use crate::options::{Run, WorkLimit};
use crate::program::terms::{bits, primitive};
use crate::program::{Activity, Constraint, Terms, WorkingModel};
use crate::relaxation::{Halt, Relaxation};

/// The most rows of a block: a truer shape against the time of two linear programs for each.
const MOST_ROWS: usize = 128;
/// log2 of the least width that a continuous form is given, since a weight cannot be infinite.
const THINNEST: f64 = -24.0;
/// By how many bits an open column counts as wider than every finite width and coefficient.
const OPEN_MARGIN: f64 = 8.0;

/// The units of work that the linear programs of a shape cost for each entry of the matrix and each form.
const LP_WORK: usize = 5;

/// A relaxation of the program that has only a group's columns: continuous ones first, then the integers, widest first.
pub(super) struct Block {
    pub program: WorkingModel,
    /// The number of each column in the whole program.
    pub columns: Vec<usize>,
    /// How many are continuous.
    pub real: usize,
    /// For each row, its range when the integers outside the block are fixed.
    spans: Vec<Domain>,
}

/// A metric in which the polytope is about as wide as 2^`scale` in every direction.
pub(super) struct Shape {
    pub metric: Metric,
    pub scale: f64,
    /// log2 of the width of each column.
    pub widths: Vec<f64>,
}

pub(super) fn whole_terms(terms: &Terms) -> Vec<(usize, IBig)> {
    terms.iter().map(|(j, a)| (*j, a.to_integer())).collect()
}

impl Block {
    pub fn new(whole: &WorkingModel, group: &Group) -> Block {
        let mut columns = group.columns.clone();
        let key = |j: usize| (whole.columns[j].integer, -log_width(&whole.columns[j].domain));
        columns.sort_by(|&j, &k| key(j).partial_cmp(&key(k)).expect("no width is NaN"));
        let real = columns.partition_point(|&j| !whole.columns[j].integer);
        let mut places = vec![None; whole.columns.len()];
        columns.iter().enumerate().for_each(|(at, &j)| places[j] = Some(at));
        let program = WorkingModel::of_columns(columns.iter().map(|&j| whole.columns[j].clone()).collect());
        let mut block = Block { program, columns, real, spans: Vec::new() };
        let mut seen = vec![false; whole.rows.len()];
        for i in group.rows.iter().copied().chain(0..whole.rows.len()) {
            if !std::mem::replace(&mut seen[i], true) && block.spans.len() < MOST_ROWS {
                block.add_row(whole, &whole.rows[i], &places);
            }
        }
        block
    }

    /// Adds the row's part in the block, with coprime whole coefficients and sides widened by the range of the rest.
    fn add_row(&mut self, whole: &WorkingModel, row: &Constraint, places: &[Option<usize>]) {
        let mut inside: Terms = row.terms.iter().filter_map(|(j, a)| Some((places[*j]?, a.clone()))).collect();
        if inside.len() < 2 {
            return;
        }
        inside.sort_by_key(|term| term.0);
        let terms = primitive(inside.clone());
        let scale = &terms[0].1 / &inside[0].1;
        let widened = |integers_too: bool| {
            let counts = |j: usize| places[j].is_none() && (integers_too || !whole.columns[j].integer);
            let rest: Terms = row.terms.iter().filter(|(j, _)| counts(*j)).map(|(j, a)| (*j, -a)).collect();
            row.sides.plus(&Activity::of(&rest, &whole.columns).range()).scaled(&scale)
        };
        self.spans.push(widened(false));
        self.program.rows.push(Constraint::new(terms, widened(true)));
    }

    /// Weighs each column and row by the inverse of its width over the relaxation, cut by `cap` if there is one.
    pub fn shape(&self, cap: Option<Constraint>, run: &Run, limit: &mut WorkLimit) -> Result<Shape, Halt> {
        let columns = &self.program.columns;
        let rows = &self.program.rows.iter().cloned().chain(cap).collect::<Vec<_>>();
        if !limit.spend(LP_WORK * rows.len() * columns.len() * (rows.len() + columns.len())) {
            return Err(Halt::Stopped);
        }
        let mut relaxation = Relaxation::new(columns, rows, run)?;
        let bounds = (0..columns.len()).map(|j| (vec![(j, Number::ONE)], &columns[j].domain));
        let mut forms = Vec::new();
        for (terms, span) in
            bounds.chain(rows.iter().map(|row| row.terms.clone()).zip(self.spans.iter().chain([&Domain::ALL])))
        {
            let integer = terms.iter().all(|(j, _)| columns[*j].integer);
            let measure = |range: &Domain| match range.width().filter(|_| !integer) {
                Some(width) => super::log2(&width).max(THINNEST),
                None => log_width(range),
            };
            let mut width = measure(span);
            if width > 1.0 {
                let (lower, upper) =
                    (relaxation.extreme(&terms, Side::Lower)?, relaxation.extreme(&terms, Side::Upper)?);
                width = width.min(measure(&Domain { lower, upper }));
            }
            forms.push((terms, width));
        }
        let longest = rows.iter().flat_map(|row| &row.terms).map(|(_, a)| bits(a)).max().unwrap_or(0);
        let widest = forms.iter().map(|form| form.1).filter(|width| width.is_finite()).fold(0.0, f64::max);
        for (_, width) in forms[..columns.len()].iter_mut().filter(|form| form.1.is_infinite()) {
            *width = widest + longest as f64 + OPEN_MARGIN;
        }
        let widths: Vec<f64> = forms[..columns.len()].iter().map(|form| form.1).collect();
        forms.retain(|(_, width)| width.is_finite());
        let scale = forms.iter().map(|form| form.1.round()).fold(0.0, f64::max);
        let weigh = |(terms, width): &(Terms, f64)| {
            whole_terms(terms).into_iter().map(|(j, a)| (j, a << (scale - width.round()) as usize)).collect()
        };
        Ok(Shape { metric: Metric { forms: forms.iter().map(weigh).collect() }, scale, widths })
    }
}
