//! The ten lines that an `.nl` file begins with. They are text in both of its forms.

use std::ops::Range;

use super::source::{Form, Source, split_at_byte};
use crate::error::{ErrorKind, Result};

/// The first two lines lie within this many bytes, even with a long name in a comment.
const OPENING_BYTES: usize = 1 << 12;
const MAX_OPTIONS: usize = 9;
/// With this as the second option, a tolerance follows the options.
const HAS_TOLERANCE: i64 = 3;

/// What the first line says, and the `.sol` file must repeat.
#[derive(Debug, Clone)]
pub(super) struct Echo {
    pub options: Vec<i64>,
    pub tolerance: Option<f64>,
}

pub(super) struct Header {
    pub echo: Echo,
    /// The model's name, or nothing.
    pub name: String,
    pub variables: usize,
    pub constraints: usize,
    pub objectives: usize,
    /// Named expressions, which are numbered after the variables.
    pub defined: usize,
    /// The format tells a variable's type by its position.
    pub integer: [Range<usize>; 4],
    pub binary: Range<usize>,
    /// The count of linear terms in all constraints, and in all objectives.
    pub terms: [usize; 2],
}

/// Whether the first two lines are those of an `.nl` file.
pub(crate) fn is_nl(bytes: &[u8]) -> bool {
    let bytes = bytes[..bytes.len().min(OPENING_BYTES)].trim_ascii_start();
    let (first, rest) = split_at_byte(bytes, b'\n');
    let [first, second] = [first, split_at_byte(rest, b'\n').0].map(|line| split_at_byte(line, b'#').0);
    let only = |line: &[u8], signs: &[u8]| {
        line.iter().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace() || signs.contains(byte))
    };
    let counts = second.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).count();
    matches!(first, [b'g' | b'b', options @ ..] if only(options, b"+-.e")) && only(second, b"") && counts >= 5
}

pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(b"b") && is_nl(bytes)
}

impl Header {
    /// Leaves the source in the form that the header names.
    pub fn read(source: &mut Source) -> Result<Header> {
        source.record("the header of an .nl file")?;
        let letter = source.key()?;
        if !matches!(letter, 'g' | 'b') {
            return Err(source.expected("`g` or `b`, with which an .nl file begins", &letter.to_string()));
        }
        let name = source.comment().strip_prefix("problem ").filter(|name| *name != "unknown").unwrap_or("").into();
        let echo = Echo::read(source)?;

        let [variables, constraints, objectives, _, _, logical] = counts(source, 3)?;
        refuse(source, logical, "logical constraints")?;
        // Each takes a byte at least, so a short file cannot ask for much memory.
        if variables.saturating_add(constraints).saturating_add(objectives) > source.bytes_left() {
            let message = "the file is too short for the variables and constraints that it announces; is it cut off?";
            return Err(source.error(ErrorKind::Invalid, message));
        }
        // Non-linear parts are refused where they stand, so that the message can say what they are.
        let [_, _, linear_pairs, other_pairs] = counts(source, 2)?;
        refuse(source, linear_pairs.max(other_pairs), "complementarity constraints")?;
        counts::<2>(source, 2)?;
        let [in_constraints, in_objectives, in_both] = counts(source, 2)?;
        let [_, functions, arithmetic] = counts(source, 2)?;
        refuse(source, functions, "imported functions")?;
        let form = match (letter, arithmetic) {
            ('g', _) => Form::Text,
            (_, 0) => Form::Binary { big_endian: cfg!(target_endian = "big") },
            (_, 1 | 2) => Form::Binary { big_endian: arithmetic == 2 },
            _ => return Err(source.error(ErrorKind::Unsupported, "binary numbers other than IEEE's are not supported")),
        };

        let [binary, integer, of_both, of_constraints, of_objectives] = counts(source, 2)?;
        let last = |count: usize, end: usize| match end.checked_sub(count) {
            Some(start) if end <= variables => Ok(start..end),
            _ => Err(source.error(ErrorKind::Invalid, "these counts do not fit the count of variables")),
        };
        let linear = last(binary.saturating_add(integer), variables)?;
        let binary = linear.start..linear.start + binary;
        let integer = [
            last(of_both, in_both)?,
            last(of_constraints, in_constraints)?,
            last(of_objectives, in_objectives)?,
            linear,
        ];

        let terms = counts(source, 2)?;
        counts::<2>(source, 2)?;
        let defined = counts::<5>(source, 3)?.into_iter().fold(0, usize::saturating_add);
        source.form = form;
        Ok(Header { echo, name, variables, constraints, objectives, defined, integer, binary, terms })
    }
}

impl Echo {
    fn read(source: &mut Source) -> Result<Echo> {
        let count = match source.word() {
            "" => 0,
            word => (word.parse().ok().filter(|&count| count <= MAX_OPTIONS))
                .ok_or_else(|| source.expected("the count of options, at most 9", word))?,
        };
        let options = (0..count).map(|_| source.integer("an option")).collect::<Result<Vec<_>>>()?;
        let tolerance = if options.get(1) == Some(&HAS_TOLERANCE) { source.word().parse().ok() } else { None };
        while !source.word().is_empty() {}
        Ok(Echo { options, tolerance })
    }
}

/// The first `N` counts on the next line. Older writers stop after `required` of them, and newer ones may add more.
fn counts<const N: usize>(source: &mut Source, required: usize) -> Result<[usize; N]> {
    source.record("the ten lines of the header")?;
    let mut counts = [0; N];
    for (at, count) in counts.iter_mut().enumerate() {
        match source.word() {
            "" if at >= required => break,
            word => *count = word.parse().map_err(|_| source.expected("a count", word))?,
        }
    }
    while !source.word().is_empty() {}
    Ok(counts)
}

fn refuse(source: &Source, count: usize, features: &str) -> Result<()> {
    if count == 0 {
        Ok(())
    } else {
        Err(source.error(ErrorKind::Unsupported, format_args!("{features} are not supported")))
    }
}
