//! Reading a long list of objects on several threads.
//!
//! Each chunk of the list is read speculatively, as if it stood alone. If it has diagnostics, or
//! depends on other objects through an id or the palette, it is read again in order. The result is
//! therefore the same as that of reading sequentially.

use super::ids::IdTable;
use super::inherited::InheritedState;
use super::source::SceneSource;
use super::value_reader::{Env, ValueReader};
use super::walker::ObjectWalker;
use crate::base::parallel::par_map_ordered;
use crate::language::syntax::Node;

const CHUNK_OBJECTS: usize = 512;

impl SceneSource {
    /// Adds a top-level list of objects to `walker`.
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
            let has_no_diagnostics = context.errors.count() + context.warnings.count() == 0;
            let is_independent =
                context.ids.borrow().names().next().is_none() && !context.was_time_read.get();
            (has_no_diagnostics && is_independent).then_some(own)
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
