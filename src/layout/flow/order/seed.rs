//! The order of an update. What was there before keeps its order; new nodes and edges go where they cross least.
//! Edges that a new edge still crosses may then make way, but known nodes never pass each other.

use super::arrangement::{Arrangement, Change, Order};
use super::insertion::{Inserter, Ties};
use super::ordering_graph::OrderingGraph;
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{LayeredGraph, Rows};
use crate::layout::flow::settings::Settings;
use crate::layout::flow::update::rows::{Course, PreviousRows};
use crate::support::budget::Stop;
use crate::support::random::Random;

pub struct Seed {
    pub rows: Rows,
    /// Those that may still move.
    vertices: Vec<usize>,
    arcs: Vec<u32>,
    /// The arcs of edges that an edit has added to an earlier answer.
    added: Vec<u32>,
    /// The arcs that have made way for those.
    moved: Vec<u32>,
}

impl Seed {
    pub fn new(graph: &FlowGraph, layered: &LayeredGraph, ordering: &OrderingGraph, settings: &Settings) -> Self {
        let (direction, is_answer) = (settings.style.direction, settings.update.is_some_and(|update| update.is_answer));
        let previous = PreviousRows::new(graph, layered.level_count(), |node| layered.levels[node]);
        let known = |vertex: usize| Some(graph.nodes.get(vertex)?.previous?.rect.centre()[0]);
        let mut xs: Vec<Option<f64>> = (0..ordering.vertices).map(known).collect();
        let vertices: Vec<usize> = (0..xs.len()).filter(|&vertex| xs[vertex].is_none()).collect();
        let is_new = |&vertex: &usize| !graph.is_border(vertex);
        guess_from_neighbours(&mut xs, &vertices, layered, ordering);
        let x = |vertex: usize| xs[vertex].unwrap_or(f64::MAX / 4.0);

        let mut rows: Vec<Vec<(f64, u32)>> = vec![Vec::new(); layered.level_count()];
        (0..xs.len()).for_each(|vertex| rows[layered.levels[vertex]].push((x(vertex), vertex as u32)));
        let mut arcs = Vec::new();
        for (arc, number) in
            layered.arcs.iter().zip(0..).filter(|&(_, number)| !layered.dummy_levels(number as usize).is_empty())
        {
            let (edge, levels) = (&graph.edges[arc.edge], layered.dummy_levels(number as usize));
            let mut course: Option<Course> = previous.course(edge, direction);
            arcs.extend(course.is_none().then_some(number));
            let (from, to, mut last) = (x(arc.ends.up), x(arc.ends.down), x(arc.ends.up));
            for level in levels.clone() {
                // In a level that is new, an edge goes on as it came.
                last = match &mut course {
                    Some(course) => previous.of_row[level].and_then(|(y, _)| course.at(y)).map_or(last, |(x, _)| x),
                    None => from + (to - from) * (level + 1 - levels.start) as f64 / (levels.len() + 1) as f64,
                };
                rows[level].push((last, ordering.key_of_arc(number)));
            }
        }
        let added = (0..).zip(&layered.arcs).filter(|(_, arc)| is_answer && graph.edges[arc.edge].previous.is_none());
        let (vertices, added) =
            (vertices.into_iter().filter(is_new).collect(), added.map(|(number, _)| number).collect());
        Self { rows: sorted(rows, ordering), vertices, arcs, added, moved: Default::default() }
    }

    pub fn is_settled(&self) -> bool {
        self.vertices.is_empty() && self.arcs.is_empty() && self.added.is_empty()
    }

    /// The graph without the previous routes of the edges that have made way, if any have.
    pub fn rearranged(&self, graph: &FlowGraph, layered: &LayeredGraph) -> Option<FlowGraph> {
        let mut graph = (!self.moved.is_empty()).then(|| graph.clone())?;
        self.moved.iter().for_each(|&arc| graph.edges[layered.arcs[arc as usize].edge].previous = None);
        Some(graph)
    }

    pub fn improve(&mut self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        self.place_what_is_new(arrangement)?;
        let (graph, mut inserter, mut random) = (arrangement.graph, Inserter::default(), Random::new(1));
        let before = arrangement.order.crossings;
        for &added in &self.added {
            let crossed = arcs_crossing(arrangement, added)?;
            for &arc in &crossed {
                let reroute = |arrangement: &mut Arrangement| {
                    inserter.reroute(arrangement, arc)?;
                    inserter.reroute(arrangement, added)
                };
                if arrangement.attempt(reroute, |_, change| change.crossings < 0)? {
                    self.moved.push(arc);
                }
            }
            let crossed = arcs_crossing(arrangement, added)?;
            let arcs = crossed.iter().chain(crossed.first().map(|_| &added)).rev();
            for vertex in arcs.flat_map(|&arc| UpOrDown::BOTH.map(|end| graph.ends[arc as usize][end])) {
                let level = arrangement.order.levels[vertex];
                let place_among_vertices = |order: &Order| {
                    order.rows[level]
                        .iter()
                        .filter(|&&key| graph.arc_of_key(key).is_none())
                        .position(|&key| key as usize == vertex)
                };
                let (place, ties) =
                    (place_among_vertices(&arrangement.order), Ties::Near(arrangement.place_of(vertex)));
                let reinsert = |arrangement: &mut Arrangement| {
                    arrangement.lift(vertex);
                    inserter.insert(arrangement, vertex, ties, &mut random)
                };
                let keeps_order =
                    |order: &Order, change: Change| change.crossings < 0 && place_among_vertices(order) == place;
                if arrangement.attempt(reinsert, keeps_order)? {
                    self.moved.extend(graph.arcs.up[vertex].iter().chain(&graph.arcs.down[vertex]));
                }
            }
        }
        if arrangement.order.crossings < before { self.place_what_is_new(arrangement) } else { Ok(()) }
    }

    /// A change is kept only if it saves a crossing.
    fn place_what_is_new(&self, arrangement: &mut Arrangement) -> Result<(), Stop> {
        /// A later round finds the places that the moves of the last have opened.
        const ROUNDS: usize = 4;
        let (mut inserter, mut random) = (Inserter::default(), Random::new(1));
        let gains = |_: &Order, change: Change| change.crossings < 0;
        for _ in 0..ROUNDS {
            let before = arrangement.order.crossings;
            for &arc in &self.arcs {
                arrangement.attempt(|arrangement| inserter.reroute(arrangement, arc), gains)?;
            }
            for &vertex in &self.vertices {
                let ties = Ties::Near(arrangement.place_of(vertex));
                let reinsert = |arrangement: &mut Arrangement| {
                    arrangement.lift(vertex);
                    inserter.insert(arrangement, vertex, ties, &mut random)
                };
                arrangement.attempt(reinsert, gains)?;
            }
            if arrangement.order.crossings == before || arrangement.order.crossings == 0 {
                break;
            }
        }
        Ok(())
    }
}

fn arcs_crossing(arrangement: &Arrangement, arc: u32) -> Result<Vec<u32>, Stop> {
    let (graph, order) = (arrangement.graph, &arrangement.order);
    let (levels, mut crossed) = (graph.ends[arc as usize].map(|end| order.levels[end]), Vec::new());
    let mut places = UpDown::both(vec![0; graph.ends.len()]);
    arrangement.budget.spend(graph.ends.len() / 8)?;
    for gap in (levels.up..levels.down).filter(|&gap| arrangement.gap_crossings[gap] > 0) {
        arrangement.budget.spend(4 * (order.rows[gap].len() + order.rows[gap + 1].len()))?;
        graph.locate(&order.rows[gap], UpOrDown::Down, &mut places.up);
        graph.locate(&order.rows[gap + 1], UpOrDown::Up, &mut places.down);
        let side = |other: u32, row: UpOrDown| places[row][other as usize].cmp(&places[row][arc as usize]);
        let others = order.rows[gap].iter().flat_map(|&key| &graph.arcs.down[key as usize]);
        crossed.extend(others.filter(|&&other| {
            side(other, UpOrDown::Up).is_ne() && side(other, UpOrDown::Up) == side(other, UpOrDown::Down).reverse()
        }));
    }
    Ok(crossed)
}

/// A new vertex goes between its neighbours. One that only follows a node goes right of that node's other branches.
fn guess_from_neighbours(xs: &mut [Option<f64>], new: &[usize], layered: &LayeredGraph, ordering: &OrderingGraph) {
    let neighbours = |vertex: usize, way: UpOrDown| {
        ordering.arcs[way][vertex].iter().map(move |&arc| ordering.ends[arc as usize][way])
    };
    let mut rightmost = vec![f64::MIN; xs.len()];
    for ends in ordering.ends.iter().filter(|ends| layered.levels[ends.down] == layered.levels[ends.up] + 1) {
        rightmost[ends.up] = rightmost[ends.up].max(xs[ends.down].unwrap_or(f64::MIN));
    }
    let mut new = new.to_vec();
    new.sort_by_key(|&vertex| layered.levels[vertex]);
    for &vertex in new.iter().chain(new.iter().rev()).chain(&new) {
        if xs[vertex].is_some() {
            continue;
        }
        let known = UpOrDown::BOTH.into_iter().flat_map(|way| neighbours(vertex, way)).filter_map(|other| xs[other]);
        let (sum, count) = known.fold((0.0, 0), |(sum, count), x| (sum + x, count + 1));
        let parent = neighbours(vertex, UpOrDown::Up).find(|&parent| count == 1 && xs[parent].is_some());
        let x = (count > 0)
            .then(|| parent.map_or(f64::MIN, |parent| rightmost[parent]).max(sum / f64::from(count)) + 0.001);
        parent.into_iter().zip(x).for_each(|(parent, x)| rightmost[parent] = x);
        xs[vertex] = x;
    }
}

/// Edges that shared a trunk have the same x. They take the order in which they came to it, or else that in which they leave.
fn sorted(mut rows: Vec<Vec<(f64, u32)>>, ordering: &OrderingGraph) -> Rows {
    let (mut places, mut keys) = (vec![0; ordering.ends.len()], Vec::new());
    for way in [UpOrDown::Up, UpOrDown::Down] {
        for step in 0..rows.len() {
            let level = if way == UpOrDown::Down { step } else { rows.len() - 1 - step };
            let row = &mut rows[level];
            let before = |key: u32| ordering.arc_of_key(key).map_or(u32::MAX, |arc| places[arc]);
            row.sort_by(|a, b| a.0.total_cmp(&b.0).then(before(a.1).cmp(&before(b.1))));
            keys.clear();
            keys.extend(row.iter().map(|&(_, key)| key));
            ordering.locate(&keys, way, &mut places);
        }
    }
    let mut rows: Rows = rows.into_iter().map(|row| row.into_iter().map(|(_, key)| key).collect()).collect();
    rows.iter_mut().enumerate().for_each(|(level, row)| ordering.constraints.enforce(level, row));
    rows
}
