mod figures;

use haichi::{
    Budget, ErrorCode, Figure, LabelsDrawing, LabelsMethod, LabelsOptions, Leader, Objective, Rect, Side, Site, Span,
    WarningCode,
};
use proptest::prelude::*;
use serde_json::json;

use crate::support::geometry::*;
use crate::support::*;

const FRAME: Rect = Rect::new(0.0, 0.0, 200.0, 150.0);

fn figure(sites: impl IntoIterator<Item = (f64, f64, f64)>) -> Figure {
    let sites = sites.into_iter().zip(0..).map(|((x, y, height), id): (_, i64)| {
        let mut site = Site::new(id, x, y);
        (site.width, site.height) = (Some(50.0), Some(height));
        site
    });
    Figure::new(Some(FRAME), sites.collect())
}

fn heights() -> impl Strategy<Value = f64> {
    prop_oneof![3 => Just(18.0), 1 => Just(36.0)]
}

/// No two sites share an x or a y.
fn untied(most: usize) -> impl Strategy<Value = Figure> {
    let coordinates = |end: u8| Just((0..=end).map(f64::from).collect::<Vec<_>>()).prop_shuffle();
    (coordinates(200), coordinates(150), proptest::collection::vec(heights(), 1..=most)).prop_map(
        |(xs, ys, heights)| figure(xs.into_iter().zip(ys).zip(heights).map(|((x, y), height)| (x, y, height))),
    )
}

/// Columns, rows and repeated points, some on the frame's edge.
fn tied(most: usize) -> impl Strategy<Value = Figure> {
    (proptest::collection::vec((0..5, 0..7, heights()), 0..=most), proptest::sample::select(vec![0.5, 3.0, 25.0]))
        .prop_map(|(sites, step)| {
            figure(sites.into_iter().map(|(x, y, height)| (200.0 - f64::from(x) * step, f64::from(y) * step, height)))
        })
}

fn options() -> impl Strategy<Value = LabelsOptions> {
    (any::<bool>(), proptest::sample::select(vec![(2.0, 1.0), (0.0, 1.0), (3.0, 4.0)])).prop_map(
        |(free, (gap, clearance))| {
            from_json(json!({ "span": if free { "free" } else { "frame" }, "labelGap": gap, "clearance": clearance }))
        },
    )
}

/// Any method, objective, sides and leader.
fn any_options() -> impl Strategy<Value = LabelsOptions> {
    let sides = proptest::sample::subsequence(vec![Side::Right, Side::Left, Side::Top, Side::Bottom], 1..=4);
    let leaders = proptest::sample::select(vec![Leader::Po, Leader::Po, Leader::Opo, Leader::Straight]);
    (options(), sides, leaders, any::<[bool; 2]>(), proptest::bool::weighted(0.2)).prop_map(
        |(mut options, sides, leader, [total, has_clearance], cluster)| {
            options.clearance = if has_clearance { options.clearance } else { LabelsOptions::default().clearance };
            (options.sides, options.leader) = (sides, leader);
            options.objective = if total { Objective::Total } else { Objective::Longest };
            options.method = if cluster { LabelsMethod::Cluster } else { LabelsMethod::Exact };
            options
        },
    )
}

fn overflows(drawing: &LabelsDrawing) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == WarningCode::LabelsOverflow)
}

fn assert_legal(figure: &Figure, options: &LabelsOptions, drawing: &LabelsDrawing) {
    let boxed = |label: &haichi::PlacedLabel| Rect::new(label.x, label.y, label.width, label.height);
    let is_warned = overflows(drawing);
    assert_eq!(figure.sites.len(), drawing.labels.len());
    for (site, label) in figure.sites.iter().zip(&drawing.labels) {
        assert_eq!((&site.id, [site.x, site.y], site.height), (&label.id, label.points[0], Some(label.height)));
        let ([x, y], [right, bottom]) = (centre(boxed(label)), [label.x + label.width, label.y + label.height]);
        let (port, is_outside, overflow) = match label.side {
            Side::Right => ([label.x, y], label.x >= FRAME.width, (-label.y).max(bottom - FRAME.height)),
            Side::Left => ([right, y], right <= TOLERANCE, (-label.y).max(bottom - FRAME.height)),
            Side::Top => ([x, bottom], bottom <= TOLERANCE, (-label.x).max(right - FRAME.width)),
            _ => ([x, label.y], label.y >= FRAME.height, (-label.x).max(right - FRAME.width)),
        };
        assert!(length(&[label.points[label.points.len() - 1], port]) < TOLERANCE);
        assert!(is_outside && options.sides.contains(&label.side));
        assert!(overflow < TOLERANCE || options.span == Span::Free || is_warned);
        assert!(
            drawing.labels.iter().all(|other| !pierces(&label.points, boxed(other))),
            "{label:?} runs through a label"
        );
        let is_upright = |pair: &[[f64; 2]]| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1];
        assert!(if options.leader == Leader::Straight {
            label.points.len() == 2
        } else {
            label.points.windows(2).all(is_upright)
        });
    }
    for (a, b) in pairs(&drawing.labels) {
        let gap = if a.side == b.side { options.label_gap } else { 0.0 };
        assert!(!overlap(boxed(a), boxed(b), [gap; 2]), "{a:?} is too near {b:?}");
        assert_eq!(crossings(&a.points, &b.points), 0, "{a:?} crosses {b:?}");
        assert!(a.points[0] == b.points[0] || !run_together(&a.points, &b.points, 0.0), "{a:?} runs along {b:?}");
    }
    let (lengths, stats) = (drawing.labels.iter().map(|label| length(&label.points)), &drawing.stats);
    assert!((lengths.clone().fold(0.0, f64::max) - stats.longest).abs() < 0.01);
    assert!((lengths.sum::<f64>() - stats.total).abs() < 0.01);
    let reached = if options.objective == Objective::Total { stats.total } else { stats.longest };
    assert!(
        stats.lower_bound <= reached + 0.01 && (!stats.optimal || reached <= stats.lower_bound + 0.011),
        "{stats:?}"
    );
}

/// Whether the `rest` can follow the `placed` labels in some order, from `top` on, with no leader over `cap`.
fn fits(placed: &mut Vec<Site>, rest: &[Site], top: f64, cap: f64, options: &LabelsOptions) -> bool {
    let bottom = if options.span == Span::Free { f64::MAX } else { FRAME.height };
    rest.is_empty()
        || (0..rest.len()).any(|next| {
            let (mut others, site) = (rest.to_vec(), &rest[next]);
            others.remove(next);
            let (half, reach) = (site.height.unwrap() / 2.0, cap - (FRAME.width - site.x));
            let nearer =
                |sites: &[Site]| sites.iter().filter(|other| other.x > site.x).map(|other| other.y).collect::<Vec<_>>();
            let port = nearer(placed)
                .into_iter()
                .map(|y| y + options.clearance)
                .fold((top + half).max(site.y - reach), f64::max);
            let last = nearer(&others)
                .into_iter()
                .map(|y| y - options.clearance)
                .fold((bottom - half).min(site.y + reach), f64::min);
            placed.push(site.clone());
            let fits = port <= last && fits(placed, &others, port + half + options.label_gap, cap, options);
            placed.pop();
            fits
        })
}

/// The least longest leader over all orders of the labels, if any order is legal.
fn brute_force(figure: &Figure, options: &LabelsOptions) -> Option<f64> {
    let top = if options.span == Span::Free { f64::MIN } else { 0.0 };
    let fits = |cap: f64| fits(&mut Vec::new(), &figure.sites, top, cap, options);
    let (mut low, mut high) = (0.0, 1024.0);
    while high - low > 0.001 {
        let middle = (low + high) / 2.0;
        *(if fits(middle) { &mut high } else { &mut low }) = middle;
    }
    fits(high).then_some(high)
}

/// The least total with no leader over `cap`, over all orders and all ports at half units. `costs` holds the least
/// total of the `placed` labels if they end by each half unit from -150.
fn least_total(placed: &mut Vec<Site>, rest: &[Site], costs: &[f64], cap: f64, options: &LabelsOptions) -> f64 {
    let totals = (0..rest.len()).map(|next| {
        let (mut others, site) = (rest.to_vec(), &rest[next]);
        others.remove(next);
        let (height, mut least) = (site.height.unwrap(), f64::INFINITY);
        let nearer =
            |sites: &[Site]| sites.iter().filter(|other| other.x > site.x).map(|other| other.y).collect::<Vec<_>>();
        let first = nearer(placed).into_iter().fold(f64::MIN, f64::max) + options.clearance;
        let last = nearer(&others).into_iter().fold(f64::MAX, f64::min) - options.clearance;
        let ends = (0..costs.len()).map(|end| {
            let bottom = end as f64 / 2.0 - 150.0;
            let (port, before) =
                (bottom - height / 2.0, end.saturating_sub((2.0 * (height + options.label_gap)) as usize));
            let length = FRAME.width - site.x + (port - site.y).abs();
            let is_inside = options.span == Span::Free || bottom >= height && bottom <= FRAME.height;
            if is_inside && (first..=last).contains(&port) && length <= cap {
                least = least.min(costs[before] + length);
            }
            least
        });
        let ends: Vec<f64> = ends.collect();
        placed.push(site.clone());
        let total = if least.is_finite() { least_total(placed, &others, &ends, cap, options) } else { least };
        placed.pop();
        total
    });
    totals.reduce(f64::min).unwrap_or(costs[costs.len() - 1])
}

#[test]
fn exact_agrees_with_brute_force() {
    let (mut searched, mut crowded) = (0, 0);
    for (figure, options) in samples((untied(7), options()), 500) {
        let drawing = haichi::labels(&figure, &options, unlimited()).unwrap();
        let mut free = options.clone();
        free.span = Span::Free;
        let fitting = brute_force(&figure, &options);
        let least = fitting.or_else(|| brute_force(&figure, &free)).unwrap();
        assert_eq!(!overflows(&drawing), fitting.is_some());
        assert!(drawing.stats.optimal && (drawing.stats.longest - least).abs() < 0.01, "{figure:?} {options:?}");
        searched += usize::from(figure.sites.iter().all(|site| FRAME.width - site.x < least - 0.01));
        crowded += usize::from(fitting.is_none());
    }
    assert!(searched >= 100 && crowded >= 20, "{searched} and {crowded} cases are too few to test the search");
}

#[test]
fn totals_are_within_a_per_cent_of_brute_force() {
    let mut sums = [[0.0; 2]; 2];
    for (figure, mut options) in samples((untied(5), options()), 250) {
        let runs: f64 = figure.sites.iter().map(|site| FRAME.width - site.x).sum();
        for (sums, objective) in sums.iter_mut().zip([Objective::Longest, Objective::Total]) {
            options.objective = objective;
            let stats = haichi::labels(&figure, &options, unlimited()).unwrap().stats;
            let cap = if objective == Objective::Total { f64::MAX } else { stats.longest };
            let least = least_total(&mut Vec::new(), &figure.sites, &[0.0; 1000], cap, &options);
            if least.is_finite() {
                assert!(least <= stats.total + 0.01 && (objective == Objective::Longest || stats.lower_bound <= least));
                *sums = [sums[0] + stats.total - runs, sums[1] + least - runs];
            }
        }
    }
    assert!(sums.iter().all(|[ours, least]| *least > 1000.0 && *ours <= 1.01 * least), "{sums:?}");
}

#[test]
fn cluster_is_honest_and_nearly_always_optimal() {
    let (mut solvable, mut hits) = (0, 0);
    for (figure, mut options) in samples((untied(6), options()), 400) {
        options.method = LabelsMethod::Cluster;
        let Some(least) = brute_force(&figure, &options) else { continue };
        let drawing = haichi::labels(&figure, &options, unlimited()).unwrap();
        let (stats, fits) = (&drawing.stats, !overflows(&drawing));
        assert!(!fits || stats.lower_bound <= least + 0.01 && least <= stats.longest + 0.01);
        assert!(!stats.optimal || stats.longest <= least + 0.01);
        solvable += 1;
        hits += usize::from(fits && stats.longest <= least + 0.02);
    }
    assert!(solvable >= 300 && hits * 100 >= solvable * 90, "optimal on {hits} of {solvable}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn leaders_bend_once_and_keep_their_clearance(figure in untied(14), options in options(), work in strategies::work()) {
        let drawing = haichi::labels(&figure, &options, Budget::work(work)).unwrap();
        assert_legal(&figure, &options, &drawing);
        for label in &drawing.labels {
            let port = label.y + label.height / 2.0;
            assert!(label.points.len() <= 3 && label.x == FRAME.width);
            assert!(figure.sites.iter().all(|site| site.x <= label.points[0][0] || (site.y - port).abs() >= options.clearance - TOLERANCE));
        }
    }

    #[test]
    fn every_style_is_legal(figure in prop_oneof![tied(16), untied(20)], options in any_options(), work in strategies::work()) {
        let drawing = haichi::labels(&figure, &options, Budget::work(work)).unwrap();
        assert_legal(&figure, &options, &drawing);
        assert_eq!(drawing, haichi::labels(&figure, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn straight_leaders_keep_their_clearance_or_say_so(figure in untied(10)) {
        let drawing = haichi::labels(&figure, &from_json(json!({ "leader": "straight", "clearance": 4 })), unlimited()).unwrap();
        let passes = |a: &haichi::PlacedLabel, b: &haichi::PlacedLabel| length(&[a.points[0], b.points[0]]) > 4.0 && distance_to(a.points[0], &b.points) < 3.99;
        let is_warned = drawing.warnings.iter().any(|warning| warning.code == WarningCode::LeadersTouch);
        assert!(is_warned || !pairs(&drawing.labels).any(|(a, b)| passes(a, b) || passes(b, a)));
    }

    #[test]
    fn more_sides_never_lengthen_the_longest_leader(figure in untied(12)) {
        let [two, four] = [json!(["left", "right"]), json!(["left", "right", "top", "bottom"])].map(|sides| {
            haichi::labels(&figure, &from_json(json!({ "sides": sides, "span": "free" })), unlimited()).unwrap().stats.longest
        });
        assert!(four <= two);
    }

    #[test]
    fn bounds_hold_wherever_the_search_stops(figure in untied(16), options in options(), work in strategies::work()) {
        let least = haichi::labels(&figure, &options, unlimited()).unwrap().stats.longest;
        let stats = haichi::labels(&figure, &options, Budget::work(work)).unwrap().stats;
        assert!(stats.lower_bound <= least && (!stats.optimal || stats.longest == least) && (stats.optimal || stats.budget_exhausted));
    }
}

#[test]
fn each_site_goes_to_its_nearest_side() {
    let sites = figure([(190.0, 70.0, 18.0), (20.0, 80.0, 18.0), (90.0, 15.0, 18.0), (110.0, 145.0, 18.0)]);
    let drawing =
        haichi::labels(&sites, &from_json(json!({ "sides": ["top", "right", "bottom", "left"] })), unlimited())
            .unwrap();
    let placed: Vec<_> = drawing.labels.iter().map(|label| (label.side, label.x, label.y)).collect();
    assert_eq!(
        placed,
        [(Side::Right, 200.0, 61.0), (Side::Left, -50.0, 71.0), (Side::Top, 65.0, -18.0), (Side::Bottom, 85.0, 150.0)]
    );
    assert!(drawing.stats.optimal && drawing.stats.total == 50.0);
}

#[test]
fn a_column_that_overflows_one_side_fits_two() {
    let column = figure((0..12).map(|place| (150.0, 20.0 + 10.0 * f64::from(place), 18.0)));
    for leader in ["po", "opo", "straight"] {
        let options = from_json(json!({ "sides": ["left", "right"], "leader": leader }));
        let drawing = haichi::labels(&column, &options, unlimited()).unwrap();
        assert_legal(&column, &options, &drawing);
        assert!(drawing.warnings.is_empty(), "{leader}");
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refusal = |count: u16, options| {
        haichi::labels(&figure((0..count).map(|_| (5.0, 5.0, 18.0))), &from_json(options), unlimited()).unwrap_err()
    };
    assert_eq!(refusal(1, json!({ "sides": [] })).pointer.as_deref(), Some("/options/sides"));
    assert_eq!(refusal(5001, json!({ "leader": "straight" })).code, ErrorCode::TooLarge);
}

#[test]
fn the_default_frame_holds_all_labels() {
    let sites = (0..30).map(|id| Site::new(id, id as f64 * 3.0, id as f64 % 4.0 * 9.0)).collect();
    let drawing = haichi::labels(&Figure::new(None, sites), &LabelsOptions::default(), Budget::work(0)).unwrap();
    assert!(!overflows(&drawing) && drawing.frame.x == -20.0 && drawing.frame.height == drawing.bounds.height);
}

#[test]
fn a_site_outside_the_frame_is_refused() {
    let error = haichi::labels(&figure([(5.0, 5.0, 18.0), (5.0, 151.0, 18.0)]), &LabelsOptions::default(), unlimited())
        .unwrap_err();
    assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::SiteOutsideFrame, Some("/sites/1")));
}

#[test]
fn sites_a_hundredth_apart_in_a_row_are_warned_of() {
    let warnings = |step: f64| {
        let sites =
            (0..6).map(|place| haichi::Site::new(place, 100.0 + step * (place / 2) as f64, 50.0 + (place % 2) as f64));
        let figure = haichi::Figure::new(Some(haichi::Rect::new(0.0, 0.0, 200.0, 200.0)), sites.collect());
        let drawing = haichi::labels(&figure, &Default::default(), unlimited()).unwrap();
        drawing.warnings.iter().map(|warning| warning.code).collect::<Vec<_>>()
    };
    assert_eq!([warnings(0.01), warnings(20.0)], [vec![haichi::WarningCode::LeadersTouch], vec![]]);
}

#[test]
fn too_many_sites_for_the_search_are_warned_of() {
    let sites =
        (0..3100).map(|place| haichi::Site::new(place, (place * 37 % 3101) as f64, (place * place % 5003) as f64));
    let drawing =
        haichi::labels(&haichi::Figure::new(None, sites.collect()), &Default::default(), unlimited()).unwrap();
    assert!(drawing.warnings.iter().any(|warning| warning.code == haichi::WarningCode::SearchLimit));
    assert!(!drawing.stats.optimal && !drawing.stats.budget_exhausted);
}

/// Sites in a few crowds, as towns are on a map.
fn maps() -> impl Strategy<Value = Figure> {
    let site = (0..3usize, -30.0..30.0f64, -30.0..30.0f64);
    (proptest::array::uniform3((40.0..160.0f64, 35.0..115.0f64)), proptest::collection::vec(site, 7)).prop_map(
        |(crowds, sites)| {
            figure(
                sites
                    .into_iter()
                    .map(|(crowd, x, y)| ((crowds[crowd].0 + x).round(), (crowds[crowd].1 + y).round(), 18.0)),
            )
        },
    )
}

/// How many leaders pass nearer than 3.9 to a site or a corner of another, if the two sites are well apart.
fn confusable(drawing: &LabelsDrawing) -> usize {
    let is_near = |a: &[[f64; 2]], b: &[[f64; 2]]| a.iter().any(|&point| distance_to(point, b) < 3.9);
    let lines = || drawing.labels.iter().map(|label| &label.points);
    lines().filter(|a| lines().any(|b| length(&[a[0], b[0]]) >= 8.0 && (is_near(a, b) || is_near(b, a)))).count()
}

#[test]
fn by_default_leaders_can_be_told_apart_at_little_cost() {
    let maps = samples(maps(), 60);
    for (leader, sides) in [("po", vec!["right"]), ("opo", vec!["right"]), ("straight", vec!["left", "right"])] {
        let (mut confused, mut growth) = ([0, 0], 0.0);
        for map in &maps {
            let [usual, tight] = [json!({}), json!({ "clearance": 1 })].map(|mut options| {
                (options["leader"], options["sides"]) = (json!(leader), json!(sides));
                haichi::labels(map, &from_json(options), unlimited()).unwrap()
            });
            confused = [confused[0] + confusable(&usual), confused[1] + confusable(&tight)];
            growth += usual.stats.longest / tight.stats.longest / maps.len() as f64;
        }
        let is_clear = confused[0] * 10 <= 7 * maps.len() && 2 * confused[0] < confused[1];
        assert!(is_clear && growth <= 1.05, "{leader}: {confused:?} at {growth}");
    }
}

#[test]
fn the_stats_name_the_clearance_that_was_kept() {
    let sites = figure([(20.0, 70.0, 18.0), (120.0, 71.5, 18.0)]);
    for (options, clearance) in [(json!({}), 4.0), (json!({ "clearance": 1 }), 1.0), (json!({ "clearance": 12 }), 12.0)]
    {
        let drawing = haichi::labels(&sites, &from_json(options), unlimited()).unwrap();
        assert_eq!(drawing.stats.clearance, clearance);
        assert!(distance_to([120.0, 71.5], &drawing.labels[0].points) >= clearance);
    }
    assert!(serde_json::from_value::<LabelsOptions>(json!({ "clearance": 0 })).is_err());
}

#[test]
fn sites_on_the_frame_get_leaders_that_can_be_followed() {
    let sites = figure((0..5).map(|place| (200.0, 60.0 + 8.0 * f64::from(place), 18.0)));
    let drawing = haichi::labels(&sites, &LabelsOptions::default(), unlimited()).unwrap();
    assert_eq!(confusable(&drawing), 0);
    for label in &drawing.labels {
        let [from, to] = *label.points.last_chunk().unwrap();
        assert!(from[1] == to[1] && to[0] - from[0] >= 4.0, "{label:?}");
    }
}
