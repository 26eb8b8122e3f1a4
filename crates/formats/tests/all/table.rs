//! The item table, as spreadsheets save it.

use psa_formats::ErrorKind::Invalid;

use crate::common::*;

const CLEAN: &str = "item,value,kg,max\nrope,1200.5,2,3\ntent,7,0.25,\ncapacity,,10,\n";

#[test]
fn items_become_integer_variables_and_resources_rows() {
    assert_eq!(
        outline(&model(CLEAN)),
        "max 0; rope int 0..3 cost 1200.5; tent int 0..1 cost 7; kg ..10 of 2 rope 0.25 tent"
    );
    assert!(outline(&model(CLEAN.replace(",3\n", ",unlimited\n"))).contains("rope int 0.. cost"));
    let cargo = document(CARGO);
    assert_eq!((cargo.models[0].variables()[1].name.as_str(), cargo.models[0].rows().len()), ("water pump", 2));
    assert_eq!(cargo.warnings, []);
}

#[test]
fn the_ways_of_saving_a_sheet_give_the_same_model() {
    for variant in [
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        format!("sep=;\n{}", CLEAN.replace(',', ";").replace("1200.5", "1.200,50 €").replace("0.25", "0,250")),
        format!("Packing list,,,\nSpring,2024,draft,\n,,,\n{CLEAN},,,\nSource: our shelf,,,\n"),
        format!("Details,Values,,\n{CLEAN}"),
        CLEAN.replace("1200.5", "\"$1,200.50\""),
        CLEAN.replace("1200.5", "1\u{a0}200.5"),
        CLEAN.replace("1200.5", "1.2005E+03"),
        CLEAN.replace("item,value,kg,max", "Gegenstand,Wert,kg,Max. count").replace("capacity", "CAPACITY"),
        CLEAN.replace("max\n", "max\n,EUR,kg,\n"),
        CLEAN.replace("capacity", "Total,1207.5,2.25,\ncapacity"),
        CLEAN.replace('\n', ",remark\n"),
        "item,value,kg,max\ncapacity,,10\nrope,1200.5,2,3\ntent,7,0.25".into(),
        "max,kg,Profit (EUR),name\n3,2,1200.5,rope\n,0.25,7,tent\n,10,,capacity".into(),
        ",item,value,kg,max\n0,rope,1200.5,2,3\n1,tent,7,0.25,\n2,capacity,,10,".into(),
    ] {
        assert_eq!(outline(&model(&variant)), outline(&model(CLEAN)), "{variant}");
    }
}

#[test]
fn quoted_names_keep_their_delimiters_and_line_breaks() {
    let text = CLEAN.replace("rope", "\"rope, 10\"\"\nred\"");
    assert_eq!(model(&text).variables()[0].name, "rope, 10\"\nred");
    assert_refused(text.replace(",7,", ",x,"), Invalid, "line 4: expected a number in column `value`, found `x`");
}

#[test]
fn a_mark_with_two_readings_is_settled_by_the_other_cells_or_refused() {
    let sheet = |first: &str, second: &str| format!("item;value;kg\na;{first};{second}\ncapacity;;9\n");
    for (first, second, value) in
        [("1,250", "2", "1.25"), ("1.250", "2,5", "1250"), ("1.250", "2.5", "1.25"), ("1,250", "2.5", "1250")]
    {
        assert_eq!(model(sheet(first, second)).variables()[0].cost, number(value), "{first} beside {second}");
    }
    assert_refused(sheet("1.250", "2"), Invalid, "line 2: `1.250` in column `value` may mean 1.250 or 1250");
    assert_refused("item,value,kg\na,\"1,250\",2\ncapacity,,9", Invalid, "may mean 1250 or 1.250");
}

#[test]
fn a_blank_resource_cell_is_zero_with_a_warning() {
    let text = CLEAN.replace("0.25", "");
    assert!(outline(&model(&text)).ends_with("kg ..10 of 2 rope"));
    assert_eq!(warned_lines(&text), [3]);
}

#[test]
fn faults_get_their_line_and_cause() {
    for (from, to, message) in [
        ("capacity,,10,\n", "", "line 3: expected a row named `capacity`"),
        ("capacity,,10", "capacity,,", "line 4: column `kg` has no capacity"),
        ("capacity,,10", "capacity,10", "line 4: expected no capacity under `value`"),
        ("capacity,,10,", "capacity,,10,5", "line 4: expected no capacity under `max`"),
        ("capacity,,10", "capacity,,about 10", "line 4: expected a number in column `kg`, found `about 10`"),
        ("tent,7,0.25,", "capacity,,3,", "line 4: line 3 has the capacities already"),
        ("item,value,kg,max\n", "", "line 1: expected a header"),
        ("tent", "rope", "line 3: item `rope` is on line 2 already"),
        ("tent", "", "line 3: expected the item's name"),
        ("tent", "Total", "line 3: `Total` looks like a row of sums"),
        ("tent,7,0.25,", "tent,7", "line 3: expected 4 cells as in the header on line 1, found 2"),
        ("1200.5", "1200,5", "line 2: expected 4 cells as in the header on line 1, found 5"),
        (",7,", ",,", "line 3: expected a number in column `value`, found an empty cell"),
        ("0.25", "1/4", "line 3: expected a number in column `kg`, found `1/4`"),
        (",3\n", ",2.5\n", "line 2: expected a whole number"),
    ] {
        assert_refused(CLEAN.replace(from, to), Invalid, message);
    }
}
