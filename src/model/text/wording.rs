//! Small helpers for text that people read.

use std::borrow::Cow;

/// A message shows this many characters of what the user wrote.
const LONGEST_QUOTE: usize = 60;

/// Whether a terminal would act on `character`: a control, or a change of writing direction.
pub(crate) fn steers_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with an escape for each character that a terminal would act on.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(steers_terminal) {
        return text.into();
    }
    let shown = |character: char| match steers_terminal(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(shown).collect()
}

/// `text` as it can stand in HTML or XML, in an element or in a quoted attribute.
pub(crate) fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\t' | '\n' | '\r' => escaped.push(' '),
            // XML has no way at all to hold most of these.
            '\u{fffe}' | '\u{ffff}' => escaped.extend(character.escape_default()),
            _ if steers_terminal(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// `text` in quotes, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("'{}...'", &text[..cut]),
        None => format!("'{text}'"),
    }
}

/// `text` as one word of a shell's command.
pub(crate) fn shell_word(text: &str) -> String {
    match text.chars().all(|it| it.is_alphanumeric() || "_-.".contains(it)) && !text.is_empty() {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// What follows `--column`, ready to paste.
pub(crate) fn column_flag(role: &str, heading: &str) -> String {
    format!("{role}={}", shell_word(heading))
}

/// "1 stop" or "2 stops".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", with `conjunction` before the last. A long list ends in a count.
pub(crate) fn listed(
    items: impl IntoIterator<Item = impl Into<String>>,
    conjunction: &str,
) -> String {
    const MOST_LISTED: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).map(Into::into).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}

/// Asks whether `typed` is a slip for one of `known`, if any is close.
pub(crate) fn did_you_mean<'a>(
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let plain =
        |text: &str| text.trim().to_lowercase().chars().take(LONGEST_QUOTE).collect::<String>();
    let typed = plain(typed);
    let most_slips = typed.chars().count() / 3;
    let slips = |candidate: &str| match plain(candidate) {
        longer if most_slips > 0 && longer != typed && longer.starts_with(&typed) => most_slips,
        other => strsim::osa_distance(&typed, &other),
    };
    let (fewest, closest) =
        known.into_iter().map(|candidate| (slips(candidate), candidate)).min()?;
    (fewest <= most_slips).then(|| format!("did you mean {}?", quoted(closest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_close_words_are_suggested() {
        let suggest = |typed| did_you_mean(typed, ["Mill Lane", "yard", "A"]);
        assert_eq!(suggest("yrad").unwrap(), "did you mean 'yard'?");
        assert_eq!(suggest("mill").unwrap(), "did you mean 'Mill Lane'?");
        assert_eq!(suggest("a").unwrap(), "did you mean 'A'?");
        assert_eq!((suggest("b"), suggest("harbour")), (None, None));
    }

    #[test]
    fn controls_are_escaped_and_letters_kept() {
        assert_eq!(printable("Café\u{1b}[2J\n\u{202e}"), r"Café\u{1b}[2J\n\u{202e}");
    }

    #[test]
    fn markup_holds_only_text() {
        let escaped = r"&lt;/a&gt; &quot;é&#39;&amp;amp;\u{0}\u{ffff}";
        assert_eq!(markup("</a>\n\"é'&amp;\0\u{ffff}"), escaped);
    }

    #[test]
    fn long_lists_end_in_a_count() {
        assert_eq!(listed(["a"], "and"), "a");
        assert_eq!(listed(["a", "b", "c"], "or"), "a, b or c");
        assert!(listed(["a"; 11], "and").ends_with("a, a and 3 more"));
    }
}
