//! A pass to the layers of a drawing, by way of visibility where it is needed.

use glam::DVec3;
use rayon::prelude::*;

use super::brush::Brush;
use super::item::{Art, Item, Part, Stamp};
use super::pass::Pass;
use super::stage::Stage;
use crate::drawing::{Content, Layer, Light, Lighting, Marks, Source, Surfaces};
use crate::scene::Hidden;
use crate::visibility::{
    Occluder, Occlusion, Probe, Ribbon, Sight, Wire, cut_halos, drop_doubled, in_painting_order,
};

pub fn paint(Pass { stage, is_spatial, batches }: Pass, lights: &[Light]) -> Vec<Layer> {
    let layer = |content| Layer { clip: stage.clip, content };
    let has_halo = |item: &Item| matches!(&item.part, Part::Strand(strand) if strand.halo > 0.0);
    if !is_spatial && !batches.par_iter().flatten_iter().any(has_halo) {
        let marks = batches.into_par_iter().filter(|batch| !batch.is_empty()).map(|batch| {
            let mut brush = Brush::for_items(&stage, &batch);
            batch.iter().for_each(|item| brush.paint(item, None, Sight::CLEAR));
            layer(Content::Marks(brush.finish()))
        });
        return marks.collect();
    }
    let items: Vec<_> = batches.into_iter().flatten().collect();
    let lighting = lighting(lights, &stage);
    let marks = visible_marks(&items, &stage, &lighting, is_spatial);
    let sheets: Vec<_> = items
        .into_iter()
        .filter_map(|item| if let Part::Sheet(sheet) = item.part { Some(sheet.0) } else { None })
        .collect();
    let surfaces = (!sheets.is_empty()).then_some(Content::Surfaces(Surfaces { sheets, lighting }));
    let marks = (!marks.items.is_empty()).then_some(Content::Marks(marks));
    surfaces.into_iter().chain(marks).map(layer).collect()
}

fn lighting(lights: &[Light], stage: &Stage) -> Lighting {
    let in_view = |light: &Light| {
        let source = match light.source {
            Source::Ambient => Source::Ambient,
            Source::Direction(way) => Source::Direction(stage.to_view.transform_vector3(way)),
            Source::Position(place) => Source::Position(stage.to_view.transform_point3(place)),
        };
        Light { source, ..*light }
    };
    match lights {
        [] => Lighting::studio(stage.eye),
        _ => Lighting::new(stage.eye, lights.iter().map(in_view).collect()),
    }
}

fn visible_marks(items: &[Item], stage: &Stage, lighting: &Lighting, is_spatial: bool) -> Marks {
    let is_on_top = |item: &Item| {
        let Part::Stamp(stamp) = &item.part else { return false };
        is_spatial && stamp.hidden == Hidden::Show && matches!(stamp.art, Art::Label(_))
    };
    let ribbons = items.par_iter().enumerate().filter(|(_, item)| !is_on_top(item));
    let ribbons = ribbons.filter_map(|(index, item)| ribbon(item, index, is_spatial)).collect();
    let ribbons = drop_doubled(occlude(ribbons, items, stage, lighting), stage.clip);
    let mut ribbons = cut_halos(ribbons, stage.clip, !is_spatial);
    if is_spatial {
        let (hidden, seen): (Vec<_>, _) =
            ribbons.into_iter().partition(|it| it.sight == Sight::Hidden);
        ribbons = hidden.into_iter().chain(in_painting_order(seen, stage.clip)).collect();
    }
    let mut brush = Brush::for_items(stage, items);
    for Ribbon { wire, source, sight, .. } in &ribbons {
        brush.paint(&items[*source], Some(wire), *sight);
    }
    items
        .iter()
        .filter(|item| is_on_top(item))
        .for_each(|item| brush.paint(item, None, Sight::CLEAR));
    brush.finish()
}

fn ribbon(item: &Item, source: usize, is_spatial: bool) -> Option<Ribbon> {
    let (wire, color, radius, halo, slack) = match &item.part {
        Part::Strand(it) => {
            let slack = if is_spatial { it.slack } else { 0.0 };
            (it.wire.clone(), Some(it.pen.color), it.pen.width / 2.0, it.halo, slack)
        }
        // A stamp has bulk: what passes within its radius of the anchor is as near as it is.
        Part::Stamp(it) => (Wire::open(vec![it.anchor]), it.art.color(), it.radius, 0.0, it.radius),
        Part::Area(_) => (Wire::open(vec![DVec3::ZERO]), None, 0.0, 0.0, 0.0),
        Part::Sheet(_) => return None,
    };
    let is_rigid = !matches!(item.part, Part::Strand(_));
    Some(Ribbon { wire, source, sight: Sight::CLEAR, color, radius, halo, slack, is_rigid })
}

/// The runs of `ribbons` that are drawn, each with how it is seen.
fn occlude(
    ribbons: Vec<Ribbon>,
    items: &[Item],
    stage: &Stage,
    lighting: &Lighting,
) -> Vec<Ribbon> {
    let occluders = items.iter().filter_map(|item| match &item.part {
        Part::Sheet(it) => Some(Occluder { sheet: &it.0, projector: &it.1, rank: item.rank }),
        _ => None,
    });
    let occluders: Vec<_> = occluders.collect();
    if occluders.is_empty() || ribbons.is_empty() {
        return ribbons;
    }
    let wires: Vec<_> = ribbons.iter().map(|ribbon| &ribbon.wire).collect();
    let occlusion = Occlusion::new(&occluders, lighting, &wires, stage.clip);
    let runs = |ribbon: &Ribbon| {
        let item = &items[ribbon.source];
        let (hidden, slack) = match &item.part {
            Part::Strand(strand) => (strand.hidden, strand.slack),
            Part::Stamp(stamp @ Stamp { art: Art::Head { .. }, .. }) => (stamp.hidden, Stage::FINE),
            Part::Stamp(stamp) => (stamp.hidden, 0.0),
            Part::Area(_) | Part::Sheet(_) => (Hidden::Show, 0.0),
        };
        let mut runs = occlusion.runs(&ribbon.wire, Probe { rank: item.rank, slack });
        match hidden {
            Hidden::Hide => runs.retain(|run| run.1 != Sight::Hidden),
            Hidden::Dashed => {}
            Hidden::Show => runs = vec![(0.0..f64::INFINITY, Sight::CLEAR)],
        }
        let ranges = runs.iter().enumerate().map(|(index, (range, sight))| {
            let is_seen = |run: &(std::ops::Range<f64>, Sight)| {
                run.1 != Sight::Hidden && run.0.start == range.end
            };
            let abuts = *sight != Sight::Hidden && runs.get(index + 1).is_some_and(is_seen);
            if abuts { ribbon.overlapping(range.clone()) } else { range.clone() }
        });
        let parts =
            ribbon.parts(ranges).zip(&runs).map(|(part, run)| Ribbon { sight: run.1, ..part });
        parts.collect::<Vec<_>>()
    };
    ribbons.par_iter().flat_map_iter(runs).collect()
}
