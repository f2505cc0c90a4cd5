//! A curved surface, from its sheets to its triangles.

use std::sync::OnceLock;

use glam::{DMat3, DMat4, DVec2, DVec3, Vec4Swizzles};

use super::framing::Survey;
use super::lattice::Lattice;
use super::refine;
use super::sheet::Sheet;
use super::skin::Skin;
use super::stitch::{self, Cap};
use crate::camera::Projector;
use crate::geometry::Rect;

/// Stock skin k is fine enough while the surface is √2ᵏ tolerances across.
const STOCK_SIZES: usize = 25;

/// Sheets that are joined wherever their borders meet.
#[derive(Debug)]
pub struct Atlas {
    pub sheets: Vec<Sheet>,
    caps: Vec<Cap>,
    survey: OnceLock<Survey>,
    stock: Vec<OnceLock<Skin>>,
}

impl Atlas {
    pub fn new(sheets: Vec<Sheet>) -> Self {
        Self::capped(sheets, Vec::new())
    }

    pub fn capped(sheets: Vec<Sheet>, caps: Vec<Cap>) -> Self {
        Self { sheets, caps, survey: OnceLock::new(), stock: Vec::new() }
    }

    /// Keeps the skins that suit it when small, for an atlas that very many objects share.
    pub fn stocked(self) -> Self {
        Self { stock: vec![OnceLock::new(); STOCK_SIZES], ..self }
    }

    pub fn survey(&self) -> &Survey {
        // Not `get_or_init`: a thread that waits for parallel work takes other jobs, which may
        // come here too.
        self.survey.get().unwrap_or_else(|| {
            let survey = Survey::new(&self.sheets);
            self.survey.get_or_init(|| survey)
        })
    }

    pub fn tessellate(&self, projector: &Projector) -> Skin {
        let Some(size) = self.stock_size(projector) else { return self.cut(projector) };
        if let Some(skin) = self.stock[size].get() {
            return skin.clone();
        }
        let scale = libm::exp2(size as f64 / 2.0) / self.survey().bounds.size().max_element();
        let skin = self.cut(&Projector {
            matrix: DMat4::from_scale(DVec3::splat(scale)),
            region: Rect::new(DVec2::splat(-1e9), DVec2::splat(1e9)),
            tolerance: 1.0,
            measures_depth: true,
        });
        self.stock[size].get_or_init(|| skin).clone()
    }

    fn cut(&self, projector: &Projector) -> Skin {
        let (mut lattice, cells) = Lattice::new(&self.sheets, self.survey().bounds);
        let leaves = refine::refine(&mut lattice, cells, projector);
        stitch::stitch(lattice, &leaves, &self.caps)
    }

    /// The stock skin that is fine enough from whichever side it is seen, if there is one.
    fn stock_size(&self, projector: &Projector) -> Option<usize> {
        let bounds = self.survey().bounds;
        let center = projector.homogeneous(bounds.center());
        let nearest = center.w - projector.matrix.row(3).xyz().abs().dot(bounds.size() / 2.0);
        let page = center.xyz() / center.w;
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let column = projector.matrix.col(axis);
            (column.xyz() - page * column.w) * DVec3::new(1.0, 1.0, center.w) / nearest
        });
        // Gershgorin's bound on the largest singular value of the Jacobian.
        let jacobian = DMat3::from_cols(x, y, z);
        let stretch = ((jacobian.transpose() * jacobian).abs() * DVec3::ONE).max_element().sqrt();
        let across = stretch * bounds.size().max_element() / projector.tolerance;
        let size = (2.0 * libm::log2(across)).ceil().max(0.0);
        (nearest > 0.8 * center.w.abs() && size < self.stock.len() as f64).then_some(size as usize)
    }
}
