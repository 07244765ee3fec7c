//! The fonts of a PNG: the one that text is measured with, and for what that lacks those of a folder or the system.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, OnceLock};

use resvg::usvg::fontdb::{Database, FaceInfo, ID, Source, Style};
use resvg::usvg::{Font, FontFamily, FontResolver};

use crate::text::FONT_FILES;

/// In CSS's scale, on which bold is 700.
const REGULAR_WEIGHT: u16 = 400;
/// A family called this and a number means that fallback face. A real name might mean several faces.
const FACE_PREFIX: &str = "haichi-face-";

static BUILT_IN: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::new();
    for file in FONT_FILES {
        database.load_font_source(Source::Binary(Arc::new(file)));
    }
    Arc::new(database)
});

#[derive(Default)]
pub struct Fonts {
    folder: Option<PathBuf>,
    /// Read when a picture first needs them.
    installed: OnceLock<Installed>,
}

struct Installed {
    database: Arc<Database>,
    /// All but the built-in faces, from the most suitable.
    order: Vec<ID>,
}

/// How well a face suits as a fallback. The fields are compared in this order, and less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Suitability<'a> {
    /// It is not from the folder that the user named.
    is_of_system: bool,
    is_slanted: bool,
    /// It is neither a proportional sans-serif, like the built-in font, nor for emoji.
    is_unlike_built_in: bool,
    distance_from_regular: u16,
    /// A family's basic face has its shortest name.
    name_length: usize,
    name: &'a str,
}

impl<'a> Suitability<'a> {
    fn of(face: &'a FaceInfo, is_of_system: bool) -> Self {
        let name = &face.post_script_name;
        let is_sans_serif = name.contains("Sans") && !face.monospaced;
        Self {
            is_of_system,
            is_slanted: face.style != Style::Normal,
            is_unlike_built_in: !is_sans_serif && !name.contains("Emoji"),
            distance_from_regular: face.weight.0.abs_diff(REGULAR_WEIGHT),
            name_length: name.len(),
            name,
        }
    }
}

impl Fonts {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, installed: OnceLock::new() }
    }

    fn load(&self) -> Installed {
        let mut database = Database::clone(&BUILT_IN);
        if let Some(folder) = &self.folder {
            database.load_fonts_dir(folder);
        }
        let first_of_system = database.len();
        database.load_system_fonts();

        let mut faces: Vec<(usize, &FaceInfo)> = database.faces().enumerate().skip(BUILT_IN.len()).collect();
        faces.sort_by_key(|&(place, face)| Suitability::of(face, place >= first_of_system));
        let order = faces.into_iter().map(|(_, face)| face.id).collect();
        Installed { database: Arc::new(database), order }
    }

    /// The fonts for one picture, which will ask them for no other letters than these.
    pub fn for_picture(&self, letters: BTreeSet<char>, has_italics: bool) -> PictureFonts {
        if letters.is_empty() && !has_italics {
            return PictureFonts::new(BUILT_IN.clone(), &[], letters);
        }
        let Installed { database, order } = self.installed.get_or_init(|| self.load());
        let candidates: &[ID] = if letters.is_empty() { &[] } else { order };
        PictureFonts::new(database.clone(), candidates, letters)
    }
}

/// A face that has some of a picture's letters.
pub struct Fallback {
    /// Those letters, in order.
    pub letters: Vec<char>,
    pub is_for_emoji: bool,
    /// Its glyphs are drawings of many coloured shapes.
    pub has_layered_glyphs: bool,
}

impl Fallback {
    fn open(database: &Database, id: ID, wanted: &BTreeSet<char>) -> Option<Self> {
        let is_called_emoji = database.face(id)?.post_script_name.contains("Emoji");
        database.with_face_data(id, |data, index| {
            let face = ttf_parser::Face::parse(data, index).ok()?;
            let letters: Vec<char> =
                wanted.iter().copied().filter(|&letter| face.glyph_index(letter).is_some()).collect();
            if letters.is_empty() {
                return None;
            }
            let has_table = |tag| face.raw_face().table(ttf_parser::Tag::from_bytes(tag)).is_some();
            let has_layered_glyphs = has_table(b"COLR") || has_table(b"SVG ");
            let has_bitmap_glyphs = has_table(b"CBDT") || has_table(b"sbix");
            let is_for_emoji = is_called_emoji || has_layered_glyphs || has_bitmap_glyphs;
            Some(Self { letters, is_for_emoji, has_layered_glyphs })
        })?
    }

    pub fn has(&self, letter: char) -> bool {
        self.letters.binary_search(&letter).is_ok()
    }
}

/// An installed face that may serve as a fallback.
struct CandidateFace {
    id: ID,
    /// Once it has been opened. `None` within if it has none of the picture's letters.
    opened: OnceLock<Option<Fallback>>,
}

/// Opening a face is slow, and a system has hundreds. So a face is opened only when a search gets as far as it, and is
/// then asked for all the picture's letters at once.
pub struct PictureFonts {
    pub database: Arc<Database>,
    letters: BTreeSet<char>,
    /// From the most suitable. A fallback is known by its place here.
    candidates: Vec<CandidateFace>,
}

/// The `font-family` that chooses a fallback, by its place.
pub fn family_of(fallback: usize) -> String {
    format!("{FACE_PREFIX}{fallback}")
}

impl PictureFonts {
    fn new(database: Arc<Database>, order: &[ID], letters: BTreeSet<char>) -> Self {
        let candidates = order.iter().map(|&id| CandidateFace { id, opened: OnceLock::new() }).collect();
        Self { database, letters, candidates }
    }

    /// `None` if the face at this place has none of the picture's letters.
    pub fn fallback(&self, place: usize) -> Option<&Fallback> {
        let CandidateFace { id, opened } = self.candidates.get(place)?;
        opened.get_or_init(|| Fallback::open(&self.database, *id, &self.letters)).as_ref()
    }

    /// The place of the most suitable fallback that will do.
    pub fn find(&self, will_do: impl Fn(&Fallback) -> bool) -> Option<usize> {
        (0..self.candidates.len()).find(|&place| self.fallback(place).is_some_and(&will_do))
    }

    /// Each run of text names its face, so resvg is left no fallback of its own to try.
    pub fn resolver(&self) -> FontResolver<'_> {
        let by_family = FontResolver::default_font_selector();
        FontResolver {
            select_font: Box::new(move |font, database| self.named_by(font).or_else(|| by_family(font, database))),
            select_fallback: Box::new(|_, _, _| None),
        }
    }

    /// For text that we have not set in runs. It is drawn in the built-in font whichever it names, so that it looks the
    /// same on every machine.
    pub fn resolver_for_any_text(&self) -> FontResolver<'_> {
        let select_font = |font: &Font, _: &mut Arc<Database>| {
            BUILT_IN.faces().min_by_key(|face| face.weight.0.abs_diff(font.weight())).map(|face| face.id)
        };
        let select_fallback = |letter: char, tried: &[ID], _: &mut Arc<Database>| {
            let place = self.find(|fallback| fallback.has(letter) && !fallback.has_layered_glyphs)?;
            Some(self.candidates[place].id).filter(|id| !tried.contains(id))
        };
        FontResolver { select_font: Box::new(select_font), select_fallback: Box::new(select_fallback) }
    }

    /// The fallback that `font` names, or its sibling of the right weight if that has the same letters.
    fn named_by(&self, font: &Font) -> Option<ID> {
        let FontFamily::Named(family) = font.families().first()? else { return None };
        let place = family.strip_prefix(FACE_PREFIX)?.parse().ok()?;
        let named = self.fallback(place)?;
        let face = self.database.face(self.candidates[place].id)?;
        if face.weight.0 == font.weight() {
            return Some(face.id);
        }
        for (place, candidate) in self.candidates.iter().enumerate() {
            let other = self.database.face(candidate.id)?;
            let is_sibling = other.weight.0 == font.weight()
                && other.style == face.style
                && other.stretch == face.stretch
                && other.families == face.families;
            if is_sibling
                && let Some(sibling) = self.fallback(place)
                && named.letters.iter().all(|&letter| sibling.has(letter))
            {
                return Some(other.id);
            }
        }
        Some(face.id)
    }

    /// Fonts that are open already, and have no files.
    #[cfg(test)]
    pub fn of(fallbacks: impl IntoIterator<Item = Fallback>) -> Self {
        let candidate = |fallback| CandidateFace { id: ID::dummy(), opened: OnceLock::from(Some(fallback)) };
        let candidates = fallbacks.into_iter().map(candidate).collect();
        Self { database: BUILT_IN.clone(), letters: BTreeSet::new(), candidates }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_opens_no_face_after_the_one_that_it_finds() {
        let order: Vec<ID> = BUILT_IN.faces().map(|face| face.id).collect();
        let fonts = PictureFonts::new(BUILT_IN.clone(), &order, BTreeSet::from(['a', '本']));
        let opened = || fonts.candidates.iter().filter(|candidate| candidate.opened.get().is_some()).count();
        assert!(order.len() > 1 && opened() == 0);

        assert_eq!(fonts.find(|font| font.has('a')), Some(0));
        assert_eq!(opened(), 1);
        assert_eq!(fonts.find(|font| font.has('本')), None);
        assert_eq!(opened(), order.len());
    }
}
