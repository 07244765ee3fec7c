//! The phases that place the nodes of one component.

use super::distances::{NetworkSpring, ShortestPaths};
use super::embed::{Embedding, embed};
use super::lengths::EdgeLengths;
use super::model::{Hold, Network, NetworkSettings};
use super::push::{self, Pushing};
use super::stress::{PassRules, Stress, schedule};
use super::{clear, level, settle, turn};
use crate::geometry::{Point, Rect, between, distance};
use crate::support::budget::{Budget, Stop};
use crate::support::error::Error;
use crate::support::random::Random;

/// Placing points may take this share of the time, so that some is left for parting the boxes.
const EMBEDDING_SHARE: f64 = 0.7;
/// While boxes are pushed apart, descent takes 17 steps from the first to the last of these shares of its natural step.
const FIRST_STEP_WITH_BOXES: f64 = 0.3;
const LAST_STEP_WITH_BOXES: f64 = 0.005;
const HALVINGS: u32 = 4;
/// The rounds of pushing that follow, at most.
const LAST_PUSHES: usize = 100;
/// No drawing gets wider than this, so that its coordinates keep their two decimals.
const LARGEST_EXTENT: f64 = 1e12;

/// What all components share.
pub struct Placer<'a> {
    pub settings: NetworkSettings,
    /// Those of the whole graph.
    pub all_nodes: usize,
    pub budget: &'a Budget,
}

impl Placer<'_> {
    /// The centres of a connected network, with low stress and few overlaps.
    pub fn rough(&self, network: &Network) -> Result<Vec<Point>, Error> {
        let nodes = &network.nodes;
        if nodes.len() == 1 || nodes.iter().all(|node| node.is_anchored() || node.is_group) {
            return Ok(nodes.iter().map(|node| node.anchor).collect());
        }
        // Each component has its own randomness, so that their order does not matter.
        let random = &mut Random::new(1);
        let lengths = EdgeLengths::new(network, &self.settings);
        let mut paths = ShortestPaths::new(nodes.len(), &lengths.springs);
        let Embedding { mut places, stress } =
            self.budget.sharing(EMBEDDING_SHARE, |budget| embed(&mut paths, self.all_nodes, random, budget))?;
        turn::to_fit(network, &mut places, self.settings.shape(), self.settings.canvas.is_some());

        let extent = Rect::around(places.iter().copied());
        let scale =
            lengths.scale(network, &places, &self.settings).min(LARGEST_EXTENT / extent.width.max(extent.height));
        let mut centres: Vec<Point> = places.into_iter().map(|place| place.map(|at| at * scale)).collect();
        if nodes.iter().any(|node| node.is_anchored()) {
            turn::to_anchors(network, &mut centres);
        }
        if let Some(mut stress) = stress {
            // Wherever this stops, `finish` makes the drawing valid.
            let _ = self.descend_with_boxes(network, &mut centres, &mut stress, &lengths.springs, scale, random);
        }
        Ok(centres)
    }

    fn descend_with_boxes(
        &self,
        network: &Network,
        centres: &mut [Point],
        stress: &mut Stress,
        springs: &[NetworkSpring],
        scale: f64,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let mobility: Vec<f32> = network.nodes.iter().map(|node| if node.is_anchored() { 0.0 } else { 1.0 }).collect();
        let rules = PassRules { scale, mobility: &mobility };
        // Moving a drawing onto one anchor does not change it, but more of them pull it out of shape.
        if network.nodes.iter().filter(|node| node.is_anchored()).count() > 1 {
            for step in schedule(stress.largest_step, stress.natural_step, HALVINGS) {
                self.budget.spend(stress.work())?;
                stress.pass(centres, step, rules, random);
            }
        } else if !self.push(network, centres, Pushing::WithEdges)? {
            return Ok(());
        }
        for share in schedule(FIRST_STEP_WITH_BOXES, LAST_STEP_WITH_BOXES, HALVINGS) {
            self.budget.spend(stress.work())?;
            stress.pass(centres, share * stress.natural_step, rules, random);
            pull_to_kept(network, centres, springs, scale);
            self.push(network, centres, Pushing::WithEdges)?;
        }
        Ok(())
    }

    fn push(&self, network: &Network, centres: &mut [Point], pushing: Pushing) -> Result<bool, Stop> {
        self.budget.spend(push::WORK_PER_NODE * centres.len())?;
        Ok(push::apart(network, centres, &self.settings, pushing))
    }

    /// Makes a rough drawing valid, and then better. The network need not be connected.
    pub fn finish(&self, network: &Network, centres: &mut [Point]) {
        if let ([centre], [node]) = (&mut *centres, &network.nodes[..]) {
            *centre = node.snapped(*centre);
            return;
        }
        if network.is_small() {
            level::level(network, centres, &self.settings);
        }
        for earlier_rounds in 0..LAST_PUSHES {
            if self.push(network, centres, Pushing::GapsAlone { earlier_rounds }) != Ok(true) {
                break;
            }
        }
        settle::settle(network, centres, self.settings.node_gap);
        clear::clear(network, centres, &self.settings, self.all_nodes, &mut Random::new(1), self.budget);
    }
}

/// Halves the excess length of each edge from an earlier node to a new one. Stress alone stretches such edges, since the
/// earlier nodes cannot give way, and a new node is easiest to find right beside its neighbour.
fn pull_to_kept(network: &Network, centres: &mut [Point], springs: &[NetworkSpring], scale: f64) {
    for spring in springs {
        for (kept, new) in [(spring.from, spring.to), (spring.to, spring.from)] {
            let is_kept = network.nodes[kept].hold == Hold::Kept && !network.nodes[kept].is_group;
            if is_kept && network.nodes[new].hold == Hold::Free {
                let drawn = distance(centres[new], centres[kept]);
                if drawn > scale * spring.length {
                    centres[new] = between(centres[new], centres[kept], (1.0 - scale * spring.length / drawn) / 2.0);
                }
            }
        }
    }
}
