//! Reading a long list of objects on several threads.
//!
//! Each share is first read as if it stood alone. If it turns out to depend on the others or to
//! have anything to report, as through an id or the palette, it is read again in its turn. The
//! result is therefore that of reading straight through.

use super::ids::IdTable;
use super::source::SceneSource;
use super::value_reader::{Env, ValueReader};
use super::walker::{InheritedState, ObjectWalker};
use crate::base::parallel::par_map_ordered;
use crate::language::syntax::Node;

const CHUNK_OBJECTS: usize = 512;

impl SceneSource {
    /// Adds a top-level list of objects to `walk`.
    pub(super) fn walk_in_parallel(
        &self,
        list: ValueReader,
        walker: &mut ObjectWalker,
        inherited: &InheritedState,
    ) {
        if !list.node.is_list() || list.node.children().len() <= 2 * CHUNK_OBJECTS {
            return walker.list(list, inherited);
        }
        let entries: Vec<_> = list.node.children().collect();
        let time = list.env.context.time.unwrap_or(0.0);
        let blank = walker.fork();
        let read_chunk = |chunk: &&[Node]| {
            let (context, mut own) = (self.context(time, IdTable::default()).ok()?, blank.fork());
            own.entries(chunk.iter().copied(), Env::top_level(&context), inherited);
            let is_quiet = context.errors.count() + context.warnings.count() == 0;
            let is_independent =
                context.ids.borrow().names().next().is_none() && !context.was_time_read.get();
            (is_quiet && is_independent).then_some(own)
        };
        walker.objects.reserve(entries.len());
        par_map_ordered(
            &Vec::from_iter(entries.chunks(CHUNK_OBJECTS)),
            read_chunk,
            |entries, chunk| {
                if !chunk.is_some_and(|chunk| walker.merge(chunk)) {
                    walker.entries(entries.iter().copied(), list.env, inherited);
                }
                (!walker.is_past_limit()).then_some(())
            },
        );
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
