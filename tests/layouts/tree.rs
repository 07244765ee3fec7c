use haichi::{
    Budget, Direction, Drawing, Edge, ErrorCode, Graph, Rect, TreeMethod, TreeOptions, TreeStats, WarningCode,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

/// A forest of whole sizes with gaps of 1. Parents come before their children.
#[derive(Debug, Clone)]
struct Lattice {
    parents: Vec<Option<usize>>,
    sizes: Vec<[i64; 2]>,
    congruent: bool,
    align_levels: bool,
}

fn lattices(nodes: std::ops::Range<usize>) -> impl Strategy<Value = Lattice> {
    let node = (any::<Index>(), proptest::bool::weighted(0.03), 1..=4i64, 1..=3i64);
    (proptest::collection::vec(node, nodes), any::<[bool; 3]>()).prop_map(|(nodes, [unit, congruent, align_levels])| {
        Lattice {
            parents: nodes
                .iter()
                .enumerate()
                .map(|(node, (pick, is_root, ..))| (node > 0 && !is_root).then(|| pick.index(node)))
                .collect(),
            sizes: nodes.iter().map(|&(.., width, height)| if unit { [1, 1] } else { [width, height] }).collect(),
            congruent,
            align_levels,
        }
    })
}

impl Lattice {
    fn layout(&self, method: TreeMethod, budget: Budget) -> Drawing<TreeStats> {
        let nodes =
            self.sizes.iter().zip(0..).map(|(&[width, height], id): (_, i64)| sized(id, width as f64, height as f64));
        let edges =
            self.parents.iter().zip(0..).filter_map(|(parent, id): (_, i64)| Some(Edge::new((*parent)? as i64, id)));
        let options = json!({ "method": method, "nodeGap": 1, "levelGap": 1, "congruent": self.congruent, "alignLevels": self.align_levels });
        haichi::tree(&Graph::new(nodes.collect(), edges.collect()), &from_json(options), budget).unwrap()
    }
}

/// The paper's rules, written out pair by pair.
struct Rules<'a> {
    lattice: &'a Lattice,
    children: Vec<Vec<usize>>,
    postorder: Vec<usize>,
    bands: Vec<[i64; 2]>,
    shapes: Vec<String>,
}

impl<'a> Rules<'a> {
    fn new(lattice: &'a Lattice) -> Self {
        let count = lattice.parents.len();
        let below =
            |parent: Option<usize>| (0..count).filter(|&node| lattice.parents[node] == parent).collect::<Vec<_>>();
        let children: Vec<_> = (0..count).map(|node| below(Some(node))).collect();
        let (mut postorder, mut stack) = (Vec::new(), below(None));
        while let Some(node) = stack.pop() {
            postorder.insert(0, node);
            stack.extend(&children[node]);
        }
        let mut shapes = vec![String::new(); count];
        for &node in &postorder {
            shapes[node] = format!(
                "{:?}({})",
                lattice.sizes[node],
                children[node].iter().map(|&child| &*shapes[child]).collect::<String>()
            );
        }
        let depth = |node: usize| std::iter::successors(Some(node), |&node| lattice.parents[node]).count();
        let mut bands = vec![[0; 2]; count];
        for node in 0..count {
            let level =
                (0..count).filter(|&other| other == node || lattice.align_levels && depth(other) == depth(node));
            let top = lattice.parents[node].map_or(0, |parent| bands[parent][1]);
            bands[node] = [top, top + level.map(|other| lattice.sizes[other][1]).max().unwrap() + 1];
        }
        Self { lattice, children, postorder, bands, shapes }
    }

    fn centred(&self, node: usize, xs: &[i64]) -> Option<i64> {
        let (&first, &last) = self.children[node].first().zip(self.children[node].last())?;
        Some((xs[first] + xs[last] + self.lattice.sizes[last][0]).div_euclid(2) - self.lattice.sizes[node][0] / 2)
    }

    /// Whether the node at this place in postorder fits with all before it.
    fn allows(&self, place: usize, xs: &[i64]) -> bool {
        let node = self.postorder[place];
        let offsets = |root: usize| self.children[root].iter().map(move |&child| xs[child] - xs[root]);
        self.centred(node, xs).is_none_or(|x| x == xs[node])
            && self.postorder[..place].iter().all(|&other| {
                let apart = self.bands[other][1] <= self.bands[node][0] || self.bands[node][1] <= self.bands[other][0];
                (apart || xs[other] + self.lattice.sizes[other][0] < xs[node])
                    && (!self.lattice.congruent
                        || self.shapes[other] != self.shapes[node]
                        || offsets(other).eq(offsets(node)))
            })
    }

    fn assert_kept(&self, drawing: &Drawing<TreeStats>) {
        let xs: Vec<i64> = drawing.nodes.iter().map(|node| node.x as i64).collect();
        assert!((0..xs.len()).all(|place| self.allows(place, &xs)));
        assert!(drawing.nodes.iter().zip(&self.bands).all(|(node, band)| node.y == band[0] as f64));
        assert_eq!(drawing.stats.breadth, drawing.nodes.iter().map(|node| node.x + node.width).fold(0.0, f64::max));
    }

    /// Tries every position of every leaf.
    fn fits(&self, breadth: i64, place: usize, xs: &mut [i64]) -> bool {
        let Some(&node) = self.postorder.get(place) else { return true };
        let room = 0..=breadth - self.lattice.sizes[node][0];
        self.centred(node, xs).map_or(room.clone(), |x| x..=x).any(|x| {
            xs[node] = x;
            room.contains(&x) && self.allows(place, xs) && self.fits(breadth, place + 1, xs)
        })
    }
}

#[test]
fn exact_agrees_with_brute_force() {
    let (mut narrower_than_tidy, mut searched) = (0, 0);
    for (case, lattice) in samples(lattices(10..17), 9000).iter().enumerate() {
        let (exact, tidy) =
            (lattice.layout(TreeMethod::Exact, unlimited()), lattice.layout(TreeMethod::Tidy, unlimited()));
        let improved = exact.stats.breadth < tidy.stats.breadth;
        assert!(exact.stats.optimal && exact.stats.lower_bound == exact.stats.breadth);
        if improved || case < 200 {
            let rules = Rules::new(lattice);
            rules.assert_kept(&exact);
            assert!(!rules.fits(exact.stats.breadth as i64 - 1, 0, &mut vec![0; lattice.parents.len()]), "{lattice:?}");
            narrower_than_tidy += usize::from(improved);
            searched += usize::from(!tidy.stats.optimal);
        }
    }
    assert!(
        narrower_than_tidy >= 20 && searched >= 100,
        "{narrower_than_tidy} and {searched} cases are too few to test the search"
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn rules_and_bounds_hold_wherever_the_search_stops(lattice in lattices(1..90), work in strategies::work()) {
        let (rules, least) = (Rules::new(&lattice), lattice.layout(TreeMethod::Exact, unlimited()).stats.breadth);
        for method in [TreeMethod::Tidy, TreeMethod::Exact] {
            let drawing = lattice.layout(method, Budget::work(work));
            rules.assert_kept(&drawing);
            let stats = drawing.stats;
            assert!(stats.lower_bound <= least && least <= stats.breadth);
            assert_eq!(stats.optimal, stats.lower_bound == stats.breadth);
            assert!(method == TreeMethod::Tidy || stats.optimal || stats.budget_exhausted);
        }
    }

    #[test]
    fn drawings_are_sound(forest in strategies::forests(30), style in strategies::style(), align_levels: bool, canvas in strategies::canvas()) {
        let mut options: TreeOptions = from_json(style);
        options.canvas = canvas;
        options.align_levels = align_levels;
        let drawing = haichi::tree(&forest, &options, unlimited()).unwrap();
        assert_sound(&forest, &drawing, options.edge_style);
        assert!(drawing.nodes.iter().all(|node| node.x.fract() == 0.0 && node.y.fract() == 0.0));
        let boxes = boxes_pointing_down(&drawing, options.direction);
        for edge in &drawing.edges {
            let [parent, child] = [&edge.source, &edge.target].map(|id| boxes[index(&drawing, id)]);
            assert!(child.y + TOLERANCE >= parent.y + parent.height + options.level_gap);
        }
        for (a, b) in pairs(&drawing.edges).filter(|(a, b)| a.source != b.source) {
            assert_eq!(crossings(&a.points, &b.points), 0);
        }
        let room = [options.node_gap, options.node_gap.min(options.level_gap)];
        pairs(&boxes).for_each(|(a, b)| assert!(!overlap(*a, *b, room), "{a:?} is too near {b:?}"));
        // In reading order: further right in the same row or in a later column, or further down.
        for (a, b) in pairs(&drawing.edges).filter(|(a, b)| a.source == b.source) {
            let [first, second] = [a, b].map(|edge| boxes[index(&drawing, &edge.target)]);
            assert!(first.x < second.x || first.y + first.height <= second.y + TOLERANCE);
        }
        let plain = haichi::tree(&forest, &{ let mut plain = options.clone(); plain.canvas = None; plain }, unlimited()).unwrap();
        let zoom = |bounds: Rect| options.canvas.map(|canvas| (canvas.width / bounds.width).min(canvas.height / bounds.height).min(1.0));
        assert_eq!(drawing.stats.scale, zoom(drawing.bounds));
        assert!(drawing.nodes == plain.nodes || zoom(drawing.bounds) >= zoom(plain.bounds) && !drawing.stats.optimal);
    }
}

#[test]
fn fifty_reports_fit_a_page() {
    let mut graph = numbered((1..=50).map(|report| (0, report)));
    graph.nodes = Some((0..=50).map(|id| sized(id, 120.0, 36.0)).collect());
    let options = from_json(json!({ "canvas": { "width": 900, "height": 700 }, "alignLevels": true }));
    let drawing = haichi::tree(&graph, &options, unlimited()).unwrap();
    assert_eq!((drawing.stats.scale, drawing.stats.optimal), (Some(1.0), false));
    assert_eq!(drawing.warnings[0].code, WarningCode::OptionIgnored);
}

#[test]
fn stacked_rows_fill_a_canvas() {
    let mut graph = numbered((1..=5).flat_map(|team| {
        (0..=24).map(move |member| if member == 0 { (0, team) } else { (team, 100 * team + member) })
    }));
    let ids = [0.into()].into_iter().chain(graph.edges.iter().map(|edge| edge.target.clone()));
    graph.nodes = Some(ids.map(|id: haichi::Id| sized(id, 60.0, 30.0)).collect());
    let drawing =
        haichi::tree(&graph, &from_json(json!({ "canvas": { "width": 800, "height": 450 } })), unlimited()).unwrap();
    let filled = 126.0 * 80.0 * 50.0 * drawing.stats.scale.unwrap().powi(2) / (800.0 * 450.0);
    // Single columns fill 0.6.
    assert!(filled > 0.65, "{filled}");
}

#[test]
fn auto_stops_by_itself_and_is_never_wider_than_tidy() {
    let mut narrower = 0;
    for lattice in samples(lattices(200..400), 20) {
        let [auto, tidy] = [TreeMethod::Auto, TreeMethod::Tidy].map(|method| lattice.layout(method, unlimited()).stats);
        assert!(auto.breadth <= tidy.breadth && auto.lower_bound >= tidy.lower_bound && !auto.budget_exhausted);
        narrower += usize::from(auto.breadth < tidy.breadth);
    }
    assert!(narrower > 0);
}

#[test]
fn each_direction_turns_the_drawing() {
    let corners = |direction| {
        let mut options = TreeOptions::default();
        options.direction = direction;
        haichi::tree(&graph("r>a r>b"), &options, unlimited())
            .unwrap()
            .nodes
            .iter()
            .map(|node| [node.x, node.y])
            .collect::<Vec<_>>()
    };
    assert_eq!(corners(Direction::Down), [[40.0, 0.0], [0.0, 70.0], [80.0, 70.0]]);
    assert_eq!(corners(Direction::Up), [[40.0, 70.0], [0.0, 0.0], [80.0, 0.0]]);
    assert_eq!(corners(Direction::Right), [[0.0, 25.0], [100.0, 0.0], [100.0, 50.0]]);
    assert_eq!(corners(Direction::Left), [[100.0, 25.0], [0.0, 0.0], [0.0, 50.0]]);
}

#[test]
fn small_subtrees_share_the_room_between_large_ones() {
    let family = "r>a r>m r>b a>a1 a>a2 a>a3 a>a4 b>b1 b>b2 b>b3 b>b4";
    let drawing = haichi::tree(&graph(family), &TreeOptions::default(), unlimited()).unwrap();
    assert_eq!(x_of(&drawing, "m") - x_of(&drawing, "a"), x_of(&drawing, "b") - x_of(&drawing, "m"));
}

#[test]
fn a_long_chain_needs_no_stack() {
    let drawing =
        haichi::tree(&numbered((0..50_000).map(|node| (node, node + 1))), &TreeOptions::default(), unlimited())
            .unwrap();
    assert!(drawing.stats.optimal && drawing.nodes[50_000].y == 50_000.0 * 76.0);
}

#[test]
fn what_is_no_tree_is_named() {
    let refusal = |edges: &str| haichi::tree(&graph(edges), &TreeOptions::default(), unlimited()).unwrap_err();
    let shared = refusal("a>c b>c");
    assert_eq!((shared.code, shared.pointer.as_deref()), (ErrorCode::SeveralParents, Some("/edges/1")));
    assert!(shared.detail.starts_with(r#""c" has two parents, "a" and "b""#) && shared.detail.contains("`hierarchy`"));
    for (edges, pointer, cycle) in
        [("a>b b>c c>a", "/edges/2", r#""a" → "b" → "c" → "a""#), ("r>s s>s", "/edges/1", r#""s" → "s""#)]
    {
        let error = refusal(edges);
        assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::Cycle, Some(pointer)));
        assert!(error.detail.starts_with(cycle), "{error}");
    }
}

#[test]
fn a_view_is_drawn_like_the_tree_that_it_shows_and_an_opened_node_stays() {
    let mut whole = graph("r>a r>b a>a1 a>a2 b>b1 b>b2 b>b3 b1>deep");
    let viewed = |request: &Graph, view: serde_json::Value| {
        haichi::tree(request, &from_json(json!({ "view": view })), unlimited()).unwrap()
    };
    let boxes = |drawing: &Drawing<TreeStats>| -> Vec<_> {
        drawing.nodes.iter().map(|node| (node.id.clone(), node.x, node.y)).collect()
    };

    let closed = viewed(&whole, json!({ "depth": 1 }));
    assert_eq!(boxes(&closed), boxes(&haichi::tree(&graph("r>a r>b"), &Default::default(), unlimited()).unwrap()));
    let hidden: Vec<_> = closed.nodes.iter().map(|node| node.hidden_children).collect();
    assert_eq!(hidden, [Some(0), Some(2), Some(3)]);

    let found = json!(viewed(&whole, json!({ "search": "DEEP" })));
    assert_eq!(found["nodes"].as_array().unwrap().len(), 4);
    assert_eq!((&found["nodes"][3]["id"], &found["nodes"][3]["matched"]), (&json!("deep"), &json!(true)));

    whole.previous = Some(from_json(json!(closed)));
    let opened = viewed(&whole, json!({ "depth": 1, "expand": ["b"] }));
    assert_eq!((opened.nodes.len(), &boxes(&opened)[2]), (6, &boxes(&closed)[2]));
}
