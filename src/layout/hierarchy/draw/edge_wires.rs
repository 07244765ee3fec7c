//! A wire for each edge. Tree edges run on their parent's bar; links get ports beside them, and pass between nodes.

use foldhash::HashMap;

use super::bars::Bars;
use super::fans::{self, TopEnd};
use super::link_ports::{self, LinkEnd, NodeFace};
use super::passes::{LongLink, Passes};
use super::placement::Placement;
use super::sharing::Sharing;
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Bus, Wires};
use crate::layout::hierarchy::measures::Measures;
use crate::layout::hierarchy::spanning::SpanningForest;
use crate::model::options::EdgeStyle;
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Heading {
    Down,
    /// Along its wire, backwards.
    Up,
    /// Within one row, over an arch.
    Level,
    /// Its wire leads to the top of its trunk.
    Trunk,
}

pub struct EdgeWires {
    pub wires: Wires,
    /// Each edge's wire.
    pub of_edge: Vec<(usize, Heading)>,
    /// The ends that are in a fan. Their wires lead to their columns.
    pub fanned: Vec<TopEnd>,
}

impl EdgeWires {
    pub fn new(
        graph: &ResolvedGraph,
        spanning: &SpanningForest,
        measures: &Measures,
        placement: &Placement,
        style: EdgeStyle,
    ) -> Result<Self, Error> {
        let sharing = Sharing::new(graph, spanning, measures, &placement.rows, style);
        let wirer = Wirer::new(graph, spanning, &sharing, measures, placement);
        let rows = &placement.rows;
        let long_links = wirer.long_links();
        let trunks = trunks(spanning, placement);
        check::passes(long_links.iter().chain(&trunks).map(|long_link| long_link.rows.len()).sum())?;
        let bars = Bars::new(spanning, placement, &|node| wirer.centre(node), &|node| wirer.outlet(node));
        let passes = wirer.blocked_rows(&long_links, &trunks).find(&long_links, &bars);

        let mut link_ends = Vec::with_capacity(2 * sharing.links.len());
        for (&nodes, xs) in wirer.link_nodes.iter().zip(&passes) {
            link_ends.extend(wirer.link_ends(nodes, xs));
        }
        let ports =
            link_ports::place(&link_ends, &sharing.owners, &wirer.sides, |end, other| wirer.may_merge(end, other));
        let tops = wirer.top_ends(&link_ends, &ports);
        let tops_by_node = Lists::group(rows.len(), tops.iter().map(|end| end.node).zip(0..));
        let fanned = wirer.fan_out(&tops, &tops_by_node);
        let columns: HashMap<(usize, usize), f64> =
            fanned.iter().map(|end| ((end.edge, end.node), end.column)).collect();
        let column = |edge: usize, node: usize, port: f64| columns.get(&(edge, node)).copied().unwrap_or(port);

        let mut wires = Wires::new();
        let mut of_edge = vec![(NONE, Heading::Down); graph.edges.len()];
        // Links that pass a row at one x leave it on one bus. Their numbers follow those of the ports.
        let mut pass_buses: HashMap<(usize, i64), usize> = HashMap::default();
        for (number, link) in sharing.links.iter().enumerate() {
            let [upper, lower] = wirer.link_nodes[number];
            let from = column(link.edge, upper, ports[2 * number]);
            let to = column(link.edge, lower, ports[2 * number + 1]);
            if rows[upper] == rows[lower] {
                of_edge[link.edge] = (wires.add_arch(rows[upper], [from, to]), Heading::Level);
                continue;
            }
            let next = passes[number].first().map_or(to, |&x| x as f64);
            let bus = match sharing.first_at_port[number] {
                Some(first) => Some(Bus::EachWay(first)),
                // One that heads beyond its parent's bar turns above that, and so crosses nothing of it.
                None => bars.is_beyond(upper, from, next).then_some(Bus::Early(link.edge)),
            };
            let heading = if upper == link.source { Heading::Down } else { Heading::Up };
            let xs = [from].into_iter().chain(passes[number].iter().map(|&x| x as f64)).chain([to]);
            let wire = wires.add(rows[upper], xs, [bus, None]);
            of_edge[link.edge] = (wire, heading);
            if sharing.first_at_port[number].is_some() {
                for (segment, &x) in (1..).zip(&passes[number]) {
                    let unused = sharing.links.len() + pass_buses.len();
                    let bus = *pass_buses.entry((rows[upper] + segment, x)).or_insert(unused);
                    wires.set_bus(wire, segment, Bus::EachWay(bus));
                }
            }
        }
        for (child, edge) in wirer.tree_edges() {
            let parent = spanning.forest.parent[child];
            let port = tops_by_node[child].last().map_or(0.0, |&end| tops[end].port);
            let (lower, heading) = match placement.trunks[child] {
                Some(x) => (x as f64, Heading::Trunk),
                None => (column(edge, child, port), Heading::Down),
            };
            let gaps = if heading == Heading::Trunk { 1 } else { rows[child] - rows[parent] };
            let xs = [wirer.outlet(parent)].into_iter().chain(std::iter::repeat_n(lower, gaps));
            let wire = wires.add(rows[parent], xs, [Some(Bus::Whole(parent)), None]);
            of_edge[edge] = (wire, heading);
        }
        // No edge follows these wires, but they keep doglegs off the trunks.
        for trunk in trunks.iter().filter(|trunk| trunk.rows.len() > 1) {
            wires.add(trunk.rows.start, trunk.rows.clone().map(|_| trunk.xs[0] as f64), [None; 2]);
        }
        Ok(Self { wires, of_edge, fanned })
    }
}

/// Finds where edges meet their nodes. Link `n` has the ends `2n`, which is the upper one, and `2n + 1`.
struct Wirer<'a> {
    graph: &'a ResolvedGraph<'a>,
    spanning: &'a SpanningForest,
    sharing: &'a Sharing,
    measures: &'a Measures,
    placement: &'a Placement,
    /// For each node, the least and the greatest x of a port.
    sides: Vec<[f64; 2]>,
    /// Each link's upper and lower node.
    link_nodes: Vec<[usize; 2]>,
}

impl<'a> Wirer<'a> {
    fn new(
        graph: &'a ResolvedGraph,
        spanning: &'a SpanningForest,
        sharing: &'a Sharing,
        measures: &'a Measures,
        placement: &'a Placement,
    ) -> Self {
        let rows = &placement.rows;
        let sides = (0..rows.len()).map(|node| graph.outline(node).span(placement.sides(measures, node))).collect();
        let link_nodes = sharing.links.iter().map(|link| {
            if rows[link.source] > rows[link.target] { [link.target, link.source] } else { [link.source, link.target] }
        });
        Self { graph, spanning, sharing, measures, placement, sides, link_nodes: link_nodes.collect() }
    }

    fn centre(&self, node: usize) -> f64 {
        let [left, right] = self.sides[node];
        left.midpoint(right)
    }

    /// Where the tree edges leave a node.
    fn outlet(&self, node: usize) -> f64 {
        let [left, right] = self.sides[node];
        self.placement.outlets[node].map_or(self.centre(node), |x| (x as f64).clamp(left, right))
    }

    /// Each child that hangs from its parent's bar, with that edge.
    fn tree_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.sharing.bar_edges.iter().copied().enumerate().filter(|&(_, edge)| edge != NONE)
    }

    fn long_links(&self) -> Vec<LongLink> {
        let rows = &self.placement.rows;
        let long_link = |(&[upper, lower], &port): (&[usize; 2], &Option<usize>)| LongLink {
            port,
            rows: rows[upper] + 1..rows[lower],
            xs: [self.centre(upper) as i64, self.centre(lower) as i64],
        };
        self.link_nodes.iter().zip(&self.sharing.first_at_port).map(long_link).collect()
    }

    /// The rows that links pass, with the room that nodes and trunks take.
    fn blocked_rows(&self, long_links: &[LongLink], trunks: &[LongLink]) -> Passes {
        let mut passes = Passes::new(long_links);
        for (node, &row) in self.placement.rows.iter().enumerate() {
            let [left, right] = self.placement.extent(self.measures, node);
            passes.block(row, [self.placement.trunks[node].unwrap_or(left), right]);
        }
        // An edge with a `minLength` comes down somewhere within the width of its child's cell.
        for (child, _) in self.tree_edges().filter(|&(child, _)| self.placement.trunks[child].is_none()) {
            for row in self.placement.rows[self.spanning.forest.parent[child]] + 1..self.placement.rows[child] {
                passes.block(row, self.placement.extent(self.measures, child));
            }
        }
        for trunk in trunks {
            for row in trunk.rows.clone() {
                passes.block(row, trunk.xs);
            }
        }
        passes
    }

    /// The ends of a link that passes the rows between its nodes at `xs`.
    fn link_ends(&self, [upper, lower]: [usize; 2], xs: &[i64]) -> [LinkEnd; 2] {
        let heading = |pass: Option<&i64>, other: usize| pass.map_or(self.centre(other), |&x| x as f64);
        let is_level = self.placement.rows[upper] == self.placement.rows[lower];
        let (face, anchor) =
            if is_level { (NodeFace::Top, self.centre(upper)) } else { (NodeFace::Bottom, self.outlet(upper)) };
        let departure = self.towards_room(upper, anchor, heading(xs.first(), lower));
        let arrival = self.round_bar(lower, heading(xs.last(), upper));
        [
            LinkEnd { node: upper, face, heading: departure, anchor },
            LinkEnd { node: lower, face: NodeFace::Top, heading: arrival, anchor: self.centre(lower) },
        ]
    }

    /// In a stack, the tree edges may leave at the very end of a face. A link then has its port on their other side.
    fn towards_room(&self, node: usize, anchor: f64, heading: f64) -> f64 {
        let [left, right] = self.sides[node];
        let least_room = (fans::LEAST_PITCH / 2.0).min((right - left) / 4.0);
        if anchor - left < least_room {
            heading.max(anchor + 1.0)
        } else if right - anchor < least_room {
            heading.min(anchor - 1.0)
        } else {
            heading
        }
    }

    /// A link that comes down between an outermost child and its parent heads round the end of their bar.
    fn round_bar(&self, node: usize, heading: f64) -> f64 {
        if self.sharing.bar_edges[node] == NONE || self.placement.trunks[node].is_some() {
            return heading;
        }
        let parent = self.spanning.forest.parent[node];
        let family = &self.spanning.forest.children[parent];
        let x = self.centre(node);
        if family.first() == Some(&node) && (x..self.outlet(parent)).contains(&heading) {
            x - 1.0
        } else if family.last() == Some(&node) && self.outlet(parent) < heading && heading < x {
            x + 1.0
        } else {
            heading
        }
    }

    /// Whether a link's lower end can share the port of another end, or else that of its node's tree edge. Arrowheads
    /// of one style can, if they come from different nodes.
    fn may_merge(&self, end: usize, other: Option<usize>) -> bool {
        let arriving_edge = |end: usize| {
            let link = &self.sharing.links[end / 2];
            (self.link_nodes[end / 2][end % 2] == link.target).then_some(&self.graph.edges[link.edge])
        };
        let is_lower = end % 2 == 1;
        let Some(edge) = arriving_edge(end) else { return false };
        let other = match other {
            Some(other) => arriving_edge(other),
            None => self.graph.edges.get(self.spanning.tree_edges[edge.target]),
        };
        is_lower && other.is_some_and(|other| other.source != edge.source && other.line_style() == edge.line_style())
    }

    /// Each end at a node's top: first those of the links, and then those of the tree edges.
    fn top_ends(&self, link_ends: &[LinkEnd], ports: &[f64]) -> Vec<TopEnd> {
        let mut is_linked = vec![false; self.sides.len()];
        let mut tops = Vec::new();
        for (end, &LinkEnd { node, face, heading, .. }) in link_ends.iter().enumerate() {
            if face == NodeFace::Top {
                let edge = self.sharing.links[end / 2].edge;
                tops.push(TopEnd {
                    edge,
                    node,
                    port: ports[end],
                    column: ports[end],
                    heading,
                    is_plain_tree_edge: false,
                });
                is_linked[node] = true;
            }
        }
        for (node, edge) in self.tree_edges() {
            let heading = self.outlet(self.spanning.forest.parent[node]);
            let is_labelled = self.graph.edges[edge].labels.is_some();
            let port = match self.placement.trunks[node] {
                Some(_) if !is_labelled => continue,
                Some(_) => self.sides[node][0],
                // A link's port may be right beside the centre.
                None if is_linked[node] => self.centre(node),
                None => {
                    let width = self.measures.sizes[node].width;
                    self.graph.outline(node).aligned(self.centre(node), width, heading, is_labelled)
                }
            };
            tops.push(TopEnd { edge, node, port, column: port, heading, is_plain_tree_edge: !is_labelled });
        }
        tops
    }

    /// Spreads out the ends at each top that has several, if one of them has a label. Returns those ends.
    fn fan_out(&self, tops: &[TopEnd], by_node: &Lists) -> Vec<TopEnd> {
        let mut fanned = Vec::new();
        for (node, ends) in by_node.iter().enumerate() {
            if ends.len() > 1 && ends.iter().any(|&end| self.graph.edges[tops[end].edge].labels.is_some()) {
                let first = fanned.len();
                fanned.extend(ends.iter().map(|&end| tops[end]));
                fans::spread(&mut fanned[first..], self.sides[node], self.measures, self.placement);
            }
        }
        fanned
    }
}

fn trunks(spanning: &SpanningForest, placement: &Placement) -> Vec<LongLink> {
    let columns = spanning
        .forest
        .children
        .iter()
        .flat_map(|family| family.chunk_by(|&a, &b| placement.trunks[a] == placement.trunks[b]));
    let trunks = columns.filter_map(|column| {
        // It begins below the parent, however far down the first child is.
        let parent_row = placement.rows.get(spanning.forest.parent[column[0]]);
        let first_row = parent_row.map_or(placement.rows[column[0]], |row| row + 1);
        Some(LongLink {
            xs: [placement.trunks[column[0]]?; 2],
            port: None,
            rows: first_row..placement.rows[column[column.len() - 1]] + 1,
        })
    });
    trunks.collect()
}
