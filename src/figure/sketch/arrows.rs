//! Arrowheads. A head lies along the last chord, and the shaft is only shortened, never bent.

use glam::{DVec2, Vec3Swizzles};

use crate::drawing::{Join, Pen};
use crate::figure::item::{Art, Stamp};
use crate::figure::stage::Stage;
use crate::scene::{Arrow, Head, Ink};
use crate::visibility::Wire;

/// Half the width of a head, in its lengths.
const FLARE: f64 = 0.37;

/// How far behind its tip a stealth head is notched, in its lengths.
const NOTCH: f64 = 0.74;

/// What is left of `wire`, and a head for each of its `ends` that has one.
pub fn with_heads(
    wire: Wire,
    ends: [bool; 2],
    arrow: Arrow,
    ink: &Ink,
    stage: &Stage,
) -> (Option<Wire>, Vec<Stamp>) {
    let total = wire.length();
    let count = ends.iter().filter(|&&has_head| has_head).count();
    if count == 0 || total < 1e-6 {
        return (Some(wire), Vec::new());
    }
    let pen = Pen { width: ink.pen.width * stage.unit, dash: None, join: Join::Round, ..ink.pen };
    let room = if arrow.head == Head::Bar { f64::INFINITY } else { total / count as f64 };
    let length = (arrow.length * stage.unit).min(room);
    let (shape, setback) = outline(arrow.head, length, &pen);

    let head = |end: usize| {
        let stretch = |reach: f64| if end == 0 { 0.0..reach } else { total - reach..total };
        let [near, far] = [1e-4_f64.min(total), (length / 2.0).min(total)].map(|reach| {
            let points = wire.parts(Some(stretch(reach))).swap_remove(0).points;
            if end == 0 { points[points.len() - 1] } else { points[0] }
        });
        let tip = wire.points[end * (wire.points.len() - 1)].xy();
        let heading = (tip - near.xy()).normalize_or(DVec2::X);
        let points = shape.iter().map(|&point| tip + heading.rotate(point)).collect();
        let is_filled = matches!(arrow.head, Head::Stealth | Head::Triangle);
        let art = Art::Head { points, pen: pen.clone(), is_filled };
        Stamp { anchor: far, radius: length / 2.0, hidden: ink.hidden, art }
    };
    let heads = (0..2).filter(|&end| ends[end]).map(head).collect();
    let [start, end] = ends.map(|has_head| if has_head { setback } else { 0.0 });
    let shaft = (start < total - end).then(|| wire.parts(Some(start..total - end)).swap_remove(0));
    (shaft, heads)
}

/// A head whose tip is at the origin and points along +x, and how far short of it the shaft stops.
fn outline(head: Head, length: f64, pen: &Pen) -> (Vec<DVec2>, f64) {
    let (barb, radius) = (DVec2::new(-length, FLARE * length), pen.width / 2.0);
    let mirrored = |point: DVec2| point.with_y(-point.y);
    // An opaque shaft runs on into the head, which hides its end even if it curves. A translucent
    // one would show through.
    let setback = |neck: f64| match pen.color.alpha >= 1.0 {
        true => (1.6 * radius / FLARE).max(0.45 * length).min(neck - 0.5).max(1e-3),
        false => neck,
    };
    match head {
        Head::Triangle => (vec![DVec2::ZERO, barb, mirrored(barb)], setback(length)),
        Head::Stealth => {
            let neck = NOTCH * length + (1.0 - NOTCH) * (radius / FLARE).min(length);
            let inner = DVec2::new(-neck, radius.min(barb.y));
            (vec![DVec2::ZERO, barb, inner, mirrored(inner), mirrored(barb)], setback(neck))
        }
        Head::Open => {
            let barb = barb * DVec2::new(0.8, 1.1);
            (vec![barb, DVec2::NEG_X * radius, mirrored(barb)], radius)
        }
        Head::Bar => {
            let end = DVec2::new(-radius, length / 2.0);
            (vec![end, mirrored(end)], radius)
        }
    }
}
