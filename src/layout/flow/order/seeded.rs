//! The search for an order when there is a seed. What the seed leaves open goes where it crosses least. Arcs that an
//! added arc still crosses may then make way, but the seed's nodes never pass each other.

use super::arrangement::{Arrangement, Change, Order};
use super::insertion::{Inserter, Ties};
use super::ordering_graph::OrderingGraph;
use super::seed::Seed;
use super::stage::{Allowances, MOST_CROSSINGS, Stage};
use super::sweeps::Sweeper;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::LayeredGraph;
use crate::model::options::Effort;
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;

/// Adds the arcs that have made way to `displaced`.
pub fn complete(
    seed: &Seed,
    graph: &FlowGraph,
    layered: &LayeredGraph,
    ordering: &OrderingGraph,
    displaced: &mut Vec<u32>,
    budget: &Budget,
) -> Order {
    let mut order = Order { rows: seed.rows(layered, ordering), levels: layered.levels.clone(), crossings: 0 };
    let open = Unseeded::of(seed, graph, layered);
    if open.vertices.is_empty() && open.arcs.is_empty() && seed.added.is_empty() {
        return order;
    }
    order.crossings = Sweeper::new(ordering, &layered.levels).crossings(&order.rows, budget).unwrap_or(0);
    if order.crossings == 0 || order.crossings > MOST_CROSSINGS {
        return order;
    }
    let work = Allowances::new(Effort::Normal, ordering, &order).search;
    Stage { graph: ordering, budget, share: 1.0, work }.run(&mut order, |arrangement| {
        open.place(arrangement)?;
        let before = arrangement.order.crossings;
        make_way(arrangement, &seed.added, displaced)?;
        if arrangement.order.crossings < before {
            open.place(arrangement)?;
        }
        Ok(())
    });
    order
}

/// What a seed gives no place.
struct Unseeded {
    vertices: Vec<usize>,
    arcs: Vec<u32>,
}

impl Unseeded {
    fn of(seed: &Seed, graph: &FlowGraph, layered: &LayeredGraph) -> Self {
        let is_open_vertex = |vertex: usize| !seed.is_placed(vertex) && !graph.is_border(vertex);
        let is_open_arc = |arc: usize| seed.arc_xs[arc].is_empty() && !layered.dummy_levels(arc).is_empty();
        Self {
            vertices: (0..layered.levels.len()).filter(|&vertex| is_open_vertex(vertex)).collect(),
            arcs: (0..layered.arcs.len() as u32).filter(|&arc| is_open_arc(arc as usize)).collect(),
        }
    }

    fn place(&self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        /// A later round finds the places that the moves of the last have opened.
        const ROUNDS: usize = 4;
        let mut inserter = Inserter::default();
        let mut random = Random::new(1);
        for _ in 0..ROUNDS {
            let before = arrangement.order.crossings;
            for &arc in &self.arcs {
                arrangement.attempt(|arrangement| inserter.reroute(arrangement, arc), saves_crossings)?;
            }
            for &vertex in &self.vertices {
                let reinsert =
                    |arrangement: &mut Arrangement| reinsert_nearby(arrangement, vertex, &mut inserter, &mut random);
                arrangement.attempt(reinsert, saves_crossings)?;
            }
            if arrangement.order.crossings == before || arrangement.order.crossings == 0 {
                break;
            }
        }
        Ok(())
    }
}

fn saves_crossings(_: &Order, change: Change) -> bool {
    change.crossings < 0
}

fn reinsert_nearby(
    arrangement: &mut Arrangement,
    vertex: usize,
    inserter: &mut Inserter,
    random: &mut Random,
) -> Result<(), Stop> {
    let ties = Ties::Near(arrangement.place_of(vertex));
    arrangement.lift(vertex);
    inserter.insert(arrangement, vertex, ties, random)
}

/// Reroutes each arc that crosses an added one. Where that is not enough, their ends may pass other arcs.
fn make_way(arrangement: &mut Arrangement, added_arcs: &[u32], displaced: &mut Vec<u32>) -> Result<(), Stop> {
    let graph = arrangement.graph;
    let mut inserter = Inserter::default();
    let mut random = Random::new(1);
    for &added in added_arcs {
        for arc in arcs_crossing(arrangement, added)? {
            let reroute_both = |arrangement: &mut Arrangement| {
                inserter.reroute(arrangement, arc)?;
                inserter.reroute(arrangement, added)
            };
            if arrangement.attempt(reroute_both, saves_crossings)? {
                displaced.push(arc);
            }
        }
        let mut tangled = arcs_crossing(arrangement, added)?;
        if tangled.is_empty() {
            continue;
        }
        tangled.push(added);
        for &arc in tangled.iter().rev() {
            for end in UpOrDown::BOTH {
                let vertex = graph.ends[arc as usize][end];
                if pass_arcs(arrangement, vertex, &mut inserter, &mut random)? {
                    displaced.extend(&graph.arcs.up[vertex]);
                    displaced.extend(&graph.arcs.down[vertex]);
                }
            }
        }
    }
    Ok(())
}

/// Moves a vertex past arcs, but past no vertex, if that saves a crossing. Returns whether it did.
fn pass_arcs(
    arrangement: &mut Arrangement,
    vertex: usize,
    inserter: &mut Inserter,
    random: &mut Random,
) -> Result<bool, Stop> {
    let graph = arrangement.graph;
    let level = arrangement.order.levels[vertex];
    let place_among_vertices = |order: &Order| {
        let mut vertices = order.rows[level].iter().filter(|&&key| graph.arc_of_key(key).is_none());
        vertices.position(|&key| key as usize == vertex)
    };
    let place = place_among_vertices(&arrangement.order);
    arrangement.attempt(
        |arrangement| reinsert_nearby(arrangement, vertex, inserter, random),
        |order, change| change.crossings < 0 && place_among_vertices(order) == place,
    )
}

fn arcs_crossing(arrangement: &Arrangement, arc: u32) -> Result<Vec<u32>, Stop> {
    let graph = arrangement.graph;
    let rows = &arrangement.order.rows;
    let levels = arrangement.levels_of(arc);
    let mut crossed = Vec::new();
    let mut places = UpDown::both(vec![0; graph.ends.len()]);
    arrangement.budget.spend(graph.ends.len() / 8)?;
    for gap in levels.up..levels.down {
        if arrangement.gap_crossings[gap] == 0 {
            continue;
        }
        arrangement.budget.spend(4 * (rows[gap].len() + rows[gap + 1].len()))?;
        graph.locate(&rows[gap], UpOrDown::Down, &mut places.up);
        graph.locate(&rows[gap + 1], UpOrDown::Up, &mut places.down);
        for &key in &rows[gap] {
            for &other in &graph.arcs.down[key as usize] {
                let side = UpDown::from_fn(|row| places[row][other as usize].cmp(&places[row][arc as usize]));
                if side.up.is_ne() && side.up == side.down.reverse() {
                    crossed.push(other);
                }
            }
        }
    }
    Ok(crossed)
}
