//! Gives each `relation` a look of its own, and the drawing a legend of those that it shows.
//!
//! Guarantees: a relation's look depends on the request's edges alone, so it is the same in every view.

use foldhash::HashMap;

use crate::layout::legend::{self, LegendKey};
use crate::model::colors::Color;
use crate::model::drawing::Drawing;
use crate::model::legend::LegendSymbol;
use crate::model::request::Edge;
use crate::model::warning::{Warning, WarningCode};

/// They show on white and on the dark ground, and are far from the theme's blue.
const COLORS: [u32; 6] = [0xe0620d, 0x0f9d68, 0xc04bb3, 0xa08400, 0x0a9bbd, 0x808080];
/// Dashes tell relations apart in print, and for those who confuse colours. The two lists have lengths with no common
/// divisor, so that running through both at once gives every pair.
const DASHES: [&[f64]; 5] = [&[7.0, 3.0], &[3.0, 2.0], &[9.0, 2.5, 2.0, 2.5], &[14.0, 4.0], &[]];
const LOOKS: usize = COLORS.len() * DASHES.len();

struct RelationLook<'a> {
    name: &'a str,
    color: Option<Color>,
    dashes: &'a [f64],
    is_shown: bool,
}

impl<'a> RelationLook<'a> {
    /// Look 0 is the theme's. A colour or dashes on the relation's `first` edge win, so that a caller can choose.
    fn new(name: &'a str, number: usize, first: &'a Edge) -> Self {
        let mut look = Self { name, color: None, dashes: &[], is_shown: false };
        if let Some(step) = number.checked_sub(1) {
            look.color = Some(Color::opaque(COLORS[step % COLORS.len()]));
            look.dashes = DASHES[step % DASHES.len()];
        }
        look.color = first.colors.and_then(|colors| colors.stroke).or(look.color);
        look.dashes = first.extras.dashes.as_deref().unwrap_or(look.dashes);
        look
    }
}

/// `sent` are all of the request's edges, whether they are shown or not.
pub fn show<Stats>(sent: &[Edge], drawing: &mut Drawing<Stats>) {
    // The theme's look goes to the edges without a relation, or else to the first relation.
    let first_number = usize::from(sent.iter().any(|edge| edge.extras.relation.is_none()));
    let mut looks: Vec<RelationLook> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::default();
    for edge in sent {
        if let Some(name) = edge.extras.relation.as_deref()
            && !places.contains_key(name)
        {
            places.insert(name, looks.len());
            looks.push(RelationLook::new(name, first_number + looks.len(), edge));
        }
    }
    for edge in &mut drawing.edges {
        let Some(&place) = edge.extras.relation.as_deref().and_then(|name| places.get(name)) else { continue };
        let look = &mut looks[place];
        look.is_shown = true;
        if let Some(color) = look.color {
            edge.colors.get_or_insert_default().stroke.get_or_insert(color);
        }
        if edge.extras.dashes.is_none() && !look.dashes.is_empty() {
            edge.extras.dashes = Some(look.dashes.to_vec());
        }
    }

    if looks.len() > LOOKS {
        let message = format!(
            "there are looks for {LOOKS} relations, so the others repeat them and may be missing from the legend; send fewer"
        );
        drawing.warnings.push(Warning::new(WarningCode::StylesIgnored, message));
    }
    let mut keys = Vec::new();
    for look in looks.iter().filter(|look| look.is_shown).take(LOOKS) {
        let dashes = look.dashes.to_vec();
        keys.push(LegendKey { label: look.name.to_owned(), symbol: LegendSymbol::Line, color: look.color, dashes });
    }
    if !keys.is_empty() {
        drawing.legend = Some(legend::below(&mut drawing.bounds, None, keys, drawing.appearance));
    }
}
