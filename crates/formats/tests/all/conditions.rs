//! Semi-continuous variables, sets, indicators and general constraints, as each solver spells them.

use psa_formats::ErrorKind::{Invalid, Unsupported};

use crate::common::*;

const VARIABLES: &str = "min 0; x 0.. cost 1; y 0.. cost 1; z 0.. cost 1; ";

/// A file whose further lines begin on line 4, under Subject To.
fn lp(rest: &str) -> String {
    format!("min\n x + y + z\nst\n{rest}\nend\n")
}

/// A file with the row `cap`, whose further lines begin on line 9.
fn mps(rest: &str) -> String {
    format!("NAME t\nROWS\n N cost\n L cap\nCOLUMNS\n    x cost 1 cap 2\n    y cost 1\n    z cost 1\n{rest}\nENDATA\n")
}

#[test]
fn sets_in_lp_files() {
    for (rest, expected) in [
        ("SOS\n s: S1:: x:3 y:1 z:2", "s sos1(y z x)"),
        ("SOS\n s: S2 ::  y : -1  x : 2\n z : 2.5\n t: S1 :: x : 1", "s sos2(y x z); t sos1(x)"),
        ("SOS\nset0:S2:: x:1 y:2", "set0 sos2(x y)"),
        ("SOS\nS1:: \n x: 1\n y: 2\nS2:: \n z: 1\n y: 2", "g1 sos1(x y); g2 sos2(z y)"),
        ("SOS\n s1: s2:: x:1, y:2", "s1 sos2(x y)"),
        ("SOS2\n s: x:1 y:2\n t: z:1 y:2", "s sos2(x y); t sos2(z y)"),
        (" s: S1:: x:1.0 y:2.0\n c: 2 x >= 1\n 3 y >= 1", "c 1.. of 2 x; r2 1.. of 3 y; s sos1(x y)"),
        (" s: y + 3 x + 2 z = S2", "s sos2(y z x)"),
    ] {
        assert_eq!(outline(&model(lp(rest))), format!("{VARIABLES}{expected}"), "{rest}");
    }
    assert_eq!(warned_lines(lp("SOS\n s: S2:: x:1 y:1")), [5]);
}

#[test]
fn indicators_and_general_constraints_in_lp_files() {
    for (rest, expected) in [
        (" i: z = 1 -> x + 2 y =< 4", "i z=1 ..4 of 1 x 2 y"),
        (" z=0 -> -x = 1\n x <= 2", "r2 ..2 of 1 x; r1 z=0 1..1 of -1 x"),
        (" i:\n z = 1 ->  + x\n >= 0", "i z=1 0.. of 1 x"),
        ("General Constraints\n g: z = MAX ( x , y , -1.5 )", "g z=max(x y -1.5)"),
        ("GenCons\n z = min(x,3,y,-2)\n x = ABS( y )", "g1 z=min(x y -2); g2 x=abs(y)"),
        ("General Constraints\n a: z = AND ( x,\n y )\n o: z = OR (x, y)", "a z=and(x y); o z=or(x y)"),
        ("General Constraints\n i: z = 1 -> x <= 1", "i z=1 ..1 of 1 x"),
        (
            "General Constraints\n g: z = MAX(w(1,2),v[3,4])",
            "w(1,2) 0.. cost 0; v[3,4] 0.. cost 0; g z=max(w(1,2) v[3,4])",
        ),
    ] {
        assert_eq!(outline(&model(lp(rest))), format!("{VARIABLES}{expected}"), "{rest}");
    }
}

#[test]
fn an_arrow_that_points_back_is_read_where_the_row_has_an_exact_opposite() {
    let conditions = |row: &str| {
        outline(&model(lp(&format!("{row}\ngeneral\n x y")))).split_once("z 0.. cost 1; ").unwrap().1.to_owned()
    };
    assert_eq!(conditions(" i: z = 1 <- x + y >= 2.5"), "i z=0 ..2 of 1 x 1 y");
    assert_eq!(conditions(" i: z = 0 <-> x <= 2"), "i z=0 ..2 of 1 x; i_converse z=1 3.. of 1 x");
    assert_refused(lp(" i: z = 1 <-> x <= 2"), Unsupported, "line 4: indicator constraints with `<-` or `<->`");
}

#[test]
fn semi_continuous_variables_in_lp_files() {
    for (rest, expected) in [
        ("Bounds\n 2 <= x <= 9\nSemi-Continuous\n x", "x semi 2..9"),
        ("Semis\n x\nGenerals\n x\nBounds\n x >= 2", "x semi int 2.."),
        ("Bounds\n x <= 9\nSemi Continuous\nx > 2", "x semi 2..9"),
        ("Bounds\n -1 <= x <= 9\nSemi Integers\nx >= 2", "x semi int 2..9"),
        ("Bounds\n x >= 1\ns.c.\nx >= 2", "x 2.."),
    ] {
        assert!(outline(&model(lp(rest))).starts_with(&format!("min 0; {expected} cost")), "{rest}");
    }
}

#[test]
fn conditions_in_mps_files() {
    for (rest, expected) in [
        ("SOS\n S1 s\n    x 3\n    y 1\n S2 t 5\n    z 1\n    y 2", "s sos1(y x); t sos2(z y)"),
        ("SOS\n S2\n   y\n   x", "g1 sos2(y x)"),
        ("SOS\n S2 SOS s 1\n    SOS y 2\n    SOS x 1\n S1 SOS t 2\n    SOS z 1", "s sos2(x y); t sos1(z)"),
        ("SOS\n S2 SOS s 1\n    y:2\n    x:1", "s sos2(x y)"),
        ("SETS\n S1 s1\n    s1 y 1\n    s1 x 2\n S2 s2\n    s2 z 1 x 2", "s1 sos1(y x); s2 sos2(z x)"),
        ("SETS\n S1 a\n S2 b\n    a y 1\n    b x 2", "a sos1(y); b sos2(x)"),
        ("GENCONS\n MAX m\n    z\n    x\n    1.5\n ABS a\n    x\n    y", "m z=max(x 1.5); a x=abs(y)"),
    ] {
        assert_eq!(outline(&model(mps(rest))), format!("{VARIABLES}cap ..0 of 2 x; {expected}"), "{rest}");
    }
    assert_eq!(
        outline(&model(mps("RHS\n R cap 4\nINDICATORS\n IF cap z 0"))),
        format!("{VARIABLES}cap z=0 ..4 of 2 x")
    );
    let marked =
        mps(" S2 s 'MARKER' 'SOSORG'\n    u cost 1\n    u cap 1\n    v cost 1\n    s 'MARKER' 'SOSEND'\n    w cost 1");
    assert!(outline(&model(marked)).ends_with("; s sos2(u v)"));
}

#[test]
fn semi_continuous_variables_in_mps_files() {
    for (bounds, expected, warned) in [
        (" SC B x 9\n LO B x 2", "x semi 2..9", false),
        (" LO B x 2\n SI B x 9", "x semi int 2..9", false),
        (" LO B x 2\n SC B x", "x semi 2..", false),
        (" LO B x 2\n SC B x 1e+30", "x semi 2..", false),
        (" LO x 2\n SC x 9", "x semi 2..9", false),
        (" LO B x 2\n SC B x 0", "x semi 2..0", true),
        (" SC B x 9", "x semi 0..9", true),
    ] {
        let text = mps(&format!("BOUNDS\n{bounds}"));
        assert!(outline(&model(&text)).starts_with(&format!("min 0; {expected} cost")), "{bounds}");
        assert_eq!(!warned_lines(&text).is_empty(), warned, "{bounds}");
    }
}

#[test]
fn faults_get_their_line_and_cause() {
    for (text, message) in [
        (lp("SOS\n s: x:1 y:2"), "line 5: expected `S1::` or `S2::`"),
        (lp("SOS\n s: S1:: x:1 y z:3"), "line 5: expected a member of the set"),
        (lp("SOS\n s: S1:: x:1 x:2"), "line 5: the set has `x` twice"),
        (lp(" i: z = 2 -> x <= 1"), "line 4: expected `variable = 0` or `variable = 1`"),
        (lp(" i: z -> x <= 1"), "an indicator constraint is"),
        (lp("GenCons\n z = MAX ( x + y )"), "line 5: expected one variable or one number as an operand, found `x + y`"),
        (lp("GenCons\n z = MAX ( x , y ) + 1"), "line 5: expected the end of the line"),
        (lp("GenCons\n z = MAX ( x , y"), "expected `)`"),
        (lp("GenCons\n z = ABS ( x , y )"), "line 5: expected ABS to have one operand"),
        (lp("GenCons\n z = AND ( x , 1 )"), "line 5: only MAX and MIN take a number"),
        (mps("SOS\n    x 1"), "line 10: expected S1 or S2"),
        (mps("SOS\n S1 s\n    w 1"), "line 11: expected a column named in COLUMNS, found `w`"),
        (mps("INDICATORS\n IF cost z 1"), "line 10: expected a constraint named in ROWS"),
        (mps("INDICATORS\n IF cap z 2"), "line 10: expected 0 or 1"),
        (mps("INDICATORS\n IF cap z 1\n IF cap y 1"), "line 11: row `cap` has an indicator already"),
        (mps("GENCONS\n MAX m\n    z\n    w"), "line 12: expected a column named in COLUMNS, found `w`"),
    ] {
        assert_refused(text, Invalid, message);
    }
}
