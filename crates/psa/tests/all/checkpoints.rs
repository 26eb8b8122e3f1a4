//! The checkpoint as bytes: what is refused, and what every release must open.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use psa_pilp::{Checkpoint, CheckpointError, Error, Method, Model, Number, Outcome, Sense, Settings, solve};
use rand::RngExt;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::cases::answer;
use crate::programs::{seeded, values};
use crate::resuming::{alone, leg};

/// The optimum of `plant.lp`.
const OPTIMUM: i64 = 3769;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/checkpoints").join(name)).unwrap()
}

fn model(name: &str) -> Model {
    psa_formats::read(&fixture(name), &psa_formats::Options::new()).unwrap().models.remove(0)
}

fn plant() -> Model {
    model("plant.lp")
}

/// The files that release 0.1.0 wrote, each with its model and the values of the best points that it asks for.
/// The last model is unbounded.
const STORED: [(&str, &str, &[i64]); 7] = [
    ("version-1-split.ckpt", "plant.lp", &[OPTIMUM]),
    ("version-1-join.ckpt", "plant.lp", &[OPTIMUM]),
    ("version-1-paper.ckpt", "plant.lp", &[OPTIMUM]),
    ("version-1-pareto.ckpt", "row.lp", &[15_110_732]),
    ("version-1-auto.ckpt", "cargo.lp", &[13127, 13125, 13117, 13114, 13114]),
    ("version-1-cuts.ckpt", "depots.lp", &[1231]),
    ("version-1-any-point.ckpt", "endless.lp", &[]),
];

fn resuming(bytes: &[u8]) -> Settings {
    Settings::new().resume(Checkpoint::from_bytes(bytes).unwrap())
}

fn body(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes.splitn(2, |&byte| byte == b'\n').nth(1).unwrap()).unwrap()
}

fn sealed(body: &Value) -> Vec<u8> {
    let body = body.to_string();
    let digest: String = Sha256::digest(&body).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("psa-checkpoint 1 {} {digest}\n{body}", body.len()).into()
}

#[test]
fn version_1_files_open_whole() {
    for name in ["version-1-split.ckpt", "version-1-join.ckpt"] {
        let (bytes, model) = (fixture(name), plant());
        let stored = body(&bytes);
        let Outcome::Limit(limit) = solve(&model, &resuming(&bytes).time_limit(Duration::ZERO)).unwrap().outcome else {
            panic!("{name} is not finished")
        };
        assert_eq!(limit.bound, stored["bound"].as_i64().map(Number::from), "{name}");
        let incumbent = limit.incumbent.unwrap();
        assert_eq!(serde_json::to_value(incumbent.values()).unwrap(), stored["solutions"][0], "{name}");
        assert_eq!(*incumbent.objective(), OPTIMUM - 2, "{name}");
        for method in [Method::Auto, Method::Split, Method::Join] {
            let report = solve(&model, &resuming(&bytes).method(method)).unwrap();
            assert_eq!((answer(&report), report.resumed), (("optimal".into(), Some(OPTIMUM.into())), true), "{name}");
        }

        // The optimum lies in an open unit. If the units were ignored, taking them away would not lose it.
        let mut emptied = stored.clone();
        emptied["sweep"]["window"]["units"]["boxes"] = Value::Array(Vec::new());
        let found = solve(&model, &resuming(&sealed(&emptied))).unwrap();
        assert_eq!(found.outcome.solution(), Some(&incumbent), "{name}");
    }
}

#[test]
fn every_stored_file_is_written_back_byte_for_byte() {
    for (name, ..) in STORED {
        let again = Checkpoint::from_bytes(&fixture(name)).unwrap().to_bytes();
        assert_eq!(String::from_utf8(again), String::from_utf8(fixture(name)), "{name}");
    }
}

#[test]
fn every_stored_file_resumes_to_its_answer() {
    for (name, file, best) in STORED {
        for method in [Method::Auto, Method::Split] {
            let report = solve(&model(file), &resuming(&fixture(name)).method(method).best(best.len().max(1))).unwrap();
            let status = if best.is_empty() { "unbounded" } else { "optimal" };
            assert_eq!((report.outcome.status(), report.resumed), (status, true), "{name}, {method}");
            assert_eq!(values(&report), best, "{name}, {method}");
        }
    }
}

/// A hint whose key had been renamed would be ignored in silence, and a resumed run would start its windows afresh.
#[test]
fn the_keys_of_the_stored_hints_are_still_in_use() {
    let keys = |bytes: &[u8]| -> Vec<String> {
        body(bytes)["sweep"]["notes"]["figures"].as_object().into_iter().flat_map(|all| all.keys().cloned()).collect()
    };
    let (mut stored, mut written) = (BTreeSet::from(["heuristic.last_success".to_string()]), BTreeSet::new());
    for (name, file, best) in STORED {
        stored.extend(keys(&fixture(name)));
        for method in [Method::Auto, Method::Split] {
            let settings = Settings::new().method(method).best(best.len().max(1)).threads(1);
            for saves in [4, 16, 64, usize::MAX] {
                written
                    .extend(leg(&alone(&model(file)), settings.clone(), saves).1.iter().flat_map(|bytes| keys(bytes)));
            }
        }
    }
    assert_eq!(stored.len(), 16);
    assert!(stored.is_subset(&written), "no longer written: {:?}", stored.difference(&written));
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let (bytes, mut random) = (fixture("version-1-join.ckpt"), seeded(1));
    for place in 0..bytes.len() {
        assert_eq!(Checkpoint::from_bytes(&bytes[..place]).unwrap_err(), CheckpointError::CutOff(place));
        let mut changed = bytes.clone();
        changed[place] ^= 1 << random.random_range(0..8);
        let error = Checkpoint::from_bytes(&changed).unwrap_err();
        assert!(place < 100 || error == CheckpointError::Damaged, "{place}: {error}");
    }
    assert_eq!(Checkpoint::from_bytes(&[&bytes[..], b"\n"].concat()).unwrap_err(), CheckpointError::Damaged);
    assert_eq!(Checkpoint::from_bytes(b"psa-checkpoint 2 anything\n").unwrap_err(), CheckpointError::Newer(2));
    assert_eq!(Checkpoint::from_bytes(&fixture("plant.lp")).unwrap_err(), CheckpointError::Foreign);
}

#[test]
fn any_change_to_the_model_but_a_name_is_refused() {
    let settings = resuming(&fixture("version-1-split.ckpt"));
    let changes: [fn(&mut Model); 6] = [
        |model| model.set_sense(Sense::Minimize),
        |model| model.set_constant(1),
        |model| model.variables_mut()[3].cost += Number::ONE,
        |model| model.variables_mut()[3].upper = None,
        |model| model.variables_mut()[3].integer = false,
        |model| model.add_row(model.rows()[0].clone()).unwrap(),
    ];
    for change in changes {
        let mut model = plant();
        change(&mut model);
        assert!(matches!(solve(&model, &settings), Err(Error::Checkpoint(CheckpointError::OtherModel))));
    }
    let mut model = plant();
    let refusal = solve(&model, &settings.clone().best(2)).unwrap_err();
    assert!(matches!(refusal, Error::Checkpoint(CheckpointError::OtherCount { saved: 1, wanted: 2, .. })));
    model.set_name("other");
    model.variables_mut()[0].name = "renamed".into();
    assert!(solve(&model, &settings).unwrap().resumed);
}

/// The paths of all values in a document.
fn places(value: &Value, path: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => (0..).zip(items).take(4).for_each(|(i, item)| places(item, format!("{path}/{i}"), all)),
        Value::Object(items) => items.iter().for_each(|(key, item)| places(item, format!("{path}/{key}"), all)),
        _ => {}
    }
    all.push(path);
}

#[test]
fn nonsense_under_a_good_checksum_never_panics() {
    let (model, mut refused) = (plant(), 0);
    for name in ["version-1-split.ckpt", "version-1-join.ckpt"] {
        let (stored, mut all) = (body(&fixture(name)), Vec::new());
        places(&stored, String::new(), &mut all);
        for (place, nonsense) in
            all.iter().flat_map(|place| ["0", "-7", "99999", "null", "[]", "\"1/3\"", "false"].map(|x| (place, x)))
        {
            let mut changed = stored.clone();
            *changed.pointer_mut(place).unwrap() = serde_json::from_str(nonsense).unwrap();
            let resumed = Checkpoint::from_bytes(&sealed(&changed)).map_err(Error::from).and_then(|checkpoint| {
                let settings = Settings::new().resume(checkpoint).threads(1).statistics(false);
                solve(&model, &settings.time_limit(Duration::from_millis(3)))
            });
            refused += usize::from(matches!(resumed, Err(Error::Checkpoint(CheckpointError::Malformed(_)))));
        }
    }
    assert!(refused > 1000, "{refused}");
}
