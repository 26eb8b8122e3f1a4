//! One cell's text, taken apart into its sign, digits and unit. Which mark is the decimal one is not decided here.

use std::borrow::Cow;

use super::units::{self, Family};

const DASHES: [char; 6] = ['-', '–', '—', '−', '‐', '－'];
/// Japanese accounts mark a negative amount with a triangle.
const TRIANGLES: [char; 2] = ['△', '▲'];
/// The zeros of the scripts whose digits are read: ASCII, Arabic, Persian, Devanagari, Bengali, Thai and full-width.
const ZEROS: [char; 7] = ['0', '٠', '۰', '०', '০', '๐', '０'];
/// The most bytes before or after the digits.
const MAX_AFFIX: usize = 32;

pub(in crate::table) struct Numeral<'t> {
    pub negative: bool,
    /// A currency before the digits, or a unit or currency after them.
    pub prefix: &'t str,
    pub suffix: &'t str,
    /// Whether a space parts each of those from the digits.
    pub spaced: [bool; 2],
    /// In ASCII, with the marks between them and any exponent.
    pub digits: Cow<'t, str>,
}

pub(in crate::table) fn is_dash(text: &str) -> bool {
    let bare = || text.trim_matches(|character| character == ' ' || units::is_currency_sign(character));
    text.len() < MAX_AFFIX && !bare().is_empty() && bare().chars().all(|character| DASHES.contains(&character))
}

fn digit(character: char) -> Option<char> {
    if character.is_ascii() {
        return character.is_ascii_digit().then_some(character);
    }
    ZEROS.iter().find_map(|&zero| char::from_digit((character as u32).checked_sub(zero as u32)?, 10))
}

fn mark(character: char) -> Option<char> {
    match character {
        '.' | '．' | '٫' => Some('.'),
        ',' | '，' | '٬' => Some(','),
        '\'' | '’' | 'ʼ' | '´' => Some('\''),
        ' ' => Some(' '),
        _ => None,
    }
}

/// The length of the digits at the start of a text, with the marks between them and an exponent.
fn digits_length(text: &str) -> usize {
    let (mut end, mut after_mark) = (0, false);
    for (at, character) in text.char_indices() {
        match (digit(character), mark(character)) {
            (Some(_), _) => (end, after_mark) = (at + character.len_utf8(), false),
            (_, Some(_)) if !after_mark => after_mark = true,
            _ => break,
        }
    }
    let exponent = text[end..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    match exponent.filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit())) {
        Some(rest) => text.len() - rest.trim_start_matches(|next: char| next.is_ascii_digit()).len(),
        None => end,
    }
}

/// Whether a text may follow a number: one word, or two of which one is a known unit, as in `sq ft` or `Mio €`.
fn may_follow(suffix: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '°')
            && word.chars().all(|next| next.is_alphanumeric() || matches!(next, '/' | '.' | '°'))
    };
    let is_known = |word: &str| units::family(word).is_some();
    match suffix.split_once(' ') {
        None => suffix.is_empty() || is_known(suffix) || is_word(suffix),
        Some((a, b)) => is_known(a) && (is_known(b) || is_word(b)) || is_word(a) && is_known(b),
    }
}

impl<'t> Numeral<'t> {
    pub fn split(text: &'t str) -> Option<Numeral<'t>> {
        if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(Numeral { negative: false, prefix: "", suffix: "", spaced: [false; 2], digits: text.into() });
        }
        let (mut start, _) = text.char_indices().take_while(|it| it.0 <= MAX_AFFIX).find(|it| digit(it.1).is_some())?;
        // `.5` has a leading decimal mark, and `Rs.5` has none.
        if text[..start].strip_suffix(['.', ',']).is_some_and(|before| !before.ends_with(char::is_alphabetic)) {
            start -= 1;
        }
        let (head, (digits, tail)) = (&text[..start], text[start..].split_at(digits_length(&text[start..])));
        if tail.len() > MAX_AFFIX {
            return None;
        }
        // `12.`, and `12,-` for no cents.
        let tail = match tail.strip_prefix(['.', ',']) {
            Some(rest) if rest.starts_with(DASHES) || tail == "." && !digits.contains('.') => {
                rest.trim_start_matches(DASHES)
            }
            _ => tail,
        };
        let is_minus = |character: char| DASHES.contains(&character) || TRIANGLES.contains(&character);
        let prefix = head.trim_matches(|character| is_minus(character) || matches!(character, ' ' | '+' | '('));
        let suffix = tail.trim_matches([' ', ')']).trim_end_matches('-').trim_end();
        let brackets = head.matches('(').count();
        let minuses = brackets + head.matches(is_minus).count() + tail.matches('-').count();
        // `CHF-1040` is the number of an invoice.
        let is_serial = prefix.ends_with(char::is_alphabetic) && head.ends_with(DASHES) && !head.contains(' ');
        let is_signed_once = minuses + head.matches('+').count() <= 1 && brackets == tail.matches(')').count();
        if !is_signed_once || is_serial || !(prefix.is_empty() || units::may_lead(prefix)) || !may_follow(suffix) {
            return None;
        }
        let digits = match digits.is_ascii() {
            true => Cow::Borrowed(digits),
            false => digits.chars().map(|next| digit(next).or(mark(next)).unwrap_or(next)).collect(),
        };
        let spaced = [!prefix.is_empty() && head.ends_with(' '), !suffix.is_empty() && tail.starts_with(' ')];
        let numeral = Numeral { negative: minuses == 1, prefix, suffix, spaced, digits };
        (numeral.reads_with('.') || numeral.reads_with(',')).then_some(numeral)
    }

    pub fn has_known_unit(&self) -> bool {
        self.suffix.split(' ').all(|word| word.is_empty() || units::family(word).is_some())
    }

    pub fn is_percent(&self) -> bool {
        self.prefix == "%" || matches!(self.suffix, "%" | "％" | "٪")
    }

    pub fn is_money(&self) -> bool {
        [self.prefix, self.suffix].iter().any(|unit| units::family(unit) == Some(Family::Currency))
    }

    /// The digits before the decimal mark with their group marks, those after it, and the exponent with its `e`.
    pub fn parts(&self, decimal: char) -> (&str, Option<&str>, &str) {
        let (mantissa, exponent) = self.digits.split_at(self.digits.find(['e', 'E']).unwrap_or(self.digits.len()));
        match mantissa.split_once(decimal) {
            Some((whole, fraction)) => (whole, Some(fraction), exponent),
            None => (mantissa, None, exponent),
        }
    }

    /// Whether it is a number with this decimal mark.
    pub fn reads_with(&self, decimal: char) -> bool {
        let (whole, fraction, exponent) = self.parts(decimal);
        if fraction.is_some_and(|fraction| !fraction.bytes().all(|byte| byte.is_ascii_digit())) {
            return false;
        }
        let Some(mark) = whole.chars().find(|next| !next.is_ascii_digit()) else { return true };
        let (Some((first, _)), Some((_, last))) = (whole.split_once(mark), whole.rsplit_once(mark)) else {
            return false;
        };
        let middle = || whole.split(mark).skip(1).take(whole.matches(mark).count() - 1);
        // India groups by two above the thousands, as in 12,34,567.
        let is_grouped = middle().all(|group| group.len() == 3)
            || mark == ',' && first.len() <= 2 && middle().all(|group| group.len() == 2);
        // `1.234E+11` is a decimal, for grouped digits never take an exponent.
        let has_ends = (1..=3).contains(&first.len()) && !first.starts_with('0') && last.len() == 3;
        is_grouped && has_ends && exponent.is_empty() && whole.chars().all(|next| next == mark || next.is_ascii_digit())
    }

    /// The one point or comma of a number such as `1.250`, which reads with either decimal mark.
    pub fn doubtful_mark(&self) -> Option<char> {
        let mark = self.digits.chars().find(|next| matches!(next, '.' | ','))?;
        (self.reads_with('.') && self.reads_with(',')).then_some(mark)
    }

    /// The number in the notation of model files. It must read with this decimal mark.
    pub fn plain(&self, decimal: char) -> String {
        let (whole, fraction, exponent) = self.parts(decimal);
        let mut plain = String::from(if self.negative { "-" } else { "" });
        plain.extend(whole.chars().filter(char::is_ascii_digit));
        plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]).chain([exponent]));
        plain
    }
}

/// A unit in one spelling, whichever side of the digits it is on. Empty for a bare number.
pub(super) fn unit_of(prefix: &str, suffix: &str) -> String {
    let words = prefix.split_whitespace().chain(suffix.split_whitespace());
    let mut words: Vec<String> = words.map(units::canonical).collect();
    words.dedup();
    words.join(" ")
}
