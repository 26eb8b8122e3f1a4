//! `--best`, `psa ranges`, `psa explain` and `psa plot`.

use serde_json::json;

use crate::harness::Folder;

/// Its levels are 1.25 plus the multiples of 0.2, its optimum is 4.65, and nothing bounds its variables from above.
const COVER: &str = "Minimize\n x + 1.4 y + 1.25\nSubject To\n need: 3 x + 5 y >= 11\nGeneral\n x y\nEnd\n";

#[test]
fn the_best_solutions_come_in_order() {
    let folder = Folder::new();
    let expected = json!([
        {"objective": "11", "solution": {"x2": "1", "x3": "1"}},
        {"objective": "9", "solution": {"x1": "1"}},
    ]);
    assert_eq!(folder.run("solve ukp.lp --best 2 --json").json()["solutions"], expected);
    assert!(folder.run("solve ukp.lp --json").json().get("solutions").is_none());
    let all = folder.run("solve ukp.lp --best 50").out;
    assert!(all.contains("only 6 solutions") && all.contains("   2          9  x1 = 1, x2 = 0, x3 = 0\n"), "{all}");
    folder.run("solve ukp.lp --best 0").assert_refused("--best");
    folder.run_with_input("solve - --best 2", &COVER.replace(" x y\n", " x\n")).assert_refused("continuous");
}

#[test]
fn the_ranges_are_those_of_the_papers_example() {
    let folder = Folder::new();
    let at = |flags: &str| folder.run(&format!("ranges ukp.lp --json --level {flags}")).json();
    assert_eq!(at("13")["ranges"], json!({"x1": ["0", "0"], "x2": ["0", "0"], "x3": null}));
    assert_eq!(at("11")["ranges"], json!({"x1": ["0", "1"], "x2": ["0", "1"], "x3": ["1", "1"]}));
    assert_eq!(at("3 --variables x2")["ranges"], json!({"x2": ["0", "1"]}));
    assert_eq!(at("3 --variables x2 --at-least")["ranges"], json!({"x2": ["0", "2"]}));
    for (flags, status) in [("11", "complete"), ("14", "impossible"), ("10.5", "impossible"), ("-7/3", "impossible")] {
        assert_eq!(at(flags)["status"], status, "{flags}");
    }
    assert_eq!(at("11 --time-limit 0")["reason"], "time");
    folder.run("ranges ukp.lp --level 11 --variables x1,x9").assert_refused("\"x9\"");
    folder.run("ranges ukp.lp --level high").assert_refused("expected a number");
}

#[test]
fn a_minimisation_keeps_its_sense_and_units() {
    let folder = Folder::new();
    folder.write("cover.lp", COVER);
    let ranges = folder.run("ranges cover.lp --level 4.65 --at-least --json").json();
    assert_eq!(ranges["ranges"], json!({"x": ["0", "2"], "y": ["1", "2"]}));
    assert!(folder.run("ranges cover.lp --level 4.7").out.contains("no value between 4.65 and 4.85"));
    let story = folder.run("explain cover.lp").out;
    assert!(story.contains("Level 4.45\n") && story.contains("Optimal: (2, 1) is worth 4.65"), "{story}");
    assert_eq!(folder.run("plot cover.lp --out p.svg").code, 0);
    assert!(folder.read("p.svg").contains("level 4.65: {0..2}"));
}

#[test]
fn explain_tells_the_story_of_section_3_2() {
    let story = Folder::new().run("explain ukp.lp").out;
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command-line.md"));
    let mut rest = story.as_str();
    let parts = ["96/7", "Level 13", "x3 {}", "Level 12", "(0, 0, 1) is feasible, but worth 8", "Level 11", "x3 = 1"];
    for part in parts.into_iter().chain(["x1 = 0", "x2 {1}", "Optimal: (0, 1, 1) is worth 11"]) {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part:?} is out of place in {story}")).1;
    }
    // A packaged crate has no manual.
    assert!(manual.is_err() || manual.is_ok_and(|manual| manual.replace('\r', "").contains(&story)));
}

#[test]
fn explain_ends_early_or_says_why_it_cannot_begin() {
    let folder = Folder::with_hard_model();
    let capped = folder.run("explain hard.txt --steps 5");
    assert!(capped.code == 0 && capped.out.contains("Stopped after 5 steps") && capped.out.len() < 2000);
    assert!(folder.run("explain hard.txt --steps 0 --time-limit 0.1").out.contains("the time ran out"));
    folder.run_with_input("explain - --maximize", COVER).assert_refused("unbounded");
    folder.run_with_input("explain -", &COVER.replace(" x y\n", " x\n")).assert_refused("continuous");
    let infeasible = COVER.replace(">= 11", "<= -1");
    assert!(folder.run_with_input("explain -", &infeasible).out.contains("Infeasible"));
    assert_eq!(folder.run_with_input("plot - --out p.svg", &infeasible).code, 1);
    assert!(!folder.path("p.svg").exists());
}

#[test]
fn plot_gives_the_papers_figure_3() {
    let folder = Folder::new();
    assert_eq!(folder.run("plot ukp.lp --out p.svg").code, 0);
    let svg = folder.read("p.svg");
    let captions = Vec::from_iter(svg.lines().filter_map(|line| line.strip_prefix("level "))).join("; ");
    let [x1, x3] = ["13: {0}; 12: {0}; 11: {0, 1}", "13: {}; 12: {1}; 11: {1}"];
    assert_eq!(captions, format!("{x1}; {x1}; {x3}"));
    assert_eq!((svg.matches("<polygon").count(), svg.matches("<circle").count()), (3, 10));
    folder.run("plot ukp.lp --out p.png").assert_refused(".svg");
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    let name = "<script>a,b&\x1b[2J";
    let rows = format!("ROWS\n N z\n L r\nCOLUMNS\n {name} z -1 r 1\n c z -1 r 2\nRHS\n b r 2\n");
    folder.write("odd.mps", &format!("NAME <b>\n{rows}BOUNDS\n BV b {name}\n BV b c\nENDATA\n"));
    let plot = folder.run(&format!("plot odd.mps --variables c,{name} --level -1,0 --out p.svg"));
    assert_eq!(plot.code, 0, "{}", plot.err);
    let svg = folder.read("p.svg");
    assert!(svg.contains(r"&lt;script&gt;a,b&amp;\u{1b}[2J") && !svg.contains("<b>"), "{svg}");
    for command in ["ranges odd.mps --level -1", "explain odd.mps", "solve odd.mps --best 3"] {
        let out = folder.run(command).out;
        assert!(out.contains(r"a,b&\u{1b}[2J") && !out.contains('\x1b'), "{out}");
    }
}
