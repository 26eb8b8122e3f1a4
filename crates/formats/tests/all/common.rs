//! Helpers that the test modules share.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use psa_formats::{Document, Error, ErrorKind, Options, read};
use psa_model::{Logic, Model, Number, Row, Sense, Var};

pub const CARGO: &str = include_str!("../../../../data/cargo.csv");
pub const UKP: &str = include_str!("../../../../data/ukp.lp");

pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(workspace().join("crates/formats/tests/files").join(name)).unwrap()
}

/// A folder of the public benchmark data, if it lies beside the workspace. If not, this says what is skipped.
pub fn public_data(folder: &str) -> Option<PathBuf> {
    let path = workspace().join("../shared/data").join(folder);
    if !path.is_dir() {
        // The test harness hides what `eprintln!` prints in a test that passes.
        let line = format!("skipped in {}: there is no {}\n", std::thread::current().name().unwrap(), path.display());
        std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
    }
    path.is_dir().then_some(path)
}

/// The rows of a CSV file, by heading.
pub fn index(path: PathBuf) -> Vec<HashMap<String, String>> {
    let rows: Vec<_> = csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    rows
}

pub fn read_file(path: PathBuf) -> Result<Document, Error> {
    read(&std::fs::read(path).unwrap(), &Options::new())
}

#[track_caller]
pub fn document(bytes: impl AsRef<[u8]>) -> Document {
    read(bytes.as_ref(), &Options::new()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn model(bytes: impl AsRef<[u8]>) -> Model {
    document(bytes).models.remove(0)
}

/// The lines that a file's warnings point to.
#[track_caller]
pub fn warned_lines(bytes: impl AsRef<[u8]>) -> Vec<usize> {
    document(bytes).warnings.iter().map(|warning| warning.line().unwrap()).collect()
}

/// Asserts that a file is refused with this kind of error, whose text holds `message`.
#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, kind: ErrorKind, message: &str) {
    let error = read(bytes.as_ref(), &Options::new()).expect_err(message);
    assert!(error.kind() == kind && error.to_string().contains(message), "{:?}: {error}", error.kind());
}

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// A model on one line, such as `max 0; x int 0..1 cost 3; r1 ..4 of 2 x`.
pub fn outline(model: &Model) -> String {
    let span = |lower: &Option<Number>, upper: &Option<Number>| {
        [lower, upper].map(|side| side.as_ref().map(Number::to_string).unwrap_or_default()).join("..")
    };
    let sense = if model.sense() == Sense::Maximize { "max" } else { "min" };
    let mut parts = vec![format!("{sense} {}", model.constant())];
    for variable in model.variables() {
        let (kind, span) = (if variable.integer { " int" } else { "" }, span(&variable.lower, &variable.upper));
        let semi = if variable.semi { " semi" } else { "" };
        parts.push(format!("{}{semi}{kind} {span} cost {}", variable.name, variable.cost));
    }
    let name = |var: &Var| model.variables()[var.index()].name.as_str();
    let inequality = |row: &Row| {
        let terms = row.terms.iter().map(|(var, factor)| format!(" {factor} {}", name(var)));
        format!("{} of{}", span(&row.lower, &row.upper), terms.collect::<String>())
    };
    parts.extend(model.rows().iter().map(|row| format!("{} {}", row.name, inequality(row))));
    let call = |function, of: &[Var], constant: &Option<Number>| {
        let operands = of.iter().map(|var| name(var).to_owned()).chain(constant.iter().map(Number::to_string));
        format!("{function}({})", operands.collect::<Vec<_>>().join(" "))
    };
    for condition in model.conditions() {
        let logic = match &condition.logic {
            Logic::Sos1(members) => call("sos1", members, &None),
            Logic::Sos2(members) => call("sos2", members, &None),
            Logic::Indicator { switch, on, row } => format!("{}={} {}", name(switch), u8::from(*on), inequality(row)),
            Logic::Max { result, of, constant } => format!("{}={}", name(result), call("max", of, constant)),
            Logic::Min { result, of, constant } => format!("{}={}", name(result), call("min", of, constant)),
            Logic::Abs { result, of } => format!("{}={}", name(result), call("abs", &[*of], &None)),
            Logic::And { result, of } => format!("{}={}", name(result), call("and", of, &None)),
            Logic::Or { result, of } => format!("{}={}", name(result), call("or", of, &None)),
            other => panic!("{other:?}"),
        };
        parts.push(format!("{} {logic}", condition.name));
    }
    parts.join("; ")
}

/// The optimum over the integer points within the bounds, with an absent bound taken as `reach` from 0.
pub fn enumerate(model: &Model, reach: i64) -> Option<Number> {
    let ranges: Vec<_> = model
        .variables()
        .iter()
        .map(|variable| {
            let lower = variable.lower.as_ref().map_or(-reach, |lower| lower.ceil().to_i64().unwrap());
            lower..=variable.upper.as_ref().map_or(reach, |upper| upper.floor().to_i64().unwrap())
        })
        .collect();
    let points = ranges.iter().fold(vec![Vec::new()], |points, range| {
        let extended = |point: &Vec<Number>, value| [&point[..], &[Number::from(value)]].concat();
        points.iter().flat_map(|point| range.clone().map(|value| extended(point, value))).collect()
    });
    let values = points.into_iter().filter_map(|point| Some(model.check(point).ok()?.objective().clone()));
    if model.sense() == Sense::Maximize { values.max() } else { values.min() }
}
