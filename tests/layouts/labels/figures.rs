//! Figures that are more than sites in a box: pies and plots. And crowds, whose leaders must be told apart.

use haichi::{Budget, Figure, FrameShape, LabelsDrawing, PlacedLabel, Point, Rect, Side, Site, WarningCode};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::geometry::*;
use crate::support::*;

fn figure(frame: Option<Rect>, points: &[Point]) -> Figure {
    Figure::new(frame, points.iter().zip(0..).map(|(&[x, y], id): (_, i64)| Site::new(id, x, y)).collect())
}

fn draw(figure: &Figure, options: Value) -> LabelsDrawing {
    haichi::labels(figure, &from_json(options), Budget::work(2_000_000)).unwrap()
}

fn boxed(label: &PlacedLabel) -> Rect {
    Rect::new(label.x, label.y, label.width, label.height)
}

fn has(drawing: &LabelsDrawing, code: WarningCode) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code)
}

fn assert_apart(drawing: &LabelsDrawing) {
    for (a, b) in pairs(&drawing.labels) {
        assert!(!overlap(boxed(a), boxed(b), [0.0; 2]), "{a:?} overlaps {b:?}");
        assert_eq!(crossings(&a.points, &b.points), 0, "{a:?} crosses {b:?}");
        assert!(!pierces(&a.points, boxed(b)) && !pierces(&b.points, boxed(a)), "{a:?} and {b:?}");
    }
}

/// The longest way for which two leaders run along one axis, less than `gap` apart.
fn closest_run(drawing: &LabelsDrawing, gap: f64) -> f64 {
    let mut longest = 0.0;
    for (a, b) in pairs(&drawing.labels).filter(|(a, b)| a.points[0] != b.points[0]) {
        for (first, second) in
            a.points.windows(2).flat_map(|first| b.points.windows(2).map(move |second| (first, second)))
        {
            for (along, across) in [(0, 1), (1, 0)] {
                let are_parallel = first[0][across] == first[1][across] && second[0][across] == second[1][across];
                if are_parallel && (first[0][across] - second[0][across]).abs() < gap {
                    let start = first[0][along].min(first[1][along]).max(second[0][along].min(second[1][along]));
                    let end = first[0][along].max(first[1][along]).min(second[0][along].max(second[1][along]));
                    longest = (end - start).max(longest);
                }
            }
        }
    }
    longest
}

/// Degrees clockwise from the top: all round, or in a crowd at the top or at one side.
fn angles() -> impl Strategy<Value = Vec<u16>> {
    let among = |degrees: Vec<u16>| proptest::sample::subsequence(degrees, 1..=25);
    prop_oneof![among((0..360).collect()), among((0..30).chain(330..360).collect()), among((60..200).collect())]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_pies_labels_are_in_order_and_its_leaders_only_go_outwards(
        angles in angles(), width in 200.0..500.0f64, height in 200.0..500.0f64, reach in 0.5..1.0f64, font_size in 8..30,
    ) {
        let place = |degrees: &u16| {
            let (sine, cosine) = (f64::from(*degrees) + 0.5).to_radians().sin_cos();
            [width / 2.0 * (1.0 + reach * sine), height / 2.0 * (1.0 - reach * cosine)]
        };
        let mut pie = figure(Some(Rect::new(0.0, 0.0, width, height)), &angles.iter().map(place).collect::<Vec<_>>());
        pie.frame_extras.shape = Some(FrameShape::Ellipse);
        let drawing = draw(&pie, json!({ "fontSize": font_size }));
        assert_apart(&drawing);
        for (label, &degrees) in drawing.labels.iter().zip(&angles) {
            assert_eq!(label.side, if degrees < 180 { Side::Right } else { Side::Left });
            assert!(!overlap(boxed(label), drawing.frame, [0.0; 2]));
            let mut last = 0.0;
            for (pair, step) in label.points.windows(2).flat_map(|pair| (0..=20).map(move |step| (pair, step))) {
                let [x, y] = [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * f64::from(step) / 20.0);
                let share = (2.0 * x / width - 1.0).hypot(2.0 * y / height - 1.0);
                assert!(share >= last - 0.001, "{label:?} turns inwards");
                last = share;
            }
        }
        for pair in drawing.labels.windows(2).filter(|pair| pair[0].side == pair[1].side) {
            assert_eq!(pair[0].y < pair[1].y, pair[0].side == Side::Right);
        }
        assert!(drawing.stats.lower_bound <= drawing.stats.longest);
    }

    #[test]
    fn a_plots_sites_and_ticks_lie_where_their_values_say(
        data in proptest::collection::vec([-50..50, -50..50], 1..12),
        powers in [-6..13, -6..13],
        sides in proptest::sample::subsequence(vec!["left", "right", "top", "bottom"], 1..=3),
    ) {
        let data: Vec<Point> = data.iter().map(|at| [0, 1].map(|axis| f64::from(at[axis]) * 10f64.powi(powers[axis]))).collect();
        let drawing = draw(&figure(None, &data), json!({ "axes": true, "sides": sides }));
        let plot = drawing.plot.as_ref().unwrap();
        let x_of = |value: f64| plot.area.x + plot.area.width * (value - plot.x.least) / (plot.x.greatest - plot.x.least);
        let y_of = |value: f64| plot.area.y + plot.area.height * (plot.y.greatest - value) / (plot.y.greatest - plot.y.least);
        for (label, &[x, y]) in drawing.labels.iter().zip(&data) {
            assert!(length(&[label.points[0], [x_of(x), y_of(y)]]) < 0.02, "{label:?}");
        }
        assert!(plot.x.ticks.len() >= 2 && plot.y.ticks.len() >= 2, "{plot:?}");
        assert!(plot.x.ticks.iter().all(|tick| (tick.at - x_of(tick.value)).abs() < 0.02));
        assert!(plot.y.ticks.iter().all(|tick| (tick.at - y_of(tick.value)).abs() < 0.02));

        let numbers = plot.x.ticks.iter().chain(&plot.y.ticks).map(|tick| &tick.caption);
        let mut texts: Vec<Rect> = numbers.map(|text| Rect::new(text.x, text.y + 3.0, text.width, text.height - 6.0)).collect();
        texts.extend(drawing.labels.iter().map(boxed));
        assert!(pairs(&texts).all(|(a, b)| !overlap(*a, *b, [0.0; 2])), "{plot:?}");
        assert!(pairs(&plot.y.ticks).all(|(a, b)| a.caption.label != b.caption.label));
        assert!(!has(&drawing, WarningCode::LabelsOverflow));
    }
}

/// Sites on a few levels, as on the lollipop plot of a gene, labelled from above.
fn lollipops() -> Vec<Figure> {
    let sites =
        (proptest::sample::subsequence((100..340).collect::<Vec<u16>>(), 9), proptest::collection::vec(0..5usize, 9));
    let figure_of = |(places, levels): (Vec<u16>, Vec<usize>)| {
        let point = |(&x, level): (&u16, usize)| [2.0 * f64::from(x), [90.0, 90.0, 90.0, 70.0, 30.0][level]];
        let mut figure =
            figure(Some(Rect::new(0.0, 0.0, 780.0, 120.0)), &places.iter().zip(levels).map(point).collect::<Vec<_>>());
        for site in &mut figure.sites {
            site.width = Some(53.0);
        }
        figure
    };
    samples(sites, 30).into_iter().map(figure_of).collect()
}

#[test]
fn leaders_from_a_row_do_not_fuse() {
    let drawings = lollipops().into_iter().map(|figure| draw(&figure, json!({ "sides": ["top"] })));
    assert_eq!(drawings.filter(|drawing| closest_run(drawing, 2.0) > 20.0).count(), 0);
}

#[test]
fn leaders_keep_the_clearance_of_the_stats_or_a_warning_says_not() {
    let mut counts = [0, 0];
    for points in samples(proptest::collection::vec([0..150u8, 0..100u8], 2..14), 80) {
        let points: Vec<Point> = points.iter().map(|point| point.map(f64::from)).collect();
        let drawing = draw(&figure(None, &points), json!({ "clearance": 4 }));
        let is_crowded = closest_run(&drawing, drawing.stats.clearance - 0.02) > 12.0;
        assert_eq!(has(&drawing, WarningCode::LeadersTouch), is_crowded, "{drawing:?}");
        counts[usize::from(is_crowded)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn cluster_finishes_a_crowd_with_many_ties() {
    let mut random = fastrand::Rng::with_seed(1);
    let points: Vec<Point> =
        (0..60).map(|_| [20.0 * f64::from(random.u8(..30)), 15.0 * f64::from(random.u8(..30))]).collect();
    let options = from_json(json!({ "method": "cluster", "clearance": 1 }));
    let drawing = haichi::labels(&figure(None, &points), &options, Budget::work(20_000_000)).unwrap();
    assert!(!drawing.stats.budget_exhausted);
    assert_apart(&drawing);
}
