use haichi::{Budget, ErrorCode, Figure, LabelsDrawing, LabelsOptions, Rect, Site, Span, WarningCode};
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
    prop_oneof![3 => Just(18.0), 1 => Just(35.0)]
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
    (any::<bool>(), proptest::sample::select(vec![(2.0, 1.0), (0.0, 1.0), (3.5, 4.0)])).prop_map(
        |(free, (gap, clearance))| {
            from_json(json!({ "span": if free { "free" } else { "frame" }, "labelGap": gap, "clearance": clearance }))
        },
    )
}

fn assert_legal(figure: &Figure, options: &LabelsOptions, drawing: &LabelsDrawing) {
    let boxed = |label: &haichi::PlacedLabel| Rect::new(label.x, label.y, label.width, label.height);
    assert_eq!(figure.sites.len(), drawing.labels.len());
    for (site, label) in figure.sites.iter().zip(&drawing.labels) {
        assert_eq!((&site.id, [site.x, site.y], site.height), (&label.id, label.points[0], Some(label.height)));
        assert!(length(&[label.points[label.points.len() - 1], [label.x, label.y + label.height / 2.0]]) < TOLERANCE);
        assert!(label.x >= FRAME.width);
        let overflows = label.y < -TOLERANCE || label.y + label.height > FRAME.height + TOLERANCE;
        assert!(
            !overflows
                || options.span == Span::Free
                || drawing.warnings.iter().any(|warning| warning.code == WarningCode::LabelsOverflow)
        );
    }
    for (a, b) in pairs(&drawing.labels) {
        assert!(!overlap(boxed(a), boxed(b), [0.0, options.label_gap]), "{a:?} is too near {b:?}");
        assert_eq!(crossings(&a.points, &b.points), 0, "{a:?} crosses {b:?}");
        assert!(a.points[0] == b.points[0] || !run_together(&a.points, &b.points, 0.0), "{a:?} runs along {b:?}");
    }
    let lengths = drawing.labels.iter().map(|label| length(&label.points));
    assert!((lengths.clone().fold(0.0, f64::max) - drawing.stats.longest).abs() < 0.01);
    assert!((lengths.sum::<f64>() - drawing.stats.total).abs() < 0.01);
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

#[test]
fn cluster_is_honest_and_nearly_always_optimal() {
    let (mut solvable, mut hits) = (0, 0);
    for (figure, options) in samples((untied(6), options()), 400) {
        let Some(least) = brute_force(&figure, &options) else { continue };
        let drawing = haichi::labels(&figure, &options, unlimited()).unwrap();
        let (stats, fits) = (drawing.stats, drawing.warnings.is_empty());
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
    fn ties_are_legal(figure in tied(16), options in options(), work in strategies::work()) {
        assert_legal(&figure, &options, &haichi::labels(&figure, &options, Budget::work(work)).unwrap());
    }
}

#[test]
fn the_default_frame_holds_all_labels() {
    let sites = (0..30).map(|id| Site::new(id, id as f64 * 3.0, id as f64 % 4.0 * 9.0)).collect();
    let drawing = haichi::labels(&Figure::new(None, sites), &LabelsOptions::default(), Budget::work(0)).unwrap();
    assert!(drawing.warnings.is_empty() && drawing.frame.x == -20.0 && drawing.frame.height == drawing.bounds.height);
}

#[test]
fn a_site_outside_the_frame_is_refused() {
    let error = haichi::labels(&figure([(5.0, 5.0, 18.0), (5.0, 151.0, 18.0)]), &LabelsOptions::default(), unlimited())
        .unwrap_err();
    assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::SiteOutsideFrame, Some("/sites/1")));
}
