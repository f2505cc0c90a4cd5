//! Text, with its leaders and balloons, and the labels of points.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::CurveKeys;
use crate::language::schema::keywords::{ALIGNS, ANCHORS, LEADER_ENDS};
use crate::language::schema::style::{StyleGroup, StyleKeys};
use crate::language::schema::{KeySet, objects};
use crate::language::syntax::NodeValue;
use crate::scene::{
    Anchor, Annotation, Callout, HiddenStyle, Label, LeaderEnd, Measurement, Shape,
};
use crate::text::{TextAlign, TextBlock, TextStyle};

impl ObjectReader<'_> {
    pub fn text(&self) -> ResolveResult<Shape> {
        let (table, style, keys) = (self.table, self.style, objects::Label::KEYS);
        let anchor = table.keyword(keys.anchor, &ANCHORS)?;
        let default = match anchor {
            Anchor::At(DVec2 { x: 0.0, .. }) => TextAlign::Left,
            Anchor::At(DVec2 { x: 1.0, .. }) => TextAlign::Right,
            _ => TextAlign::Center,
        };
        let align = table.read_or(keys.align, |align| align.keyword(&ALIGNS), default)?;
        let block =
            table.required(keys.text)?.text_block(&TextStyle { align, ..style.text.clone() })?;
        let color = style
            .color(style.fill.or(style.stroke), Some(self.theme.foreground()))
            .unwrap_or(Color::TRANSPARENT);
        let mut label = self.label(table.required(keys.at)?.point()?, &block, color);
        label.size = table.read_or(keys.size, ValueReader::positive_length, label.size)?;
        label.offset =
            table.read_or(keys.offset, |offset| offset.pair(ValueReader::offset), [0.0; 2])?.into();
        label.hidden = style.hidden.unwrap_or(HiddenStyle::Show);
        let label = Label {
            anchor,
            ..label.rotated(table.read_or(keys.rotate, ValueReader::number, 0.0)?)
        };
        let has_balloon = table.read_or(keys.balloon, ValueReader::flag, false)?;
        let leader = table.read_or(keys.leader, |it| leader_end(it, has_balloon), None)?;
        if leader.is_some() || has_balloon {
            return self.callout(label, leader, has_balloon);
        }
        let situation = "on `text` with no `leader` or `balloon`";
        self.warn_unused_styles(&[StyleGroup::Pen, StyleGroup::Arrow], situation);
        Ok(Shape::Label(Box::new(label)))
    }

    fn callout(
        &self,
        label: Label,
        leader: Option<LeaderEnd>,
        has_balloon: bool,
    ) -> ResolveResult<Shape> {
        if label.hidden != HiddenStyle::Show {
            let situation = "on text with a leader or balloon, which is always shown";
            self.table.forbid(&[StyleKeys::KEYS.hidden], situation)?;
        }
        self.table.forbid(&[StyleKeys::KEYS.arrow], "on text, where `leader` chooses the end")?;
        let has_arrow = leader == Some(LeaderEnd::Arrow);
        if !has_arrow {
            self.warn_unused_styles(&[StyleGroup::Arrow], r#"without leader = "arrow""#);
        }
        let balloon = has_balloon.then(|| {
            // The numbers of a parts list then all get the same ring.
            let digits = self.style.label_style(label.color).plain_label("88");
            let diagonal = |it: &Label| it.block.anchor_bounds.size().length();
            (diagonal(&label).max(diagonal(&digits)) / 2.0 + 0.24) * label.size
        });
        let is_automatic = self.table.get(objects::Label::KEYS.offset).is_none()
            && (leader.is_some() || label.anchor == Anchor::Auto);
        // The label's colour has the opacity already, which the stroke applies again.
        let opacity = self.style.opacity.unwrap_or(1.0).max(f32::MIN_POSITIVE);
        let color = Color { alpha: label.color.alpha / opacity, ..label.color };
        let callout = Callout { at: label.position, leader, balloon, is_automatic };
        Ok(Shape::Annotation(Box::new(Annotation {
            measurement: Measurement::Callout(callout),
            label: Some(Label { hidden: HiddenStyle::Show, ..label }),
            stroke: self.annotation_stroke(color, [false, has_arrow]),
        })))
    }

    /// The labels of `points`. `value` is a list of them, or a letter to number.
    pub fn point_labels(&self, value: ValueReader, points: &[DVec3]) -> ResolveResult<Vec<Shape>> {
        let color = self.style.with_opacity(self.theme.foreground());
        if !value.node.is_list() {
            return self.numbered_labels(value, points, "", color);
        }
        let blocks = value.list(|text| text.text_block(&self.style.text))?;
        if blocks.len() != points.len() {
            let message = format!("there are {} points, but {} labels", points.len(), blocks.len());
            return Err(value
                .node
                .error(message, r#"give one for each point; "" leaves one unlabelled"#));
        }
        Ok(self.auto_placed_labels(points, blocks, color))
    }

    /// The labels of one level of a construction, if `labels` is a letter.
    pub fn level_labels(
        &self,
        points: &[DVec3],
        level: usize,
        color: Color,
    ) -> ResolveResult<Vec<Shape>> {
        match self.table.get(CurveKeys::KEYS.labels).filter(|value| !value.node.is_list()) {
            Some(value) => self.numbered_labels(value, points, &format!("^{{{level}}}"), color),
            None => Ok(Vec::new()),
        }
    }

    fn numbered_labels(
        &self,
        value: ValueReader,
        points: &[DVec3],
        superscript: &str,
        color: Color,
    ) -> ResolveResult<Vec<Shape>> {
        let letter = value.interpolated()?.replace('$', "");
        let block = |index| {
            value.typeset(&format!("${letter}_{{{index}}}{superscript}$"), &self.style.text)
        };
        Ok(self.auto_placed_labels(
            points,
            (0..points.len()).map(block).collect::<ResolveResult<_>>()?,
            color,
        ))
    }

    fn auto_placed_labels(
        &self,
        points: &[DVec3],
        blocks: Vec<Arc<TextBlock>>,
        color: Color,
    ) -> Vec<Shape> {
        let labelled = points
            .iter()
            .zip(blocks)
            .filter(|(at, block)| at.is_finite() && !block.text.is_empty());
        let label = |(&at, block)| Label { anchor: Anchor::Auto, ..self.label(at, &block, color) };
        labelled.map(|point| Shape::Label(Box::new(label(point)))).collect()
    }

    fn label(&self, at: DVec3, block: &Arc<TextBlock>, color: Color) -> Label {
        let backing = self.style.backing.map(|backing| self.style.with_opacity(backing));
        Label { position: at, background: backing, ..self.style.label_style(color).label(block) }
    }
}

/// Reads `leader`. As in ISO 128, that of a balloon ends in a dot, since it points into a part.
fn leader_end(value: ValueReader, has_balloon: bool) -> ResolveResult<Option<LeaderEnd>> {
    let default = if has_balloon { LeaderEnd::Dot } else { LeaderEnd::Arrow };
    match value.node.value() {
        NodeValue::Flag(is_on) => Ok(is_on.then_some(default)),
        _ => value.keyword(&LEADER_ENDS).map(Some),
    }
}
