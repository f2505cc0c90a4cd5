//! What other drawing programs call our keys. These are suggested, and never accepted.

const SYNONYMS: [(&[&str], &[&str]); 6] = [
    (&["color", "colour"], &["stroke", "fill", "background"]),
    (&["linecolor", "strokecolor", "edgecolor", "draw"], &["stroke"]),
    (&["facecolor", "fillcolor"], &["fill"]),
    (&["linewidth", "strokewidth", "lw", "thickness"], &["width"]),
    (&["linestyle", "dashtype", "dashed", "strokedasharray"], &["dash"]),
    (&["alpha"], &["opacity"]),
];

/// The keys that `word` may stand for.
pub fn keys_for_synonym(word: &str) -> &'static [&'static str] {
    let word = word.replace(['_', '-'], "").to_ascii_lowercase();
    SYNONYMS.iter().find(|(words, _)| words.contains(&word.as_str())).map_or(&[], |(_, keys)| keys)
}
