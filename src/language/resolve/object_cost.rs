//! How much one object asks for, from the few keys that decide it.

use super::cost::Cost;
use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::language::syntax::Node;

pub struct ObjectCost<'a> {
    /// What shows in the source as it is written.
    plain: Cost,
    /// The keys that have to be worked out, and may come out differently for each copy.
    open: Vec<(Open, Node<'a>)>,
    /// Whether each point gets a label.
    is_numbered: bool,
}

#[derive(Clone, Copy)]
enum Open {
    Points,
    Samples,
    Heights,
    Model,
}

impl<'a> ObjectCost<'a> {
    /// Leaves out the children of a group.
    pub fn of(object: ValueReader<'a>, is_repeated: bool) -> Self {
        let (mut plain, mut open, mut is_numbered) = (Cost::objects(1), Vec::new(), false);
        let is_mesh = |kind| object.env.reader(kind).find_keyword(&[("mesh", ())]).is_some();
        for (key, value) in object.node.entries() {
            let (length, text) = (value.children().len() as u64, || value.as_text().unwrap_or(""));
            match key.as_text().unwrap_or("") {
                "object" => continue,
                "labels" => is_numbered = !value.is_list(),
                "text" => plain.text_bytes += text().len() as u64,
                "faces" => plain.triangles += length,
                "d" => {
                    let numbers = text().split(|c: char| !c.is_ascii_digit() && c != '.');
                    plain.points += numbers.filter(|it| !it.is_empty()).count() as u64 / 2;
                }
                "points" if value.is_list() => plain.points += length,
                "points" => open.push((Open::Points, value)),
                "samples" => open.push((Open::Samples, value)),
                "heights" => open.push((Open::Heights, value)),
                "file" if object.node.get("type").is_some_and(is_mesh) => {
                    open.push((Open::Model, value));
                }
                _ => {}
            }
            if is_repeated {
                plain.repeated_source += value.source_size();
            }
        }
        Self { plain, open, is_numbered }
    }

    /// The values that [`Self::tally`] works out.
    pub fn open_values(&self) -> impl Iterator<Item = Node<'a>> {
        self.open.iter().map(|&(_, value)| value)
    }

    /// A key that is in error is reported, and adds nothing.
    pub fn tally(&self, env: Env) -> Cost {
        let open = self.open.iter().map(|&(key, value)| key.tally(env.reader(value)));
        let found = open.filter_map(|tally| env.context.errors.ok_or_report(tally));
        let own = found.fold(self.plain, |total, more| total + more);
        own + Cost::objects(if self.is_numbered { own.points } else { 0 })
    }
}

impl Open {
    fn tally(self, value: ValueReader) -> ResolveResult<Cost> {
        let none = Cost::default();
        let grid = |sides: [usize; 2]| {
            let [across, along] = sides.map(|points| points as u64 - 1);
            Cost { triangles: across.saturating_mul(along).saturating_mul(2), ..none }
        };
        Ok(match self {
            Self::Points => Cost { points: value.points_with_breaks()?.len() as u64, ..none },
            Self::Samples => grid(value.one_or_two(|count| count.count(2))?),
            Self::Heights => value.heights().map(|it| grid([it.x.len(), it.y.len()]))?,
            Self::Model => {
                let model = value.env.context.files.model(&value.path()?)?;
                let points = model.points.len() + model.lines.iter().map(Vec::len).sum::<usize>();
                let triangles = model.mesh.triangles.len() as u64;
                Cost { triangles, points: points as u64, ..none }
            }
        })
    }
}
