//! A curved surface, from its sheets to its triangles.

use std::sync::OnceLock;

use super::flatness::axis_scales;
use super::framing::Survey;
use super::lattice::Lattice;
use super::refine;
use super::sheet::Sheet;
use super::skin::Skin;
use super::stitch::{self, Cap};
use crate::camera::Projector;

/// Sheets that are joined wherever their borders meet.
#[derive(Debug)]
pub struct Atlas {
    pub sheets: Vec<Sheet>,
    caps: Vec<Cap>,
    survey: OnceLock<Survey>,
}

impl Atlas {
    pub fn new(sheets: Vec<Sheet>) -> Self {
        Self::capped(sheets, Vec::new())
    }

    pub fn capped(sheets: Vec<Sheet>, caps: Vec<Cap>) -> Self {
        Self { sheets, caps, survey: OnceLock::new() }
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
        let (mut lattice, cells) = Lattice::new(&self.sheets, self.survey().bounds);
        let leaves = refine::refine(&mut lattice, cells, projector);
        stitch::stitch(lattice, &leaves, &self.caps, axis_scales(projector))
    }
}
