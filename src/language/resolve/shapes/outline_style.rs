//! Applies a style to the outline of a line or curve.

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::base::color::Color;
use crate::language::resolve::style::PaintSpec;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::KeySet;
use crate::language::schema::families::CurveKeys;
use crate::language::schema::keywords::{FILL_RULES, Look};
use crate::language::schema::objects::ObjectKind;
use crate::language::schema::style::StyleKeys;
use crate::scene::{Outline, Outlined, Shape, is_loop};

impl ObjectReader<'_> {
    pub fn styled_outline(&self, outline: Outline) -> ResolveResult<ObjectShapes> {
        let (style, is_line_art) = (self.style, self.theme.look == Look::LineArt);
        // A closed B-spline is periodic, and so an area like any other loop.
        let is_closed = self.asks_to_close()? && !matches!(outline, Outline::BSpline(_));
        let occludes = style.occludes;
        let needs_area = style.fill.is_some() || style.hatch.is_some() || occludes == Some(true);
        // An intersection is a line even where it closes, since it is seldom flat.
        let is_line = self.object_type.kind == ObjectKind::IntersectionCurve;
        let is_area = needs_area && (is_closed || !is_line && is_area(&outline));
        let fill = style.color(style.fill.filter(|_| is_area || !style.is_fill_inherited), None);
        let has_fill_key = style.fill.is_some_and(|fill| fill != PaintSpec::None);
        let is_unstroked = is_area && has_fill_key && !is_closed && !is_line_art;
        let stroke = style.stroke_style((!is_unstroked).then_some(Color::BLACK), self.theme);
        let fill = match fill {
            Some(color) if is_line_art => {
                occludes.unwrap_or(color.alpha >= 1.0).then_some(self.theme.opaque_background)
            }
            fill => fill,
        };
        let hatch = style.hatch(Color::BLACK);
        let hatch = hatch.filter(|_| is_area || self.hatches_open_line(&outline, fill.is_some()));
        // An area is found for a fill, so one with no colour gets a clear one.
        let is_clear_area = hatch.is_some() || is_area && occludes == Some(true);
        let fill = fill.or(is_clear_area.then_some(Color::TRANSPARENT));
        let fill_rule = self.table.keyword(CurveKeys::KEYS.fill_rule, &FILL_RULES)?;
        let outlined = Outlined { outline, stroke, fill, fill_rule, hatch, occludes, is_closed };
        if let (Some(key), None) = (self.table.get(StyleKeys::KEYS.occludes), fill)
            && style.fill.is_none()
        {
            let message = "`occludes` has no effect on a line that has no fill";
            self.table.env.context.warn(key.node, message, "add a `fill`, or use `halo`");
        }
        let (under, over) = self.constructions(&outlined)?;
        Ok(ObjectShapes { under, main: Shape::Outlined(outlined), over })
    }

    /// Whether an open line is hatched. As with `fill`, it is not if it only inherits the key, unless
    /// it `is_filled`.
    fn hatches_open_line(&self, outline: &Outline, is_filled: bool) -> bool {
        let is_segment = matches!(outline, Outline::Polyline { points, .. } if points.len() < 3);
        if let (true, Some(key)) = (is_segment, self.table.get(StyleKeys::KEYS.hatch)) {
            let message = "`hatch` has no effect on a line that encloses no area";
            self.table.env.context.warn(key.node, message, "remove it, or add more points");
        }
        !is_segment && (is_filled || !self.style.is_hatch_inherited)
    }
}

/// Whether `outline` encloses an area. An open line can be filled too, but inherits no fill.
fn is_area(outline: &Outline) -> bool {
    match outline {
        Outline::Ellipse(_) | Outline::Path(_) | Outline::Polyline { closed: true, .. } => true,
        Outline::Graph(_) | Outline::Implicit(_) => false,
        _ => outline.curve().is_some_and(|curve| is_loop(&*curve)),
    }
}
