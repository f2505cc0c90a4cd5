//! The simple solids, and the dressing of every solid.

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::geometry::expr::ExprValue;
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::{Surface, SurfaceArgument, SurfaceError};
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{COLORMAPS, Look};
use crate::scene::{BaseColor, ColorScale, Material, Shading, Shape, Solid, StrokeStyle};

impl ObjectReader<'_> {
    pub fn primitive(&self) -> ResolveResult<Shape> {
        let table = self.table;
        let center = table.read_or("center", ValueReader::point, DVec3::ZERO)?;
        let (radius, height) = (
            table.read_or("radius", ValueReader::number, 1.0)?,
            table.read_or("height", ValueReader::number, 2.0)?,
        );
        let surface = match self.kind.name {
            "sphere" => Surface::sphere(center, radius),
            "cylinder" => Surface::cylinder(center, radius, height),
            "cone" => Surface::cone(center, radius, height),
            "torus" => Surface::torus(
                center,
                radius,
                table.read_or("tube_radius", ValueReader::number, radius / 4.0)?,
            ),
            _ => {
                match table.read_or("size", ValueReader::point_or_number, ExprValue::Number(1.0))? {
                    ExprValue::Number(side) => Surface::cuboid(center, DVec3::splat(side)),
                    ExprValue::Point(sides) => Surface::cuboid(center, sides),
                }
            }
        };
        self.solid(self.locate_surface_error(surface)?, false, false)
    }

    /// Points an error at the key that it blames.
    pub fn locate_surface_error(
        &self,
        result: Result<Surface, SurfaceError>,
    ) -> ResolveResult<Surface> {
        result.map_err(|error| {
            let names: &[_] = match error.argument {
                SurfaceArgument::Size => &["size"],
                SurfaceArgument::Radius => &["radius"],
                SurfaceArgument::Height => &["height"],
                SurfaceArgument::TubeRadius => &["tube_radius"],
                SurfaceArgument::Formula => &["z"],
                SurfaceArgument::Range(0) => &["u", "x"],
                SurfaceArgument::Range(_) => &["v", "y"],
                SurfaceArgument::Samples => &["samples"],
                SurfaceArgument::Points => &["points", "file", "heights"],
                SurfaceArgument::Degree => &["degree"],
                SurfaceArgument::Knots => &["knots"],
                SurfaceArgument::Weights => &["weights"],
                SurfaceArgument::Curve => &["curve", "points"],
                SurfaceArgument::Axis => &["axis"],
                SurfaceArgument::Angles => &["angles"],
                SurfaceArgument::Vector => &["by"],
            };
            self.table.locate_at_key(names, error.into())
        })
    }

    pub fn solid(
        &self,
        surface: Surface,
        is_stored: bool,
        has_colors: bool,
    ) -> ResolveResult<Shape> {
        let table = self.table;
        if surface.is_faceted() {
            table.forbid(&["isolines"], "on flat faces, whose lines are `edges`")?;
        }
        let strips = |it: ValueReader| {
            it.number_where("a whole number from 0 to the limit of 1000", |n| {
                n == f64::from((n as u16).min(1000))
            })
        };
        let isolines =
            table.read_or("isolines", |it| it.one_or_two(strips), [0.0; 2])?.map(|n| n as usize);
        let base_color = match self.color_scale(&surface)? {
            Some(scale) => Some(BaseColor::Scale(scale)),
            None => (has_colors && self.style.fill.is_none()).then_some(BaseColor::FromModel),
        };
        let solid = Solid {
            has_fixed_mesh: is_stored,
            isolines,
            ..styled_solid(surface, base_color, self.style, self.theme)
        };
        if let (Some(stroke), None, [0, 0]) = (table.get("stroke"), solid.edges, isolines) {
            let help = r#"add edges = "feature", or colour it with `fill`"#;
            let message = "`stroke` has no effect on a solid that has no lines";
            table.env.context.warn(stroke.node, message, help);
        }
        Ok(Shape::Solid(Box::new(solid)))
    }

    fn color_scale(&self, surface: &Surface) -> ResolveResult<Option<ColorScale>> {
        let table = self.table;
        let Some(map) = table.get("colormap") else {
            return table.forbid(&["color_by", "color_range"], "without `colormap`").map(|()| None);
        };
        let colors = if map.node.is_list() {
            map.colors()?.into()
        } else {
            let gradient = map.keyword(&COLORMAPS)?;
            (0..256)
                .map(|step| Color::from_bytes(gradient.eval_rational(step, 256).as_array()))
                .collect()
        };
        let axis = table.read_or("color_by", ValueReader::direction, DVec3::Z)?;
        let range = table.read("color_range", ValueReader::range)?.unwrap_or_else(|| {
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
pub fn styled_solid(
    surface: Surface,
    base_color: Option<BaseColor>,
    style: &Style,
    theme: &Theme,
) -> Solid {
    let mut material = style.color(style.fill, Some(Color::DEFAULT_SOLID)).map(|color| Material {
        opacity: if base_color.is_some() { style.opacity.unwrap_or(1.0) } else { color.alpha },
        base_color: base_color.unwrap_or(BaseColor::Uniform(color)),
        shading: style.shading.unwrap_or(Shading::Smooth),
    });
    let mut edges = style.edges;
    if theme.look == Look::LineArt {
        let blank = Material {
            base_color: BaseColor::Uniform(theme.opaque_background),
            opacity: 1.0,
            shading: Shading::None,
        };
        material = material.filter(|material| material.opacity >= 1.0).and(Some(blank));
        edges = edges.or(Some(EdgeSelection::Feature));
    }
    let default = if theme.look == Look::LineArt { theme.foreground() } else { Color::BLACK };
    let stroke = style
        .stroke_style(Some(default), theme)
        .map(|stroke| StrokeStyle { arrow: None, ..stroke });
    Solid { surface, has_fixed_mesh: false, material, edges, isolines: [0; 2], stroke }
}
