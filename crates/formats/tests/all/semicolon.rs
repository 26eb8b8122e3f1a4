//! lp_solve's format and OPB, and how they are told apart.

use psa_formats::ErrorKind::{Invalid, UnknownFormat, Unsupported};
use psa_formats::{Format, Options, read};

use crate::common::*;

/// A file of lp_solve whose further statements begin on line 2.
fn lp_solve(rest: &str) -> String {
    format!("min: x + y;\n{rest}\n")
}

#[test]
fn constraints_have_terms_and_constants_on_both_sides() {
    for (rest, expected) in [
        ("3x + 2 >= 2 * y - x + 5;", "R1 3.. of 4 x -2 y"),
        ("2 > 3 x - - y;", "R1 ..2 of 3 x 1 y"),
        ("c: 2 x <= 11;", "c ..11 of 2 x"),
        ("x + x >= 3;", "R1 3.. of 2 x"),
        ("c: +5 >= +2.8 x -1.2 y + 1 >= 1.8;", "c 0.8..4 of 2.8 x -1.2 y"),
        ("c: x + y >= 1; c: <= 6;", "c 1..6 of 1 x 1 y"),
        ("x + y <= 6; R1: >= 1;", "R1 1..6 of 1 x 1 y"),
        ("c: x /* or\n so */ + y // roughly\n <= +Inf;", "c .. of 1 x 1 y"),
        ("int: x + y = 2e1;", "int 20..20 of 1 x 1 y"),
        ("sos2\ns: x:5, y:2;\nt: x y <= 2;", "s sos2(y x); t sos2(x y)"),
        ("SOS\ns: y:1,x:2 <= 1:7;\nx:1,y:2 <= 2;", "s sos1(y x); g2 sos2(x y)"),
    ] {
        let document = document(lp_solve(rest));
        assert_eq!(outline(&document.models[0]), format!("min 0; x 0.. cost 1; y 0.. cost 1; {expected}"), "{rest}");
        assert_eq!((document.format, document.warnings), (Format::LpSolve, vec![]), "{rest}");
    }
}

#[test]
fn a_single_term_without_a_label_is_a_bound() {
    for (rest, domain, warned) in [
        ("x >= -4; 6 >= x;", "x -4..6", false),
        ("-5 <= -2 x + 1 <= 7;", "x -3..3", false),
        ("3 x = 1;", "x 1/3..1/3", false),
        ("x >= -1e30;", "x ..", true),
        ("x >= -4; x >= -7;", "x -4..", true),
        ("x <= -3;", "x 0..-3", true),
        ("x <= 5;\nint x;", "x int 0..5", false),
        ("x <= 5;\nBIN x;", "x int 0..1", true),
        ("free x;", "x ..", false),
        ("2 <= x <= 5;\nsec y, x;", "x semi 2..5", false),
        ("x >= 2;\nsin x;", "x semi int 2..", false),
        ("int w;", "x 0..", true),
    ] {
        let text = lp_solve(rest);
        assert!(outline(&model(&text)).starts_with(&format!("min 0; {domain} cost")), "{rest}");
        assert_eq!(!warned_lines(&text).is_empty(), warned, "{rest}");
    }
}

#[test]
fn a_bound_with_a_rounded_coefficient_keeps_its_digits_as_a_row() {
    let expected = "min 0; x .. cost 1; y 0.. cost 1; R1 2.. of 0.333333333333 x";
    assert_eq!(outline(&model(lp_solve("0.333333333333 x >= 2;"))), expected);
}

#[test]
fn what_lp_solve_takes_in_silence_gets_a_warning() {
    let text = "3 x\n 2 y + 4;\nx + y <= 4;";
    assert_eq!(outline(&model(text)), "max 4; x 0.. cost 3; y 0.. cost 2; R1 ..4 of 1 x 1 y");
    assert_eq!(warned_lines(text), [1, 2]);
}

#[test]
fn comments_and_titles_never_decide_the_format() {
    let clean = "max: 5x + 4y;\nc: 3x + 2y <= 17;\nint x,y;";
    for text in [
        format!("/* Plan\nMaximize\n1 2 3\n*/\n{clean}"),
        format!("// Subject To\n/* a */ /* b */ {clean}"),
        format!("Spring plan, 2024\n\n{clean}"),
        clean.replace('\n', " "),
        clean.replace(' ', "\n"),
    ] {
        assert_eq!(model(&text), model(clean), "{text}");
    }
    assert_eq!(read(clean.as_bytes(), &Options::new().format(Format::Lp)).unwrap(), document(clean));
    assert_eq!(model(format!("/* Plan */\n{UKP}")), model(UKP));
}

#[test]
fn slips_in_lp_solves_format_are_refused() {
    for (rest, kind, message) in [
        ("x + y <= 4\nx - y >= 1;", Invalid, "line 2: expected a range such as"),
        ("x + y <= 4\nc: x - y >= 1;", Invalid, "line 2: expected `;`"),
        ("x + y <= 4\nint x;", Invalid, "line 2: expected `;`"),
        ("int x\nbin y;", Invalid, "line 2: expected `;`"),
        ("x + y <= 4", Invalid, "line 2: expected a term or `;`, found the end of the file"),
        ("x + y <= 2,5;", Invalid, "found `2,5`"),
        ("3 (x + y) >= 1;", Invalid, "found `(`"),
        ("c: <= 6;", Invalid, "expected the name of an earlier constraint"),
        ("c: x + y = 1; c: <= 6;", Invalid, "`c` has a limit on that side already"),
        ("/* open", Invalid, "line 2: expected `*/`"),
        ("x * y <= 4;", Unsupported, "line 2: quadratic"),
        ("x^2 <= 4;", Unsupported, "line 2: quadratic"),
        ("max: x;", Unsupported, "line 2: several objectives"),
        ("sos\ns: x, y <= 3;", Unsupported, "line 3: SOS constraints of a type other"),
    ] {
        assert_refused(lp_solve(rest), kind, message);
    }
}

const HEADER: &str = "* #variable= 2 #constraint= 1\n";

#[test]
fn opb_variables_are_binary_and_may_be_negated() {
    for (text, expected) in [
        (
            "min: +4 x1 -3 x2 ;\n* a remark\n+1 x1 +2 x2 >= 1 ;",
            "min 0; x1 int 0..1 cost 4; x2 int 0..1 cost -3; r1 1.. of 1 x1 2 x2",
        ),
        ("max: 4 ~x1;\n@c 3 ~x1\n1 x2 <= +2;", "max 4; x1 int 0..1 cost -4; x2 int 0..1 cost 0; c ..-1 of -3 x1 1 x2"),
        ("+36893488147419103232*x1 = -1;", "min 0; x1 int 0..1 cost 0; r1 -1..-1 of 36893488147419103232 x1"),
        (
            "* Obj. scale : -0.5\n* Obj. offset : 2\nmin: +3 x1;\n+1 x1 >= 0;",
            "max -1; x1 int 0..1 cost -1.5; r1 0.. of 1 x1",
        ),
    ] {
        let document = document(format!("{HEADER}{text}"));
        assert_eq!((outline(&document.models[0]), document.warnings), (expected.to_owned(), vec![]), "{text}");
    }
    assert_eq!(warned_lines(format!("{HEADER}min: +1 x1 ;")), [1]);
    for (text, kind, message) in [
        ("+1 x1 x2 >= 1 ;", Unsupported, "line 2: quadratic"),
        ("soft: 5 ;\n[2] +1 x1 >= 1 ;", Unsupported, "line 2: soft constraints"),
        ("+1 x1 > 0 ;", Invalid, "line 2: expected a term, `>=`, `<=` or `=`, found `>`"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", Invalid, "line 3: expected `;`"),
    ] {
        assert_refused(format!("{HEADER}{text}"), kind, message);
    }
}

#[test]
fn a_file_that_is_valid_in_both_formats_needs_its_format_named() {
    let both = "min: +4 x1 +3 x2 ;\n+1 x1 +2 x2 >= 1 ;\n";
    assert_refused(both, UnknownFormat, "choose --format opb or --format lp-solve");
    for (text, format) in [
        (format!("* a remark\n{both}"), Format::Opb),
        (both.replace("+1 x1", "+1 ~x1"), Format::Opb),
        (format!("{both}int x1;"), Format::LpSolve),
        (format!("/* a remark */\n{both}"), Format::LpSolve),
        (both.replace('+', "+ "), Format::LpSolve),
    ] {
        assert_eq!(document(&text).format, format, "{text}");
    }
}
