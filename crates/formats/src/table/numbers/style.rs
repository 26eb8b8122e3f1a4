//! How a column shows its numbers, so that a total can be shown the same way.

use psa_model::Number;

use super::Numeral;
use super::numeral::unit_of;

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub(in crate::table) struct Style {
    /// What stands before and after the digits, with any space.
    pub prefix: String,
    pub suffix: String,
    pub group: Option<char>,
    pub has_decimal_comma: bool,
    /// The least count of decimals. A number that has more shows them all.
    pub decimals: usize,
    pub is_percent: bool,
}

/// More decimals than any number format shows.
const MAX_DECIMALS: usize = 30;

impl Style {
    pub fn of(numeral: &Numeral, decimal: char) -> Style {
        let (whole, fraction, exponent) = numeral.parts(decimal);
        let [before, after] = numeral.spaced.map(|spaced| if spaced { " " } else { "" });
        Style {
            prefix: [numeral.prefix, before].concat(),
            suffix: [after, numeral.suffix].concat(),
            group: whole.chars().find(|next| !next.is_ascii_digit()),
            has_decimal_comma: decimal == ',',
            decimals: fraction.filter(|_| exponent.is_empty()).map_or(0, str::len).min(MAX_DECIMALS),
            is_percent: numeral.is_percent(),
        }
    }

    /// The style of a workbook's number format, such as `#,##0.00 [$€-407];[Red]-#,##0.00 [$€-407]`.
    pub fn of_format(code: &str) -> Style {
        let (mut style, mut after_digits, mut after_point, mut is_scaled) = (Style::default(), false, false, false);
        let code = code.replace("General", "#");
        let mut rest = code.chars().take(256);
        while let Some(character) = rest.next() {
            let literal: String = match character {
                ';' => break,
                '"' => rest.by_ref().take_while(|&next| next != '"').collect(),
                '\\' => rest.next().into_iter().collect(),
                '[' => {
                    let inside: String = rest.by_ref().take_while(|&next| next != ']').collect();
                    inside.strip_prefix('$').and_then(|sign| sign.split('-').next()).unwrap_or_default().into()
                }
                '_' | '*' => {
                    rest.next();
                    continue;
                }
                '0' | '#' | '?' => {
                    style.group = style.group.or(is_scaled.then_some(','));
                    style.decimals += usize::from(after_point && character == '0');
                    (after_digits, is_scaled) = (true, false);
                    // What stands between digits, as in `000-000`, is no unit.
                    style.suffix.clear();
                    continue;
                }
                ',' | '.' => {
                    (is_scaled, after_point) = (is_scaled || character == ',', after_point || character == '.');
                    continue;
                }
                'E' | 'e' | '/' | '@' => return Style::default(),
                '+' | '-' | '(' | ')' => continue,
                _ => {
                    style.is_percent |= character == '%';
                    character.into()
                }
            };
            if after_digits { &mut style.suffix } else { &mut style.prefix }.push_str(&literal.replace('\u{a0}', " "));
        }
        (style.prefix, style.suffix) = (style.prefix.trim_start().into(), style.suffix.trim_end().into());
        style.decimals = style.decimals.min(MAX_DECIMALS);
        // `0,"k"` shows thousands, and the cell holds units.
        if is_scaled || !after_digits { Style::default() } else { style }
    }

    pub fn unit(&self) -> String {
        unit_of(&self.prefix, &self.suffix)
    }

    /// The number with all its digits.
    pub fn show(&self, number: &Number) -> String {
        let digits = if self.is_percent { number * Number::from(100) } else { number.clone() }.abs().to_string();
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let mut shown = format!("{}{}", if number.is_negative() { "-" } else { "" }, self.prefix);
        for (at, digit) in whole.char_indices() {
            shown.extend(self.group.filter(|_| at > 0 && (whole.len() - at) % 3 == 0).into_iter().chain([digit]));
        }
        if self.decimals > 0 || !fraction.is_empty() {
            shown += &format!("{}{fraction:0<1$}", if self.has_decimal_comma { ',' } else { '.' }, self.decimals);
        }
        shown + &self.suffix
    }

    /// A workbook's number format that shows numbers so, with the marks of whoever opens it.
    pub fn format_code(&self) -> String {
        let quoted = |text: &str| match text.replace(['"', '%', '％', '٪'], "") {
            text if text.is_empty() => text,
            text => format!("\"{text}\""),
        };
        let whole = if self.group.is_some() { "#,##0" } else { "0" };
        let fraction = if self.decimals > 0 { format!(".{}", "0".repeat(self.decimals)) } else { String::new() };
        let percent = if self.is_percent { "%" } else { "" };
        format!("{}{whole}{fraction}{}{percent}", quoted(&self.prefix), quoted(&self.suffix))
    }
}
