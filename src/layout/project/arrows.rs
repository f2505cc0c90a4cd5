//! Arrowheads. A head points along the last chord, and the shaft is shortened but never bent.

use glam::{DVec2, Vec3Swizzles};

use crate::layout::context::PassContext;
use crate::layout::item::{Billboard, BillboardContent};
use crate::render::display_list::{LineJoin, Pen};
use crate::render::visibility::DepthPolyline;
use crate::scene::{Arrow, ArrowHead, StrokeStyle};

/// Half the width of a head, as a fraction of its length.
const HALF_WIDTH: f64 = 0.37;

/// The distance from the tip of a stealth head to its notch, as a fraction of its length.
const NOTCH_DEPTH: f64 = 0.74;

/// Returns what remains of `polyline` as the shaft, and a head for each of the `ends` that is set.
pub fn split_arrow(
    polyline: DepthPolyline,
    ends: [bool; 2],
    arrow: Arrow,
    style: &StrokeStyle,
    context: &PassContext,
) -> (Option<DepthPolyline>, Vec<Billboard>) {
    let total = polyline.length();
    let count = ends.iter().filter(|&&has_head| has_head).count();
    if count == 0 || total < 1e-6 {
        return (Some(polyline), Vec::new());
    }
    let pen = Pen {
        width: style.pen.width * context.pixel_ratio,
        dash: None,
        join: LineJoin::Round,
        ..style.pen
    };
    let max_length =
        if arrow.head == ArrowHead::Bar { f64::INFINITY } else { total / count as f64 };
    let length = (arrow.length * context.pixel_ratio).min(max_length);
    let (shape, setback) = head_outline(arrow.head, length, &pen);

    let head = |end: usize| {
        let range = |distance: f64| if end == 0 { 0.0..distance } else { total - distance..total };
        let [near, far] = [1e-4_f64.min(total), (length / 2.0).min(total)].map(|distance| {
            let points = polyline.slices(Some(range(distance))).swap_remove(0).points;
            if end == 0 { points[points.len() - 1] } else { points[0] }
        });
        let tip = polyline.points[end * (polyline.points.len() - 1)].xy();
        let direction = (tip - near.xy()).normalize_or(DVec2::X);
        let points = shape.iter().map(|&point| tip + direction.rotate(point)).collect();
        let is_filled = matches!(arrow.head, ArrowHead::Stealth | ArrowHead::Triangle);
        let content = BillboardContent::ArrowHead { points, pen: pen.clone(), is_filled };
        Billboard { anchor: far, radius: length / 2.0, hidden: style.hidden, content }
    };
    let heads = (0..2).filter(|&end| ends[end]).map(head).collect();
    let [start, end] = ends.map(|has_head| if has_head { setback } else { 0.0 });
    let shaft =
        (start < total - end).then(|| polyline.slices(Some(start..total - end)).swap_remove(0));
    (shaft, heads)
}

/// Returns the outline of a head that points along +x with its tip at the origin, and how far
/// before the tip the shaft ends.
fn head_outline(head: ArrowHead, length: f64, pen: &Pen) -> (Vec<DVec2>, f64) {
    let (barb, radius) = (DVec2::new(-length, HALF_WIDTH * length), pen.width / 2.0);
    let mirrored = |point: DVec2| point.with_y(-point.y);
    // An opaque shaft extends into the head, which covers its end even if it curves. A translucent
    // shaft would show through, so it stops at the head.
    let setback = |neck: f64| match pen.color.alpha >= 1.0 {
        true => (1.6 * radius / HALF_WIDTH).max(0.45 * length).min(neck - 0.5).max(1e-3),
        false => neck,
    };
    match head {
        ArrowHead::Triangle => (vec![DVec2::ZERO, barb, mirrored(barb)], setback(length)),
        ArrowHead::Stealth => {
            let neck =
                NOTCH_DEPTH * length + (1.0 - NOTCH_DEPTH) * (radius / HALF_WIDTH).min(length);
            let inner = DVec2::new(-neck, radius.min(barb.y));
            (vec![DVec2::ZERO, barb, inner, mirrored(inner), mirrored(barb)], setback(neck))
        }
        ArrowHead::Open => {
            let barb = barb * DVec2::new(0.8, 1.1);
            (vec![barb, DVec2::NEG_X * radius, mirrored(barb)], radius)
        }
        ArrowHead::Bar => {
            let end = DVec2::new(-radius, length / 2.0);
            (vec![end, mirrored(end)], radius)
        }
    }
}
