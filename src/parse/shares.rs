//! Reading a long list of objects on several threads.
//!
//! Each share is first read as if it stood alone. If it turns out to depend on the others or to
//! have anything to report, as through an id or the palette, it is read again in its turn. The
//! result is therefore that of reading straight through.

use super::field::{Env, Field};
use super::ids::Ids;
use super::script::Script;
use super::walk::{Heritage, Walk};
use crate::document::Node;
use crate::relay::relay;

const SHARE: usize = 512;

impl Script {
    /// Adds a top-level list of objects to `walk`.
    pub(super) fn walk_shared(&self, list: Field, walk: &mut Walk, heritage: &Heritage) {
        if !list.node.is_list() || list.node.children().len() <= 2 * SHARE {
            return walk.list(list, heritage);
        }
        let entries: Vec<_> = list.node.children().collect();
        let time = list.env.context.time.unwrap_or(0.0);
        let blank = walk.sibling();
        let alone = |share: &&[Node]| {
            let (context, mut own) = (self.context(time, Ids::default()).ok()?, blank.sibling());
            own.entries(share.iter().copied(), Env::outermost(&context), heritage);
            let is_quiet = context.errors.count() + context.warnings.count() == 0;
            let is_apart =
                context.ids.borrow().names().next().is_none() && !context.was_time_read.get();
            (is_quiet && is_apart).then_some(own)
        };
        walk.objects.reserve(entries.len());
        relay(&Vec::from_iter(entries.chunks(SHARE)), alone, |entries, share| {
            if !share.is_some_and(|share| walk.absorb(share)) {
                walk.entries(entries.iter().copied(), list.env, heritage);
            }
            (!walk.is_past_limit()).then_some(())
        });
    }
}

#[test]
fn a_long_list_is_read_as_if_straight_through() {
    let entry = |index: usize| match index {
        5 => r#"{ type = "points", points = ["point(late, 1)"] }"#.to_owned(),
        3000 => r#"{ type = "line", id = "late", points = [[0, 0], [3000, 0]] }"#.to_owned(),
        _ => format!(r#"{{ type = "points", points = [[{index}, 0]] }}"#),
    };
    let entries: Vec<_> = (0..4000).map(entry).collect();
    let scene: crate::api::Scene = format!("object = [{}]", entries.join(",")).parse().unwrap();
    let found = scene.objects().into_iter().map(|object| object.bounds.unwrap()[1].x as usize);
    assert!(found.eq((0..4000).map(|index| if index == 5 { 3000 } else { index })));
}
