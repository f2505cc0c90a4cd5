//! Splits a filled path whose data is too long for one attribute.

use glam::DVec2;

use super::syntax::PathData;
use crate::base::clip_segment_to_half_space;
use crate::export::vector::path::{PathElement, VectorPath};

/// How far each half extends past the cut, in pixels, so that no seam shows between them.
const OVERLAP: f64 = 2.0;

/// Returns the data of overlapping paths that together fill the same area as `data`, by either fill
/// rule. Each has at most `max_bytes`, unless most of its edges cross every cut.
pub fn fill_data(data: PathData<'_>, max_bytes: usize) -> Vec<String> {
    let text = data.to_string();
    let Some(halves) = (text.len() > max_bytes).then(|| bisect(data.path)).flatten() else {
        return vec![text];
    };
    drop(text);
    halves.iter().flat_map(|path| fill_data(PathData { path, ..data }, max_bytes)).collect()
}

/// Cuts a path at the median x or y of its points, whichever leaves less. Returns `None` if neither
/// makes it much shorter.
fn bisect(path: &VectorPath) -> Option<[VectorPath; 2]> {
    let cut = |axis: usize| {
        let points = path.0.iter().flat_map(PathElement::points);
        let mut coordinates: Vec<f64> = points.map(|point| point[axis]).collect();
        let middle = coordinates.len() / 2;
        let median = coordinates.select_nth_unstable_by(middle, f64::total_cmp).1.round();
        [1.0, -1.0].map(|side| clip(path, |point| side * (point[axis] - median) + OVERLAP))
    };
    let longer = |[a, b]: &[VectorPath; 2]| a.0.len().max(b.0.len());
    (0..2).map(cut).min_by_key(longer).filter(|halves| longer(halves) < path.0.len() / 4 * 3)
}

/// Clips closed subpaths to the half-plane where `signed_distance` is not negative, by the
/// Sutherland-Hodgman algorithm. Only the curves that may cross the boundary are flattened.
fn clip(path: &VectorPath, signed_distance: impl Fn(DVec2) -> f64) -> VectorPath {
    let is_inside = |point: &DVec2| signed_distance(*point) >= 0.0;
    let mut clipped = Vec::new();
    for subpath in path.0.chunk_by(|_, next| !matches!(next, PathElement::MoveTo(_))) {
        let (start, first) = (subpath[0].points()[0], clipped.len());
        clipped.extend(is_inside(&start).then_some(PathElement::LineTo(start)));
        let mut controls = vec![start];
        for &element in &subpath[1..] {
            let element =
                if element == PathElement::Close { PathElement::LineTo(start) } else { element };
            controls.drain(..controls.len() - 1);
            controls.extend(element.points());
            if controls.iter().all(is_inside) {
                clipped.push(element);
            } else if controls.iter().any(is_inside) {
                for &ends in flatten(&controls).array_windows() {
                    let part = clip_segment_to_half_space(ends, &signed_distance, DVec2::lerp);
                    let new_points = part.into_iter().flatten().skip(is_inside(&ends[0]).into());
                    clipped.extend(new_points.map(PathElement::LineTo));
                }
            }
        }
        if let Some(element) = clipped.get_mut(first) {
            *element = PathElement::MoveTo(element.points()[0]);
            clipped.push(PathElement::Close);
        }
    }
    VectorPath(clipped)
}

/// Samples a Bezier curve of up to the third degree uniformly, by de Casteljau's algorithm.
fn flatten(controls: &[DVec2]) -> Vec<DVec2> {
    /// In pixels.
    const TOLERANCE: f64 = 0.02;
    // Wang's formula gives the number of chords.
    let second_differences = controls.array_windows().map(|[a, b, c]| (a - 2.0 * b + c).length());
    let chords = (0.75 * second_differences.fold(0.0, f64::max) / TOLERANCE).sqrt() as u32 + 1;
    let point = |step: u32| {
        let (mut points, t) = (controls.to_vec(), f64::from(step) / f64::from(chords));
        while points.len() > 1 {
            points = points.array_windows().map(|&[a, b]| a.lerp(b, t)).collect();
        }
        points[0]
    };
    (0..=chords).map(point).collect()
}
