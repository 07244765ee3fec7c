//! The formats that can be read, and how to tell them apart.

use super::reading::scanner::located;
use super::table::{self, Likeness};
use super::{dot, edges, foreign, geojson, gml, graphml, mermaid, newick, obo, outline, prolog, rdf};
use crate::support::error::{Error, ErrorCode, quoted};

/// A format that can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Our own request, or the JSON of React Flow, Cytoscape, dagre, d3 or networkx.
    Json,
    /// ELK's JSON.
    Elk,
    /// Graphviz's language.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A table of edges, parents or points, with any usual delimiter.
    Csv,
    /// Facts of the forms `cell` and `edge`.
    Prolog,
    /// One path of a file in each line.
    Paths,
    /// One node in each line, indented below its parent.
    Outline,
    /// The points, lines and regions of a map.
    GeoJson,
    /// A SKOS thesaurus, or RDFS or OWL classes, as Turtle, N-Triples or RDF/XML.
    Rdf,
    /// An ontology in the OBO flat file format.
    Obo,
    /// A phylogeny in Newick, or in a NEXUS file.
    Newick,
    /// An Excel workbook, of which one sheet is read as a table.
    Xlsx,
    /// GraphML, also with yEd's looks and groups.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// One edge in each line, as two ids.
    Edges,
}

impl Syntax {
    pub(crate) const ALL: [Self; 16] = [
        Self::Json,
        Self::Elk,
        Self::Dot,
        Self::Mermaid,
        Self::Csv,
        Self::Prolog,
        Self::Paths,
        Self::Outline,
        Self::GeoJson,
        Self::Rdf,
        Self::Obo,
        Self::Newick,
        Self::Xlsx,
        Self::GraphMl,
        Self::Gml,
        Self::Edges,
    ];

    /// Its value for `from`.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Elk => "elk",
            Self::Dot => "dot",
            Self::Mermaid => "mermaid",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::GraphMl => "graphml",
            Self::Gml => "gml",
            Self::Edges => "edges",
            Self::GeoJson => "geojson",
            Self::Rdf => "rdf",
            Self::Obo => "obo",
            Self::Newick => "newick",
            Self::Prolog => "prolog",
            Self::Paths => "paths",
            Self::Outline => "outline",
        }
    }

    pub(crate) fn media_types(self) -> &'static [&'static str] {
        match self {
            Self::Json => &["application/json"],
            Self::Dot => &["text/vnd.graphviz"],
            Self::Mermaid => &["text/vnd.mermaid"],
            Self::Csv => &["text/csv", "text/tab-separated-values"],
            Self::Xlsx => &["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"],
            Self::GraphMl => &["application/graphml+xml"],
            Self::Gml => &["text/x-gml"],
            Self::Edges => &["text/x-edgelist"],
            Self::GeoJson => &["application/geo+json"],
            Self::Rdf => &["text/turtle", "application/n-triples", "application/rdf+xml"],
            Self::Obo => &["text/obo"],
            Self::Newick => &["text/x-nh", "text/x-newick"],
            Self::Prolog => &["text/x-prolog"],
            Self::Elk | Self::Paths | Self::Outline => &[],
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Json => &["json"],
            Self::Dot => &["dot", "gv", "graphviz"],
            Self::Mermaid => &["mmd", "mermaid"],
            Self::Csv => &["csv", "tsv"],
            Self::Xlsx => &["xlsx", "xlsm"],
            Self::GraphMl => &["graphml", "graphmlz"],
            Self::Gml => &["gml"],
            Self::Edges => &["edges", "edgelist"],
            Self::GeoJson => &["geojson", "geojsonl"],
            Self::Rdf => &["ttl", "nt", "n3", "rdf", "rdfs", "owl", "skos"],
            Self::Obo => &["obo"],
            Self::Newick => &["nwk", "newick", "nhx", "tre", "treefile", "nex", "nexus"],
            Self::Prolog => &["pl", "pro", "prolog"],
            Self::Elk | Self::Paths | Self::Outline => &[],
        }
    }

    pub(crate) fn names() -> [&'static str; Self::ALL.len()] {
        Self::ALL.map(Self::name)
    }

    pub(crate) fn named(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|syntax| syntax.name() == name).ok_or_else(|| {
            let names = Self::names().join(", ");
            let detail = format!("{} is not a format that can be read; set `from` to one of: {names}", quoted(name));
            Error::new(ErrorCode::InvalidValue, detail)
        })
    }

    /// The format of a media type such as `text/vnd.graphviz`.
    pub fn of_media_type(media_type: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|syntax| has_in_any_case(syntax.media_types(), media_type))
    }

    /// The format that the extension of a name such as `build.gv` or `team.csv.gz` stands for.
    pub fn of_file_name(name: &str) -> Option<Self> {
        let (_, extension) = name.trim_end_matches(".gz").rsplit_once('.')?;
        Self::of_extension(extension)
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|syntax| has_in_any_case(syntax.extensions(), extension))
    }

    /// Any format but a table, paths, an outline and a list of edges, which may begin with anything.
    pub(super) fn by_first_words(text: &str) -> Option<Self> {
        if text.trim_start().starts_with(['{', '[']) || text.trim().is_empty() {
            Some(Self::Json)
        } else if graphml::is_likely(text) {
            Some(Self::GraphMl)
        } else if gml::is_likely(text) {
            Some(Self::Gml)
        } else if dot::is_likely(text) {
            Some(Self::Dot)
        } else if mermaid::is_likely(text) {
            Some(Self::Mermaid)
        } else if prolog::is_likely(text) {
            Some(Self::Prolog)
        } else {
            None
        }
    }

    /// With `has_columns`, the caller has said what a table's columns mean.
    pub(super) fn of_text(text: &str, has_columns: bool) -> Result<Self, Error> {
        // It may begin with a comment in square brackets, which would be taken for JSON.
        if !has_columns && newick::is_likely(text) {
            return Ok(Self::Newick);
        }
        // `[Term]` would pass for the start of JSON.
        if obo::is_likely(text) {
            return Ok(Self::Obo);
        }
        if rdf::is_likely(text) {
            return Ok(Self::Rdf);
        }
        if let Some(syntax) = Self::by_first_words(text) {
            if syntax == Self::Json && geojson::is_likely(text) {
                return Ok(Self::GeoJson);
            }
            // A list may begin with any word: `[INFO]` in Maven's log, or a folder called `[id]` or `strict`.
            let may_be_list = match syntax {
                Self::Json => !opens_like_json(text),
                Self::Dot => !text.contains('{'),
                _ => false,
            };
            let list = if may_be_list { Self::of_list(text) } else { None };
            return Ok(list.unwrap_or(syntax));
        }
        let table = table::likeness(text);
        if has_columns || table == Likeness::HeaderAndRows {
            return Ok(Self::Csv);
        }
        match Self::of_list(text) {
            Some(list) => Ok(list),
            None if edges::is_likely(text) && !table::has_understood_header(text) => Ok(Self::Edges),
            None if table != Likeness::None => Ok(Self::Csv),
            None => {
                let detail = format!(
                    "the format cannot be told from the text; pass `from` as one of: {}",
                    Self::names().join(", ")
                );
                Err(located(Error::new(ErrorCode::Syntax, detail), text, 0))
            }
        }
    }

    /// Paths or an outline.
    fn of_list(text: &str) -> Option<Self> {
        // A printed tree's labels may be paths.
        if outline::are_likely_paths(text) && !outline::is_likely_printed(text) {
            Some(Self::Paths)
        } else if outline::is_likely_outline(text) && !is_foreign_code(text) {
            Some(Self::Outline)
        } else {
            None
        }
    }
}

fn has_in_any_case(words: &[&str], word: &str) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Code is indented like an outline, but is better refused by its name.
fn is_foreign_code(text: &str) -> bool {
    outline::has_code(text) && foreign::of_text(text).is_some()
}

/// Whether the first line has a bracket or a brace as JSON does, and not as `[INFO] …`, `[id]/page.tsx` or
/// `{{name}}/setup.py` do. JSON with a slip in it should get JSON's error, so all else passes.
fn opens_like_json(text: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let is_list = ["] ", "]/", "].", "}/"].iter().any(|marks| first_line.contains(marks));
    first_line.contains('"') || !is_list
}
