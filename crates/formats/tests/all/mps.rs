//! The rules of MPS, one by one.

use psa_formats::ErrorKind::{Invalid, Unsupported};
use psa_formats::{Format, Options, read};

use crate::common::*;

/// A file with the rows `cost` and `cap`, whose COLUMNS section begins on line 6.
fn file(rest: &str) -> String {
    format!("NAME t\nROWS\n N cost\n L cap\nCOLUMNS\n{rest}\nENDATA\n")
}

#[test]
fn bounds_and_their_defaults() {
    for (marked, bounds, domain, warned) in [
        (false, "", "x 0..", false),
        (true, "", "x int 0..1", false),
        (true, " LO B x 2", "x int 2..", false),
        (true, " PL B x", "x int 0..", false),
        (true, " MI B x", "x int ..", false),
        (false, " UP B x -3", "x ..-3", true),
        (false, " UI B x -3", "x int ..-3", true),
        (false, " UP B x -3\n LO B x 0", "x 0..-3", false),
        (false, " UP B x 0", "x 0..0", false),
        (false, " BV B x 0.0", "x int 0..1", false),
        (false, " BV x 1", "x int 0..1", false),
        (false, " LI B x -4", "x int -4..", false),
        (false, " FX B x 9/10", "x 0.9..0.9", false),
        (false, " fr x", "x ..", false),
        (false, " UP x 1.5D3", "x 0..1500", false),
        (false, " LO B x -Infinity\n UP B x +inf", "x ..", false),
        (false, " UP B x 1e+30", "x 0..", true),
        (false, " UP B x 1e20", "x 0..100000000000000000000", false),
        (false, " UP B x 4\n UP OTHER x 9", "x 0..4", true),
    ] {
        let marker = if marked { " M 'MARKER' 'INTORG'\n" } else { "" };
        let text = file(&format!("{marker} x cost 1\nBOUNDS\n{bounds}"));
        assert_eq!(outline(&model(&text)), format!("min 0; {domain} cost 1; cap ..0 of"), "{bounds}");
        assert_eq!(!warned_lines(&text).is_empty(), warned, "{bounds}");
    }
}

#[test]
fn ranges_follow_the_row_type_and_their_sign() {
    for (kind, range, span) in
        [("L", -2, "8..10"), ("G", -2, "10..12"), ("E", 2, "10..12"), ("E", -2, "8..10"), ("L", 0, "10..10")]
    {
        let text = format!("ROWS\n {kind} r\nCOLUMNS\n x r 1\nRANGES\n S r {range}\nRHS\n r 10\nENDATA");
        assert_eq!(outline(&model(text)), format!("min 0; x 0.. cost 0; r {span} of 1 x"));
    }
}

#[test]
fn huge_limits_keep_their_digits_and_spelling_if_asked() {
    let text = file(" x cap 1\nRHS\n R cap 7\nRANGES\n R cap 1e20\nBOUNDS\n UP B x 1e30");
    let document = read(text.as_bytes(), &Options::new().literal(true)).unwrap();
    let limits = [&document.models[0].variables()[0].upper, &document.models[0].rows()[0].lower];
    assert_eq!(limits, [&Some(number("1e30")), &Some(number("7") - number("1e20"))]);
    assert!(limits.into_iter().flatten().all(|limit| limit.spelling() == psa_model::Spelling::Decimal));
    assert_eq!(document.warnings, []);
    assert_eq!(outline(&model(text.replace("1e20", "Inf"))), "min 0; x 0.. cost 0; cap ..7 of 1 x");
}

#[test]
fn repeated_entries_add_up_even_in_a_column_that_returns() {
    let text = file(" x cost 1 cap 2\n y cap 1\n x cost 0.5 cap 3\n y cap -1\nRHS\n R cap 4\n R cap 1 cost 2.5");
    assert_eq!(outline(&model(&text)), "min -2.5; x 0.. cost 1.5; y 0.. cost 0; cap ..5 of 5 x");
    assert_eq!(warned_lines(&text), [12]);
}

#[test]
fn the_objective_is_the_first_n_row_unless_objname_picks_one() {
    let body = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n R b 7\nENDATA";
    assert_eq!(outline(&model(body)), "min 0; x 0.. cost 1");
    for head in ["OBJNAME b\n", "NAME\nOBJNAME\n b\n"] {
        assert_eq!(outline(&model(format!("{head}{body}"))), "min -7; x 0.. cost 2");
    }
    assert_refused(format!("OBJNAME c\n{body}"), Invalid, "line 1: expected the name of an N row, found `c`");
}

#[test]
fn the_sense_comes_from_objsense_or_else_from_pulps_comment() {
    for (head, sense, warned) in [
        ("OBJSENSE\n MAX\nNAME t", "max", vec![]),
        ("NAME t\nOBJSENSE MAXIMIZE", "max", vec![]),
        ("NAME t\nobjsense\nmax", "max", vec![]),
        ("*SENSE:Maximize\nNAME t", "max", vec![1]),
        ("*SENSE:Minimize\nNAME t", "min", vec![]),
        ("*SENSE:Maximize\nOBJSENSE MIN", "min", vec![]),
    ] {
        let text = format!("{head}\nROWS\n N z\nENDATA");
        assert_eq!((outline(&model(&text)), warned_lines(&text)), (format!("{sense} 0"), warned), "{head}");
    }
}

#[test]
fn fixed_columns_allow_spaces_in_names_and_blank_names() {
    let text = fixture("fixed.mps");
    let document = document(&text);
    assert_eq!((document.format, document.models[0].name()), (Format::FixedMps, "TWO WORDS"));
    assert_eq!(
        outline(&document.models[0]),
        "min 0; BIG VAN 0..4 cost 3.5; BIKE 1.. cost 1; MAX LOAD ..9 of 2 BIG VAN; DEMAND 2..5 of 1 BIG VAN 0.25 BIKE"
    );
    assert_eq!(read(text.as_bytes(), &Options::new().format(Format::FixedMps)).unwrap(), document);
    assert_refused(text.replace(".25", ".2x"), Invalid, "line 9: expected a coefficient, found `.2x`");
}

#[test]
fn names_may_look_like_sections_or_comments() {
    let text = "ROWS\n N *z* $ remark\nCOLUMNS\n RHS *z* 1 * remark\n OBJSENSE *z* 2 $remark\nRHS\n *R* *z* 3\nENDATA";
    assert_eq!(outline(&model(text)), "min -3; RHS 0.. cost 1; OBJSENSE 0.. cost 2");
}

#[test]
fn layout_and_surroundings_change_nothing() {
    let clean = file(" x cost 1 cap 2\nRHS\n RHS cap 4\nBOUNDS\n UP B x 3");
    for variant in [
        clean.to_lowercase(),
        clean.replace(' ', "\t"),
        clean.replace("\n ", "\n"),
        clean.replace('\n', "\n\n  "),
        format!("Minimum cost plan, spring\n{clean}"),
        format!("{clean}ROWS\nanything at all"),
        clean.replace("ENDATA", "SOS\nQUADOBJ\nENDATA"),
        clean.replace(" L cap", "LAZYCONS\n L cap"),
    ] {
        assert_eq!(model(&variant), model(&clean), "{variant}");
    }
}

#[test]
fn other_features_are_refused_by_name() {
    for (rest, message) in [
        ("GENCONS\n NORM n 2\n x", "line 8: general constraints of type `NORM`"),
        ("QUADOBJ\n x x 1", "line 8: quadratic"),
        ("BOUNDS\n FR B y\nQCMATRIX cap\n y y 1", "line 10: quadratic"),
    ] {
        assert_refused(file(&format!(" x cost 1\n{rest}")), Unsupported, message);
    }
}

#[test]
fn faults_get_their_line_and_what_was_expected() {
    for (rest, message) in [
        (" x load 1", "line 6: expected a row declared in ROWS, found `load`"),
        (" x cost 1 cap", "line 6: expected a coefficient, found the end of the line"),
        (" x cost 1,5", "line 6: expected a coefficient, found `1,5` (numbers here take a decimal point"),
        (" x cost NaN", "line 6: expected a coefficient, found `NaN`"),
        (" x cost 1\nBOUND\n UP B x 1", "line 7: expected a section"),
        (" x cost 1\nBOUNDS\n UP B y 1", "line 8: expected a column named in COLUMNS, found `y`"),
        (" x cost 1\nBOUNDS\n UP B x", "line 8: expected the bound's value"),
        (" x cost 1\nBOUNDS\n LO B x inf", "line 8: expected a finite number"),
        ("ROWS\n G cap", "line 7: row `cap` is declared twice"),
    ] {
        assert_refused(file(rest), Invalid, message);
    }
    assert_refused(file(" x cost 1").replace("ENDATA\n", ""), Invalid, "line 6: expected ENDATA");
}
