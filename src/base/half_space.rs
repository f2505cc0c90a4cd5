/// The part of a polygon where `clearance`, a linear function, is not negative (Sutherland and
/// Hodgman).
///
/// `between(a, b, t)` makes the corner a fraction `t` of the way from `a` to `b`. It always starts
/// from the end nearer the cut, which is the more accurate, and which makes polygons that share a
/// side get the same corner to the last bit.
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
            kept.push(if (from.abs(), from) < (to.abs(), to) {
                interpolate(a, b, from / (from - to))
            } else {
                interpolate(b, a, to / (to - from))
            });
        }
    }
    kept
}
