//! Tables in many layouts and languages. Each gives the model that its author meant, or a refusal that says what to do.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use psa_formats::table::Query;
use psa_formats::{Document, Error, ErrorKind, Options, read};

use crate::common::*;

/// Options from flags that are written as `value NPV; limit Cost<=5`.
pub fn asking(flags: &str) -> Options {
    let mut query = Query::default();
    for (flag, text) in flags.split("; ").filter_map(|flag| flag.split_once(' ')) {
        match flag {
            "sheet" => query.sheet = Some(text.into()),
            "value" => query.value = Some(text.into()),
            "copies" => query.copies = Some(text.into()),
            "limit" => query.limits.push(text.parse().unwrap()),
            "per" => query.per.push(text.parse().unwrap()),
            "require" => query.require.push(text.into()),
            "exclude" => query.exclude.push(text.into()),
            "item" => query.items.push(text.into()),
            "decimal" => query.decimal = text.chars().next(),
            _ => panic!("{flag}"),
        }
    }
    Options::new().table(query)
}

/// The values, and each row's weights and sides, as in `5 7 | 2 3 ..4`. A refusal is its message.
pub fn gist(read: Result<Document, Error>) -> String {
    let model = match read {
        Ok(mut document) => document.models.remove(0),
        Err(error) => return format!("refused: {error}"),
    };
    let join = |numbers: Vec<String>| numbers.join(" ");
    let mut parts = vec![join(model.variables().iter().map(|item| item.cost.to_string()).collect())];
    for row in model.rows() {
        let mut weights = vec!["0".to_owned(); model.variables().len()];
        row.terms.iter().for_each(|(item, weight)| weights[item.index()] = weight.to_string());
        let [lower, upper] =
            [&row.lower, &row.upper].map(|side| side.as_ref().map(ToString::to_string).unwrap_or_default());
        parts.push(format!("{} {lower}..{upper}", join(weights)));
    }
    parts.join(" | ")
}

/// Each case is a table whose lines end in ` / `, its flags, and its gist or `refused: ` and a part of the message.
fn check(cases: &[(&str, &str, &str)]) {
    let faults = cases.iter().filter_map(|(table, flags, expected)| {
        let found = gist(read(table.replace(" / ", "\n").as_bytes(), &asking(flags)));
        let is_right = match expected.strip_prefix("refused: ") {
            Some(part) => found.starts_with("refused") && found.contains(part),
            None => found == *expected,
        };
        (!is_right).then(|| format!("{table}\n  with [{flags}]\n  gave {found}\n  not  {expected}\n"))
    });
    assert_eq!(faults.inspect(|fault| println!("{fault}")).count(), 0);
}

const ITEMS: &str = "a,51,23 / b,74,38 / c,29,17 / d,66,41";
const PLAIN: &str = "51 74 29 66 | 23 38 17 41 ..70";

/// Checks tables in which `*` stands for four items whose sums are 220 and 119, and `@` for the usual header.
fn check_around(cases: &[(&str, &str, &str)]) {
    let tables: Vec<String> =
        cases.iter().map(|case| case.0.replace('*', ITEMS).replace('@', "item,value,cost")).collect();
    check(&tables.iter().zip(cases).map(|(table, case)| (table.as_str(), case.1, case.2)).collect::<Vec<_>>());
}

#[test]
fn the_table_is_found_among_titles_and_notes() {
    check_around(&[
        ("Plan 2027 / Owner,Finance / Rows,4 / @ / * / Budget,,70", "", PLAIN),
        ("Rate,5,% / Years,10,y /  / Kohde,Etu,Hinta / * / Budget,,70", "", PLAIN),
        ("Setting,Amount,Unit / rate,5,% / term,10,years /  / @ / * / Budget,,70", "", PLAIN),
        ("@ / * / Budget,,70 /  / Setting,Amount,Unit / rate,5,% / term,10,years", "", PLAIN),
        ("@ / * / Budget,,70 /  / Version,3, / Prepared by,Finance,", "", PLAIN),
        ("@,,Notes / a,51,23,,see memo / b,74,38,, / c,29,17,, / d,66,41,, / Budget,,70,,", "", PLAIN),
        ("@,,Rate,5 / a,51,23,,Term,10 / b,74,38,,, / c,29,17,,, / d,66,41,,, / Budget,,70,,,", "", PLAIN),
        ("@ / Plant / a,51,23 / b,74,38 / Offices,, / c,29,17 / d,66,41 / Budget,,70", "", PLAIN),
        ("@ / a,51,23 / b,74,38 /  / @ / c,29,17 / d,66,41 / Budget,,70", "", PLAIN),
        ("@ / (name),(points),(EUR) / * / Budget,,70", "", PLAIN),
        ("Kohde,Etu,Hinta / text,pts,EUR / * / Budget,,70", "", PLAIN),
        ("Plan,Draft / Kohde,Etu,2027 outlay / * / Budget,,70", "", PLAIN),
        ("value,cost / 5,2 / 7,4 / ,5", "", "refused: a column with the items' names"),
        ("Project,NPV,2027 / * / Budget,,70", "", PLAIN),
        ("Project,NPV,Cost, / ,,2027,2028 / a,5,2,3 / b,7,4,1 / Budget,,5,3", "", "5 7 | 2 4 ..5 | 3 1 ..3"),
        ("Kohde,Etu,2027,2028 / a,5,2,3 / b,7,4,1 / Budget,,5,3", "", "5 7 | 2 4 ..5 | 3 1 ..3"),
        ("@ / a,2000,2010 / b,2050,1999 / Budget,,3000", "", "2000 2050 | 2010 1999 ..3000"),
        ("item\tvalue\tcost / 1\t5\t2 / 2\t7\t4 / Max\t\t5", "", "5 7 | 2 4 ..5"),
        ("value\tcost / 5\t2 / 7\t4", "limit cost<=5", "5 7 | 2 4 ..5"),
        ("Amount / 12.50 / 30 / 7.25", "limit Amount=42.5", "0 0 0 | 12.5 30 7.25 42.5..42.5"),
        ("@ / * / Budget,,70 /  / crate,gain,kg,m3 / x,1,2,3 / y,4,5,6 / Max,,5,5", "", "refused: a table begins here"),
        ("@ / * / Budget,,70 /  / crate,gain,kg,m3 / x,1,2,3 / y,4,5,6", "limit kg<=5", "1 4 | 2 5 ..5"),
        ("@ / a,n/a,n/a / b,74,38 / Budget,,70", "", "refused: line 2: expected a number in column `value`"),
        ("@ / a,51,23 / b;74;38 / c,29,17 / Budget,,70", "", "refused: line 3"),
        ("@ / a,51,23 / Budget,,70 / \"b,74,38 / c,29,17", "", "refused: line 4"),
        ("@ / * / Budget,,70 /  / Last year,80,60", "", "refused: --exclude \"Last year\""),
        ("@ / * / Budget,,70 /  / Last year,80,60", "exclude Last year", PLAIN),
    ]);
}

#[test]
fn a_table_may_have_its_items_in_columns() {
    let both = "51 74 29 66 | 23 38 17 41 ..70 | 2 1 3 2 ..5";
    check(&[
        (",a,b,c,d,Available / Profit,51,74,29,66, / Cost,23,38,17,41,70 / Staff,2,1,3,2,5", "", both),
        ("Project,a,b,c,d,Total,Limit / NPV,51,74,29,66,220, / Cost,23,38,17,41,119,70", "", PLAIN),
        ("Project,a,b,c,d / NPV,51,74,29,66 / Cost,23,38,17,41", "value NPV; limit Cost<=70", PLAIN),
        (",a,b,c,d,Available / Profit,51,x,29,66, / Cost,23,38,17,41,70", "", "refused: cell C2: expected a number"),
    ]);
}

#[test]
fn totals_are_known_by_their_arithmetic() {
    check_around(&[
        ("@ / * / Wadarta,220,119 / Budget,,70", "", PLAIN),
        ("@ / Wadarta,220,119 / * / Budget,,70", "", PLAIN),
        ("@ / * / Budget,,70 / Wadarta,220,119", "", PLAIN),
        ("@ / * / Wadarta,220, / Budget,,70", "", PLAIN),
        ("@ / * / Wadarta,,119 / Budget,,70", "", PLAIN),
        ("@ / * / Wadarta,220,119 / Celcelis,55,29.75 / Budget,,70", "", PLAIN),
        ("@ / * / Average,55,30 / Max,74,41 / Budget,,70", "", PLAIN),
        ("@ / a,51,23 / b,74,38 / North,125,61 / c,29,17 / d,66,41 / South,95,58 / Budget,,70", "", PLAIN),
        ("@ / North,125,61 / a,51,23 / b,74,38 / South,95,58 / c,29,17 / d,66,41 / Budget,,70", "", PLAIN),
        (
            "@ / a,51,23 / b,74,38 / North,125,61 / c,29,17 / d,66,41 / South,95,58 / Both,220,119 / Budget,,70",
            "",
            PLAIN,
        ),
        (
            "@ / Both,220,119 / North,125,61 / a,51,23 / b,74,38 / South,95,58 / c,29,17 / d,66,41 / Budget,,70",
            "",
            PLAIN,
        ),
        ("@ / a,51,23 / North,51,23 / b,74,38 / c,29,17 / d,66,41 / South,169,96 / Budget,,70", "", PLAIN),
        ("@ / a,51,23 / b,74,38 / c,29,17 / Total North,154,78 / d,66,41 / Total South,66,41 / Budget,,70", "", PLAIN),
        ("@ / * / Total,200,100 / Budget,,70", "", PLAIN),
        ("@ / * / Total cost,,119 / Budget,,70 / Remaining,,-49", "", PLAIN),
        ("@ / * / Wadarta,214,117 / Budget,,70", "", "refused: `Wadarta` may be a total"),
        ("@ / * / Wadarta,220,29.75 / Budget,,70", "", "refused: `Wadarta` may be a total"),
        ("@ / * / Wadarta,214,117 / Budget,,70", "exclude wadarta", PLAIN),
        ("@ / * / Set of all,220,119 / Budget,,70", "item Set of all", "51 74 29 66 220 | 23 38 17 41 119 ..70"),
        (
            "@ / a,1.33,2.67 / b,1.33,3.67 / c,2.33,1.67 / Wadarta,5.00,8.00 / Budget,,7",
            "",
            "1.33 1.33 2.33 | 2.67 3.67 1.67 ..7",
        ),
    ]);
}

#[test]
fn items_may_look_like_totals_and_limits() {
    check_around(&[
        ("@ / a,10,1 / b,20,2 / c,30,3 / Budget,,5", "", "10 20 30 | 1 2 3 ..5"),
        ("@ / a,60,10 / b,100,20 / c,160,30 / Budget,,50", "", "60 100 160 | 10 20 30 ..50"),
        ("@ / a,5,2 / b,5,2 / c,5,2 / d,5,2 / Budget,,5", "", "5 5 5 5 | 2 2 2 2 ..5"),
        ("@ / a,51,23 / b,74,38 / c,125,61 / d,9,4 / Budget,,70", "", "51 74 125 9 | 23 38 61 4 ..70"),
        ("@ / a,51,23 / b,74,38 / c,125,61 / Total,250,122 / Budget,,70", "", "51 74 125 | 23 38 61 ..70"),
        (
            "@ / Max,5,2 / Min,7,3 / Media,4,4 / Budget laptop,0,1 / Total gym,9,9 / Limit,,5",
            "",
            "5 7 4 0 9 | 2 3 4 1 9 ..5",
        ),
        ("@ / * / Overall,30,20 / Budget,,70", "", "refused: --item \"Overall\""),
        ("name,team,points,pay / Ann,A,5,2 / Bo,B,7,3 / Max,A,9,4", "limit pay<=5", "5 7 9 | 2 3 4 ..5"),
        ("name,kind,value,cost / a,Capacity,5,2 / b,Capacity,7,3 / c,Safety,1,1 / Budget,,,4", "", "5 7 1 | 2 3 1 ..4"),
        ("name,status,value,cost / a,Available,5, / b,Available,7,3 / Budget,,,4", "", "5 7 | 0 3 ..4"),
        (
            "no,date,sum / 1,1.3.,100 / 2,2.3.,200 / 3,3.3.,-200 / 4,4.3.,100 / 5,5.3.,7",
            "limit sum=7",
            "0 0 0 0 0 | 100 200 -200 100 7 7..7",
        ),
    ]);
}

#[test]
fn limits_are_found_in_rows_and_outside_the_table() {
    check_around(&[
        ("@ / * / e,,20", "limit cost<=70", "refused: expected a number"),
        ("@ / * / Plafond du mois,,90", "limit cost<=70", PLAIN),
        ("@ / * / Total budget (EUR):,,70", "", PLAIN),
        ("@ / * / Van capacity,,70", "", PLAIN),
        ("@ / * / Bütçe,-,70", "", PLAIN),
        ("@ / * / Budget,220,70", "", PLAIN),
        ("@ / Available,,70 / *", "", PLAIN),
        ("Budget,,70 / @ / *", "", PLAIN),
        ("Budget,70 /  / @ / *", "", PLAIN),
        ("Plan / Budget: 70 / @ / *", "", PLAIN),
        ("@ / * /  / Budget,70,", "", PLAIN),
        ("@,,, / a,51,23,,Budget,70 / b,74,38,,, / c,29,17,,, / d,66,41,,,", "", PLAIN),
        ("kg limit,5 / m3 limit,3 / item,value,kg,m3 / a,5,2,3 / b,7,4,1", "", "5 7 | 2 4 ..5 | 3 1 ..3"),
        ("Budget,5 / item,value,kg,m3 / a,5,2,3 / b,7,4,1", "", "refused: does not tell of which column"),
        ("@ / * / Budget,,70 / Minimum,100,", "", "51 74 29 66 | 51 74 29 66 100.. | 23 38 17 41 ..70"),
        ("@ / * / Budget,,70 / mindestens,,30", "", "51 74 29 66 | 23 38 17 41 30..70"),
        ("@ / * / Limit,,>= 30", "", "51 74 29 66 | 23 38 17 41 30.."),
        ("@ / * / Miisaaniyad,,70", "", "refused: --limit \"cost<=70\""),
        ("@ / * / Miisaaniyad,,70", "limit cost<=70", PLAIN),
        ("@ / * / Budget,,70 / Ugu yaraan,,30", "", "refused: if `Ugu yaraan` is a row of limits"),
        ("@ / * / Budget,,70 / Max,,80", "", "refused: line 6 has the capacities already"),
        ("@ / * / Budget,,90", "limit cost<=70", PLAIN),
        ("@ / *", "", "refused: --limit \"cost<=N\""),
    ]);
}

#[test]
fn the_value_is_never_an_id_a_year_or_a_date() {
    let small = "5 9 7 | 2 4 3 ..5";
    check(&[
        ("shay,sanad,faa,kg / a,2026,5,2 / b,2028,9,4 / c,2026,7,3 / Max,,,5", "", small),
        ("shay,lambar,faa,kg / a,101,5,2 / b,102,9,4 / c,103,7,3 / Max,,,5", "", small),
        ("shay,lambar,faa,kg / a,007,5,2 / b,312,9,4 / c,044,7,3 / Max,,,5", "", small),
        ("shay,maalin,faa,kg / a,20260105,5,2 / b,20260301,9,4 / c,20251231,7,3 / Max,,,5", "", small),
        ("ID,item,Score,kg / 17,a,5,2 / 4,b,9,4 / 61,c,7,3 / Max,,,5", "", small),
        ("ID,Score,kg / 17,5,2 / 4,9,4 / 61,7,3 / Max,,5", "", small),
        ("item,kg,Nutzen / a,2,5 / b,4,9 / c,3,7 / Kapazität,5,", "", small),
        ("品目,重さ,価値 / a,2,5 / b,4,9 / c,3,7 / 上限,5,", "", small),
        ("shay,faa,kg / a,1,2 / b,2,4 / c,3,3 / Max,,5", "", "1 2 3 | 2 4 3 ..5"),
        ("item,No.,kg / a,1,2 / b,2,4 / c,3,3 / Max,,5", "", "refused: `No.` has no limit"),
        ("item,Year,kg / a,2026,2 / b,2028,4 / c,2026,3 / Max,,5", "", "refused: `Year` has no limit"),
        ("shay,lambar,faa,kg / a,310,5,2 / b,12,9,4 / c,77,7,3 / Max,,,5", "", "refused: `lambar` and `faa`"),
        ("item,kg,cost / a,2,5 / b,4,9 / c,3,7 / Max,5,", "", "refused: looks like a cost"),
        ("item,Score,Votes,kg / a,5,1,2 / b,9,8,4 / c,7,2,3", "limit kg<=5", "refused: `Score` and `Votes`"),
        ("item,Score,Votes,kg / a,5,1,2 / b,9,8,4 / c,7,2,3 / Max,,,5", "value score", small),
        ("item,value,kg,m3 / a,5,2,1 / b,9,4,7 / c,7,3,2 / Max,,5,", "", "refused: column `m3` has no capacity"),
    ]);
}

#[test]
fn numbers_are_read_as_people_type_them() {
    let column = |cells: &str| {
        let cells: Vec<&str> = cells.split(" & ").collect();
        let rows: String = cells[1..].iter().enumerate().map(|(at, cell)| format!("i{at}|1|{cell} / ")).collect();
        format!("item|value|size / {rows}Max||{}", cells[0])
    };
    let cases = [
        ("20,00,000 & ₹12,34,567 & ₹4,500", "1234567 4500 ..2000000"),
        ("Fr. 9'000.– & Fr. 1'200.50 & Fr. 80.-", "1200.5 80 ..9000"),
        ("5 000 zł & 1 200,50 zł & 300 PLN", "1200.5 300 ..5000"),
        ("R$ 5.000 & R$ 1.200 & R$ 950", "1200 950 ..5000"),
        ("5.000,- & 1.200,- & 950,-", "1200 950 ..5000"),
        ("$900 & ($1,200.00) & $(30) & -$5 & $ - & 7-", "-1200 -30 -5 0 -7 ..900"),
        ("９００円 & △１２０円 & ３,０００円", "-120 3000 ..900"),
        ("٩٠ & ١٢٫٥ & ٣٠", "12.5 30 ..90"),
        ("80% & 12,5 % & 30% & –", "0.125 0.3 0 ..0.8"),
        ("0.8 & 45% & 60%", "0.45 0.6 ..0.8"),
        ("9 pallets & 1 pallet & 4 pallets", "1 4 ..9"),
        ("40 kg & 12 & 30", "12 30 ..40"),
        ("9 & 1.250 & 2.375", "1.25 2.375 ..9"),
        ("1.200 & 31 & 45", "31 45 ..1200"),
        ("80 & 45% & 60%", "refused: is not in the unit"),
        ("80% & 45% & 60", "refused: mixes"),
        ("2 t & 450 kg & 600 kg", "refused: is not in the unit"),
        ("2 t & 450 & 600", "refused: is not in the unit"),
        ("9 kg & 2 kg & 600 g", "refused: mixes"),
        ("9 & 2 & 600 g", "refused: mixes"),
        ("900 & USD 20 & CAD 30", "refused: mixes"),
        ("$2M & $1.2M & $800k", "refused: mixes"),
        ("500000 & 120k & 80k", "refused: is not in the unit"),
        ("9 & 1,250 & 2", "refused: --decimal"),
        ("9 & 1.5 & 2,5 & 1.250", "refused: --decimal"),
        ("9 & 2-3 & 4", "refused: expected a number"),
        ("9 & <5 & 4", "refused: expected a number"),
        ("9 & 1,23,4 & 4", "refused: expected a number"),
    ];
    let cases = cases.into_iter().map(|(cells, expected)| {
        let ones = vec!["1"; cells.matches(" & ").count()].join(" ");
        (column(cells), if expected.starts_with("refused") { expected.into() } else { format!("{ones} | {expected}") })
    });
    let cases: Vec<(String, String)> = cases.collect();
    check(&cases.iter().map(|case| (case.0.as_str(), "", case.1.as_str())).collect::<Vec<_>>());
    check(&[
        ("item,value,fuel / a,5,$3.459 / b,7,$3.199 / Max,,$4", "", "5 7 | 3.459 3.199 ..4"),
        ("item;value;kg / a;5;1.250 / b;7;2 / Max;;9", "decimal .", "5 7 | 1.25 2 ..9"),
        ("item;value;kg / a;5;1.250 / b;7;2 / Max;;9", "decimal ,", "5 7 | 1250 2 ..9"),
        ("item,value,load (%) / a,5,30 / b,7,60 / Max,,80%", "", "5 7 | 30 60 ..80"),
        ("item,value,mass (kg) / a,5,30 / b,7,60 / Max,,80 lb", "", "refused: whose heading names another"),
        ("item,value,cost / a,5,1.100 € / b,7,550 €", "limit cost<=1.500", "5 7 | 1100 550 ..1500"),
        ("item,value,cost / a,5,$1100 / b,7,$550", "limit cost<=$1,500", "5 7 | 1100 550 ..1500"),
        ("item,value,cost / a,5,$1100 / b,7,$550", "limit cost<=1500 €", "refused: --limit: the limit `1500 €`"),
    ]);
}

const SQUAD: &str =
    "Name,ID,Team,Quantity,Pay ($),Points / Ann,907,Reds,2,4,5 / Zoë,311,Blues,3,6,9 / Ann,520,reds,1,5,7";

#[test]
fn flags_name_columns_items_and_groups() {
    check(&[
        (SQUAD, "limit pay<=9; limit count=2", "5 9 7 | 4 6 5 ..9 | 1 1 1 2..2"),
        (SQUAD, "value column D; limit Pay ($)>=5; limit Pay<=9", "2 3 1 | 4 6 5 5..9"),
        (SQUAD, "per Team<=1; per Team:Blues>=1", "5 9 7 | 1 0 1 ..1 | 0 1 0 1..1"),
        (SQUAD, "limit Pya<=9", "refused: --limit: there is no column `Pya`; the nearest is `Pay ($)`"),
        (SQUAD, "limit Pay<=9; per Team:Bleus=1", "refused: the nearest is `Blues`"),
        (SQUAD, "limit Pay<=9; per Taem:Blues=1", "refused: the nearest is `Team`"),
        (SQUAD, "limit Pay<=9; require Zeo", "refused: the nearest is `Zoë`"),
        (SQUAD, "limit Pay<=9; require Ann", "refused: may be `Ann (line 2)` or `Ann (line 4)`"),
        (SQUAD, "limit Pay<=9; require zoe; exclude Zoë", "refused: both required and excluded"),
        (SQUAD, "limit Team<=9", "refused: line 2: expected a number in column `Team`"),
        (SQUAD, "limit count<=1.5", "refused: a whole number"),
        (SQUAD, "limit Pay<=9; sheet One", "refused: no workbook"),
        ("name,group,value / a,X,1 / b,,5 / c,Y,3 / d,,4", "per group<=1", "refused: or the one above it"),
        ("name,group,value / a,X,1 / b,,5 / c,X,3", "per group<=1", "1 5 3 | 1 0 1 ..1"),
        ("name,value,kg / a,1,2 / b,tbd,3", "limit kg<=4; exclude b", "1 0 | 2 3 ..4"),
        (UKP, "limit x1<=1", "refused: are for tables"),
    ]);
    let squad = SQUAD.replace(" / ", "\n");
    let bounds = |flags: &str| {
        let model = read(squad.as_bytes(), &asking(flags)).unwrap().models.remove(0);
        model
            .variables()
            .iter()
            .map(|item| format!("{}-{} ", item.lower.clone().unwrap(), item.upper.clone().unwrap()))
            .collect::<String>()
    };
    assert_eq!(bounds("limit Pay<=9; require 520; exclude Ann (line 2)"), "0-0 0-1 1-1 ");
    assert_eq!(bounds("limit Pay<=9; copies Quantity"), "0-2 0-3 0-1 ");
}

#[test]
fn pabulib_ballots_are_counted() {
    let file = |kind: &str, ballots: &str| {
        format!(
            "META / key;value / budget;1000,5 / num_votes;2 / vote_type;{kind} / PROJECTS / project_id;cost / 1;300 / 12;400 / 2;700 / VOTES / voter_id;vote;points / {ballots}"
        )
    };
    check(&[
        (&file("approval", "1;1,12 / 2;12"), "", "1 2 0 | 300 400 700 ..1000.5"),
        (&file("approval", "1;1,12 / 2;12"), "limit cost<=500", "1 2 0 | 300 400 700 ..500"),
        (&file("cumulative", "1;1,12;3,2 / 2;2;5"), "", "3 2 5 | 300 400 700 ..1000.5"),
        (&file("ordinal", "1;1,12 / 2;12"), "", "refused: rankings"),
        (&file("approval", "1;1,12"), "", "refused: cut off"),
        (&file("approval", "1;1,12 / 2;9"), "", "refused: line 14: project `9`"),
    ]);
}

#[test]
fn the_notes_tell_all_that_was_decided() {
    let text = "Plan\nProject,Year,NPV,Cost\nRoof,2027,5,1.100 €\nVan,2028,7,550 €\nLift,2027,4,\nSumme,,16,1.650 €\nBudget,,,1.500 €\n";
    let notes = [
        "The table is A2:D7: 3 items named in column `Project`, each taken at most once.",
        "The total of `NPV` is maximised.",
        "The total of `Cost` is at most 1.500 € (line 7, `Budget`).",
        "Numbers are read like `1.100 €` as 1100; --decimal names another decimal mark.",
        "Empty cells are read as 0: D5.",
        "Left out above the table: line 1 (`Plan`).",
        "Left out as totals: line 6 (`Summe`).",
        "Columns left out: `Year`.",
    ];
    assert_eq!(document(text).table.unwrap().notes(), notes);
}

#[test]
fn reading_stops_inside_one_long_line() {
    for filler in [",", "7,", "\"a\"\"b\","] {
        let text = format!("item,value,kg\na,1,1,{}\ncapacity,,1\n", filler.repeat(60_000));
        let calls = Arc::new(AtomicUsize::new(0));
        let options = Options::new().stop_when(move || calls.fetch_add(1, Ordering::Relaxed) >= 100);
        assert_eq!(read(text.as_bytes(), &options).unwrap_err().kind(), ErrorKind::Stopped);
    }
    assert_refused(format!("item,value,kg\n{}\ncapacity,,1", "7,".repeat(100_001)), ErrorKind::TooLarge, "line 2");
    assert_refused(format!("item,value,kg\n\"{}\ncapacity,,1", "x".repeat(2 << 20)), ErrorKind::TooLarge, "line 2");
}
