//! The rules of the LP format, one by one.

use psa_formats::ErrorKind::{Invalid, Unsupported};

use crate::common::*;

/// A file whose one constraint is on line 4.
fn with_row(row: &str) -> String {
    format!("min\n x + y\nst\n{row}\nend\n")
}

/// A file whose further sections begin on line 3.
fn with_sections(sections: &str) -> String {
    format!("min\n x\n{sections}\nend\n")
}

#[test]
fn rows_are_read_as_algebra() {
    for (row, expected) in [
        ("2x+3y<=4", "r1 ..4 of 2 x 3 y"),
        ("c: 2 x + 5 + y - 1 =< 16", "c ..12 of 2 x 1 y"),
        ("x + y - - x - y => -.5", "r1 -0.5.. of 2 x"),
        ("3 * x < 1e1", "r1 ..10 of 3 x"),
        ("2e1 x + 2 e1 + 2e == 0", "e1 0.. cost 0; e 0.. cost 0; r1 0..0 of 20 x 2 e1 2 e"),
        ("1/3 x ≥ −2", "r1 -2.. of 1/3 x"),
        ("-1 <= x + 1 <= 4", "r1 -2..3 of 1 x"),
        ("4 >= x - y >= 1", "r1 1..4 of 1 x -1 y"),
        ("-inf <= x <= 4", "r1 ..4 of 1 x"),
        ("5 <= 2 x", "r1 5.. of 2 x"),
        ("0 >= -1\n-x >= -infinity", "r1 -1.. of; r2 .. of -1 x"),
        ("a:\n2\nx\n+\ny\n<=\n3 b: y = 1", "a ..3 of 2 x 1 y; b 1..1 of 1 y"),
        ("x >= 1\nr1: y >= 2", "r1_ 1.. of 1 x; r1 2.. of 1 y"),
        ("z[-1,a]+z(2).b>=1", "z[-1,a] 0.. cost 0; z(2).b 0.. cost 0; r1 1.. of 1 z[-1,a] 1 z(2).b"),
        ("end: x - 1 >= 2", "end 3.. of 1 x"),
        ("bin + x <= 1", "bin 0.. cost 0; r1 ..1 of 1 x 1 bin"),
        ("Lazy Constraints 2\n x <= 1", "r1 ..1 of 1 x"),
        ("Lazy Constraints 2 x <= 1\nDelayed Rows\n y <= 1", "r1 ..1 of 2 x; r2 ..1 of 1 y"),
        ("Lazy Constraints\n x <= 1", "r1 ..1 of 1 x"),
    ] {
        assert_eq!(outline(&model(with_row(row))), format!("min 0; x 0.. cost 1; y 0.. cost 1; {expected}"), "{row}");
    }
}

#[test]
fn the_objective_adds_up_its_terms_and_constants() {
    assert_eq!(outline(&model("MAXIMISE z: - 2 - x + 3 + 4 x - 0.5\nEND")), "max 0.5; x 0.. cost 3");
    assert_eq!(outline(&model("max -x + 3\nst -x >= -2\nend")), "max 3; x 0.. cost -1; r1 -2.. of -1 x");
    assert_eq!(outline(&model("Subject To\n x >= 1\nEnd")), "min 0; x 0.. cost 0; r1 1.. of 1 x");
}

#[test]
fn bounds_and_types() {
    for (sections, domain, warned) in [
        ("bounds\n x free", "x ..", false),
        ("bounds\n -INF <= x <= +Infinity", "x ..", false),
        ("bounds\n 5 >= x >= -2", "x -2..5", false),
        ("bounds\n -3 <= x", "x -3..", false),
        ("bounds\n x = 2", "x 2..2", false),
        ("bounds\n x <= -3", "x 0..-3", true),
        ("bounds\n -1e30 <= x <= 1e+30", "x ..", true),
        ("bounds\n x <= -1\n x Free", "x ..-1", true),
        ("bounds\n x >= 1\n x Free", "x ..", false),
        ("integer\n x", "x int 0..", false),
        ("bounds\n x = 0\nbin\n x\ngen\nsemi\nsos", "x int 0..0", false),
        ("binaries\n x\nbounds\n 1 <= x <= 5", "x int 1..1", false),
        ("bounds\n x free\nbinary x", "x int 0..1", false),
        ("bounds\n x <= -3\nbinary\n x", "x int 0..-3", true),
        ("binary\n w", "x 0.. cost 1; w int 0..1", true),
    ] {
        let text = with_sections(sections);
        assert!(outline(&model(&text)).starts_with(&format!("min 0; {domain} cost")), "{sections}");
        assert_eq!(!warned_lines(&text).is_empty(), warned, "{sections}");
    }
}

#[test]
fn a_keyword_counts_only_at_the_start_of_a_line_and_where_no_name_is_meant() {
    let text = "max\n x + bin + 0 st +\nst\nsubject to\nbounds\nbin <= 4\nst free\ngeneral\n bin\n st x\nend";
    assert_eq!(outline(&model(text)), "max 0; x int 0.. cost 1; bin int 0..4 cost 1; st int .. cost 1");
    assert_eq!(warned_lines("max\n x + bin\ngeneral\nbin\nx\nend"), [4]);
    assert_eq!(warned_lines(with_row("Bounds:\n x >= -1")), [4]);
    assert_refused("Minimize a subject to a >= 1", Invalid, "a keyword counts only at the start of a line");
}

#[test]
fn a_title_is_skipped_with_a_warning() {
    for title in ["Cargo plan, spring 2024", "Maximum load", "Subject to change", "2024 plan"] {
        let text = format!("{title}\n\n{UKP}");
        assert_eq!((model(&text), warned_lines(&text)), (model(UKP), vec![1]), "{title}");
    }
}

#[test]
fn other_features_are_refused_by_name() {
    for (text, message) in [
        (with_row("x + [ x ^ 2 ] <= 1"), "line 4: quadratic"),
        (with_row("x^2 <= 1"), "line 4: quadratic"),
        (with_row("x * y <= 1"), "line 4: quadratic"),
        (with_row("c: y = 1 <- x <= 3"), "line 4: indicator"),
        (with_row("s: S3 :: x:1 y:2"), "line 4: SOS constraints of a type other"),
        (with_sections("Partial Integers\n x >= 8"), "line 3: partial integer"),
        (with_sections("General Constraints\n g: x = EXP ( y )"), "line 4: general constraints of type `EXP`"),
        (with_sections("General Constraints\n g: x = PWL ( y ) : (0, 0) (1, 1)"), "line 4: piecewise-linear"),
        (with_sections(" second: 2 x"), "line 3: several objectives"),
        (with_sections("Maximize\n y"), "line 3: several objectives"),
        ("Minimize multi-objectives\n a: Priority=2\n x\nSubject To\nEnd".into(), "line 1: several objectives"),
    ] {
        assert_refused(text, Unsupported, message);
    }
}

#[test]
fn slips_that_could_pass_for_another_model_are_refused() {
    for (row, message) in [
        ("x >= 2 y\n + x <= 9", "line 4: expected the end of the line after the right-hand side, found `y`"),
        ("x >= y", "line 4: expected a number on the right-hand side, found `y`"),
        ("x >= 1\n <= 5", "line 5: expected the start of a constraint"),
        ("1 <= x >= 0", "line 4: expected a range"),
        ("x y <= 1", "line 4: expected `+`, `-`, `<=`, `>=` or `=`, found `y`"),
        ("1 000 x <= 1", "found `000`"),
        ("x <= 2,5", "line 4: expected a number, found `2,5`"),
        ("1.2.3 x <= 1", "line 4: expected a number, found `1.2.3`"),
        ("2 (x + y) <= 1", "brackets cannot group terms"),
        ("x!=1", "found `!=`"),
        ("x + <= 1", "line 4: expected a term, found `<=`"),
        ("general\n x, y", "line 5: expected a name without a comma"),
        ("bounds\n 2 x <= 4", "line 5: expected `<=`, `>=` or `=`, found `x`"),
    ] {
        assert_refused(with_row(row), Invalid, message);
    }
    assert_refused("min\n x\n c: x >= 1\nend", Invalid, "line 3: expected Subject To");
    assert_refused("min\n x\nst\n x >= 1\n", Invalid, "line 4: expected End, found the end of the file");
    assert_eq!(warned_lines(with_row("x/2 >= 1")), [4]);
}
