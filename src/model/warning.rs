//! What a drawing dropped, guessed or could not honour.

use serde::Serialize;
use utoipa::ToSchema;

/// Something that was dropped, guessed or not honoured.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Warning {
    /// The kind of warning.
    pub code: WarningCode,
    /// What happened, and the remedy.
    pub message: String,
    /// A JSON pointer into the request, where the warning is about one value.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub pointer: Option<String>,
}

/// A stable name for a kind of warning. Later releases may add codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningCode {
    /// The time budget was above the service's limit.
    BudgetClamped,
    /// A search stopped at a size limit before its budget ran out.
    SearchLimit,
    /// The request has none of the fields that hold a drawing's content.
    NothingToDraw,
    /// Nodes were in groups, which are not drawn.
    GroupsFlattened,
    /// Edges named ports, which are not honoured.
    PortsIgnored,
    /// Wishes about placement, such as DOT's `rank=same`, are not honoured.
    ConstraintsIgnored,
    /// A format's styles or settings are not honoured.
    StylesIgnored,
    /// Part of the text, such as a title or a column, is not part of the drawing.
    InputSkipped,
    /// Something about the text, such as its encoding, had to be guessed.
    InputGuessed,
    /// Wishes about the order of edges contradict each other or the main path.
    OrderConflict,
    /// An option has no effect with the chosen method.
    OptionIgnored,
    /// The main path is not one line, because the drawing was folded to fit its canvas.
    MainPathFolded,
    /// Boxes on distinct grid points overlap.
    BoxesOverlap,
    /// Labels reach beyond the frame's side.
    LabelsOverflow,
    /// Sites are so close that two decimals cannot keep their leaders apart, or straight leaders cannot keep their `clearance`.
    LeadersTouch,
    /// Wishes about levels contradict each other, the main path or the groups.
    LevelConflict,
    /// `previous` was of no use, so the drawing was made afresh.
    PreviousIgnored,
    /// Overlapping nodes leave an edge no way, so it passes through some.
    RouteBlocked,
    /// A label found no place that is clear of nodes, edges and other labels.
    LabelsOverlap,
    /// A PNG would have had too many pixels, and was drawn smaller.
    ScaleClamped,
    /// No font was found for some text in a PNG.
    FontMissing,
    /// No point is on the board that a grid has to keep to.
    BoardMissed,
    /// A thesaurus or an ontology has a cycle. The edge that closes it is drawn as a link.
    CycleDrawn,
    /// The drawing is so long and thin that its text cannot be read when all of it is shown.
    HardToRead,
}

impl Warning {
    pub(crate) fn new(code: WarningCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), pointer: None }
    }
}
