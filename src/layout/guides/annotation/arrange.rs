//! Lays out the annotations of a drawing together. Those with less freedom go first, and are
//! obstacles for the rest.

use glam::DVec3;

use super::center_mark::{CenterLine, center_lines, drop_covered};
use super::edges::Edges;
use super::leader::{Attachment, Leader, Ray};
use super::linear::Linear;
use super::linear_text::place_text;
use super::obstacles::Obstacles;
use super::placement::place_leaders;
use super::radial::{DimensionForm, dimension_form, drawn_inside};
use super::rows;
use super::viewed::Viewed;
use crate::scene::{Callout, Dimension, LeaderEnd, Measurement, Object, RoundFeature};

/// Returns the objects that draw each of `annotations`. `edges` is called only if they are needed.
pub fn arrange<'a>(
    annotations: &[Viewed<'a>],
    obstacles: Obstacles,
    edges: &dyn Fn() -> &'a [[DVec3; 2]],
    places_plain_dimensions: bool,
) -> Vec<Vec<Object>> {
    let mut layout = Arrangement {
        obstacles,
        drawn: vec![Vec::new(); annotations.len()],
        center_lines: Vec::new(),
        linears: Vec::new(),
        radials: Vec::new(),
        leaders: Vec::new(),
    };
    for (index, &viewed) in annotations.iter().enumerate() {
        let Viewed { annotation, object, projection } = viewed;
        let edges =
            || Edges { in_world: edges(), to_local: object.transform().inverse(), projection };
        match annotation.measurement {
            Measurement::CenterMark { round, has_own_dash } => {
                let round = if round.is_named { edges().trimmed(round) } else { round };
                layout.add_center_mark(index, viewed, &round, has_own_dash);
            }
            Measurement::Callout(callout) => layout.add_callout(index, viewed, &callout),
            Measurement::Dimension(it) if places_plain_dimensions || !it.is_plain() => {
                match dimension_form(annotation, &it, edges) {
                    Some(DimensionForm::Linear(pairs)) => {
                        layout.add_linear(index, viewed, &it, &pairs)
                    }
                    Some(DimensionForm::Radial(leader)) => layout.radials.push((index, leader)),
                    None => {}
                }
            }
            Measurement::Dimension(_) | Measurement::Angle { .. } => {
                layout.add(index, viewed.drawn_alone());
            }
        }
    }
    layout.draw_center_lines();
    layout.obstacles.merge_if_many();
    layout.place_linears();
    layout.place_radials();
    layout.place_leaders();
    layout.drawn
}

/// Each waiting annotation has the index of its entry in `drawn`.
struct Arrangement<'a> {
    obstacles: Obstacles,
    drawn: Vec<Vec<Object>>,
    center_lines: Vec<(usize, CenterLine<'a>)>,
    /// With whether each is placed automatically.
    linears: Vec<((usize, bool), Linear<'a>)>,
    radials: Vec<(usize, Leader<'a>)>,
    leaders: Vec<(usize, Leader<'a>)>,
}

impl<'a> Arrangement<'a> {
    fn add(&mut self, index: usize, objects: Vec<Object>) {
        self.obstacles.add_drawn(&objects);
        self.drawn[index].extend(objects);
    }

    fn add_center_mark(
        &mut self,
        index: usize,
        Viewed { annotation, projection, .. }: Viewed<'a>,
        round: &RoundFeature,
        has_own_dash: bool,
    ) {
        let Some(style) = &annotation.stroke else { return };
        let lines = center_lines(round, projection).into_iter();
        let lines = lines.filter_map(|ends| self.obstacles.framed(ends));
        self.center_lines
            .extend(lines.map(|ends| (index, CenterLine { ends, style, has_own_dash })));
    }

    fn add_callout(&mut self, index: usize, viewed: Viewed<'a>, callout: &Callout) {
        let Viewed { annotation, projection, .. } = viewed;
        let Some((label, tip)) = annotation.label.as_ref().zip(projection.point(callout.at)) else {
            return;
        };
        let leader = Leader::of_callout(callout, label, annotation.stroke.as_ref(), tip);
        if !callout.is_automatic {
            self.add(index, leader.drawn_as_given(label, tip));
        } else if self.obstacles.shows(tip) {
            self.leaders.push((index, leader));
        }
    }

    fn add_linear(
        &mut self,
        index: usize,
        Viewed { annotation, projection, .. }: Viewed<'a>,
        dimension: &Dimension,
        pairs: &[[DVec3; 2]],
    ) {
        let offset = dimension.offset.given();
        let linear = match offset {
            Some(offset) => pairs
                .iter()
                .filter_map(|&it| Linear::at_offset(annotation, dimension, it, offset, projection))
                .max_by(|a, b| a.feet_level().total_cmp(&b.feet_level())),
            None => {
                let sides = |&points| Linear::sides(annotation, dimension, points, projection);
                rows::nearest_side(pairs.iter().flat_map(sides).collect(), &self.obstacles)
            }
        };
        self.linears.extend(linear.map(|linear| ((index, offset.is_none()), linear)));
    }

    fn draw_center_lines(&mut self) {
        drop_covered(&mut self.center_lines);
        for (index, line) in self.center_lines.clone() {
            self.add(index, vec![line.drawn()]);
        }
    }

    fn place_linears(&mut self) {
        let (tags, mut linears): (Vec<_>, Vec<_>) = self.linears.drain(..).unzip();
        let (indices, is_automatic): (Vec<_>, Vec<_>) = tags.into_iter().unzip();
        rows::stack(&mut linears, &is_automatic, &self.obstacles);
        let mut existing = Vec::from_iter(self.center_lines.iter().map(|(_, line)| line.ends));
        for (&index, linear) in indices.iter().zip(&linears) {
            let extension_lines = linear.extension_lines(&existing);
            self.add(index, linear.lines(&extension_lines, rows::terminators(linear, &linears)));
            existing.extend(extension_lines.iter().filter(|_| linear.annotation.stroke.is_some()));
        }
        // The text of a long dimension can nearly always stay at its middle, so it goes first.
        let mut order: Vec<_> = indices.into_iter().zip(&linears).collect();
        order.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
        for (index, linear) in order {
            if let Some(objects) = place_text(linear, &linears, &self.obstacles) {
                self.add(index, objects);
            } else if let Some(label) = linear.annotation.label.clone()
                && self.obstacles.limits.contains(linear.middle())
            {
                let (stroke, rays) = (linear.annotation.stroke.as_ref(), Ray::fan(linear.middle()));
                let (attachment, end) = (Attachment::Underline, Some(LeaderEnd::Plain));
                self.leaders.push((index, Leader { label, stroke, attachment, end, rays }));
            }
        }
    }

    fn place_radials(&mut self) {
        for (index, mut leader) in std::mem::take(&mut self.radials) {
            leader.rays.retain(|ray| self.obstacles.shows(ray.tip));
            for ray in &mut leader.rays {
                ray.across = ray.across.filter(|&(start, _)| self.obstacles.shows(start));
            }
            match drawn_inside(&leader, &self.obstacles) {
                Some(objects) => self.add(index, objects),
                None if leader.rays.is_empty() => {}
                None => self.leaders.push((index, leader)),
            }
        }
    }

    fn place_leaders(&mut self) {
        let (indices, leaders): (Vec<_>, Vec<_>) = self.leaders.drain(..).unzip();
        for (index, objects) in indices.into_iter().zip(place_leaders(&leaders, &self.obstacles)) {
            self.drawn[index].extend(objects);
        }
    }
}
