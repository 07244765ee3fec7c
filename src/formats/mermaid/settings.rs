//! The title and Mermaid's configuration, from front matter and `%%{init}%%`, as our options.

use serde_json::json;

use super::space;
use super::yaml::{self, YamlEntry};
use crate::formats::reading::document::{Document, FormatOption};
use crate::formats::reading::notes::{Note, Notes};
use crate::model::appearance::Theme;
use crate::model::options::EdgeStyle;

/// Twenty times Mermaid's default. A wider gap is a slip, and could push a picture over its limits.
const WIDEST_GAP: f64 = 1000.0;

/// Settings for the page around a diagram, or for the means by which Mermaid draws it.
const WITHOUT_EFFECT_ON_THE_PICTURE: [&str; 16] = [
    "arrowMarkerAbsolute",
    "defaultRenderer",
    "deterministicIDSeed",
    "deterministicIds",
    "forceLegacyMathML",
    "handDrawnSeed",
    "htmlLabels",
    "legacyMathML",
    "logLevel",
    "maxEdges",
    "maxTextSize",
    "securityLevel",
    "startOnLoad",
    "suppressErrorRendering",
    "useMaxWidth",
    "useWidth",
];

/// The sections that bear on a flowchart, besides `flowchart`. Any other is for another kind of diagram.
const SHARED_SECTIONS: [&str; 2] = ["themeVariables", "elk"];

#[derive(Default)]
pub struct MermaidSettings {
    title: Option<String>,
    node_gap: Option<f64>,
    level_gap: Option<f64>,
    edge_style: Option<EdgeStyle>,
    pub theme: Option<Theme>,
}

impl MermaidSettings {
    /// Directives win over front matter, and later ones over earlier ones.
    pub fn read(front_matter: Option<&str>, text: &str, notes: &mut Notes) -> Self {
        let mut settings = Self::default();
        if let Some(front_matter) = front_matter {
            settings.read_front_matter(front_matter, notes);
        }
        for directive in space::directives(text) {
            match directive {
                Some(content) => settings.read_directive(content, notes),
                None => notes.add(Note::Skipped, "a %%{ that no }%% closes"),
            }
        }
        settings
    }

    fn read_front_matter(&mut self, text: &str, notes: &mut Notes) {
        let entries = yaml::read(text).unwrap_or_else(|reason| {
            notes.add(Note::Skipped, "the front matter, but for its title");
            notes.add(Note::Skipped, &format!("bad YAML: {reason}"));
            Vec::new()
        });
        let title = yaml::get(&entries, "title").or_else(|| title_line(text));
        self.title = title.map(str::trim).filter(|title| !title.is_empty()).map(str::to_owned);
        for YamlEntry { path, value } in &entries {
            if let Some(name) = path.strip_prefix("config.") {
                self.set(name, value, notes);
            }
        }
    }

    /// Mermaid wants JSON here, in either kind of quotes. Both are YAML.
    fn read_directive(&mut self, content: &str, notes: &mut Notes) {
        let (kind, argument) = content.split_once(':').unwrap_or((content, ""));
        match kind.trim() {
            "init" | "initialize" => match yaml::read(argument.trim()) {
                Ok(entries) => {
                    for YamlEntry { path, value } in &entries {
                        // In a directive, `config` is the section of the diagram's own kind.
                        self.set(path.strip_prefix("config.").unwrap_or(path), value, notes);
                    }
                }
                Err(reason) => notes.add(Note::Skipped, &format!("%%{{init}}%%: {reason}")),
            },
            // Our labels wrap anyway.
            "wrap" => {}
            other => notes.add(Note::Skipped, &format!("%%{{{other}}}%%")),
        }
    }

    fn set(&mut self, path: &str, value: &str, notes: &mut Notes) {
        let name = path.strip_prefix("flowchart.").unwrap_or(path);
        let is_honoured = match name {
            "nodeSpacing" => {
                self.node_gap = gap(value);
                self.node_gap.is_some()
            }
            "rankSpacing" => {
                self.level_gap = gap(value);
                self.level_gap.is_some()
            }
            "curve" => self.set_curve(value),
            "theme" => {
                let is_dark = value.split('-').any(|word| word == "dark");
                self.theme = Some(if is_dark { Theme::Dark } else { Theme::Light });
                is_dark || value == "default" || value == "base"
            }
            // Both lay out in levels, as we do.
            "layout" => value == "dagre" || value == "elk",
            // A group without a direction has the one around it anyway.
            "inheritDir" => true,
            "look" => value == "classic",
            _ => match path.split_once('.') {
                Some((section, _)) if section != "flowchart" => !SHARED_SECTIONS.contains(&section),
                _ => WITHOUT_EFFECT_ON_THE_PICTURE.contains(&name),
            },
        };
        if !is_honoured {
            notes.add(Note::Styles, &format!("{path}: {value}"));
        }
    }

    /// Takes the name of one of d3's curves for all links. Returns whether it is known.
    pub fn set_curve(&mut self, name: &str) -> bool {
        self.edge_style = Some(match name {
            "linear" | "rounded" => EdgeStyle::Straight,
            "step" | "stepAfter" | "stepBefore" => EdgeStyle::Orthogonal,
            "basis" | "bumpX" | "bumpY" | "cardinal" | "catmullRom" | "monotoneX" | "monotoneY" | "natural" => {
                EdgeStyle::Curved
            }
            _ => return false,
        });
        true
    }

    pub fn apply(self, document: &mut Document) {
        document.graph.extras.title = self.title;
        let options = [
            FormatOption::new("nodeGap", json!(self.node_gap)),
            FormatOption::new("levelGap", json!(self.level_gap)),
            FormatOption::new("edgeStyle", json!(self.edge_style)),
            FormatOption::new("theme", json!(self.theme)),
        ];
        document.format_options.extend(options.into_iter().filter(|option| !option.value.is_null()));
    }
}

fn gap(value: &str) -> Option<f64> {
    value.parse().ok().filter(|&gap| gap > 0.0 && gap <= WIDEST_GAP)
}

/// The title where YAML does not give one, as in `title: Step 1: sign in`.
fn title_line(front_matter: &str) -> Option<&str> {
    let title = front_matter.lines().find_map(|line| line.strip_prefix("title:"))?.trim();
    let unquoted = ['"', '\''].into_iter().find_map(|quote| title.strip_prefix(quote)?.strip_suffix(quote));
    Some(unquoted.unwrap_or(title))
}
