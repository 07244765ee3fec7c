//! Stress, and stochastic gradient descent on it.
//!
//! Stress is the sum over pairs of nodes of (drawn distance - graph distance)² / graph distance². A pass visits these
//! terms in random order, and moves nodes towards each one's distance, by a share that the step sets.
//!
//! Source: Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent" (2018), with its sparse form. They
//! shuffle single pairs. Here the terms of one pivot are visited together, and in the full form every node is a pivot.
//! That ends as low, and is several times as quick, since the processor moves four nodes at a time.
//! Needs: a connected graph of at least two nodes.

use foldhash::HashSet;

use super::distances::ShortestPaths;
use super::pivots::{PivotNode, Pivots};
use crate::geometry::{Point, distance};
use crate::support::budget::{Budget, Stop};
use crate::support::random::Random;

/// In the sparse form, a node is kept from this many others round each of its neighbours.
const SIBLINGS: usize = 2;
/// The terms of near nodes weigh this many times their due, as they stand for all that are too near for a pivot to do so.
const NEAR_WEIGHT: f64 = 2.0;
/// Nodes in one place have no direction between them. Adding this to their distance saves a test for that.
const TINY: f32 = 1e-6;

/// The terms between one pivot and all nodes. They move only those nodes.
struct PivotTerms {
    pivot: PivotNode,
    weights: Vec<f32>,
}

/// A term that moves both its nodes.
struct PairTerm {
    from: u32,
    to: u32,
    distance: f32,
    weight: f32,
}

impl PairTerm {
    /// It stands for `count` pairs.
    fn new(from: usize, to: usize, distance: f64, count: f64) -> Self {
        let weight = NEAR_WEIGHT * count / (distance * distance);
        Self { from: from as u32, to: to as u32, distance: distance as f32, weight: weight as f32 }
    }
}

pub struct Stress {
    /// In the order of the last pass.
    pivots: Vec<PivotTerms>,
    /// The further terms of the sparse form, in random order.
    pairs: Vec<PairTerm>,
    /// The step at which every term is put right in full when it is visited.
    pub largest_step: f64,
    /// The step at which all the terms of a typical node together move it as far as it is out of place.
    pub natural_step: f64,
}

/// What a pass may do to a drawing.
#[derive(Clone, Copy)]
pub struct PassRules<'a> {
    /// The drawn length of a graph distance of 1.
    pub scale: f64,
    /// For each node: 1, or 0 if it must not move.
    pub mobility: &'a [f32],
}

impl Stress {
    /// With a term for every pair.
    pub fn full(paths: &mut ShortestPaths, budget: &Budget) -> Result<Self, Stop> {
        let mut pivots = Vec::with_capacity(paths.node_count());
        for node in 0..paths.node_count() {
            budget.spend(paths.work())?;
            let pivot = PivotNode::new(node, paths);
            let mut weights: Vec<f32> = pivot.distances.iter().map(|distance| 1.0 / (distance * distance)).collect();
            weights[node] = 0.0;
            pivots.push(PivotTerms { pivot, weights });
        }
        Ok(Self::new(pivots, Vec::new()))
    }

    /// With terms for pivots and edges. Some nodes that share a neighbour get one too, or else the leaves of a hub
    /// would all go to one place.
    pub fn sparse(paths: &ShortestPaths, pivots: Pivots, random: &mut Random) -> Self {
        let mut pairs = Vec::new();
        for (node, neighbours) in paths.neighbours.iter().enumerate() {
            for next in neighbours.iter().filter(|next| next.node < node) {
                pairs.push(PairTerm::new(node, next.node, next.distance, 1.0));
            }
        }
        let mut joined: HashSet<[u32; 2]> = pairs.iter().map(|pair| [pair.from, pair.to]).collect();
        for neighbours in paths.neighbours.iter() {
            // How many pairs of these neighbours there are for each that gets a term.
            let count = ((neighbours.len() - 1) as f64 / (2 * SIBLINGS) as f64).max(1.0);
            for (place, first) in neighbours.iter().enumerate() {
                for turn in 1..=SIBLINGS {
                    // The next few in the list make all pairs, unless there are many.
                    let ahead = if count > 1.0 { random.below(neighbours.len()) } else { turn };
                    let second = neighbours[(place + ahead) % neighbours.len()];
                    let (from, to) = (first.node.max(second.node), first.node.min(second.node));
                    if from != to && joined.insert([from as u32, to as u32]) {
                        pairs.push(PairTerm::new(from, to, first.distance + second.distance, count));
                    }
                }
            }
        }
        random.shuffle(&mut pairs);
        let weights: Vec<Vec<f32>> = (0..pivots.chosen.len()).map(|pivot| pivots.weights(pivot)).collect();
        let pivots = pivots.chosen.into_iter().zip(weights).map(|(pivot, weights)| PivotTerms { pivot, weights });
        Self::new(pivots.collect(), pairs)
    }

    fn new(pivots: Vec<PivotTerms>, pairs: Vec<PairTerm>) -> Self {
        let mut longest = 0.0_f32;
        let mut total_weight: f64 = pairs.iter().map(|pair| 2.0 * f64::from(pair.weight)).sum();
        for PivotTerms { pivot, weights } in &pivots {
            longest = pivot.distances.iter().copied().fold(longest, f32::max);
            total_weight += f64::from(weights.iter().sum::<f32>());
        }
        // A term moves each of its nodes half of the way.
        let natural_step = 2.0 * pivots[0].weights.len() as f64 / total_weight;
        Self { pivots, pairs, largest_step: f64::from(longest) * f64::from(longest), natural_step }
    }

    /// The steps that a pass takes.
    pub fn work(&self) -> usize {
        /// So many terms of a pivot take as long as one of a pair.
        const TERMS_PER_STEP: usize = 4;
        self.pairs.len() + self.pivots.len() * self.pivots[0].weights.len() / TERMS_PER_STEP
    }

    /// Visits every term once.
    pub fn pass(
        &mut self,
        places: &mut [Point],
        step: f64,
        PassRules { scale, mobility }: PassRules,
        random: &mut Random,
    ) {
        // Single precision is enough for edge lengths from a node of the drawing.
        let origin = places[0];
        let along = |axis: usize| places.iter().map(|place| ((place[axis] - origin[axis]) / scale) as f32).collect();
        let mut moving = MovingNodes { xs: along(0), ys: along(1), mobility, step: step as f32 };
        moving.shake(random);

        random.shuffle(&mut self.pivots);
        let mut pairs = self.pairs.chunks(self.pairs.len().div_ceil(self.pivots.len()).max(1));
        for terms in &self.pivots {
            moving.move_round_pivot(terms);
            for pair in pairs.next().unwrap_or_default() {
                moving.move_pair(pair);
            }
        }

        for (node, place) in places.iter_mut().enumerate().filter(|&(node, _)| mobility[node] > 0.0) {
            *place = [origin[0] + scale * f64::from(moving.xs[node]), origin[1] + scale * f64::from(moving.ys[node])];
        }
    }

    /// How far a drawing is from the graph's distances, by these terms.
    pub fn measure(&self, places: &[Point]) -> f64 {
        let mut sum = StressSum::default();
        for pair in &self.pairs {
            let drawn = distance(places[pair.from as usize], places[pair.to as usize]);
            sum.add(drawn, pair.distance.into(), 2.0 * f64::from(pair.weight));
        }
        for PivotTerms { pivot, weights } in &self.pivots {
            // The full form has each pair twice.
            let count = if self.pairs.is_empty() { pivot.node } else { places.len() };
            for (node, &place) in places[..count].iter().enumerate() {
                sum.add(distance(place, places[pivot.node]), pivot.distances[node].into(), weights[node].into());
            }
        }
        sum.normalised()
    }
}

/// The coordinates are in lists of their own, so that the loop over them can be vectorised.
struct MovingNodes<'a> {
    xs: Vec<f32>,
    ys: Vec<f32>,
    mobility: &'a [f32],
    step: f32,
}

impl MovingNodes<'_> {
    /// Nodes with the same neighbours are moved alike, so large steps bring them to one place, where no term could part
    /// them again.
    fn shake(&mut self, random: &mut Random) {
        /// In edge lengths, at a step of 1 or more.
        const SHAKE: f32 = 0.05;
        let amount = SHAKE * self.step.min(1.0);
        for (node, mobility) in self.mobility.iter().enumerate() {
            self.xs[node] += mobility * amount * (random.fraction() as f32 - 0.5);
            self.ys[node] += mobility * amount * (random.fraction() as f32 - 0.5);
        }
    }

    fn move_round_pivot(&mut self, terms: &PivotTerms) {
        let [pivot_x, pivot_y] = [self.xs[terms.pivot.node], self.ys[terms.pivot.node]];
        // Slices of one length need no checks of bounds in the loop.
        let count = self.xs.len();
        let (xs, ys, mobility) = (&mut self.xs[..], &mut self.ys[..count], &self.mobility[..count]);
        let (distances, weights) = (&terms.pivot.distances[..count], &terms.weights[..count]);
        for node in 0..count {
            let [right, down] = [pivot_x - xs[node], pivot_y - ys[node]];
            let share = mobility[node] * share_of_way(right, down, distances[node], self.step * weights[node]);
            xs[node] += share * right;
            ys[node] += share * down;
        }
    }

    fn move_pair(&mut self, pair: &PairTerm) {
        let (from, to) = (pair.from as usize, pair.to as usize);
        let [right, down] = [self.xs[to] - self.xs[from], self.ys[to] - self.ys[from]];
        let share = share_of_way(right, down, pair.distance, self.step * pair.weight);
        for (node, sign) in [(from, 1.0), (to, -1.0)] {
            self.xs[node] += sign * self.mobility[node] * share * right;
            self.ys[node] += sign * self.mobility[node] * share * down;
        }
    }
}

/// The share of the way to another node that a node goes: its half of what is wrong with their distance, times an
/// `effort` of at most 1.
#[inline]
fn share_of_way(right: f32, down: f32, wished: f32, effort: f32) -> f32 {
    let drawn = (right * right + down * down).sqrt() + TINY;
    let effort = if effort < 1.0 { effort } else { 1.0 };
    effort * 0.5 * (1.0 - wished / drawn)
}

/// The sums from which stress is found at the scale that suits a drawing best.
#[derive(Default)]
pub struct StressSum {
    wished_squares: f64,
    drawn_squares: f64,
    products: f64,
}

impl StressSum {
    pub fn add(&mut self, drawn: f64, wished: f64, weight: f64) {
        self.wished_squares += weight * wished * wished;
        self.drawn_squares += weight * drawn * drawn;
        self.products += weight * drawn * wished;
    }

    /// From 0, if all distances are in proportion, to 1.
    pub fn normalised(&self) -> f64 {
        if self.drawn_squares > 0.0 {
            (1.0 - self.products / self.wished_squares * self.products / self.drawn_squares).max(0.0)
        } else if self.wished_squares > 0.0 {
            1.0
        } else {
            0.0
        }
    }
}

/// Steps that shrink by a constant factor from `first` to `last`: 2 to the power of `halvings`, and one more. The
/// factor is found by square roots, which are the same on every platform. `exp` and `powf` are not.
pub fn schedule(first: f64, last: f64, halvings: u32) -> impl Iterator<Item = f64> {
    let mut factor = last / first;
    for _ in 0..halvings {
        factor = factor.sqrt();
    }
    std::iter::successors(Some(first), move |step| Some(step * factor)).take((1 << halvings) + 1)
}
