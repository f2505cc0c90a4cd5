//! Flattening of Bezier curves: de Casteljau subdivision until each part is flat on the page.
//!
//! A projected Bezier curve is the rational Bezier curve of its projected homogeneous control
//! points, so those are transformed once and then subdivided.

use glam::{DVec2, DVec4, Vec4Swizzles};

use super::projector::Projector;

/// Further halving would exceed the precision of the parameter.
const MAX_DEPTH: u32 = 52;

/// How many times a piece that is out of view is still halved when its arc length is needed.
const MAX_OFFSCREEN_DEPTH: u32 = 10;

/// Flattens curves, reusing its buffers from one to the next.
#[derive(Debug, Default)]
pub struct Flattener {
    /// A stack of the control points of the pieces still to be flattened.
    pending: Vec<DVec4>,
    /// How many times each of those pieces has been halved.
    depths: Vec<u32>,
}

impl Flattener {
    /// Flattens one Bezier piece, and appends the homogeneous end point of each chord to `chords`.
    ///
    /// A part that is out of view becomes a single chord, unless the caller `needs_arc_length`, as
    /// dashes do.
    pub fn flatten(
        &mut self,
        controls: &[DVec4],
        projector: &Projector,
        needs_arc_length: bool,
        chords: &mut Vec<DVec4>,
    ) {
        let count = controls.len();
        self.pending.extend(controls.iter().map(|&control| projector.matrix * control));
        self.depths.push(0);
        while let Some(depth) = self.depths.pop() {
            let start = self.pending.len() - count;
            let piece = &self.pending[start..];
            let codes = piece.iter().map(|&control| projector.outcode(control));
            let (any, all) = codes.fold((0, !0), |(any, all), code| (any | code, all & code));
            let is_offscreen = all != 0 && !(needs_arc_length && depth < MAX_OFFSCREEN_DEPTH);

            if let (0, &[a, b, c, d]) = (any, piece)
                && [b, c, d].iter().all(|control| control.zw() == a.zw())
            {
                let tolerance = projector.tolerance * a.w;
                let mut push = |end: DVec2| chords.push(end.extend(a.z).extend(a.w));
                flatten_cubic([a.xy(), b.xy(), c.xy(), d.xy()], tolerance, &mut push);
            } else if let (0, &[a, b, c]) = (any, piece) {
                flatten_unclipped([a, b, c], projector, depth, chords);
            } else if let (0, &[a, b, c, d]) = (any, piece) {
                flatten_unclipped([a, b, c, d], projector, depth, chords);
            } else if is_offscreen
                || depth == MAX_DEPTH
                || all & Projector::BEHIND != 0
                || (any & Projector::BEHIND == 0 && is_flat(piece, projector))
            {
                chords.push(piece[count - 1]);
            } else {
                self.halve(count);
                self.depths.extend([depth + 1; 2]);
                continue;
            }
            self.pending.truncate(start);
        }
    }

    /// Replaces the last pending piece with its second half and then its first.
    fn halve(&mut self, count: usize) {
        let start = self.pending.len() - count;
        for level in (0..count).rev() {
            self.pending.push(self.pending[start]);
            for index in start..start + level {
                self.pending[index] = (self.pending[index] + self.pending[index + 1]) * 0.5;
            }
        }
    }
}

/// Flattens a conic or a cubic that needs no clipping. The fixed size keeps its points in
/// registers.
fn flatten_unclipped<const N: usize>(
    mut piece: [DVec4; N],
    projector: &Projector,
    depth: u32,
    chords: &mut Vec<DVec4>,
) {
    for depth in depth..MAX_DEPTH {
        if is_flat(&piece, projector) {
            break;
        }
        let mut first_half = piece;
        for (level, control) in first_half.iter_mut().enumerate().skip(1) {
            for index in 0..N - level {
                piece[index] = (piece[index] + piece[index + 1]) * 0.5;
            }
            *control = piece[0];
        }
        flatten_unclipped(first_half, projector, depth + 1, chords);
    }
    chords.push(piece[N - 1]);
}

/// Whether a piece is within the tolerance of its chord. It lies in the convex hull of its control
/// points, so testing those is enough.
#[inline]
fn is_flat(piece: &[DVec4], projector: &Projector) -> bool {
    let page = |control: &DVec4| control.xyz() / control.w;
    let [first, inner @ .., last] = piece else { return true };
    let (start, end) = (page(first), page(last));
    // The negation lets a piece whose numbers have overflowed count as done.
    !inner
        .iter()
        .any(|point| projector.distance_to_chord(page(point), start, end) > projector.tolerance)
}

/// Flattens a polynomial cubic that is in view and at constant depth. This is the commonest case,
/// and needs no division or clipping.
fn flatten_cubic(controls: [DVec2; 4], tolerance: f64, push: &mut impl FnMut(DVec2)) {
    let [mut a, mut b, mut c, d] = controls;
    loop {
        let (chord, first, last) = (d - a, b - a, d - c);
        // With the inner control points at distances p and q from the chord, the curve is at most
        // 3/8 |p + q| + 0.145 |p − q| from it. Both sides of the test are scaled by the chord's
        // length.
        let (p, q) = (chord.perp_dot(first), -chord.perp_dot(last));
        let error = 0.375 * (p + q).abs() + 0.145 * (p - q).abs();
        let chord_squared = chord.length_squared();
        let (error, allowed) = (error * error, tolerance * tolerance * chord_squared);
        let is_forward = |leg: DVec2| (leg.dot(chord) >= 0.0) & (leg.dot(chord) <= chord_squared);
        let is_straight = (error < allowed) & is_forward(first) & is_forward(last);
        let is_tiny = first.length_squared().max(last.length_squared()) <= tolerance * tolerance;
        if is_straight | is_tiny {
            return push(d);
        }
        // The error falls with the square of the length. Where three chords are enough, halving
        // would make four.
        let t = if (error > 16.0 * allowed) & (error < 64.0 * allowed) { 1.0 / 3.0 } else { 0.5 };
        let mix = |from: DVec2, to: DVec2| from + (to - from) * t;
        let (ab, bc, cd) = (mix(a, b), mix(b, c), mix(c, d));
        let (abc, bcd) = (mix(ab, bc), mix(bc, cd));
        let middle = mix(abc, bcd);
        flatten_cubic([a, ab, abc, middle], tolerance, push);
        (a, b, c) = (middle, bcd, cd);
    }
}

#[cfg(test)]
mod tests {
    use glam::{DMat4, DVec3};
    use proptest::prelude::*;

    use super::*;
    use crate::base::Rect;
    use crate::base::testing::seeded;

    fn projector(matrix: DMat4) -> Projector {
        let region = Rect::new(DVec2::ZERO, DVec2::splat(500.0));
        Projector { matrix, region, tolerance: 0.1, measures_depth: false }
    }

    fn chords(controls: &[DVec4], projector: &Projector) -> Vec<DVec3> {
        let mut ends = vec![projector.matrix * controls[0]];
        Flattener::default().flatten(controls, projector, false, &mut ends);
        ends.iter().map(|end| end.xyz() / end.w).collect()
    }

    fn point_at(controls: &[DVec4], t: f64) -> DVec3 {
        match controls {
            [point] => point.xyz() / point.w,
            _ => point_at(&controls.windows(2).map(|w| w[0].lerp(w[1], t)).collect::<Vec<_>>(), t),
        }
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn chords_stay_within_the_tolerance_of_the_curve(
            points in prop::collection::vec((0.0..500.0, 0.0..500.0, 0.3..3.0), 3..6),
            is_rational: bool,
        ) {
            let weighted = |&(x, y, w)| DVec4::new(x, y, 0.0, 1.0) * if is_rational { w } else { 1.0 };
            let controls: Vec<DVec4> = points.iter().map(weighted).collect();
            let projector = projector(DMat4::IDENTITY);
            let chords = chords(&controls, &projector);
            for step in 0..=300 {
                let point = point_at(&controls, f64::from(step) / 300.0);
                let gaps = chords.windows(2).map(|ends| projector.distance_to_chord(point, ends[0], ends[1]));
                prop_assert!(gaps.fold(f64::MAX, f64::min) <= 0.1 + 1e-9);
            }
        }
    }

    #[test]
    fn a_millionfold_zoom_costs_few_chords() {
        let controls = [[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]];
        let controls = controls.map(|[x, y]| DVec4::new(x, y, 0.0, 1.0));
        let zoomed = projector(DMat4::from_scale(DVec3::splat(1e9)));
        assert!(chords(&controls, &zoomed).len() < 100);
    }
}
