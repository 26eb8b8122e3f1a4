//! The knapsack layouts: recognition, instances and faults.

use psa_formats::ErrorKind::{Invalid, NoSuchInstance, UnknownFormat};
use psa_formats::{Format, Options, read};

use crate::common::*;

const TWO_ROWS: &str = "max 0; x1 int 0..1 cost 10; x2 int 0..1 cost 7; x3 int 0..1 cost 4.5; x4 int 0..1 cost 3; \
                        r1 ..9 of 5 x1 4 x2 3 x3 1 x4; r2 ..8 of 2 x1 6 x2 1 x3 4 x4";
const ONE_ROW: &str = "max 0; x1 int 0..1 cost 6; x2 int 0..1 cost 5; x3 int 0..1 cost 4; r1 ..4 of 3 x1 2 x2 2 x3";

const LAYOUTS: [(&str, Format, &str, &[&str]); 7] = [
    ("orlib.txt", Format::OrLibrary, TWO_ROWS, &["stem-0", "stem-1"]),
    ("orlib-single.txt", Format::OrLibrarySingle, TWO_ROWS, &["stem"]),
    ("sac94.txt", Format::Sac94, TWO_ROWS, &["stem"]),
    ("sac94-collection.txt", Format::Sac94, TWO_ROWS, &["FIRST", "SECOND"]),
    ("kp.txt", Format::Kp, ONE_ROW, &["stem"]),
    ("jooken.txt", Format::Jooken, ONE_ROW, &["stem"]),
    ("pisinger.csv", Format::Pisinger, ONE_ROW, &["small_1", "small_2"]),
];

#[test]
fn each_layout_is_recognised_and_its_instances_named() {
    for (file, format, first, names) in LAYOUTS {
        let (text, options) = (fixture(file), Options::new().name("stem"));
        let all = read(text.as_bytes(), &options).unwrap();
        assert_eq!((all.format, outline(&all.models[0]), all.warnings.len()), (format, first.to_owned(), 0), "{file}");
        assert!(all.models.iter().map(|model| model.name()).eq(names.iter().copied()), "{file}");
        for (index, model) in all.models.iter().enumerate() {
            let one = read(text.as_bytes(), &options.clone().index(index)).unwrap();
            assert_eq!((one.models, one.instances), (vec![model.clone()], names.len()), "{file}");
        }
        assert_eq!(read(text.as_bytes(), &options.index(names.len())).unwrap_err().kind(), NoSuchInstance);
    }
}

#[test]
fn titles_tabs_case_and_blank_lines_change_nothing() {
    for (file, _, first, _) in LAYOUTS {
        let text = fixture(file);
        for variant in [
            format!("Maximum profit, test set 2\n\n{text}"),
            format!("# 3 items\n{text}"),
            text.replace(' ', "\t"),
            text.replace('\n', " \n\n"),
            text.to_uppercase(),
            text.trim_end().to_owned(),
        ] {
            assert_eq!(outline(&model(&variant)), first, "{variant}");
        }
    }
    assert_eq!(outline(&model(fixture("pisinger.csv").replace(',', ";").replace(";6;", ";6,0;"))), ONE_ROW);
}

#[test]
fn a_file_that_is_cut_off_or_runs_on_is_never_read_as_another_model() {
    for (file, _, first, _) in LAYOUTS.into_iter().filter(|layout| !layout.0.contains("collection")) {
        let text = fixture(file);
        let cuts = text.match_indices([' ', '\n']).map(|(end, _)| text[..end].to_owned());
        for variant in cuts.chain([format!("{text}7 7\n")]) {
            if let Ok(document) = read(variant.as_bytes(), &Options::new()) {
                assert_eq!(outline(&document.models[0]), first, "{variant}");
            }
        }
    }
}

#[test]
fn faults_get_their_line_and_cause() {
    let orlib = fixture("orlib.txt");
    for (text, message) in [
        (orlib.replace("2 6 1", "2 six 1"), "line 5: expected weight 2 of 4 in row 2 of 2, found `six`"),
        (orlib.replace("4.5", "4,5"), "line 3: expected profit 3 of 4, found `4,5`"),
        (orlib.replace("\n4\n", "\n"), "line 9: expected capacity 1 of 1, found the end of the file"),
        (orlib.replace("4 2 17.5", "4 -2 0"), "line 2: expected the number of rows, found `-2`"),
        (format!("{orlib}5 5\n"), "line 11: expected no more data than the header announces"),
        ("3 4\n6 3\n5\n4 2\n".into(), "line 3: expected the weight of item 2"),
        ("3 9\n6 3\n5 2\n4 2\n8 8\n".into(), "line 5: expected the end of the file after 3 items"),
        (fixture("pisinger.csv").replace("n 3", "n 4"), "line 9: expected `4,profit,weight,x`"),
    ] {
        assert_refused(text, Invalid, message);
    }
    let damaged = orlib.replace("3 2 2", "3 2 ?");
    assert_eq!(read(damaged.as_bytes(), &Options::new().index(0)).unwrap_err().line(), Some(9));
}

#[test]
fn where_content_cannot_decide_the_flag_is_named() {
    let one_line = fixture("orlib-single.txt").replace('\n', " ");
    assert_refused(&one_line, UnknownFormat, "--format orlib-single");
    assert_refused(&one_line, UnknownFormat, "--format sac94");
    let chosen = read(one_line.as_bytes(), &Options::new().format(Format::OrLibrarySingle)).unwrap();
    assert_eq!(outline(&chosen.models[0]), TWO_ROWS);
    assert_eq!(outline(&model(fixture("orlib.txt").replace('\n', " "))), TWO_ROWS);
    assert_refused("Dear reader\nthis is a letter\n", UnknownFormat, "--format");
}

#[test]
fn formats_parse_from_their_names() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().to_uppercase().parse(), Ok(format));
    }
    assert!("xml".parse::<Format>().unwrap_err().message().contains("orlib-single"));
}
