//! A panel's `zoom`, which makes it a detail view of another.

use std::collections::BTreeMap;
use std::iter::successors;

use super::canvas::Theme;
use super::style::Style;
use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::error::did_you_mean;
use crate::base::limits;
use crate::language::schema::document::{Panel, Zoom};
use crate::language::schema::{KeySet, Keys};
use crate::scene::{
    Axes, AxesStyle, AxisSettings, CoordinateSpace, Detail, DetailRegion, Object, Shape,
    StrokeStyle, Ticks,
};

const KEYS: Keys<Zoom> = Zoom::KEYS;

/// The width of a detail's frame and mark, in CSS pixels.
const LINE_WIDTH: f64 = 0.75;

/// Beyond this, rounding errors in the parent's coordinates would show.
const MAX_FACTOR: f64 = 1e9;

/// Drawings leave out I, O and Q, which look like digits.
const LETTERS: &[u8] = b"ABCDEFGHJKLMNPRSTUVWXYZ";

/// Which panel each panel magnifies.
pub struct DetailTree {
    /// No chain of parents is a cycle.
    parents: Vec<Option<usize>>,
    /// How many default letters have been taken.
    letter_count: usize,
}

impl DetailTree {
    /// Errors are reported, and leave a panel with no parent.
    pub fn new(panels: &[TableReader]) -> Self {
        let ids = panel_ids(panels);
        let mut tree = Self { parents: vec![None; panels.len()], letter_count: 0 };
        for (index, panel) in panels.iter().enumerate() {
            tree.parents[index] = panel.read_or_report(Panel::KEYS.zoom, |zoom| {
                let of = zoom.table::<Zoom>()?.get(KEYS.of);
                let parent = match of {
                    Some(id) => named_parent(id, &ids)?,
                    None => default_parent(zoom, &panels[..index])?,
                };
                tree.check_link(index, parent, of.unwrap_or(zoom)).map(|()| parent)
            });
        }
        tree
    }

    /// Returns the number of panels that show a panel's objects: itself, and its details.
    pub fn family_size(&self, index: usize) -> u64 {
        let descends = |&other: &usize| self.lineage(other).any(|it| it == index);
        (0..self.parents.len()).filter(descends).count() as u64
    }

    /// Returns the indices of all panels, with every parent before its details.
    pub fn parents_first(&self) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..self.parents.len());
        indices.sort_by_cached_key(|&index| self.lineage(index).count());
        indices
    }

    /// Reads the `zoom` of a panel, if it has one. Errors are reported.
    pub fn read(
        &mut self,
        index: usize,
        panel: &TableReader,
        style: &Style,
        theme: &Theme,
    ) -> Option<Detail> {
        let parent = self.parents[index]?;
        panel.read_or_report(Panel::KEYS.zoom, |zoom| {
            let situation = "with `zoom`, which takes the camera and objects of another panel";
            panel.forbid(&[Panel::KEYS.camera, Panel::KEYS.inherit], situation)?;
            let (table, label_style) = (zoom.any_table()?, style.label_style(theme.foreground()));
            let is_valid = |factor| (MAX_FACTOR.recip()..=MAX_FACTOR).contains(&factor);
            let factor = table
                .read(KEYS.factor, |it| it.number_where("a factor from 1e-9 to 1e9", is_valid))?;
            let label = table.read(KEYS.label, |label| label.text_block(&style.text))?;
            let region = region(&table)?;
            let letter = match (label, region) {
                (Some(block), _) => Some(label_style.label(&block)),
                (None, DetailRegion::Round { .. }) => {
                    Some(label_style.plain_label(&self.next_letter()))
                }
                (None, DetailRegion::Ranges(_)) => None,
            };
            let letter = letter.filter(|letter| !letter.block.text.is_empty());
            let stroke = StrokeStyle::solid(theme.foreground(), LINE_WIDTH);
            let source = zoom.node.id();
            Ok(Detail { parent, region, factor, letter, stroke, label_style, source })
        })
    }

    /// Returns a panel, its parent, the parent of that, and so on.
    fn lineage(&self, index: usize) -> impl Iterator<Item = usize> {
        successors(Some(index), |&panel| self.parents[panel])
    }

    fn check_link(&self, index: usize, parent: usize, value: ValueReader) -> ResolveResult<()> {
        if self.lineage(parent).any(|ancestor| ancestor == index) {
            let message = match parent == index {
                true => "a panel cannot magnify itself",
                false => "these panels magnify one another in a cycle",
            };
            return Err(value
                .node
                .error(message, "give the `id` of the panel that shows the whole"));
        }
        let depth = self.lineage(parent).count() as u64;
        limits::NESTING_DEPTH.check(depth).map_err(|error| value.node.locate(error))
    }

    /// Returns A to Z, and then AA, BB and so on.
    fn next_letter(&mut self) -> String {
        let (round, index) = (self.letter_count / LETTERS.len(), self.letter_count % LETTERS.len());
        self.letter_count += 1;
        char::from(LETTERS[index]).to_string().repeat(round + 1)
    }
}

fn panel_ids(panels: &[TableReader]) -> BTreeMap<String, usize> {
    let mut ids = BTreeMap::new();
    for (index, panel) in panels.iter().enumerate() {
        panel.read_or_report(Panel::KEYS.id, |id| {
            match ids.insert(id.interpolated()?.into_owned(), index) {
                Some(_) => Err(id.node.error("another panel has this id", "give each its own")),
                None => Ok(()),
            }
        });
    }
    ids
}

fn named_parent(value: ValueReader, ids: &BTreeMap<String, usize>) -> ResolveResult<usize> {
    let id = value.interpolated()?;
    ids.get(&*id).copied().ok_or_else(|| {
        let help = did_you_mean(&id, ids.keys().map(String::as_str));
        let help = help.unwrap_or_else(|| format!("add id = \"{id}\" to the panel to magnify"));
        value.node.error(format!("no panel has the id `{id}`"), help)
    })
}

fn default_parent(zoom: ValueReader, earlier: &[TableReader]) -> ResolveResult<usize> {
    earlier.iter().rposition(|panel| panel.get(Panel::KEYS.zoom).is_none()).ok_or_else(|| {
        let help = "put an empty [[panel]] first to show the whole, or name a panel with `of`";
        zoom.node.error("there is no panel before this one to magnify", help)
    })
}

fn region(table: &TableReader) -> ResolveResult<DetailRegion> {
    let range_keys = [KEYS.x, KEYS.y, KEYS.z];
    if let Some(at) = table.get(KEYS.at) {
        table.forbid(&range_keys, "on a round `zoom`, which has `at`")?;
        let (center, radius) = (at.point()?, table.required(KEYS.radius)?.positive()?);
        return Ok(DetailRegion::Round { center, radius });
    }
    let [x, y, z] = range_keys.map(|key| table.read(key, ValueReader::range));
    let ranges = [x?, y?, z?];
    if ranges == [None; 3] {
        let help = "give `at` and `radius` for a circle, or ranges such as `x` and `y`";
        return Err(table.node.error("this does not say which part to magnify", help));
    }
    table.forbid(&[KEYS.radius], "without `at`").map(|()| DetailRegion::Ranges(ranges))
}

/// Returns what a detail shows of its parent's objects. As in a drawing office, it repeats no
/// dimensions. Nor does it repeat the legend or the titles of the axes.
pub fn inherited_objects<'a>(
    detail: &Detail,
    of_parent: impl Iterator<Item = &'a Object>,
) -> Vec<Object> {
    let inherited = |object: &Object| match &object.shape {
        Shape::Group(_) | Shape::Legend(_) | Shape::ColorBar(_) => None,
        Shape::Annotation(annotation) if !annotation.is_center_mark() => None,
        Shape::Axes(_) if detail.is_round() => None,
        Shape::Axes(axes) => Some(Shape::Axes(Box::new(inset_axes(axes))).into()),
        _ if object.space == CoordinateSpace::Pixel => None,
        _ => Some(Object { legend: None, ..object.clone() }),
    };
    of_parent.filter_map(inherited).collect()
}

/// Returns a plain box in the style of `axes`, whose ranges and ticks follow the magnified part.
fn inset_axes(axes: &Axes) -> Axes {
    let axis = |of_parent: &AxisSettings| {
        let has_no_ticks = matches!(&of_parent.ticks, Ticks::At(ticks) if ticks.is_empty());
        let ticks = if has_no_ticks { Ticks::At(Vec::new()) } else { Ticks::Auto };
        AxisSettings { range: None, ticks, label: None }
    };
    let mut inset = Axes { style: AxesStyle::Box, title: None, ..axes.clone() };
    (inset.axes, inset.stroke.arrow) = (axes.axes.each_ref().map(axis), None);
    inset.label_style.size *= 0.8;
    inset
}
