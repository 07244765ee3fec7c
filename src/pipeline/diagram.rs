//! The library's way from a text to a drawing.

use super::options::Overrides;
use super::prepare::Prepared;
use super::problem::{
    FlowProblem, GridProblem, HierarchyProblem, LabelsProblem, NetworkProblem, Problem, RouteProblem, TreeProblem,
};
use crate::formats::read::{self, Source};
use crate::formats::reading::document::Document;
use crate::formats::syntax::Syntax;
use crate::model::drawing::{Drawing, GridDrawing, LabelsDrawing};
use crate::model::stats::{FlowStats, HierarchyStats, NetworkStats, RouteStats, TreeStats};
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorCode};

/// A small gzipped file can stand for any amount of text. This is the service's default limit.
const MOST_UNPACKED_BYTES: usize = 32 << 20;

/// A diagram in any format that the service reads, such as DOT, Mermaid, ELK, JSON or CSV. It needs the feature
/// `formats`.
///
/// It gives the same drawings, warnings and errors as the service. Options that the text sets, such as DOT's `rankdir`,
/// count unless [`option`](Self::option) sets them too.
///
/// ```
/// use haichi::{Budget, Diagram};
///
/// let drawing = Diagram::new("flowchart LR\n  order --> ship").option("theme", "dark").flow(Budget::default())?;
/// assert!(drawing.nodes[0].x < drawing.nodes[1].x);
/// assert!(drawing.to_svg().contains("ship"));
///
/// let error = Diagram::new("digraph {\n  a -> }").flow(Budget::default()).unwrap_err();
/// assert_eq!((error.line, error.column), (Some(2), Some(8)));
/// # Ok::<(), haichi::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Diagram {
    bytes: Vec<u8>,
    source: Source,
    overrides: Overrides,
}

impl Diagram {
    /// From a text, or the bytes of a file in any encoding. Its format is told from its content. It is not read until it
    /// is laid out, since what it means depends on the problem.
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        let source = Source { most_bytes: MOST_UNPACKED_BYTES, ..Source::default() };
        Self { bytes: text.into(), source, overrides: Overrides::default() }
    }

    /// Names its format. [`Syntax::of_file_name`] tells that from an extension.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.source.syntax = Some(syntax);
        self
    }

    /// Names its encoding, such as `shift_jis`.
    pub fn charset(mut self, charset: impl Into<String>) -> Self {
        self.source.charset = Some(charset.into());
        self
    }

    /// Says what a table's columns mean.
    ///
    /// ```
    /// use haichi::{Budget, Diagram};
    ///
    /// let table = Diagram::new("No,Boss,Known as\n1,,Ada\n2,1,Ben\n").columns("id:No,parent:Boss,label:Known as");
    /// assert_eq!(table.tree(Budget::default())?.nodes[1].label, "Ben");
    /// # Ok::<(), haichi::Error>(())
    /// ```
    pub fn columns(mut self, columns: impl Into<String>) -> Self {
        self.source.columns = Some(columns.into());
        self
    }

    /// Chooses the language of the labels of RDF, such as `ja`.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.source.language = Some(tag.into());
        self
    }

    /// Names the further relations of RDF or OBO that are drawn, such as `part_of,regulates`.
    pub fn relations(mut self, names: impl Into<String>) -> Self {
        self.source.relations = Some(names.into());
        self
    }

    /// Sets an option as the service's query does, such as `nodeGap` to `30`, or `canvas` to `800x600`.
    pub fn option(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.overrides.set(name.into(), value.to_string());
        self
    }

    /// The bytes of a PNG, JPEG, SVG or GeoJSON file, for `labels` to draw behind the sites.
    pub fn figure(mut self, file: impl Into<Vec<u8>>) -> Self {
        self.source.figure = Some(file.into());
        self
    }

    /// An earlier drawing as JSON, for `flow`, `hierarchy` or `route` to stay near to.
    pub fn previous(mut self, json: impl Into<Vec<u8>>) -> Self {
        self.source.previous = Some(json.into());
        self
    }

    /// Lays it out as [`tree`](crate::tree) does.
    pub fn tree(&self, budget: Budget) -> Result<Drawing<TreeStats>, Error> {
        self.draw::<TreeProblem>(&budget)
    }

    /// Lays it out as [`hierarchy`](crate::hierarchy) does.
    pub fn hierarchy(&self, budget: Budget) -> Result<Drawing<HierarchyStats>, Error> {
        self.draw::<HierarchyProblem>(&budget)
    }

    /// Lays it out as [`flow`](crate::flow) does.
    pub fn flow(&self, budget: Budget) -> Result<Drawing<FlowStats>, Error> {
        self.draw::<FlowProblem>(&budget)
    }

    /// Lays it out as [`network`](crate::network) does.
    pub fn network(&self, budget: Budget) -> Result<Drawing<NetworkStats>, Error> {
        self.draw::<NetworkProblem>(&budget)
    }

    /// Draws its edges as [`route`](crate::route) does.
    pub fn route(&self, budget: Budget) -> Result<Drawing<RouteStats>, Error> {
        self.draw::<RouteProblem>(&budget)
    }

    /// Snaps its nodes as [`grid`](crate::grid) does.
    pub fn grid(&self, budget: Budget) -> Result<GridDrawing, Error> {
        self.draw::<GridProblem>(&budget)
    }

    /// Labels its sites as [`labels`](crate::labels) does.
    pub fn labels(&self, budget: Budget) -> Result<LabelsDrawing, Error> {
        self.draw::<LabelsProblem>(&budget)
    }

    /// Lays out an ELK graph with `flow`, and returns its JSON with the coordinates filled in, as elkjs does. Warnings
    /// are in its field `haichiWarnings`.
    pub fn elk(&self, budget: Budget) -> Result<String, Error> {
        let source = Source { syntax: Some(Syntax::Elk), ..self.source.clone() };
        let mut document = read::read(self.bytes.clone(), &source, FlowProblem::CONTENT)?;
        let drawing = self.lay_out::<FlowProblem>(&mut document, true, &budget)?;
        let template = document.elk.ok_or_else(|| Error::new(ErrorCode::InvalidValue, "send an ELK graph"))?;
        Ok(String::from_utf8_lossy(&template.fill(document.places.text(), &drawing)).into_owned())
    }

    fn draw<P: Problem>(&self, budget: &Budget) -> Result<P::Drawing, Error> {
        let mut document = read::read(self.bytes.clone(), &self.source, P::CONTENT)?;
        self.lay_out::<P>(&mut document, false, budget)
    }

    fn lay_out<P: Problem>(
        &self,
        document: &mut Document,
        is_elk_answer: bool,
        budget: &Budget,
    ) -> Result<P::Drawing, Error> {
        let prepared = Prepared::<P>::new(document, &self.overrides, is_elk_answer)?;
        if prepared.budget_ms.is_some() {
            let message =
                "`timeBudgetMs` is an option of the service; the library keeps to the `Budget` that it is given";
            document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
        }
        prepared.draw(document, budget)
    }
}
