//! Applies a style to the outline of a line or curve.

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::base::color::Color;
use crate::language::resolve::style::PaintSpec;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::KeySet;
use crate::language::schema::families::CurveKeys;
use crate::language::schema::keywords::{FILL_RULES, Look};
use crate::scene::{Outline, Outlined, Shape, is_loop};

impl ObjectReader<'_> {
    pub fn styled_outline(&self, outline: Outline) -> ResolveResult<ObjectShapes> {
        let (style, is_line_art) = (self.style, self.theme.look == Look::LineArt);
        // A closed B-spline is periodic, and so an area like any other loop.
        let is_closed = self.asks_to_close()? && !matches!(outline, Outline::BSpline(_));
        let is_area = style.fill.is_some() && (is_closed || is_area(&outline));
        let fill = style.color(style.fill.filter(|_| is_area || !style.is_fill_inherited), None);
        let is_unstroked =
            is_area && !is_closed && style.fill != Some(PaintSpec::None) && !is_line_art;
        let stroke = style.stroke_style((!is_unstroked).then_some(Color::BLACK), self.theme);
        let fill = match fill {
            Some(color) if is_line_art => {
                (color.alpha >= 1.0).then_some(self.theme.opaque_background)
            }
            fill => fill,
        };
        let rule = self.table.keyword(CurveKeys::KEYS.fill_rule, &FILL_RULES)?;
        let outlined = Outlined {
            outline,
            stroke,
            fill: fill.map(|color| (color, rule)),
            hatch: None,
            occludes: None,
            is_closed,
        };
        let (under, over) = self.constructions(&outlined)?;
        Ok(ObjectShapes { under, main: Shape::Outlined(outlined), over })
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
