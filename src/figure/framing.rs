//! The scale and place of each panel, chosen so that nothing is cropped.
//!
//! Labels keep their size while geometry scales, and the ticks of a frame depend on the scale that
//! they help to decide. So objects are fitted first, and what their frame then needs is fed back.

use glam::DVec2;
use rayon::prelude::*;

use super::furniture;
use super::layout::cells;
use super::plot::{Plot, extent, facing};
use crate::camera::{Aspect, Claim, Extent, Mapping, Projection, Viewpoint};
use crate::geometry::Rect;
use crate::scene::{Object, Shape, Still};

/// All that an animation holds still from frame to frame.
#[derive(Clone, Debug)]
pub struct Framing {
    extents: Vec<Extent>,
    claims: Vec<Vec<Claim>>,
    /// The part of the canvas that is kept, if it is trimmed.
    pub(super) crop: Option<Rect>,
}

impl Framing {
    /// The framing that suits each of `count` frames, which are made again rather than kept.
    pub(super) fn untrimmed<S: AsRef<Still>, E: Send>(
        count: u32,
        frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    ) -> Result<Self, E> {
        let extents = merged(count, frame, Extent::union, |still| {
            still.panels.iter().map(|panel| extent(still, panel)).collect()
        })?;
        let framing = Self { extents, claims: Vec::new(), crop: None };
        let join = |mut claims: Vec<Claim>, more| {
            claims.extend(more);
            Claim::merge(&mut claims);
            claims
        };
        let claims =
            merged(count, frame, join, |still| framing.plots(still).iter().map(claims).collect())?;
        Ok(Self { claims, ..framing })
    }

    pub(super) fn plots<'a>(&self, still: &'a Still) -> Vec<Plot<'a>> {
        let panels = still.panels.iter().zip(cells(still)).zip(&self.extents);
        panels.map(|((panel, cell), &extent)| Plot::new(still, panel, cell, extent)).collect()
    }

    /// Each plot's mapping, and the part of the page that it takes.
    ///
    /// As in a technical drawing, plain views of the same objects share one scale, and those that
    /// are square on line up, whatever dimensions stand round them.
    pub(super) fn mappings(&self, still: &Still, plots: &[Plot]) -> Vec<(Mapping, Rect)> {
        let is_plain = |index: &usize| {
            let Plot { camera, view, .. } = &plots[*index];
            let is_parallel = !matches!(camera.projection, Projection::Perspective { .. });
            let is_own = view.window.is_some()
                || camera.viewport.is_some()
                || camera.aspect == Aspect::Stretch;
            let is_remark = |it: &Object| {
                it.kind.is_none() || matches!(it.shape, Shape::Label(_) | Shape::Annotation(_))
            };
            plots.len() > 1
                && is_parallel
                && !is_own
                && still.panels[*index].objects.iter().all(is_remark)
        };
        let claims = |index: usize| {
            let (Plot { camera, view, frame, .. }, own) = (&plots[index], &self.claims[index]);
            let is_square = frame.is_none()
                && camera.target.is_none()
                && matches!(camera.viewpoint, Some(Viewpoint::Angles { .. }))
                && facing(view, camera, false).is_some();
            let mirrored =
                own.iter().filter(|_| is_square && is_plain(&index)).map(|claim| claim.mirrored());
            own.iter().copied().chain(mirrored).collect::<Vec<_>>()
        };
        let fitted = |index: usize| fit(&plots[index], &claims(index));
        let shared =
            (0..plots.len()).filter(is_plain).map(|index| fitted(index).scale).reduce(DVec2::min);
        let mapping = |index: usize| {
            let mapping = match shared.filter(|_| is_plain(&index)) {
                Some(scale) => Mapping::centring(&claims(index), plots[index].area, scale),
                None => fitted(index),
            };
            (mapping, mapping.taken(&self.claims[index]))
        };
        (0..plots.len()).map(mapping).collect()
    }
}

/// Takes one value a panel from each frame, and merges those of each panel in order.
pub(super) fn merged<S: AsRef<Still>, E: Send, T: Send>(
    count: u32,
    frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    merge: impl Fn(T, T) -> T,
    measure: impl Fn(&Still) -> Vec<T> + Sync,
) -> Result<Vec<T>, E> {
    let measure = |index| frame(index).map(|still| measure(still.as_ref()));
    let mut frames = (0..count).into_par_iter().map(measure).collect::<Vec<_>>().into_iter();
    let first = frames.next().unwrap_or(Ok(Vec::new()))?;
    frames.try_fold(first, |all, next| {
        Ok(all.into_iter().zip(next?).map(|(a, b)| merge(a, b)).collect())
    })
}

fn fit(plot: &Plot, claims: &[Claim]) -> Mapping {
    Mapping::fitting(claims, plot.area, plot.camera.aspect)
}

fn claims(plot: &Plot) -> Vec<Claim> {
    let mut claims = plot.claims();
    let content = claims.clone();
    for _ in 0..3 {
        let more = furniture::claims(plot, &fit(plot, &claims), &content);
        if more.is_empty() {
            break;
        }
        claims.extend(more);
    }
    claims
}
