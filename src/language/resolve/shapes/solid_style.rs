//! Applies the style and the keys that all solids and surfaces share.

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::{Surface, SurfaceArgument, SurfaceError};
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::{PaintSpec, Style};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::SolidKeys;
use crate::language::schema::keywords::{COLORMAPS, Look};
use crate::language::schema::style::StyleKeys;
use crate::language::schema::{KeySet, objects};
use crate::scene::{BaseColor, ColorScale, Finish, Shape, Solid, StrokeStyle};

impl ObjectReader<'_> {
    /// A solid that is tessellated to suit the view.
    pub fn adaptive_solid(&self, surface: Result<Surface, SurfaceError>) -> ResolveResult<Shape> {
        let solid = self.solid(self.locate_surface_error(surface)?, false)?;
        Ok(Shape::Solid(Box::new(solid)))
    }

    /// Stands in for a solid that has shrunk to nothing in one frame or copy.
    pub fn empty_solid(&self) -> Shape {
        let surface = Surface::mesh(Arc::default());
        Shape::Solid(Box::new(styled_solid(surface, None, self.style, self.theme)))
    }

    /// A solid whose triangles the scene fixes, so that they count toward its budget.
    pub fn fixed_solid(&self, surface: Surface, has_colors: bool) -> ResolveResult<Shape> {
        let solid = Solid { has_fixed_mesh: true, ..self.solid(surface, has_colors)? };
        Ok(Shape::Solid(Box::new(solid)))
    }

    /// Locates an error at the key that caused it.
    pub fn locate_surface_error(
        &self,
        result: Result<Surface, SurfaceError>,
    ) -> ResolveResult<Surface> {
        result.map_err(|error| {
            // Every type spells each argument in the same way, so any one's key will do.
            let (surface, patch) = (objects::Surface::KEYS, objects::Patch::KEYS);
            let (cone, revolve) = (objects::Cone::KEYS, objects::Revolve::KEYS);
            let keys: &[_] = match error.argument {
                SurfaceArgument::Size => &[objects::Cuboid::KEYS.size],
                SurfaceArgument::Radius => &[cone.radius],
                SurfaceArgument::Height => &[cone.height],
                SurfaceArgument::TubeRadius => &[objects::Torus::KEYS.tube_radius],
                SurfaceArgument::Formula => &[surface.z],
                SurfaceArgument::Range(0) => &[surface.u, surface.x],
                SurfaceArgument::Range(_) => &[surface.v, surface.y],
                SurfaceArgument::Samples => &[surface.samples],
                SurfaceArgument::Points => &[patch.points, patch.file, surface.heights],
                SurfaceArgument::Degree => &[patch.degree],
                SurfaceArgument::Knots => &[patch.knots],
                SurfaceArgument::Weights => &[patch.weights],
                SurfaceArgument::Curve => &[revolve.curve, revolve.points],
                SurfaceArgument::Axis => &[revolve.axis],
                SurfaceArgument::Angles => &[revolve.angles],
                SurfaceArgument::Vector => &[objects::Extrude::KEYS.by],
            };
            self.table.locate_at_key(keys, error.into())
        })
    }

    /// `has_colors` says whether the surface is a model with colours of its own.
    fn solid(&self, surface: Surface, has_colors: bool) -> ResolveResult<Solid> {
        let (table, keys) = (self.table, SolidKeys::KEYS);
        if surface.is_faceted() {
            table.forbid(&[keys.isolines], "on flat faces, whose lines are `edges`")?;
        }
        let strips = |it: ValueReader| {
            it.number_where("a whole number from 0 to the limit of 1000", |n| {
                n == f64::from((n as u16).min(1000))
            })
        };
        let isolines =
            table.read_or(keys.isolines, |it| it.one_or_two(strips), [0.0; 2])?.map(|n| n as usize);
        let base_color = match self.color_scale(&surface)? {
            Some(scale) => Some(BaseColor::Scale(scale)),
            None => (has_colors && self.style.fill.is_none()).then_some(BaseColor::FromModel),
        };
        let has_given_color_range = table.get(keys.color_range).is_some();
        let solid = Solid {
            isolines,
            has_given_color_range,
            ..styled_solid(surface, base_color, self.style, self.theme)
        };
        let stroke = table.get(StyleKeys::KEYS.stroke);
        if let (Some(stroke), None, [0, 0], None) = (stroke, solid.edges, isolines, &solid.hatch) {
            let help = r#"add edges = "feature", or colour it with `fill`"#;
            let message = "`stroke` has no effect on a solid that has no lines";
            table.env.context.warn(stroke.node, message, help);
        }
        Ok(solid)
    }

    fn color_scale(&self, surface: &Surface) -> ResolveResult<Option<ColorScale>> {
        let (table, keys) = (self.table, SolidKeys::KEYS);
        let Some(map) = table.get(keys.colormap) else {
            return table
                .forbid(&[keys.color_by, keys.color_range], "without `colormap`")
                .map(|()| None);
        };
        let colors = if map.node.is_list() {
            map.colors()?.into()
        } else {
            let gradient = map.keyword(&COLORMAPS)?;
            (0..256)
                .map(|step| Color::from_bytes(gradient.eval_rational(step, 256).as_array()))
                .collect()
        };
        let axis = table.read_or(keys.color_by, ValueReader::direction, DVec3::Z)?;
        let range = table.read(keys.color_range, ValueReader::range)?;
        let range = range.unwrap_or_else(|| height_range(surface, axis));
        Ok(Some(ColorScale { colors, axis, range }))
    }
}

/// The range of a colour map that covers all of `surface` along `axis`.
fn height_range(surface: &Surface, axis: DVec3) -> [f64; 2] {
    let is_coordinate_axis = axis.abs().max_element() == 1.0;
    let corners = surface.bounds().corners();
    let points = if is_coordinate_axis { corners[..].into() } else { surface.framing_points() };
    ColorScale::range_over(ColorScale::values_of(&points, axis))
}

/// A `base_color` replaces the fill.
pub fn styled_solid(
    surface: Surface,
    base_color: Option<BaseColor>,
    style: &Style,
    theme: &Theme,
) -> Solid {
    let is_line_art = theme.look == Look::LineArt;
    let plain = Finish::default();
    let finish = Finish {
        opacity: style.opacity.unwrap_or(plain.opacity),
        shading: style.shading.unwrap_or(plain.shading),
        occludes: style.occludes,
        crease: style.crease,
        back_fill: style.back_fill.filter(|_| !is_line_art),
        blank: is_line_art.then_some(theme.opaque_background),
    };
    let fill = match style.fill {
        Some(PaintSpec::None) => Color::TRANSPARENT,
        Some(PaintSpec::Color(color)) => color,
        Some(PaintSpec::Palette) | None => Color::DEFAULT_SOLID,
    };
    let base_color = base_color.filter(|_| fill.alpha > 0.0).unwrap_or(BaseColor::Uniform(fill));
    let default = if is_line_art { theme.foreground() } else { Color::BLACK };
    let stroke = style
        .stroke_style(Some(default), theme)
        .map(|stroke| StrokeStyle { arrow: None, ..stroke });
    Solid {
        surface,
        has_fixed_mesh: false,
        material: finish.material(base_color),
        edges: style.edges.or(is_line_art.then_some(EdgeSelection::Feature)),
        isolines: [0; 2],
        stroke,
        hatch: style.hatch(default),
        finish,
        is_inside_out: false,
        parts: Vec::new(),
        has_given_color_range: false,
        part: OnceLock::new(),
    }
    .oriented()
}
