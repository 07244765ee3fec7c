//! Whether a node's label or one of its aliases has the text that is sought, however either is written.

use unicode_normalization::UnicodeNormalization;

use crate::graph::ResolvedNode;

/// Each of these is this far above the hiragana with the same sound.
const KATAKANA: std::ops::RangeInclusive<char> = 'ァ'..='ヶ';
const KATAKANA_OFFSET: u32 = 'ァ' as u32 - 'ぁ' as u32;

pub struct SoughtText(String);

impl SoughtText {
    pub fn new(text: &str) -> Self {
        Self(folded(text))
    }

    pub fn is_in(&self, node: &ResolvedNode) -> bool {
        let aliases = node.extras().and_then(|extras| extras.aliases.as_deref()).unwrap_or_default();
        folded(node.label).contains(&self.0) || aliases.iter().any(|alias| folded(alias).contains(&self.0))
    }
}

/// The same in any case, at full and half width, and in either kana, since readings are kept in both.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // By way of capitals, "ß" meets "SS" and "ς" meets "σ".
    text.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).map(as_hiragana).collect()
}

fn as_hiragana(letter: char) -> char {
    if KATAKANA.contains(&letter) { char::from_u32(letter as u32 - KATAKANA_OFFSET).unwrap_or(letter) } else { letter }
}
