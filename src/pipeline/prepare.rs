//! From bytes to a problem's input and options, and from those to its drawing. Errors and warnings point into what
//! was sent.

use serde::Deserialize;

use super::catalog::Catalog;
use super::figure;
use super::options::{self, Overrides};
use super::problem::{Problem, problem_with_option};
use super::projection;
use super::tile_map;
use super::vocabulary;
use crate::formats::elk;
use crate::formats::reading::document::{Content, Document, FromDocument, OptionMap};
use crate::geometry::direction::Direction;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::error::Error;

/// A request that is ready to be laid out.
pub struct Prepared<P: Problem> {
    pub input: P::Input,
    pub options: P::Options,
    /// `None` if the request names none.
    pub budget_ms: Option<f64>,
}

impl<P: Problem> Prepared<P> {
    /// Takes the input out of `document`. With `is_elk_answer`, the drawing will fill in its ELK template.
    pub fn new(document: &mut Document, overrides: &Overrides, is_elk_answer: bool) -> Result<Self, Error> {
        Self::untranslated(document, overrides, is_elk_answer).map_err(|error| document.places.translate(error))
    }

    fn untranslated(document: &mut Document, overrides: &Overrides, is_elk_answer: bool) -> Result<Self, Error> {
        let mut merged = merged_options(document, overrides, P::catalog(), P::CONTENT, is_elk_answer)?;
        let direction = merged.get("direction").and_then(|value| Direction::deserialize(value).ok());
        let direction = direction.unwrap_or(Direction::Down);
        let budget_ms = options::take_time_budget(&mut merged)?;
        let options = options::resolve(merged)?;
        if P::CONTENT != Content::Sites {
            elk::read::arrange(document, direction, is_elk_answer);
        }
        let input = P::Input::take(document, matches!(direction, Direction::Right | Direction::Left))?;
        Ok(Self { input, options, budget_ms })
    }

    /// The drawing's warnings begin with the document's.
    pub fn draw(self, document: &mut Document, budget: &Budget) -> Result<P::Drawing, Error> {
        let outcome = P::layout(&self.input, &self.options, budget);
        let mut drawing = outcome.map_err(|error| document.places.translate(error))?;
        let warnings = P::warnings(&mut drawing);
        for warning in warnings.iter_mut() {
            document.places.translate_warning(warning);
        }
        document.warnings.append(warnings);
        *warnings = std::mem::take(&mut document.warnings);
        Ok(drawing)
    }
}

/// Also projects degrees, since the size of a map depends on the options.
fn merged_options(
    document: &mut Document,
    overrides: &Overrides,
    catalog: &Catalog,
    content: Content,
    is_elk_answer: bool,
) -> Result<OptionMap, Error> {
    if document.elk.is_some() && content == Content::Graph {
        elk::add_layered_defaults(document, is_elk_answer);
    }
    if content == Content::Sites {
        // Composing takes the nodes away, so ELK's labels must be in them by then. A figure has no direction.
        elk::read::arrange(document, Direction::Down, is_elk_answer);
        figure::compose(document)?;
    } else if document.backdrop.is_some() || document.base_map.is_some() {
        document
            .warnings
            .push(Warning::new(WarningCode::InputSkipped, "the figure was skipped; only `labels` draws it"));
    }
    let mut merged = options::merge(document, overrides, catalog, problem_with_option)?;
    if content == Content::Descent
        && let Some(shape) = document.vocabulary
    {
        vocabulary::add_defaults(shape, &mut merged);
    }
    if content == Content::Points {
        tile_map::prepare(document, &mut merged);
    } else if content != Content::Sites {
        projection::project(document);
    }
    Ok(merged)
}
