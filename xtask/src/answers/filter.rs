//! Choosing some of a folder's instances.

use std::ops::RangeInclusive;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing instances")]
pub struct Filter {
    /// Only files (or table rows, such as uncorrelated-1000x3) whose name contains one of these texts
    #[arg(long, value_name = "TEXT,...", value_delimiter = ',')]
    only: Vec<String>,
    /// No files whose name contains one of these texts
    #[arg(long, value_name = "TEXT,...", value_delimiter = ',')]
    skip: Vec<String>,
    /// Only these instances of each file or table row, counted from 0, such as 0,15,20-25
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_range)]
    index: Vec<RangeInclusive<usize>>,
}

impl Filter {
    pub fn accepts(&self, file: &str, index: usize) -> bool {
        let named_in = |texts: &[String]| texts.iter().any(|text| file.contains(text));
        (self.only.is_empty() || named_in(&self.only))
            && !named_in(&self.skip)
            && (self.index.is_empty() || self.index.iter().any(|range| range.contains(&index)))
    }
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected an index such as 3, or a range such as 10-29"),
    }
}
