//! The estimated cost of one object, from the keys that are declared to have a cost.

use super::cost::Cost;
use super::memory::{CELL_TRIANGLE_BYTES, MARKER_BYTES, subdivision_bytes};
use crate::language::resolve::value_reader::{Env, ResolveResult, ValueReader};
use crate::language::schema::CostKind;
use crate::language::schema::families::TYPE_KEY;
use crate::language::schema::objects::{ObjectKind, ObjectType};
use crate::language::syntax::Node;

/// Computes the cost of one key's value.
type CostFunction = fn(ValueReader) -> ResolveResult<Cost>;

pub struct ObjectCost<'a> {
    /// The part that can be counted from the source alone, and so is the same for every copy.
    literal: Cost,
    /// The values that must be evaluated, and so may differ between the copies of a repeat.
    evaluated: Vec<(CostFunction, Node<'a>)>,
    /// Whether each point gets a label.
    has_point_labels: bool,
    /// Whether each point gets a marker.
    has_markers: bool,
    /// The list of its children, whose cost is not included.
    pub children: Option<Node<'a>>,
}

impl<'a> ObjectCost<'a> {
    pub fn of(object: Node<'a>, is_repeated: bool) -> Self {
        let type_name = object.get(TYPE_KEY.name.as_str()).and_then(Node::as_text);
        let object_type = type_name.and_then(ObjectType::named);
        let object_kind = object_type.map(|it| it.kind);
        let extra_bytes = object_kind.map_or(0, subdivision_bytes);
        let mut cost = Self {
            literal: Cost { extra_bytes, ..Cost::objects(1) },
            has_markers: matches!(object_kind, Some(ObjectKind::Points)),
            evaluated: Vec::new(),
            has_point_labels: false,
            children: None,
        };
        let keys = object_type.into_iter().flat_map(ObjectType::own_keys);
        for (kind, value) in
            keys.filter_map(|key| Some((key.cost?, object.get(key.name.as_str())?)))
        {
            cost.add_key(kind, value);
        }
        if is_repeated {
            let children = cost.children.map(Node::id);
            let values = object.entries().map(|(_, value)| value);
            cost.literal.repeated_source =
                values.filter(|value| Some(value.id()) != children).map(Node::source_size).sum();
        }
        cost
    }

    fn add_key(&mut self, kind: CostKind, value: Node<'a>) {
        let (length, text) = (value.children().len(), value.as_text().unwrap_or(""));
        if matches!(kind, CostKind::Heights | CostKind::Samples) {
            // A fixed grid takes the place of subdivision.
            self.literal.extra_bytes = 0;
        }
        match kind {
            CostKind::Children => self.children = Some(value),
            CostKind::PointLabels => self.has_point_labels = !value.is_list(),
            CostKind::Text => self.literal.text_bytes += text.len() as u64,
            CostKind::Faces => self.literal.triangles += length as u64,
            CostKind::PathData => {
                let numbers = text.split(|c: char| !c.is_ascii_digit() && c != '.');
                self.literal.points += numbers.filter(|it| !it.is_empty()).count() as u64 / 2;
            }
            CostKind::Points if value.is_list() => self.literal.points += length as u64,
            CostKind::Points => self.evaluated.push((points_cost, value)),
            CostKind::Heights if value.is_list() => {
                let columns = value.children().next().map_or(0, |row| row.children().len());
                self.literal = self.literal + grid_cost([columns, length]);
            }
            CostKind::Heights => self.evaluated.push((heights_cost, value)),
            CostKind::Samples => self.evaluated.push((samples_cost, value)),
            CostKind::Model => self.evaluated.push((model_cost, value)),
        }
    }

    /// The values that [`Self::evaluate`] reads.
    pub fn evaluated_values(&self) -> impl Iterator<Item = Node<'a>> {
        self.evaluated.iter().map(|&(_, value)| value)
    }

    /// The cost of one copy. A value that has an error is reported, and costs nothing.
    pub fn evaluate(&self, env: Env) -> Cost {
        let costs = self.evaluated.iter().map(|&(cost_of, value)| cost_of(env.reader(value)));
        let costs = costs.filter_map(|cost| env.context.errors.ok_or_report(cost));
        let own = costs.fold(self.literal, |total, more| total + more);
        let labels = Cost::objects(if self.has_point_labels { own.points } else { 0 });
        let extra_bytes = if self.has_markers { own.points * MARKER_BYTES } else { 0 };
        own + Cost { extra_bytes, ..labels }
    }
}

fn points_cost(points: ValueReader) -> ResolveResult<Cost> {
    Ok(Cost { points: points.points_with_gaps()?.len() as u64, ..Cost::default() })
}

fn heights_cost(heights: ValueReader) -> ResolveResult<Cost> {
    heights.heights().map(|grid| grid_cost([grid.x.len(), grid.y.len()]))
}

fn samples_cost(samples: ValueReader) -> ResolveResult<Cost> {
    samples.one_or_two(|count| count.count(2)).map(grid_cost)
}

fn model_cost(file: ValueReader) -> ResolveResult<Cost> {
    let model = file.env.context.files.model(&file.path()?)?;
    let points = model.points.len() + model.lines.iter().map(Vec::len).sum::<usize>();
    let triangles = model.mesh.triangles.len() as u64;
    Ok(Cost { triangles, points: points as u64, ..Cost::default() })
}

/// Two triangles for each cell of a grid that has this many points each way.
fn grid_cost(points: [usize; 2]) -> Cost {
    let [columns, rows] = points.map(|count| count.saturating_sub(1) as u64);
    let triangles = columns.saturating_mul(rows).saturating_mul(2);
    Cost {
        triangles,
        extra_bytes: triangles.saturating_mul(CELL_TRIANGLE_BYTES),
        ..Cost::default()
    }
}

#[cfg(test)]
mod tests {
    use crate::language::schema::objects::TYPES;

    #[test]
    fn every_list_of_points_has_a_cost_and_no_cost_is_ignored() {
        for object_type in TYPES {
            for key in object_type.all_keys().into_iter().flatten() {
                let is_counted = object_type.own_keys().any(|own| own.name == key.name);
                let place = format!("`{}` of `{}`", key.name, object_type.name);
                assert!(key.cost.is_some() || "points" != key.name, "{place}");
                assert!(key.cost.is_none() || is_counted, "{place}");
            }
        }
    }
}
