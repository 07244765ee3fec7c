//! Trees with assistants, long edges, branch lengths, aligned leaves, two sides and an earlier drawing, in any mixture.

use std::collections::BTreeSet;

use haichi::{
    Budget, Direction, Drawing, Edge, Graph, HierarchyOptions, Node, Rect, Shape, TreeMethod, TreeOptions, TreeStats,
    WarningCode,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::json;

use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

#[derive(Debug, Clone)]
struct Features {
    assistants: bool,
    min_lengths: bool,
    lengths: bool,
    junctions: bool,
    align_leaves: bool,
    both_sides: bool,
}

fn features() -> impl Strategy<Value = Features> {
    let rare = || proptest::bool::weighted(0.25);
    (any::<[bool; 3]>(), rare(), rare(), rare()).prop_map(
        |([assistants, min_lengths, both_sides], lengths, junctions, align_leaves)| Features {
            assistants,
            min_lengths,
            lengths,
            junctions,
            align_leaves,
            both_sides,
        },
    )
}

/// Gives some nodes and edges of each forest the features that are drawn. Nodes are numbered from 0.
fn with_features(
    forests: impl Strategy<Value = Graph>,
    lengths: &'static [f64],
) -> impl Strategy<Value = (Graph, Features)> {
    (forests, features(), any::<u64>()).prop_map(move |(mut graph, features, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let nodes = graph.nodes.as_mut().unwrap();
        for edge in &mut graph.edges {
            let [parent, child]: [usize; 2] = [&edge.source, &edge.target].map(|id| id.as_str().parse().unwrap());
            if features.junctions && random.u8(..3) > 0 {
                make_junction(&mut nodes[parent]);
            }
            if features.assistants && random.u8(..5) == 0 {
                nodes[child].extras.assistant = Some(true);
            }
            if features.min_lengths && random.u8(..4) == 0 {
                edge.extras.min_length = Some(random.u32(2..4));
            }
            if features.lengths {
                edge.extras.length = random.choice(lengths).copied();
            }
        }
        (graph, features)
    })
}

fn make_junction(node: &mut Node) {
    node.shape = Some(Shape::Point);
    node.width = Some(0.0);
    node.height = Some(0.0);
}

/// Small whole sizes, for gaps of 1. It is with very unequal widths that the tidy drawing is not the narrowest.
fn small_forests() -> impl Strategy<Value = Graph> {
    let node = (any::<Index>(), proptest::bool::weighted(0.96), select(vec![1u8, 1, 1, 2, 5, 6]), 1..=3u8);
    (proptest::collection::vec(node, 10..14), any::<bool>()).prop_map(|(drawn, is_even)| {
        let mut graph = Graph::new(Vec::new(), Vec::new());
        for (number, (pick, has_parent, width, height)) in drawn.into_iter().enumerate() {
            let height = if is_even { 1 } else { height };
            graph.nodes.as_mut().unwrap().push(sized(number as i64, width.into(), height.into()));
            if number > 0 && has_parent {
                graph.edges.push(Edge::new(pick.index(number) as i64, number as i64));
            }
        }
        graph
    })
}

/// Who is whose child, by number.
struct Kin {
    parents: Vec<Option<usize>>,
    children: Vec<Vec<usize>>,
    is_assistant: Vec<bool>,
}

impl Kin {
    fn of(drawing: &Drawing<TreeStats>) -> Self {
        let count = drawing.nodes.len();
        let is_assistant = drawing.nodes.iter().map(|node| node.extras.assistant == Some(true)).collect();
        let mut kin = Self { parents: vec![None; count], children: vec![Vec::new(); count], is_assistant };
        for edge in &drawing.edges {
            let [parent, child] = [&edge.source, &edge.target].map(|id| index(drawing, id));
            kin.parents[child] = Some(parent);
            kin.children[parent].push(child);
        }
        kin
    }

    /// From the node itself up to its root.
    fn line(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.parents[node])
    }

    fn is_staff(&self, node: usize) -> bool {
        self.line(node).any(|above| self.is_assistant[above])
    }

    /// The boxes as if the direction were down, with the far side mirrored, and which of them are on that side.
    fn unfolded(&self, drawing: &Drawing<TreeStats>, direction: Direction) -> (Vec<Rect>, Vec<bool>) {
        let boxes = boxes_pointing_down(drawing, direction);
        let mut unfolded = Vec::new();
        let mut is_far = Vec::new();
        for (node, own) in boxes.iter().enumerate() {
            let root = self.line(node).last().unwrap();
            // A branch of no length does not show its side, but some other one of its subtree may.
            let trunk = self.line(node).find(|&above| self.parents[above] == Some(root));
            let is_before_root = |other: usize| centre(boxes[other])[1] < boxes[root].y;
            let far = trunk.is_some_and(|trunk| {
                (0..boxes.len()).any(|other| self.line(other).any(|above| above == trunk) && is_before_root(other))
            });
            let y = if far { boxes[root].y - own.y - own.height } else { own.y - boxes[root].y };
            unfolded.push(Rect::new(own.x, y, own.width, own.height));
            is_far.push(far);
        }
        (unfolded, is_far)
    }
}

/// A node, a stem or the copy of a root, as docs/tree.md describes them.
struct RuleCell {
    width: i64,
    band: [i64; 2],
    /// It is centred over the first and the last of these.
    centred_over: Vec<usize>,
    children: Vec<usize>,
    /// Equal for subtrees that must be congruent.
    shape: String,
    is_root: bool,
    drawn_at: i64,
}

/// The rules on x for one side of a drawing with gaps of 1, pair by pair. The cells are in postorder.
struct SideRules {
    cells: Vec<RuleCell>,
}

/// What the rules take from a drawing: its y, and which child is on which side.
struct DrawnBands<'a> {
    drawing: &'a Drawing<TreeStats>,
    kin: Kin,
    boxes: Vec<Rect>,
    is_far: Vec<bool>,
    lists_leaves: bool,
}

impl<'a> DrawnBands<'a> {
    fn new(drawing: &'a Drawing<TreeStats>, align_leaves: bool) -> Self {
        let kin = Kin::of(drawing);
        let (boxes, is_far) = kin.unfolded(drawing, Direction::Down);
        let mut bands = Self { drawing, kin, boxes, is_far, lists_leaves: false };
        let has_junctions = (0..drawing.nodes.len()).any(|node| bands.is_junction(node));
        bands.lists_leaves = align_leaves || drawing.scale_bar.is_some() || has_junctions;
        bands
    }

    fn is_junction(&self, node: usize) -> bool {
        let has_assistants = self.kin.children[node].iter().any(|&child| self.kin.is_assistant[child]);
        self.drawing.nodes[node].shape == Shape::Point && !self.kin.is_staff(node) && !has_assistants
    }

    fn side(&self, is_far: bool) -> SideRules {
        let mut rules = SideRules { cells: Vec::new() };
        for root in (0..self.boxes.len()).filter(|&node| self.kin.parents[node].is_none()) {
            let children = self.kin.children[root].iter().copied().filter(|&child| self.is_far[child] == is_far);
            let cell = self.add_node(root, children.collect(), is_far, 0, &mut rules.cells);
            rules.cells[cell].is_root = true;
        }
        rules
    }

    fn add_node(&self, node: usize, children: Vec<usize>, is_copy: bool, top: i64, cells: &mut Vec<RuleCell>) -> usize {
        let own = self.boxes[node];
        let width_of = |node: usize| (self.boxes[node].width as i64).max(1);
        let height = if is_copy { 0 } else { (own.height as i64).max(1) };
        let mut cell = RuleCell {
            width: width_of(node),
            band: [top, own.y as i64 + height + 1],
            centred_over: Vec::new(),
            children: Vec::new(),
            shape: format!("{height}"),
            is_root: false,
            drawn_at: own.x as i64,
        };
        if self.is_junction(node) {
            cell.width = (0..self.boxes.len()).filter(|&node| !self.is_junction(node)).map(width_of).min().unwrap();
            cell.band[1] = own.y as i64;
            cell.drawn_at -= cell.width / 2;
            cell.shape = "0".into();
        }
        self.add_with_children(cell, node, children, cells)
    }

    fn add_with_children(
        &self,
        mut cell: RuleCell,
        node: usize,
        children: Vec<usize>,
        cells: &mut Vec<RuleCell>,
    ) -> usize {
        let top = cell.band[1];
        let add = |child: usize, cells: &mut Vec<RuleCell>| {
            self.add_node(child, self.kin.children[child].clone(), false, top, cells)
        };
        let row: Vec<usize> = children.iter().copied().filter(|&child| self.kin.is_assistant[child]).take(2).collect();
        if let Some(&right) = row.first() {
            let staff = (0..self.boxes.len()).filter(|&other| self.kin.line(other).any(|above| row.contains(&above)));
            let bottom = staff.map(|other| (self.boxes[other].y + self.boxes[other].height.max(1.0)) as i64 + 1).max();
            let stem = RuleCell {
                width: 1,
                band: [top, bottom.unwrap()],
                centred_over: Vec::new(),
                children: Vec::new(),
                shape: "stem".into(),
                is_root: false,
                drawn_at: cell.drawn_at + cell.width / 2,
            };
            cell.children.extend(row.get(1).map(|&left| add(left, cells)));
            let rest = children.iter().copied().filter(|child| !row.contains(child)).collect();
            cell.centred_over = vec![self.add_with_children(stem, node, rest, cells)];
            cell.children.push(cell.centred_over[0]);
            cell.children.push(add(right, cells));
        } else {
            cell.children = children.iter().map(|&child| add(child, cells)).collect();
            cell.centred_over = cell.children.clone();
        }
        if children.is_empty() && self.lists_leaves && !self.kin.is_staff(node) {
            cell.band[1] = i64::MAX;
        }
        cell.shape += &format!("x{}(", cell.width);
        for child in cell.children.iter().map(|&child| &cells[child]) {
            let band = if child.band[1] == i64::MAX { -1 } else { child.band[1] - child.band[0] };
            cell.shape += &format!("{band}:{},", child.shape);
        }
        cell.shape += ")";
        cells.push(cell);
        cells.len() - 1
    }
}

/// A subtree's shape, and where its children are from its root.
type Spread = (String, Vec<i64>);

impl SideRules {
    fn centred(&self, cell: usize, xs: &[i64]) -> Option<i64> {
        let over = &self.cells[cell].centred_over;
        let (&first, &last) = over.first().zip(over.last())?;
        Some((xs[first] + xs[last] + self.cells[last].width).div_euclid(2) - self.cells[cell].width / 2)
    }

    fn spread(&self, cell: usize, xs: &[i64]) -> Spread {
        (self.cells[cell].shape.clone(), self.cells[cell].children.iter().map(|&child| xs[child] - xs[cell]).collect())
    }

    /// Whether a cell is centred, and apart from all before it.
    fn allows(&self, cell: usize, xs: &[i64]) -> bool {
        let [top, bottom] = self.cells[cell].band;
        let is_apart = |(other, x): (&RuleCell, &i64)| {
            other.band[1].min(bottom) <= other.band[0].max(top) || x + other.width < xs[cell]
        };
        self.centred(cell, xs).is_none_or(|x| x == xs[cell]) && self.cells[..cell].iter().zip(xs).all(is_apart)
    }

    /// Tries every position of every leaf, and gives each drawing that fits to `found`.
    fn search(&self, breadth: i64, xs: &mut Vec<i64>, found: &mut impl FnMut(&[i64])) {
        let cell = xs.len();
        if cell == self.cells.len() {
            return found(xs);
        }
        let room = 0..=breadth - self.cells[cell].width;
        for x in self.centred(cell, xs).map_or(room.clone(), |x| x..=x) {
            xs.push(x);
            if room.contains(&x) && self.allows(cell, xs) {
                self.search(breadth, xs, found);
            }
            xs.pop();
        }
    }

    /// All that the other side has to agree with.
    fn outcome(&self, xs: &[i64], congruent: bool) -> SideOutcome {
        let cells = 0..self.cells.len();
        SideOutcome {
            roots: cells.clone().filter(|&cell| self.cells[cell].is_root).map(|cell| xs[cell]).collect(),
            spreads: cells.filter(|_| congruent).map(|cell| self.spread(cell, xs)).collect(),
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SideOutcome {
    roots: Vec<i64>,
    spreads: BTreeSet<Spread>,
}

impl SideOutcome {
    fn agrees_with(&self, other: &Self) -> bool {
        if self.roots != other.roots {
            return false;
        }
        let spreads: Vec<&Spread> = self.spreads.union(&other.spreads).collect();
        spreads.windows(2).all(|pair| pair[0].0 != pair[1].0)
    }
}

/// The drawing keeps the rules, and none that is narrower does.
fn assert_narrowest(drawing: &Drawing<TreeStats>, options: &TreeOptions, graph: &Graph) {
    let bands = DrawnBands::new(drawing, options.align_leaves);
    let mut sides = vec![bands.side(false)];
    if bands.is_far.contains(&true) {
        sides.push(bands.side(true));
    }
    let mut drawn = Vec::new();
    let mut extent = [i64::MAX, i64::MIN];
    for side in &sides {
        let xs: Vec<i64> = side.cells.iter().map(|cell| cell.drawn_at).collect();
        assert!((0..xs.len()).all(|cell| side.allows(cell, &xs)), "a rule is broken in {graph:?} {options:?}");
        for cell in &side.cells {
            extent = [extent[0].min(cell.drawn_at), extent[1].max(cell.drawn_at + cell.width)];
        }
        drawn.push(side.outcome(&xs, options.congruent));
    }
    let breadth = extent[1] - extent[0];
    assert_eq!(drawing.stats.breadth, breadth as f64);
    // With one side, that is compared with itself.
    assert!(drawn[0].agrees_with(&drawn[sides.len() - 1]), "{graph:?} {options:?}");
    assert!(!fits(&sides, breadth - 1, options.congruent), "a narrower drawing exists of {graph:?} {options:?}");
    assert!(fits(&sides, breadth, options.congruent), "brute force misses the drawing of {graph:?} {options:?}");
}

fn fits(sides: &[SideRules], breadth: i64, congruent: bool) -> bool {
    let mut outcomes = Vec::new();
    for side in sides {
        let mut of_side = BTreeSet::new();
        side.search(breadth, &mut Vec::new(), &mut |xs| {
            of_side.insert(side.outcome(xs, congruent));
        });
        outcomes.push(of_side);
    }
    outcomes[0].iter().any(|near| outcomes[sides.len() - 1].iter().any(|far| near.agrees_with(far)))
}

#[test]
fn exact_agrees_with_brute_force_under_each_feature() {
    /// After these, only the cases in which the search gained something are worth the time.
    const ALWAYS_COMPARED: usize = 120;
    let mut narrower_than_tidy = 0;
    let mut searched = 0;
    for (case, (graph, features)) in
        samples(with_features(small_forests(), &[0.01, 1.0, 1.0, 2.0]), 5000).iter().enumerate()
    {
        let mut options: TreeOptions = from_json(json!({
            "method": "tidy", "nodeGap": 1, "levelGap": 1, "congruent": case % 2 == 0,
            "alignLeaves": features.align_leaves, "bothSides": features.both_sides,
        }));
        let tidy = haichi::tree(graph, &options, unlimited()).unwrap().stats;
        if tidy.optimal && case >= ALWAYS_COMPARED {
            continue;
        }
        options.method = TreeMethod::Exact;
        let exact = haichi::tree(graph, &options, unlimited()).unwrap();
        assert!(exact.stats.optimal && tidy.lower_bound <= exact.stats.breadth);
        let improved = exact.stats.breadth < tidy.breadth;
        if improved || case < ALWAYS_COMPARED {
            assert_narrowest(&exact, &options, graph);
            narrower_than_tidy += usize::from(improved);
            searched += usize::from(!tidy.optimal);
        }
    }
    assert!(narrower_than_tidy >= 10 && searched >= 50, "{narrower_than_tidy} and {searched} cases test too little");
}

fn tree_options(features: &Features) -> impl Strategy<Value = TreeOptions> + use<> {
    let Features { align_leaves, both_sides, .. } = *features;
    let methods = select(vec![TreeMethod::Auto, TreeMethod::Tidy, TreeMethod::Exact]);
    (strategies::style(), methods, any::<bool>(), strategies::canvas()).prop_map(
        move |(style, method, levels, canvas)| {
            let mut options: TreeOptions = from_json(style);
            options.method = method;
            options.align_levels = levels;
            options.canvas = canvas;
            options.align_leaves = align_leaves;
            options.both_sides = both_sides;
            options
        },
    )
}

fn cases() -> impl Strategy<Value = (Graph, TreeOptions)> {
    let forests = strategies::forests(24).prop_map(strategies::with_areas);
    with_features(forests, &[0.3, 1.0, 2.5]).prop_flat_map(|(graph, features)| (Just(graph), tree_options(&features)))
}

fn has_warning(drawing: &Drawing<TreeStats>, words: &str) -> bool {
    drawing.warnings.iter().any(|warning| warning.message.contains(words))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_mixture_is_sound((graph, options) in cases(), work in strategies::work()) {
        let drawing = haichi::tree(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        for (a, b) in pairs(&drawing.edges).filter(|(a, b)| a.source != b.source) {
            assert_eq!(crossings(&a.points, &b.points), 0, "{a:?} crosses {b:?}");
        }
        assert!(drawing.stats.lower_bound <= drawing.stats.breadth);
    }

    #[test]
    fn each_feature_keeps_its_promise((graph, options) in cases()) {
        let drawing = haichi::tree(&graph, &options, Budget::work(100_000)).unwrap();
        let kin = Kin::of(&drawing);
        let (boxes, is_far) = kin.unfolded(&drawing, options.direction);
        let bottom = |node: usize| boxes[node].y + boxes[node].height;
        // Sizes are rounded up, and the spare may be on either side.
        const ROUNDING: f64 = 2.1;
        let mut sums = vec![0.0; boxes.len()];
        let mut lines = [None; 2];
        for edge in &drawing.edges {
            let [parent, child] = [&edge.source, &edge.target].map(|id| index(&drawing, id));
            let start = if is_far[child] && !is_far[parent] { 0.0 } else { bottom(parent) };
            assert!(boxes[child].y + TOLERANCE >= start);
            assert!(options.both_sides || !is_far[child]);
            if kin.is_assistant[child] {
                let stem = centre(boxes[parent])[0];
                assert!(boxes[child].x + 1.0 >= stem || boxes[child].x + boxes[child].width <= stem + 1.0);
                for &other in kin.children[parent].iter().filter(|&&other| !kin.is_assistant[other] && !is_far[other]) {
                    assert!(boxes[other].y + TOLERANCE >= bottom(child));
                }
            }
            if kin.is_staff(child) {
                continue;
            }
            let is_aligned = options.align_leaves && kin.children[child].is_empty();
            if is_aligned {
                let line = *lines[usize::from(is_far[child])].get_or_insert(boxes[child].y);
                assert!((boxes[child].y - line).abs() < ROUNDING);
            }
            let Some(bar) = &drawing.scale_bar else {
                let levels = f64::from(edge.extras.min_length.unwrap_or(1));
                assert!(boxes[child].y + TOLERANCE >= start + levels * options.level_gap);
                continue;
            };
            sums[child] = sums[parent] + edge.extras.length.unwrap();
            let dotted = edge.extras.branch_end.map_or(0.0, |end| length(&[end, edge.points[edge.points.len() - 1]]));
            let excess = boxes[child].y - dotted - sums[child] * length(&bar.points) / bar.length;
            assert!(excess > -ROUNDING && (excess < ROUNDING || has_warning(&drawing, "further from the root")));
        }
    }

    #[test]
    fn a_node_that_is_opened_and_closed_keeps_its_place((graph, options) in cases(), pick: Index) {
        prop_assume!(!graph.edges.is_empty());
        let draw = |graph: &Graph, earlier: Option<&Drawing<TreeStats>>| {
            let mut graph = graph.clone();
            graph.previous = earlier.map(Into::into);
            haichi::tree(&graph, &options, Budget::work(1_000_000)).unwrap()
        };
        let before = draw(&graph, None);
        let kin = Kin::of(&before);
        let leaves: Vec<usize> = (0..before.nodes.len()).filter(|&node| kin.children[node].is_empty()).collect();
        let leaf = *pick.get(&leaves);
        let mut larger = graph.clone();
        for id in ["x", "y", "z"] {
            larger.nodes.as_mut().unwrap().push(sized(id, 90.0, 40.0));
            larger.edges.push(Edge::new(before.nodes[leaf].id.clone(), id));
        }
        let opened = draw(&larger, Some(&before));
        let closed = draw(&graph, Some(&opened));
        assert_sound(&larger, &opened, options.edge_style);
        for after in [&opened, &closed] {
            assert_eq!(rect(&after.nodes[leaf]), rect(&before.nodes[leaf]));
            let [sides, earlier_sides] = [after, &before].map(|drawing| Kin::of(drawing).unfolded(drawing, options.direction).1);
            assert!(sides[..earlier_sides.len()] == earlier_sides[..]);
        }
        assert_eq!(closed.removed.as_ref().unwrap().len(), 3);
        assert_eq!(closed.nodes, before.nodes);
        assert_eq!(draw(&graph, Some(&before)).changed, Some(Vec::new()));
    }
}

#[test]
fn a_hierarchy_stays_in_its_frame_too() {
    let options = HierarchyOptions::default();
    let before = haichi::hierarchy(&graph("r>a r>b"), &options, unlimited()).unwrap();
    let mut larger = graph("r>a r>b a>1 a>2 a>3");
    larger.previous = Some((&before).into());
    let after = haichi::hierarchy(&larger, &options, unlimited()).unwrap();
    assert_eq!(rect(&after.nodes[1]), rect(&before.nodes[1]));
    assert!(after.bounds.x < 0.0 && after.to_svg().contains(&format!("viewBox=\"{} ", after.bounds.x - 20.0)));
}

#[test]
fn a_tree_keeps_the_order_of_its_earlier_drawing() {
    let options = TreeOptions::default();
    let before = haichi::tree(&graph("r>b r>a"), &options, unlimited()).unwrap();
    let mut shuffled = graph("r>a r>b");
    shuffled.previous = Some((&before).into());
    assert_eq!(haichi::tree(&shuffled, &options, unlimited()).unwrap().changed, Some(Vec::new()));
}

#[test]
fn a_long_edge_ends_level_with_the_grandchildren() {
    let mut chart = graph("r>a a>b r>c");
    chart.edges[2].extras.min_length = Some(2);
    for align_levels in [false, true] {
        let drawing = haichi::tree(&chart, &from_json(json!({ "alignLevels": align_levels })), unlimited()).unwrap();
        assert_eq!([drawing.nodes[2].y, drawing.nodes[3].y], [140.0; 2]);
    }
}

#[test]
fn the_two_sides_are_balanced_by_their_leaves() {
    let options = from_json(json!({ "bothSides": true, "direction": "right" }));
    let drawing = haichi::tree(&graph("r>a r>b r>c r>d a>1 a>2 a>3"), &options, unlimited()).unwrap();
    let is_right = ["a", "b", "c", "d"].map(|id| x_of(&drawing, id) > x_of(&drawing, "r"));
    assert_eq!(is_right, [true, false, false, false]);
}

#[test]
fn boxes_stretch_the_scale_and_a_branch_that_cannot_be_to_scale_is_named() {
    let draw = |lengths: [f64; 3]| {
        let mut tree = graph("r>a a>b r>c");
        for (edge, length) in tree.edges.iter_mut().zip(lengths) {
            edge.extras.length = Some(length);
        }
        haichi::tree(&tree, &TreeOptions::default(), unlimited()).unwrap()
    };
    let stretched = draw([1.0, 1.0, 10.0]);
    assert_eq!(stretched.nodes.iter().map(|node| node.y).collect::<Vec<_>>(), [0.0, 46.0, 92.0, 460.0]);
    assert!(stretched.warnings.is_empty());
    let pushed = draw([5.0, 0.0, 10.0]).warnings;
    assert_eq!((pushed[0].code, pushed[0].pointer.as_deref()), (WarningCode::ConstraintsIgnored, Some("/edges/1")));
    assert!(draw([0.0; 3]).scale_bar.is_none());
}
