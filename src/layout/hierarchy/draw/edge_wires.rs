//! A wire for each edge. Tree edges run on their parent's bar; links get ports beside them, and pass between nodes.

use foldhash::HashMap;

use super::bars::Bars;
use super::fans::{self, LEAST_PITCH, PORT_PITCH, TopEnd};
use super::passes::{LongLink, Passes};
use super::placement::Placement;
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Bus, Wires};
use crate::layout::hierarchy::measures::Measures;
use crate::layout::hierarchy::spanning::SpanningForest;
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::lists::NONE;

const TOP: usize = 0;
const BOTTOM: usize = 1;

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
    ) -> Result<Self, Error> {
        let (rows, count) = (&placement.rows, placement.rows.len());
        let sides: Vec<[f64; 2]> =
            (0..count).map(|node| graph.outline(node).span(placement.sides(measures, node))).collect();
        let centre = |node: usize| sides[node][0].midpoint(sides[node][1]);
        let outlet = |node: usize| {
            placement.outlets[node].map_or(centre(node), |x| (x as f64).clamp(sides[node][0], sides[node][1]))
        };
        // Each link's upper and lower end.
        let ends: Vec<[usize; 2]> = spanning
            .links
            .iter()
            .map(|link| {
                if rows[link.source] > rows[link.target] {
                    [link.target, link.source]
                } else {
                    [link.source, link.target]
                }
            })
            .collect();
        let long_links: Vec<LongLink> = ends
            .iter()
            .map(|ends| LongLink { rows: rows[ends[0]] + 1..rows[ends[1]], xs: ends.map(|end| centre(end) as i64) })
            .collect();
        let trunks = trunks(spanning, placement);
        let passed = long_links.iter().chain(&trunks).map(|long_link| long_link.rows.len()).sum();
        check::passes(passed)?;

        let mut passes = Passes::new(&long_links);
        for (node, &row) in rows.iter().enumerate() {
            let [left, right] = placement.extent(measures, node);
            passes.block(row, [placement.trunks[node].unwrap_or(left), right]);
        }
        trunks.iter().for_each(|trunk| trunk.rows.clone().for_each(|row| passes.block(row, trunk.xs)));
        let bars = Bars::new(spanning, placement, &centre, &outlet);
        let passes = passes.find(&long_links, &bars);

        // A link that comes down between an outermost child and its parent goes round the end of their bar.
        let round_bar = |node: usize, heading: f64| {
            if spanning.tree_edges[node] == NONE || placement.trunks[node].is_some() {
                return heading;
            }
            let (parent, x) = (spanning.forest.parent[node], centre(node));
            match (spanning.forest.children[parent].first(), spanning.forest.children[parent].last()) {
                (Some(&first), _) if first == node && (x..outlet(parent)).contains(&heading) => x - 1.0,
                (_, Some(&last)) if last == node && outlet(parent) < heading && heading < x => x + 1.0,
                _ => heading,
            }
        };
        let constraints = ends.iter().zip(&passes).flat_map(|(&[upper, lower], xs)| {
            let heading = |pass: Option<&i64>, otherwise: usize| pass.map_or(centre(otherwise), |&x| x as f64);
            let face = if rows[upper] == rows[lower] { TOP } else { BOTTOM };
            [(upper, face, heading(xs.first(), lower)), (lower, TOP, round_bar(lower, heading(xs.last(), upper)))]
        });
        let constraints: Vec<_> = constraints.collect();
        let ports = ports(
            &constraints,
            &sides,
            |node, face| if face == TOP { centre(node) } else { outlet(node) },
            |constraint, other| {
                let tip = |constraint: usize| {
                    let link = &spanning.links[constraint / 2];
                    (ends[constraint / 2][constraint % 2] == link.target).then_some(&graph.edges[link.edge])
                };
                let Some(own) = tip(constraint).filter(|_| constraint % 2 == 1) else { return false };
                let other = other.map_or_else(|| graph.edges.get(spanning.tree_edges[own.target]), tip);
                other.is_some_and(|other| other.source != own.source && other.line_style() == own.line_style())
            },
        );

        let mut is_linked = vec![false; count];
        // Each end at a node's top: first those of the links, from the upper end if that is one, and then the tree edges'.
        let mut tops = Vec::new();
        for (constraint, (&(node, _, heading), &port)) in
            constraints.iter().zip(&ports).enumerate().filter(|(_, (own, _))| own.1 == TOP)
        {
            tops.push(TopEnd {
                edge: spanning.links[constraint / 2].edge,
                node,
                port,
                column: port,
                heading,
                is_plain_tree_edge: false,
            });
            is_linked[node] = true;
        }
        let tree_edges = || spanning.tree_edges.iter().copied().enumerate().filter(|&(_, edge)| edge != NONE);
        for (node, edge) in tree_edges() {
            let (heading, is_labelled) = (outlet(spanning.forest.parent[node]), graph.edges[edge].labels.is_some());
            let port = match placement.trunks[node] {
                Some(_) if !is_labelled => continue,
                Some(_) => sides[node][0],
                // A link's port may be right beside the centre.
                None if is_linked[node] => centre(node),
                None => graph.outline(node).aligned(centre(node), measures.sizes[node].width, heading, is_labelled),
            };
            tops.push(TopEnd { edge, node, port, column: port, heading, is_plain_tree_edge: !is_labelled });
        }
        let (by_node, mut fanned) = (Lists::group(count, tops.iter().map(|end| end.node).zip(0..)), Vec::new());
        for (node, own) in by_node.iter().enumerate().filter(|(_, own)| own.len() > 1) {
            if own.iter().any(|&end| graph.edges[tops[end].edge].labels.is_some()) {
                let first = fanned.len();
                fanned.extend(own.iter().map(|&end| tops[end]));
                fans::spread(&mut fanned[first..], sides[node], measures, placement);
            }
        }
        let columns: HashMap<(usize, usize), f64> =
            fanned.iter().map(|end| ((end.edge, end.node), end.column)).collect();
        let column = |edge: usize, node: usize, port: f64| columns.get(&(edge, node)).copied().unwrap_or(port);

        let mut edge_wires =
            Self { wires: Wires::new(), of_edge: vec![(NONE, Heading::Down); graph.edges.len()], fanned };
        for (((link, &[upper, lower]), ports), passes) in
            spanning.links.iter().zip(&ends).zip(ports.chunks(2)).zip(&passes)
        {
            let ports = [column(link.edge, upper, ports[0]), column(link.edge, lower, ports[1])];
            let xs = [ports[0]].into_iter().chain(passes.iter().map(|&x| x as f64)).chain([ports[1]]);
            edge_wires.of_edge[link.edge] = match rows[upper] == rows[lower] {
                true => (edge_wires.wires.add_arch(rows[upper], ports), Heading::Level),
                false => {
                    // One that heads beyond its parent's bar turns above that, and so crosses nothing of it.
                    let next = passes.first().map_or(ports[1], |&x| x as f64);
                    let bus = bars.is_beyond(upper, ports[0], next).then_some(Bus::Early(link.edge));
                    let heading = if upper == link.source { Heading::Down } else { Heading::Up };
                    (edge_wires.wires.add(rows[upper], xs, [bus, None]), heading)
                }
            };
        }
        for (child, edge) in tree_edges() {
            let parent = spanning.forest.parent[child];
            let port = by_node[child].last().map_or(0.0, |&end| tops[end].port);
            let (lower, heading) = placement.trunks[child]
                .map_or((column(edge, child, port), Heading::Down), |x| (x as f64, Heading::Trunk));
            edge_wires.of_edge[edge] = (
                edge_wires.wires.add(rows[parent], [outlet(parent), lower], [Some(Bus::Whole(parent)), None]),
                heading,
            );
        }
        // No edge follows these wires, but they keep doglegs off the trunks.
        for trunk in trunks.iter().filter(|trunk| trunk.rows.len() > 1) {
            edge_wires.wires.add(trunk.rows.start, trunk.rows.clone().map(|_| trunk.xs[0] as f64), [None; 2]);
        }
        Ok(edge_wires)
    }
}

fn trunks(spanning: &SpanningForest, placement: &Placement) -> Vec<LongLink> {
    let columns = spanning
        .forest
        .children
        .iter()
        .flat_map(|family| family.chunk_by(|&a, &b| placement.trunks[a] == placement.trunks[b]));
    let trunks = columns.filter_map(|column| {
        Some(LongLink {
            xs: [placement.trunks[column[0]]?; 2],
            rows: placement.rows[column[0]]..placement.rows[column[column.len() - 1]] + 1,
        })
    });
    trunks.collect()
}

/// For each `(node, face, x that it heads for)`, a port beside the face's `anchor`, which belongs to the tree edges.
/// `may_merge` tells whether a constraint can share the port of another, or else that of its node's tree edge.
fn ports(
    constraints: &[(usize, usize, f64)],
    sides: &[[f64; 2]],
    anchor: impl Fn(usize, usize) -> f64,
    may_merge: impl Fn(usize, Option<usize>) -> bool,
) -> Vec<f64> {
    let offset =
        |constraint: usize| constraints[constraint].2 - anchor(constraints[constraint].0, constraints[constraint].1);
    let mut order: Vec<usize> = (0..constraints.len()).collect();
    order.sort_by(|&a, &b| offset(a).abs().total_cmp(&offset(b).abs()));
    let quarter = |constraint: usize| {
        4 * constraints[constraint].0 + 2 * constraints[constraint].1 + usize::from(offset(constraint) >= 0.0)
    };
    let mut ports = vec![0.0; constraints.len()];
    for (index, links) in
        Lists::group(4 * sides.len(), order.iter().map(|&constraint| (quarter(constraint), constraint)))
            .iter()
            .enumerate()
            .filter(|(_, links)| !links.is_empty())
    {
        let (node, anchor) = (index / 4, anchor(index / 4, index / 2 % 2));
        let room = sides[node][index % 2] - anchor;
        // Neighbours that are drawn alike share a port where there are too many. The first may share the anchor's.
        let places = (room.abs() / LEAST_PITCH - 0.2) as usize;
        let share = links.len().div_ceil(places.max(1));
        let runs = || links.chunk_by(|&a, &b| may_merge(a, Some(b))).flat_map(|run| run.chunks(share));
        let joins_anchor = places == 0 && may_merge(links[0], None);
        let count = (runs().count() - usize::from(joins_anchor)) as f64;
        let pitch = (room.abs() / (count + 0.5)).clamp(LEAST_PITCH, PORT_PITCH).min(room.abs() / (count + 0.2));
        for (run, rank) in runs().zip(u32::from(!joins_anchor)..) {
            run.iter().for_each(|&constraint| ports[constraint] = anchor + pitch.copysign(room) * f64::from(rank));
        }
    }
    ports
}
