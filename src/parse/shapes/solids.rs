//! The simple solids, and the dressing of every solid.

use glam::DVec3;

use super::source::Source;
use crate::color::Color;
use crate::expr::Value;
use crate::format::words::{COLORMAPS, Look};
use crate::parse::canvas::Theme;
use crate::parse::dress::Dress;
use crate::parse::field::{Field, Reading};
use crate::scene::{Coat, ColorScale, Ink, Pigment, Shading, Shape, Solid};
use crate::surface::{Argument, Edges, Surface, SurfaceError};

impl Source<'_> {
    pub fn primitive(&self) -> Reading<Shape> {
        let fields = self.fields;
        let center = fields.or("center", Field::point, DVec3::ZERO)?;
        let (radius, height) =
            (fields.or("radius", Field::number, 1.0)?, fields.or("height", Field::number, 2.0)?);
        let surface = match self.kind.name {
            "sphere" => Surface::sphere(center, radius),
            "cylinder" => Surface::cylinder(center, radius, height),
            "cone" => Surface::cone(center, radius, height),
            "torus" => Surface::torus(
                center,
                radius,
                fields.or("tube_radius", Field::number, radius / 4.0)?,
            ),
            _ => match fields.or("size", Field::point_or_number, Value::Number(1.0))? {
                Value::Number(side) => Surface::cuboid(center, DVec3::splat(side)),
                Value::Point(sides) => Surface::cuboid(center, sides),
            },
        };
        self.solid(self.built(surface)?, false, false)
    }

    /// Points an error at the key that it blames.
    pub fn built(&self, result: Result<Surface, SurfaceError>) -> Reading<Surface> {
        result.map_err(|error| {
            let names: &[_] = match error.argument {
                Argument::Size => &["size"],
                Argument::Radius => &["radius"],
                Argument::Height => &["height"],
                Argument::TubeRadius => &["tube_radius"],
                Argument::Formula => &["z"],
                Argument::Range(0) => &["u", "x"],
                Argument::Range(_) => &["v", "y"],
                Argument::Samples => &["samples"],
                Argument::Points => &["points", "file", "heights"],
                Argument::Degree => &["degree"],
                Argument::Knots => &["knots"],
                Argument::Weights => &["weights"],
                Argument::Curve => &["curve", "points"],
                Argument::Axis => &["axis"],
                Argument::Angles => &["angles"],
                Argument::Vector => &["by"],
            };
            self.fields.blame(names, error.into())
        })
    }

    pub fn solid(&self, surface: Surface, is_stored: bool, has_colors: bool) -> Reading<Shape> {
        let fields = self.fields;
        if surface.is_faceted() {
            fields.forbid(&["isolines"], "on flat faces, whose lines are `edges`")?;
        }
        let strips = |it: Field| {
            it.number_where("a whole number from 0 to the limit of 1000", |n| {
                n == f64::from((n as u16).min(1000))
            })
        };
        let isolines =
            fields.or("isolines", |it| it.one_or_two(strips), [0.0; 2])?.map(|n| n as usize);
        let pigment = match self.color_scale(&surface)? {
            Some(scale) => Some(Pigment::Scale(scale)),
            None => (has_colors && self.dress.fill.is_none()).then_some(Pigment::Own),
        };
        let solid =
            Solid { is_stored, isolines, ..dress_solid(surface, pigment, self.dress, self.theme) };
        if let (Some(stroke), None, [0, 0]) = (fields.get("stroke"), solid.edges, isolines) {
            let help = r#"add edges = "feature", or colour it with `fill`"#;
            let message = "`stroke` has no effect on a solid that has no lines";
            fields.env.context.warn(stroke.node, message, help);
        }
        Ok(Shape::Solid(Box::new(solid)))
    }

    fn color_scale(&self, surface: &Surface) -> Reading<Option<ColorScale>> {
        let fields = self.fields;
        let Some(map) = fields.get("colormap") else {
            return fields
                .forbid(&["color_by", "color_range"], "without `colormap`")
                .map(|()| None);
        };
        let colors = if map.node.is_list() {
            map.colors()?.into()
        } else {
            let gradient = map.word(&COLORMAPS)?;
            (0..256)
                .map(|step| Color::from_bytes(gradient.eval_rational(step, 256).as_array()))
                .collect()
        };
        let axis = fields.or("color_by", Field::direction, DVec3::Z)?;
        let range = fields.read("color_range", Field::range)?.unwrap_or_else(|| {
            let corners = surface.bounds().corners();
            let points = if axis.abs().max_element() == 1.0 {
                corners[..].into()
            } else {
                surface.framing_points()
            };
            let heights = || points.iter().map(|point| point.dot(axis));
            let (low, high) =
                (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
            let spread = low.abs().max(1.0) / 2.0;
            if high - low > 1e-12 * low.abs() { [low, high] } else { [low - spread, low + spread] }
        });
        Ok(Some(ColorScale { colors, axis, range }))
    }
}

/// `pigment` is in place of the fill.
pub fn dress_solid(
    surface: Surface,
    pigment: Option<Pigment>,
    dress: &Dress,
    theme: &Theme,
) -> Solid {
    let mut coat = dress.color(dress.fill, Some(Color::SOLID)).map(|color| Coat {
        opacity: if pigment.is_some() { dress.opacity.unwrap_or(1.0) } else { color.alpha },
        pigment: pigment.unwrap_or(Pigment::Even(color)),
        shading: dress.shading.unwrap_or(Shading::Smooth),
    });
    let mut edges = dress.edges;
    if theme.look == Look::LineArt {
        let blank =
            Coat { pigment: Pigment::Even(theme.paper), opacity: 1.0, shading: Shading::None };
        coat = coat.filter(|coat| coat.opacity >= 1.0).and(Some(blank));
        edges = edges.or(Some(Edges::Feature));
    }
    let usual = if theme.look == Look::LineArt { theme.contrast() } else { Color::BLACK };
    let ink = dress.ink(Some(usual), theme).map(|ink| Ink { arrow: None, ..ink });
    Solid { surface, is_stored: false, coat, edges, isolines: [0; 2], ink }
}
