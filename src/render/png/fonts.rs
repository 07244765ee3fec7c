//! The fonts of a PNG: the one that text is measured with, and for what that lacks those of a folder or the system.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use resvg::usvg::fontdb::{Database, FaceInfo, ID, Source, Style};
use resvg::usvg::{FontResolver, FontStyle, Group, Node, Text, Tree};

use crate::model::warning::{Warning, WarningCode};
use crate::text::{FONT_FILES, has_glyph};

/// After so many characters that no font has, only the fonts found so far are asked. Asking all takes milliseconds.
const MOST_MISSES: usize = 32;
const MOST_NAMED: usize = 8;

static OWN: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::new();
    FONT_FILES.into_iter().for_each(|file| _ = database.load_font_source(Source::Binary(Arc::new(file))));
    Arc::new(database)
});

#[derive(Default)]
pub struct Fonts {
    folder: Option<PathBuf>,
    /// Read when a picture first needs them, with the faces from the most suitable.
    all: OnceLock<(Arc<Database>, Vec<ID>)>,
}

/// What one picture has found out.
#[derive(Default)]
struct Search {
    found: Vec<ID>,
    missed: BTreeSet<char>,
}

impl Fonts {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, all: OnceLock::new() }
    }

    fn load(&self) -> (Arc<Database>, Vec<ID>) {
        let mut database = Database::clone(&OWN);
        self.folder.iter().for_each(|folder| database.load_fonts_dir(folder));
        let chosen = database.len();
        database.load_system_fonts();
        let mut faces: Vec<(usize, &FaceInfo)> = database.faces().enumerate().collect();
        faces.sort_by_key(|&(place, face)| {
            let name = &face.post_script_name;
            // A text font may have a plain form of an emoji, but not the reverse.
            let is_plain = name.contains("Sans") && !face.monospaced || name.contains("Emoji");
            (place >= chosen, face.style != Style::Normal, !is_plain, face.weight.0.abs_diff(400), name.len(), name)
        });
        let order = faces.into_iter().map(|(_, face)| face.id).collect();
        (Arc::new(database), order)
    }

    pub fn for_text(&self, svg: &str) -> (Arc<Database>, FontResolver<'_>) {
        if svg.chars().all(|letter| letter.is_ascii() || has_glyph(letter)) && !svg.contains("font-style=\"italic\"") {
            return (OWN.clone(), FontResolver::default());
        }
        let ((database, order), search) = (self.all.get_or_init(|| self.load()), Mutex::new(Search::default()));
        let select_fallback = Box::new(move |letter: char, tried: &[ID], database: &mut Arc<Database>| {
            let Search { found, missed } = &mut *search.lock().unwrap_or_else(PoisonError::into_inner);
            let has = |id: &ID| {
                let in_face = |data: &[u8], index| ttf_parser::Face::parse(data, index).ok()?.glyph_index(letter);
                database.with_face_data(*id, in_face).flatten().is_some()
            };
            let mut id = found.iter().copied().find(has);
            if id.is_none() && missed.len() < MOST_MISSES && !missed.contains(&letter) {
                id = order.iter().copied().find(has);
                found.extend(id);
                missed.extend(id.is_none().then_some(letter));
            }
            id.map(|id| in_weight_of(database, id, tried[0]).filter(has).unwrap_or(id)).filter(|id| !tried.contains(id))
        });
        (database.clone(), FontResolver { select_fallback, ..FontResolver::default() })
    }
}

/// The face of the same family that is as bold as `like`.
fn in_weight_of(database: &Database, id: ID, like: ID) -> Option<ID> {
    let (own, weight) = (database.face(id)?, database.face(like)?.weight);
    let is_sibling = |face: &&FaceInfo| {
        (face.weight, face.style, face.stretch) == (weight, own.style, own.stretch) && face.families == own.families
    };
    if own.weight == weight { None } else { database.faces().find(is_sibling).map(|face| face.id) }
}

/// A warning if some text could not be drawn as it should be.
pub fn shortfall(tree: &Tree) -> Option<Warning> {
    let (mut texts, mut groups): (Vec<&Text>, Vec<&Group>) = (Vec::new(), vec![tree.root()]);
    while let Some(group) = groups.pop() {
        for node in group.children() {
            match node {
                Node::Group(inner) => groups.push(inner),
                Node::Text(text) => texts.push(text),
                Node::Path(_) | Node::Image(_) => {}
            }
        }
    }
    let glyphs = || texts.iter().flat_map(|text| text.layouted()).flat_map(|span| &span.positioned_glyphs);
    let missing: BTreeSet<char> =
        glyphs().filter(|glyph| glyph.id.0 == 0).flat_map(|glyph| glyph.text.chars()).collect();
    let mut spans = texts.iter().flat_map(|text| text.chunks()).flat_map(|chunk| chunk.spans());
    let is_slanted = |id: ID| tree.fontdb().face(id).is_some_and(|face| face.style != Style::Normal);
    let what = if !missing.is_empty() {
        let named: Vec<String> =
            missing.iter().take(MOST_NAMED).map(|&letter| format!("U+{:04X}", u32::from(letter))).collect();
        format!(
            "no font was found for {} of its characters ({}), which are drawn as boxes",
            missing.len(),
            named.join(", ")
        )
    } else if spans.any(|span| span.font().style() != FontStyle::Normal)
        && !glyphs().any(|glyph| is_slanted(glyph.font))
    {
        "Liberation Sans Italic was not found, so its italics are upright".to_owned()
    } else {
        return None;
    };
    let message =
        format!("in the PNG, {what}; install a font, name a folder of fonts with `--fonts`, or ask for `svg`");
    Some(Warning::new(WarningCode::FontMissing, message))
}
