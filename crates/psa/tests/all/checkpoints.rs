//! The checkpoint as bytes: what is refused, and what every release must open.

use std::path::Path;
use std::time::Duration;

use psa_pilp::{Checkpoint, CheckpointError, Error, Method, Model, Number, Outcome, Sense, Settings, solve};
use rand::RngExt;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::cases::answer;
use crate::programs::seeded;

/// The optimum of `plant.lp`.
const OPTIMUM: i64 = 3769;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/checkpoints").join(name)).unwrap()
}

fn plant() -> Model {
    psa_formats::read(&fixture("plant.lp"), &psa_formats::Options::new()).unwrap().models.remove(0)
}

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
