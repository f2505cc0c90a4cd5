use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::testing::seeded;

const FULL_TURN: [f64; 2] = [0.0, 360.0];
const NO_CLIP: PixelClip =
    PixelClip { min: PixelCoord::splat(-MAX_COORDINATE), max: PixelCoord::splat(MAX_COORDINATE) };

type PixelSet = BTreeSet<[i64; 2]>;

fn pixel(max: i64) -> impl Strategy<Value = PixelCoord> {
    prop::array::uniform2(-max..=max).prop_map(PixelCoord::from)
}

fn clip() -> impl Strategy<Value = PixelClip> {
    (pixel(40), pixel(40)).prop_map(|(a, b)| PixelClip { min: a.min(b), max: a.max(b) })
}

fn around(center: PixelCoord) -> PixelClip {
    PixelClip { min: center - 20, max: center + 20 }
}

fn line(from: PixelCoord, to: PixelCoord, clip: PixelClip) -> Vec<PixelCoord> {
    BresenhamLine::new(from, to).pixels_in(clip).map(|(_, pixel)| pixel).collect()
}

fn numbered(runs: Vec<OutlineRun>) -> Vec<(u64, PixelCoord)> {
    runs.into_iter().flat_map(|run| (run.start..).zip(run.pixels)).collect()
}

fn pixels(runs: Vec<OutlineRun>) -> Vec<[i64; 2]> {
    runs.into_iter().flat_map(|run| run.pixels).map(PixelCoord::into).collect()
}

fn mirrored(quadrant: impl IntoIterator<Item = [i64; 2]>) -> PixelSet {
    quadrant.into_iter().flat_map(|[x, y]| [[x, y], [-x, y], [x, -y], [-x, -y]]).collect()
}

/// The set of pixels in `runs`. Asserts that none is repeated.
fn distinct(runs: Vec<OutlineRun>) -> PixelSet {
    let pixels = pixels(runs);
    let set = PixelSet::from_iter(pixels.clone());
    assert_eq!(set.len(), pixels.len());
    set
}

fn is_connected(chain: &[PixelCoord]) -> bool {
    chain.array_windows().all(|&[a, b]| a.chebyshev_distance(b) == 1)
}

fn textbook_line(from: PixelCoord, to: PixelCoord) -> Vec<PixelCoord> {
    let (size, transpose) = ((to - from).abs(), |p: PixelCoord| PixelCoord::new(p.y, p.x));
    if size.y > size.x {
        return textbook_line(transpose(from), transpose(to)).into_iter().map(transpose).collect();
    } else if to.x < from.x {
        return textbook_line(to, from).into_iter().rev().collect();
    }
    let (mut y, mut error, mut pixels) = (from.y, 2 * size.y - size.x, Vec::new());
    for x in from.x..=to.x {
        pixels.push(PixelCoord::new(x, y));
        if error >= 0 {
            y += (to.y - from.y).signum();
            error -= 2 * size.x;
        }
        error += 2 * size.y;
    }
    pixels
}

fn textbook_octant(radius: i64) -> impl Iterator<Item = [i64; 2]> {
    let step = |&(x, y, error): &(i64, i64, i64)| {
        let (y, error) = if error >= 0 { (y - 1, error - 4 * (y - 1)) } else { (y, error) };
        Some((x + 1, y, error + 4 * (x + 1) + 2))
    };
    let states = std::iter::successors(Some((0, radius, 3 - 2 * radius)), step);
    states.map(|(x, y, _)| [x, y]).take_while(|[x, y]| x <= y)
}

#[test]
fn line_matches_a_worked_example() {
    let rows: Vec<i64> =
        line(PixelCoord::new(1, 4), PixelCoord::new(20, 17), NO_CLIP).iter().map(|p| p.y).collect();
    assert_eq!(rows, [4, 5, 5, 6, 7, 7, 8, 9, 9, 10, 11, 12, 12, 13, 14, 14, 15, 16, 16, 17]);
    assert_eq!(line(PixelCoord::ONE, PixelCoord::ONE, NO_CLIP), [PixelCoord::ONE]);
}

#[test]
fn circle_matches_a_worked_example() {
    let circle = pixels(circle(PixelCoord::new(3, 5), 10, FULL_TURN, NO_CLIP));
    assert_eq!(
        circle[..8],
        [[13, 5], [13, 6], [13, 7], [13, 8], [12, 9], [12, 10], [11, 11], [10, 12]]
    );
    assert_eq!((circle.len(), circle[55]), (56, [13, 4]));
}

#[test]
fn circles_match_the_textbook_algorithm_and_are_ordered() {
    for radius in 0..200 {
        let runs = circle(PixelCoord::ZERO, radius, FULL_TURN, NO_CLIP);
        assert_eq!(runs, ellipse(PixelCoord::ZERO, [radius; 2], FULL_TURN, NO_CLIP));
        let [OutlineRun { start: 0, pixels }] = &runs[..] else {
            panic!("radius {radius} is broken")
        };
        assert!(is_connected(pixels) && pixels.array_windows().all(|&[a, b]| a.perp_dot(b) > 0));
        let quadrant = textbook_octant(radius as i64).flat_map(|[x, y]| [[x, y], [y, x]]);
        assert_eq!(distinct(runs), mirrored(quadrant));
    }
}

#[test]
fn clipped_huge_circle_matches_the_textbook_algorithm() {
    let radius = 1_000_000_000;
    let plain: Vec<[i64; 2]> = textbook_octant(radius).skip(2_000_000).take(41).collect();
    let clip = around(plain[20].into());
    let expected: Vec<[i64; 2]> = plain.into_iter().rev().collect();
    assert_eq!(pixels(circle(PixelCoord::ZERO, radius as u64, FULL_TURN, clip)), expected);
    assert_eq!(pixels(ellipse(PixelCoord::ZERO, [radius as u64; 2], FULL_TURN, clip)), expected);
}

#[test]
fn the_largest_outlines_pass_through_their_exact_points() {
    let fifth = MAX_COORDINATE / 5;
    let point = PixelCoord::new(-3 * fifth, 4 * fifth);
    let runs = circle(PixelCoord::ZERO, 5 * fifth as u64, FULL_TURN, around(point));
    assert_eq!(pixels(runs)[20], point.to_array());

    let fifth = MAX_SEMI_AXIS / 5;
    let point = PixelCoord::new(4 * fifth as i64, -3 * (fifth as i64 - 9));
    let runs = ellipse(PixelCoord::ZERO, [5 * fifth, 5 * (fifth - 9)], FULL_TURN, around(point));
    assert_eq!(pixels(runs)[20], point.to_array());
}

#[test]
fn an_ellipse_lights_the_nearest_pixel_of_every_row_and_column() {
    let nearest = |a: i64, b: i64, x: i64| {
        let s = x as f64 / a.max(1) as f64;
        (b as f64 * (1.0 - s * s).sqrt()).round() as i64
    };
    let radii = || (0..24).chain([57, 400]);
    for (a, b) in radii().flat_map(|a| radii().map(move |b| (a, b))) {
        let runs = ellipse(PixelCoord::ZERO, [a as u64, b as u64], FULL_TURN, NO_CLIP);
        assert!(runs.iter().all(|run| is_connected(&run.pixels)), "{a} by {b}");
        let columns = (0..=a).map(|x| [x, nearest(a, b, x)]);
        let rows = (0..=b).map(|y| [nearest(b, a, y), y]);
        assert_eq!(distinct(runs), mirrored(columns.chain(rows)), "{a} by {b}");
    }
}

#[test]
fn an_arc_may_cross_angle_zero_and_keeps_a_flat_tip() {
    let arc = pixels(circle(PixelCoord::ZERO, 2, [90.0, -90.0], NO_CLIP));
    assert_eq!(arc, [[0, -2], [1, -2], [2, -1], [2, 0], [2, 1], [1, 2], [0, 2]]);
    let arc = pixels(ellipse(PixelCoord::ZERO, [50, 1], [90.0, 180.0], NO_CLIP));
    assert_eq!((arc[0], arc[50], arc.len()), ([0, 1], [-50, 0], 51));
}

#[test]
fn thinning_rounds_every_corner_of_a_closed_square() {
    let square = [[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1], [0, 0]];
    assert_eq!(thin_chain(square, PixelCoord::from), [[1, 0], [2, 1], [1, 2], [0, 1], [1, 0]]);
    let spike = [[0, 0], [1, 0], [2, 0], [1, 0]];
    assert_eq!(thin_chain(spike, PixelCoord::from), spike);
}

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn clipped_line_matches_the_textbook_algorithm(from in pixel(40), to in pixel(40), clip in clip()) {
        let (line, whole) = (BresenhamLine::new(from, to), textbook_line(from, to));
        assert_eq!(line.steps() + 1, whole.len() as u64);
        let visible = (0..).zip(whole).filter(|&(_, pixel)| clip.contains(pixel));
        assert!(line.pixels_in(clip).eq(visible));
    }

    #[test]
    fn huge_line_matches_a_short_one_of_the_same_slope(period in pixel(9), clip in clip()) {
        let far = period * (MAX_COORDINATE / 9);
        assert_eq!(line(-far, far, clip), line(-50 * period, 50 * period, clip));
    }

    #[test]
    fn arc_spans_its_angles_and_is_unchanged_by_clipping(
        center in pixel(30), radii in [8..40_u64, 8..40], from in -720.0..720.0, sweep in 0.0..350.0,
        clip in clip(),
    ) {
        let angles = [from, from + sweep];
        let mut arc = numbered(ellipse(center, radii, angles, NO_CLIP));
        for (angle, (_, end)) in angles.into_iter().zip([arc[0], arc[arc.len() - 1]]) {
            let radii = glam::DVec2::from(radii.map(|radius| radius as f64));
            let ideal = crate::base::unit_vector(angle) * radii;
            assert!((end - center).as_dvec2().distance(ideal) < 1.2);
        }
        arc.retain(|&(_, pixel)| clip.contains(pixel));
        assert_eq!(numbered(ellipse(center, radii, angles, clip)), arc);
    }

    #[test]
    fn a_thinned_chain_is_connected_and_has_no_corners(points in prop::collection::vec(pixel(6), 2..12)) {
        let (first, last) = (points[0], points[points.len() - 1]);
        let joined = points.array_windows().flat_map(|&[a, b]| line(a, b, NO_CLIP));
        let chain = thin_chain(joined, |pixel| pixel);
        assert!(is_connected(&chain));
        assert!(chain.array_windows().all(|&[a, _, c]| (c - a).abs() != PixelCoord::ONE));
        let ends = (chain[0], chain[chain.len() - 1]);
        assert!(ends == (first, last) || (first == last && ends.0 == ends.1));
    }
}
