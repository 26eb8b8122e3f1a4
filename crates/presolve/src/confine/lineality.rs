//! Lines along which no row and no cost changes.
//!
//! Each line lets one variable be fixed at 0: a continuous one if the line moves no integer, and otherwise an integer
//! that the line's shortest whole step moves by 1. Unimodular shears, as in Euclid's algorithm, make sure there is one.

use std::collections::HashMap;

use psa_model::Number;
use psa_projection::Domain;

use crate::options::Run;
use crate::program::terms::{add_multiple, coefficient, primitive};
use crate::program::{Terms, Transpose, WorkingModel};
use crate::relaxation::Halt;

/// Fixes one free column for each dimension of the lineality space.
pub(super) fn remove(program: &mut WorkingModel, run: &Run) -> Result<(), Halt> {
    let mut lines = lines(program, run)?;
    lines.reverse();
    while let Some(mut line) = lines.pop() {
        let j = loop {
            let integers = primitive(line.iter().filter(|(j, _)| program.columns[*j].integer).cloned().collect());
            match integers.iter().rev().min_by_key(|(_, step)| step.abs()) {
                None => break line[line.len() - 1].0,
                Some((j, step)) if step.abs() == 1 => break *j,
                Some((j, step)) => {
                    for (k, other) in integers.iter().filter(|term| term.0 != *j) {
                        if !run.proceed(program.rows.len() + lines.len()) {
                            return Err(Halt::Stopped);
                        }
                        shear(program, *k, *j, (other / step).floor(), lines.iter_mut().chain([&mut line]));
                    }
                }
            }
        };
        program.fix(j, Number::ZERO);
        let step = coefficient(&line, j).expect("the line moves it");
        for other in &mut lines {
            if !run.proceed(other.len()) {
                return Err(Halt::Stopped);
            }
            if let Some(ratio) = coefficient(other, j).map(|a| -(a / step)) {
                *other = add_multiple(other, &ratio, &line);
            }
        }
    }
    Ok(())
}

/// The change of variables x_k = x_k' + multiple * x_j, in the program and in the lines.
fn shear<'a>(
    program: &mut WorkingModel,
    k: usize,
    j: usize,
    multiple: Number,
    lines: impl Iterator<Item = &'a mut Terms>,
) {
    for line in lines {
        if let Some(shift) = coefficient(line, j).map(|step| -(step * &multiple)) {
            *line = add_multiple(line, &shift, &[(k, Number::ONE)]);
        }
    }
    let terms = add_multiple(&[(k, Number::ONE)], &multiple, &[(j, Number::ONE)]);
    program.substitute(k, Number::ZERO, terms, 0..program.rows.len());
}

/// A basis of the lineality space, by Gaussian elimination on the free columns. The lines that move no integer come
/// first, and span all such lines.
fn lines(program: &WorkingModel, run: &Run) -> Result<Vec<Terms>, Halt> {
    let mut free: Vec<usize> =
        (0..program.columns.len()).filter(|&j| program.columns[j].domain == Domain::ALL).collect();
    free.sort_by_key(|&j| program.columns[j].integer);
    let transpose = Transpose::of(program);
    // By its first row, each independent combination of columns: what it adds to the rows, and its multipliers.
    let mut pivots: HashMap<usize, (Terms, Terms)> = HashMap::new();
    let mut lines = Vec::new();
    for j in free {
        let (mut image, mut line) = (transpose.column(program, j), vec![(j, Number::ONE)]);
        image.extend(Some((program.rows.len(), program.columns[j].cost.clone())).filter(|term| !term.1.is_zero()));
        while let Some((pivot_image, pivot_line)) = image.first().and_then(|(i, _)| pivots.get(i)) {
            if !run.proceed(image.len() + pivot_image.len() + pivot_line.len()) {
                return Err(Halt::Stopped);
            }
            let ratio = -(&image[0].1 / &pivot_image[0].1);
            (image, line) = (add_multiple(&image, &ratio, pivot_image), add_multiple(&line, &ratio, pivot_line));
        }
        match image.first() {
            Some(&(i, _)) => drop(pivots.insert(i, (image, line))),
            None => lines.push(line),
        }
    }
    Ok(lines)
}
