//! A request's groups as further nodes, which is how they are resolved and measured, and back again in the drawing.

use foldhash::{HashMap, HashSet};

use crate::geometry::direction::Direction;
use crate::model::details::Caption;
use crate::model::drawing::{Drawing, PlacedGroup, PlacedNode};
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::request::{Edge, Graph, Node};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, quoted};
use crate::support::lists::Lists;
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// Which node is in which group. Groups are numbered as nodes.
pub struct Nesting {
    /// `NONE` outside all groups.
    pub parents: Vec<usize>,
    pub depths: Vec<usize>,
    /// Each after its parent.
    pub groups: Vec<usize>,
    pub is_group: Vec<bool>,
    /// Each group's own, and whether it is tentative.
    pub directions: HashMap<usize, (Direction, bool)>,
}

pub struct Nested {
    /// The request's nodes, and then those of its `groups` that are no nodes.
    pub graph: Graph,
    pub nesting: Nesting,
    sent_nodes: usize,
    /// The place in `groups` of each further node.
    places: Vec<usize>,
    warnings: Vec<Warning>,
}

fn into_group(node: &mut Node, group: Option<&Group>) {
    let extras = &mut *node.extras;
    if let Some(group) = group.cloned() {
        (node.label, node.class, node.colors) =
            (group.label.or(node.label.take()), group.class.or(node.class.take()), group.colors.or(node.colors));
        (extras.parent_id, extras.ports) =
            (group.parent_id.or(extras.parent_id.take()), group.ports.or(extras.ports.take()));
        (extras.font_size, extras.tooltip, extras.href, extras.markup) =
            (group.font_size, group.tooltip, group.href, group.markup);
        extras.stroke_width = group.stroke_width.or(extras.stroke_width);
        extras.dashes = group.dashes.or(extras.dashes.take());
    }
    (extras.is_group, extras.outer_label, extras.outer_markup) =
        (true, node.label.clone(), std::mem::take(&mut extras.markup));
    (extras.rows, extras.table) = (None, None);
    // Its size is found by the layout.
    (node.width, node.height, node.shape) = (Some(0.0), Some(0.0), None);
}

impl Nested {
    /// `None` if the request has no groups.
    pub fn of(sent: &Graph) -> Result<Option<Self>, Error> {
        let groups = sent.extras.groups.as_deref().unwrap_or_default();
        let has_parent = |node: &Node| node.extras.is_set() && node.extras.parent_id.is_some();
        let names_group = |edge: &Edge| {
            edge.extras.is_set() && (edge.extras.source_group.is_some() || edge.extras.target_group.is_some())
        };
        if groups.is_empty() && !sent.edges.iter().any(names_group) && !sent.nodes.iter().flatten().any(has_parent) {
            return Ok(None);
        }
        check::count(groups.len(), limits::GROUPS, "groups", "/groups")?;
        // The request is copied, and each group's members once more.
        let count = sent.nodes.as_ref().map_or(0, Vec::len) + groups.len();
        memory::claim(Use::Nodes, 3 * count)?;
        memory::claim(Use::Edges, 2 * sent.edges.len())?;

        let mut graph = sent.clone();
        let mut nodes = graph.nodes.take().unwrap_or_else(|| {
            let mut seen: HashSet<&Id> = groups.iter().map(|group| &group.id).collect();
            sent.edges
                .iter()
                .flat_map(|edge| [&edge.source, &edge.target])
                .filter(|&id| seen.insert(id))
                .cloned()
                .map(Node::new)
                .collect()
        });
        let (sent_nodes, mut places, mut warnings) = (nodes.len(), Vec::new(), Vec::new());
        let mut warn = |pointer: String, message: String| {
            if warnings.is_empty() {
                warnings
                    .push(Warning { pointer: Some(pointer), ..Warning::new(WarningCode::GroupsFlattened, message) });
            }
        };
        let mut index: HashMap<Id, usize> = nodes.iter().map(|node| node.id.clone()).zip(0..).collect();
        let mut directions = HashMap::default();
        for (place, group) in groups.iter().enumerate() {
            let place = group.sent_at.unwrap_or(place);
            let number = *index.entry(group.id.clone()).or_insert(nodes.len());
            if number == nodes.len() {
                nodes.push(Node::new(group.id.clone()));
                places.push(place);
            } else if nodes[number].extras.is_group {
                warn(
                    format!("/groups/{place}/id"),
                    format!("two groups have the id {}, and the later was skipped", quoted(group.id.as_str())),
                );
                continue;
            }
            into_group(&mut nodes[number], Some(group));
            directions.extend(group.direction.map(|direction| (number, (direction, group.is_direction_tentative))));
        }

        let pointer = |node: usize| {
            node.checked_sub(sent_nodes)
                .map_or(format!("/nodes/{node}/parentId"), |group| format!("/groups/{}/parentId", places[group]))
        };
        let mut parents = vec![NONE; nodes.len()];
        for (node, id) in
            nodes.iter().enumerate().filter_map(|(node, own)| Some((node, own.extras.parent_id.as_ref()?)))
        {
            match index.get(id) {
                Some(&parent) => parents[node] = parent,
                None => warn(
                    pointer(node),
                    format!(
                        "no group has the id {}, so its members are in none; add it to `groups`",
                        quoted(id.as_str())
                    ),
                ),
            }
        }
        for node in on_cycles(&parents) {
            warn(
                pointer(node),
                format!(
                    "{} is within itself, so it is drawn in no group; correct its `parentId`",
                    quoted(nodes[node].id.as_str())
                ),
            );
            parents[node] = NONE;
        }
        for &parent in parents.iter().filter(|&&parent| parent != NONE) {
            if !nodes[parent].extras.is_group {
                into_group(&mut nodes[parent], None);
            }
        }
        let nesting = Nesting::new(parents, nodes.iter().map(|node| node.extras.is_group).collect(), directions);
        graph.nodes = Some(nodes);
        Ok(Some(Self { graph, nesting, sent_nodes, places, warnings }))
    }

    fn translate(&self, pointer: &mut Option<String>) {
        let translated = pointer.as_deref().and_then(|pointer| {
            let rest = pointer.strip_prefix("/nodes/")?;
            let (node, rest) = rest.split_once('/').unwrap_or((rest, ""));
            let place = self.places.get(node.parse::<usize>().ok()?.checked_sub(self.sent_nodes)?)?;
            Some(format!("/groups/{place}/{rest}").trim_end_matches('/').to_owned())
        });
        *pointer = translated.or(pointer.take());
    }

    /// Moves the groups out of the nodes of the outcome of a layout of `graph`.
    pub fn restored<Stats>(self, outcome: Result<Drawing<Stats>, Error>) -> Result<Drawing<Stats>, Error> {
        let mut drawing = outcome.map_err(|mut error| {
            self.translate(&mut error.pointer);
            error
        })?;
        drawing.warnings.iter_mut().for_each(|warning| self.translate(&mut warning.pointer));
        drawing.warnings.splice(..0, self.warnings);
        for &number in &self.nesting.groups {
            let node = &mut drawing.nodes[number];
            let (label, title) = (node.extras.outer_label.take(), node.extras.outer_label_box.take());
            let (mut extras, label_box) = (node.extras.clone(), title.as_ref().map(Caption::rect));
            let lines;
            (lines, extras.styled_lines) = title.map(|title| (title.lines, title.styled_lines)).unwrap_or_default();
            (node.extras.is_group, node.lines) = (Some(true), lines.clone());
            let PlacedNode { x, y, width, height, colors, .. } = *node;
            let (id, class, direction) = (
                node.id.clone(),
                node.class.clone(),
                self.nesting.directions.get(&number).map(|&(direction, _)| direction),
            );
            drawing.groups.push(PlacedGroup {
                id,
                x,
                y,
                width,
                height,
                label,
                lines,
                label_box,
                direction,
                class,
                colors,
                extras,
            });
        }
        drawing.nodes.truncate(self.sent_nodes);
        Ok(drawing)
    }
}

/// The nodes that are their own ancestors.
fn on_cycles(parents: &[usize]) -> Vec<usize> {
    let mut children = vec![0; parents.len()];
    parents.iter().filter(|&&parent| parent != NONE).for_each(|&parent| children[parent] += 1);
    let mut leaves: Vec<usize> = (0..parents.len()).filter(|&node| children[node] == 0).collect();
    while let Some(parent) = leaves.pop().map(|leaf| parents[leaf]) {
        if parent != NONE {
            children[parent] -= 1;
            leaves.extend((children[parent] == 0).then_some(parent));
        }
    }
    (0..parents.len()).filter(|&node| children[node] > 0).collect()
}

impl Nesting {
    fn new(parents: Vec<usize>, is_group: Vec<bool>, directions: HashMap<usize, (Direction, bool)>) -> Self {
        let count = parents.len();
        let members =
            Lists::group(count + 1, parents.iter().enumerate().map(|(node, &parent)| (parent.min(count), node)));
        let (mut depths, mut groups) = (vec![0; count], Vec::new());
        let mut stack: Vec<usize> = members[count].iter().rev().copied().collect();
        while let Some(node) = stack.pop() {
            depths[node] = depths.get(parents[node]).map_or(0, |depth| depth + 1);
            groups.extend(is_group[node].then_some(node));
            stack.extend(members[node].iter().rev());
        }
        Self { parents, depths, groups, is_group, directions }
    }

    /// A node's groups, from the innermost.
    pub fn around(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.parents.get(node).copied())
            .skip(1)
            .take_while(|&group| group != NONE)
    }
}
