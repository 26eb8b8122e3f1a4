//! Keeps a file's text from acting on the terminal.

use std::borrow::Cow;

/// The text with every character that would move the cursor, start an escape sequence or reorder the line spelled
/// out, as in `\n` and `\u{1b}`.
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text.contains(acts) {
        return Cow::Borrowed(text);
    }
    let mut spelled = String::new();
    for character in text.chars() {
        if acts(character) {
            spelled.extend(character.escape_default());
        } else {
            spelled.push(character);
        }
    }
    Cow::Owned(spelled)
}

/// Control characters, the line and paragraph separators, and the bidirectional overrides and isolates.
fn acts(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::plain;

    #[test]
    fn only_what_acts_is_spelled_out() {
        assert_eq!(plain("café 寝袋 \"a\\b\""), "café 寝袋 \"a\\b\"");
        assert_eq!(plain("a\x1b[2J\r\n\u{9b}\u{202e}"), r"a\u{1b}[2J\r\n\u{9b}\u{202e}");
    }
}
