//! Makes the edges that a link stands for, and finds them again by the names that Mermaid gives them.

use foldhash::HashMap;

use super::links::{MermaidLink, Stroke};
use super::text::{self, MermaidLabel};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::model::extras::Extras;
use crate::model::look::EdgeExtras;
use crate::support::error::Error;

/// How many underscores of a name are tried as the one between its source and its target. Each try hashes the whole
/// name, so trying all would take quadratic time.
const MOST_SPLITS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LinkEnds {
    source: usize,
    target: usize,
}

/// The nodes on either side of a link, as in `a & b --> c & d`.
pub struct Sides<'n> {
    pub sources: &'n [usize],
    pub targets: &'n [usize],
}

/// Each edge's place in the builder.
#[derive(Default)]
pub struct Edges<'a> {
    by_id: HashMap<&'a str, usize>,
    by_ends: HashMap<LinkEnds, Vec<usize>>,
}

impl<'a> Edges<'a> {
    /// Adds an edge from each source to each target. Only a problem with structure has a use for its length.
    pub fn add(
        &mut self,
        builder: &mut Builder,
        link: &MermaidLink<'a>,
        Sides { sources, targets }: Sides,
        has_structure: bool,
        at: usize,
    ) -> Result<(), Error> {
        let count = sources.len().saturating_mul(targets.len());
        builder.reserve_edges(count, at)?;
        builder.spend_text(count.saturating_mul(link.label.len()), at)?;

        let MermaidLabel { text, markup, href } = text::label(&link.label, &mut builder.notes);
        let label = if text.is_empty() && markup.icon.is_none() { None } else { Some(text) };
        if label.is_some() && link.stroke == Stroke::Invisible {
            builder.notes.add(Note::Styles, "text on an invisible link");
        }
        if link.length > 1 && !has_structure {
            builder.notes.add(Note::Constraints, "longer links");
        }
        let extras = Extras::unless_empty(EdgeExtras {
            source_arrow: link.source_arrow(),
            target_arrow: link.target_arrow(),
            min_length: if link.length > 1 && has_structure { Some(link.length) } else { None },
            href,
            markup,
            ..EdgeExtras::default()
        });
        if extras.is_set() {
            builder.spend_extras(count)?;
        }

        let class = link.class();
        for &source in sources {
            for &target in targets {
                self.by_ends.entry(LinkEnds { source, target }).or_default().push(builder.edges.len());
                let edge = builder.edge(source, target, at)?;
                edge.label = label.clone();
                edge.class = class.clone();
                edge.is_link = link.stroke == Stroke::Dotted;
                edge.extras = extras.clone();
            }
        }
        // The id is for the two nodes that are written next to the link. One that is taken names nothing more.
        if let Some(id) = link.id
            && !self.by_id.contains_key(id)
        {
            let last_source_to_first_target = builder.edges.len() - targets.len();
            builder.edges[last_source_to_first_target].id = Some(id.into());
            self.by_id.insert(id, last_source_to_first_target);
        }
        Ok(())
    }

    /// By its id, or by the name that Mermaid makes up for it: `L_source_target_number`.
    pub fn find(&self, name: &str, builder: &Builder) -> Option<usize> {
        if let Some(&edge) = self.by_id.get(name) {
            return Some(edge);
        }
        let (ends, number) = name.strip_prefix("L_")?.rsplit_once('_')?;
        // Mermaid numbers the edges between two nodes 0, 2, 3 and so on.
        let place = number.parse::<usize>().ok()?.saturating_sub(1);
        for (at, _) in ends.match_indices('_').take(MOST_SPLITS) {
            if let Some(source) = builder.find(&ends[..at].into())
                && let Some(target) = builder.find(&ends[at + 1..].into())
                && let Some(edges) = self.by_ends.get(&LinkEnds { source, target })
            {
                return edges.get(place).copied();
            }
        }
        None
    }
}
