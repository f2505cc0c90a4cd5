//! Phrases that many messages share: quoted user text and "did you mean" hints.

/// How many characters of the user's text a message quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// Shortens the user's text so that a message can quote it.
pub fn abbreviate(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED_CHARS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Returns the candidate that `word` is most likely a typo of, ignoring letter case.
///
/// A candidate must be within one edit for every three characters of `word`, and one edit is always
/// allowed. Edits are counted by the optimal string alignment distance, in which swapping two
/// adjacent characters is a single edit.
pub fn closest_match<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = abbreviate(word).to_lowercase();
    let max_distance = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= max_distance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Returns the hint that suggests the [`closest_match`] to `word`, if there is one.
pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    suggest_names(closest_match(word, candidates).as_slice())
}

/// Returns the hint that suggests all of `names`, unless there are none.
pub fn suggest_names(names: &[&str]) -> Option<String> {
    (!names.is_empty()).then(|| format!("did you mean `{}`?", names.join("` or `")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_close_words_are_suggested() {
        let hint = |word| did_you_mean(word, ["height", "width"]);
        assert_eq!(hint("widht").unwrap(), "did you mean `width`?");
        assert_eq!(hint("HIEGTH").unwrap(), "did you mean `height`?");
        assert_eq!(hint("wdiht"), None);
        assert_eq!(hint("colour"), None);
    }

    #[test]
    fn several_names_are_joined_with_or() {
        assert_eq!(suggest_names(&["stroke", "fill"]).unwrap(), "did you mean `stroke` or `fill`?");
    }
}
