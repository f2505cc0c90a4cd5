//! Cropping the canvas to its content.

use std::convert::Infallible;

use glam::DVec2;

use super::compose::{Page, build_page};
use super::context::OutputKind;
use super::framing::{Framing, merge_over_frames};
use crate::base::Rect;
use crate::render::display_list::{DisplayList, LayerContent, Mark, Marks};
use crate::scene::ResolvedScene;

/// The default margin of a trimmed canvas, in CSS pixels.
const DEFAULT_MARGIN: f64 = 2.0;

impl Framing {
    /// Returns the framing that fits all `count` frames, cropped to what they draw if `trim` is
    /// set.
    pub fn for_frames<S: AsRef<ResolvedScene>, E: Send>(
        count: u32,
        frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    ) -> Result<Self, E> {
        let framing = Self::untrimmed(count, frame)?;
        if frame(0)?.as_ref().canvas.trim { trimmed(framing, count, frame) } else { Ok(framing) }
    }

    pub fn for_scene(scene: &ResolvedScene) -> Self {
        let Ok(framing) = Self::for_frames(1, &|_| Ok::<_, Infallible>(scene));
        framing
    }

    /// Like [`Self::for_scene`], but ignores `trim`, and so need not draw the scene.
    pub fn for_uncropped_scene(scene: &ResolvedScene) -> Self {
        let Ok(framing) = Self::untrimmed(1, &|_| Ok::<_, Infallible>(scene));
        framing
    }
}

fn trimmed<S: AsRef<ResolvedScene>, E: Send>(
    mut framing: Framing,
    count: u32,
    frame: &(impl Fn(u32) -> Result<S, E> + Sync),
) -> Result<Framing, E> {
    let crops = merge_over_frames(count, frame, Rect::union, |scene| {
        let (canvas, page) = (&scene.canvas, Rect::new(DVec2::ZERO, scene.canvas.size));
        // The shortage of memory is reported when the frame is drawn.
        let Ok(Page { display_list, .. }) = build_page(scene, &framing, OutputKind::Raster) else {
            return vec![page];
        };
        let (painted, scale) =
            (painted_bounds(&display_list), display_list.size.as_dvec2() / canvas.size);
        let painted = if painted.is_empty() {
            page
        } else {
            Rect::new(painted.min / scale, painted.max / scale)
        };
        let crop = painted.expanded(canvas.margin.unwrap_or(DEFAULT_MARGIN));
        vec![Rect::new(crop.min.floor(), crop.max.ceil()).intersection(page)]
    })?;
    framing.crop = crops.first().copied();
    Ok(framing)
}

/// Returns the bounds of everything that a display list draws, in its pixels.
fn painted_bounds(display_list: &DisplayList) -> Rect {
    let layers = display_list.layers.iter().map(|layer| {
        layer.clip.intersection(match &layer.content {
            LayerContent::Marks(marks) => marks
                .items
                .iter()
                .map(|mark| mark_bounds(mark, marks))
                .fold(Rect::EMPTY, Rect::union),
            LayerContent::Surfaces(group) => {
                group.meshes.iter().flat_map(|mesh| &mesh.page).map(|at| at.truncate()).collect()
            }
            LayerContent::RoundClip { bounds, .. } => *bounds,
            LayerContent::Magnified { display_list, zoom } => {
                let Rect { min, max } = painted_bounds(display_list);
                Rect::new(min * f64::from(*zoom), max * f64::from(*zoom))
            }
        })
    });
    layers.filter(|rect| !rect.is_empty()).fold(Rect::EMPTY, Rect::union)
}

fn mark_bounds(mark: &Mark, marks: &Marks) -> Rect {
    match mark {
        Mark::Stroke(stroke) => {
            let points = marks.lines[stroke.lines.clone()]
                .iter()
                .flat_map(|line| &marks.points[line.points.clone()]);
            points.copied().collect::<Rect>().expanded(stroke.pen.outset())
        }
        Mark::Fill(fill) => fill.contours.points().iter().copied().collect(),
        Mark::Label(label) if label.block.ink_bounds.is_empty() => Rect::EMPTY,
        Mark::Label(label) => label
            .block
            .ink_bounds
            .corners()
            .map(|it| label.transform.transform_point2(it))
            .into_iter()
            .collect(),
        Mark::Pixels(pixels) => {
            let corners = pixels
                .spans
                .iter()
                .flat_map(|span| [(span.x.start, span.y), (span.x.end, span.y + 1)]);
            corners.map(|(x, y)| DVec2::new(x.into(), y.into())).collect()
        }
    }
}
