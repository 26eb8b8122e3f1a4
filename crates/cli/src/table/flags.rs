//! The flags that say what to choose from a table.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use psa_formats::table::{Limit, Query};

const HEADING: &str = "Tables";

#[derive(clap::Args)]
pub struct Flags {
    /// The column whose total is maximised, or with --minimize minimised
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    value: Option<String>,
    /// Limit a column's total, as in "Cost<=5000"; also >= and =. "count=8" is on the number of items
    #[arg(long, value_name = "COLUMN<=N", help_heading = HEADING)]
    limit: Vec<Limit>,
    /// Limit the number of items for each text of a column, as in "Team<=2", or for one, as in "Position:QB=1"
    #[arg(long, value_name = "COLUMN<=N", help_heading = HEADING)]
    per: Vec<Limit>,
    /// Take this item
    #[arg(long, value_name = "ITEM", help_heading = HEADING)]
    require: Vec<String>,
    /// Leave this item, or this row
    #[arg(long, value_name = "ITEM", help_heading = HEADING)]
    exclude: Vec<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The column that says how often each item may be taken
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    copies: Option<String>,
    /// This row is an item, although it looks like a total or a limit
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    item: Vec<String>,
    /// The decimal mark, which settles a cell such as 1.250
    #[arg(long, value_name = "MARK", value_parser = mark_parser(), help_heading = HEADING)]
    decimal: Option<char>,
}

fn mark_parser() -> impl TypedValueParser<Value = char> {
    PossibleValuesParser::new(["point", "comma"]).map(|name| if name == "point" { '.' } else { ',' })
}

impl Flags {
    pub fn query(&self, minimize: bool) -> Query {
        let mut query = Query::default();
        (query.sheet, query.value, query.copies) = (self.sheet.clone(), self.value.clone(), self.copies.clone());
        (query.limits, query.per) = (self.limit.clone(), self.per.clone());
        (query.require, query.exclude, query.items) = (self.require.clone(), self.exclude.clone(), self.item.clone());
        (query.minimize, query.decimal) = (minimize, self.decimal);
        query
    }
}
