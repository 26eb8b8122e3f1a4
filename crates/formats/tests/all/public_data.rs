//! The public collections, against their indices. Each test passes idly where the data is absent.

use psa_formats::ErrorKind;
use psa_model::{Model, Number};

use crate::common::*;
use crate::round_trip::assert_survives;

fn sizes(model: &Model) -> [String; 3] {
    let integers = model.variables().iter().filter(|variable| variable.integer).count();
    [model.rows().len(), model.variables().len(), integers].map(|size| size.to_string())
}

/// Our reading of each file whose sizes the other solvers dispute, or get wrong. `None` is a refusal.
const DECIDED: [(&str, Option<[&str; 3]>); 6] = [
    ("glpk_alloy.mps", Some(["21", "20", "0"])),
    ("glpk_furnace.mps", Some(["17", "18", "0"])),
    ("glpk_plan.mps", Some(["7", "7", "0"])),
    ("highs_1449b.lp", None),
    ("highs_silly-names.mps", Some(["1", "5", "0"])),
    ("moi_stacked_data.mps", Some(["4", "3", "2"])),
];

#[test]
fn format_samples_have_their_sizes_or_are_refused_by_name() {
    let Some(folder) = public_data("formats") else { return };
    for entry in index(folder.join("index.csv")) {
        let (file, outcome) = (&entry["file"], read_file(folder.join(&entry["file"])));
        if entry["status"] == "unsupported" {
            match ["quadratic", "several objectives"].into_iter().find(|word| entry["feature"].contains(word)) {
                Some(feature) => {
                    let error = outcome.expect_err(file);
                    assert!(
                        error.kind() == ErrorKind::Unsupported && error.message().contains(feature),
                        "{file}: {error}"
                    );
                }
                None => {
                    let model = &outcome.expect(file).models[0];
                    assert!(!model.is_linear(), "{file}");
                    assert_survives(model);
                }
            }
            continue;
        }
        let listed = ["rows", "columns", "integers"].map(|heading| entry[heading].as_str());
        let expected = DECIDED.iter().find(|decided| decided.0 == file).map_or(Some(listed), |decided| decided.1);
        let found = outcome.as_ref().ok().map(|document| sizes(&document.models[0]));
        assert_eq!(found, expected.map(|sizes| sizes.map(String::from)), "{file}: {:?}", outcome.err());
        outcome.iter().for_each(|document| assert_survives(&document.models[0]));
    }
}

#[test]
fn small_disputed_samples_have_the_decided_optimum() {
    let Some(folder) = public_data("formats") else { return };
    let decided = [
        ("highs_1451.lp", Some("3")),
        ("highs_comment.mps", Some("-4")),
        ("highs_silly-names.mps", Some("-1")),
        ("lprs_infile_comments.lp", Some("3")),
        ("moi_stacked_data.mps", Some("11.5")),
        ("pulp_objsense_max.mps", Some("8")),
    ];
    for (file, optimum) in decided {
        let model = &read_file(folder.join(file)).unwrap().models[0];
        assert_eq!(enumerate(model, 4), optimum.map(number), "{file}");
    }
}

#[test]
fn fractions_in_a_file_equal_the_decimals_of_its_original() {
    let (Some(formats), Some(miplib)) = (public_data("formats"), public_data("miplib")) else { return };
    let [fractions, decimals] = [formats.join("scip_flugpl_rational.mps"), miplib.join("mixed/flugpl.mps")]
        .map(|path| outline(&read_file(path).unwrap().models[0]));
    assert_eq!(fractions, decimals);
}

#[test]
fn netlib_and_miplib_have_their_sizes() {
    for folder in ["netlib", "miplib"].into_iter().filter_map(public_data) {
        for entry in index(folder.join("optima.csv")) {
            let file = &entry["file"];
            let document = read_file(folder.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
            let model = &document.models[0];
            assert_eq!(sizes(model)[..2], [&*entry["rows"], &*entry["columns"]], "{file}");
            assert_eq!(model.is_pure_integer(), file.starts_with("pure/"), "{file}");
            assert_eq!(document.warnings, [], "{file}");
            if model.rows().len() < 200 {
                assert_survives(model);
            }
        }
    }
}

/// Steps of dynamic programming that one instance may take in these tests.
const MAX_STEPS: i64 = 20_000_000;

/// The optimum of a small knapsack, by dynamic programming if it has one integer row and by enumeration otherwise.
fn small_optimum(model: &Model) -> Option<Number> {
    let items = model.variables();
    if items.len() <= 15 {
        return enumerate(model, 1);
    }
    let [row] = model.rows() else { return None };
    let capacity = row.upper.as_ref()?.to_i64().filter(|capacity| capacity * items.len() as i64 <= MAX_STEPS)?;
    let mut best = vec![0; capacity as usize + 1];
    for (var, weight) in &row.terms {
        let (weight, profit) = (weight.to_i64()? as usize, items[var.index()].cost.to_i64()?);
        (weight..best.len()).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + profit));
    }
    best.pop().map(Number::from)
}

#[test]
fn knapsack_collections_have_their_sizes_and_the_small_ones_their_optima() {
    for folder in ["kp", "orlib"].into_iter().filter_map(public_data) {
        let (entries, mut solved) = (index(folder.join("optima.csv")), 0);
        for instances in entries.chunk_by(|a, b| a["file"] == b["file"]) {
            let file = &instances[0]["file"];
            let document = read_file(folder.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
            assert_eq!((document.models.len(), document.warnings.len()), (instances.len(), 0), "{file}");
            for entry in instances {
                let model = &document.models[entry["index"].parse::<usize>().unwrap()];
                assert_eq!(sizes(model), [entry.get("m").map_or("1", |m| m), &*entry["n"], &*entry["n"]], "{file}");
                if let Some(optimum) = small_optimum(model) {
                    assert_eq!(optimum, number(&entry["best_value"]), "{file}");
                    solved += 1;
                }
            }
        }
        assert!(solved >= 4);
    }
}

#[test]
fn an_instance_published_in_two_layouts_is_the_same_model() {
    let Some(folder) = public_data("orlib") else { return };
    let collection = read_file(folder.join("mknap2.txt")).unwrap().models;
    for (name, file) in [
        ("WEING1", "single/weing1.dat"),
        ("WEING1", "sac94/WEING1-comments.dat"),
        ("WEING2", "sac94/WEING2-noopt.dat"),
        ("WEISH01", "sac94/WEISH01-trailing.dat"),
        ("SENTO1", "single/sento1.dat"),
    ] {
        let listed = collection.iter().find(|model| model.name() == name).unwrap();
        assert_eq!(outline(listed), outline(&read_file(folder.join(file)).unwrap().models[0]), "{file}");
    }
}
