//! Clipping polygons and segments to a half-space. Clipping to a convex volume repeats this for
//! each of its planes.
//!
//! The functions are generic over the vertex, so that it can carry attributes. `signed_distance` is
//! a linear function of a vertex, and the half-space is where it is not negative.
//! `interpolate(a, b, t)` gives the vertex a fraction `t` of the way from `a` to `b`.

/// Returns the part of a polygon that is in the half-space (Sutherland and Hodgman 1974).
pub fn clip_to_half_space<T: Copy>(
    polygon: &[T],
    signed_distance: impl Fn(T) -> f64,
    interpolate: impl Fn(T, T, f64) -> T,
) -> Vec<T> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (from, to) = (signed_distance(a), signed_distance(b));
        if from >= 0.0 {
            kept.push(a);
        }
        if from.min(to) < 0.0 && from.max(to) > 0.0 {
            kept.push(crossing([a, b], [from, to], &interpolate));
        }
    }
    kept
}

/// Returns the part of a segment that is in the half-space, if any is.
pub fn clip_segment_to_half_space<T: Copy>(
    ends: [T; 2],
    signed_distance: impl Fn(T) -> f64,
    interpolate: impl Fn(T, T, f64) -> T,
) -> Option<[T; 2]> {
    let (from, to) = (signed_distance(ends[0]), signed_distance(ends[1]));
    match (from >= 0.0, to >= 0.0) {
        (true, true) => Some(ends),
        (true, false) => Some([ends[0], crossing(ends, [from, to], interpolate)]),
        (false, true) => Some([crossing(ends, [from, to], interpolate), ends[1]]),
        (false, false) => None,
    }
}

/// The vertex between `a` and `b` where their signed distances, `from` and `to`, pass through zero.
///
/// Interpolation starts from the end nearer the plane. That is more accurate, and it does not depend
/// on the order of the ends, so polygons that share an edge get the same vertex to the last bit.
fn crossing<T>([a, b]: [T; 2], [from, to]: [f64; 2], interpolate: impl Fn(T, T, f64) -> T) -> T {
    if (from.abs(), from) < (to.abs(), to) {
        interpolate(a, b, from / (from - to))
    } else {
        interpolate(b, a, to / (to - from))
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec2;
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn an_edge_is_cut_at_the_same_point_in_either_direction_and_in_a_polygon(
            inside in (0.01..9.0, -9.0..9.0),
            outside in (-9.0..-0.01, -9.0..9.0),
        ) {
            let (inside, outside) = (DVec2::from(inside), DVec2::from(outside));
            let clip = |ends| clip_segment_to_half_space(ends, |at: DVec2| at.x, DVec2::lerp);
            let [_, cut] = clip([inside, outside]).unwrap();
            prop_assert!(cut.x.abs() < 1e-14 && (cut - inside).perp_dot(cut - outside).abs() < 1e-12);
            prop_assert_eq!(clip([outside, inside]), Some([cut, inside]));
            let polygon = clip_to_half_space(&[inside, outside, DVec2::X], |at| at.x, DVec2::lerp);
            prop_assert_eq!(&polygon[..2], [inside, cut]);
        }
    }
}
