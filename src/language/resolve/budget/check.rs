//! Checks the budget of a whole scene, whose panels and frames multiply the cost of its objects.

use super::cost::Cost;
use super::estimate::CostEstimator;
use crate::base::error::Diagnostic;
use crate::base::{limits, memory};
use crate::language::resolve::context::ResolveContext;
use crate::language::resolve::ids::IdTable;
use crate::language::resolve::settings::Animation;
use crate::language::resolve::source::SceneSource;
use crate::language::resolve::value_reader::{Env, ResolveResult};
use crate::language::schema::{KeySet, document};
use crate::language::syntax::Node;

/// The most values and characters to read for all frames together. Past it, frames are sampled.
const MAX_FRAME_WORK: u64 = limits::REPEAT_EVALUATION.max / 4;

impl SceneSource {
    /// Refuses a scene that asks for too much, in one frame or in all. Other errors in its objects
    /// are left for [`Self::resolve`] to report.
    ///
    /// Returns a warning if the scene is within the limits, but very large.
    pub fn check_budget(&self) -> ResolveResult<Option<Diagnostic>> {
        let bytes = self.largest_frame_memory()?;
        // The estimate is a lower bound, and a growing `Vec` takes address space that it never uses.
        memory::reserve(bytes + bytes / 2).map(drop).map_err(|error| error.in_file(self.path()))?;
        Ok(memory::large_scene_warning(bytes).map(|warning| warning.in_file(self.path())))
    }

    /// Fails if a frame, or all the frames together, pass a limit.
    fn largest_frame_memory(&self) -> ResolveResult<u64> {
        let context = self.context(0.0, IdTable::default())?;
        let first = self.frame_cost(&context, &mut CostEstimator::default())?;
        let (depends_on_time, mut largest) = (context.was_time_read.get(), first.memory());
        let Some(table) = self.animation_table(Env::top_level(&context)) else {
            return Ok(largest);
        };
        let Ok(animation) = Animation::read(&table) else { return Ok(largest) };
        let locate = |error| table.locate_at_key(&[document::Animation::KEYS.frames], error);
        let checked = |all: Cost| all.check_animation().map_err(locate);
        if !depends_on_time {
            return checked(first.times(animation.frames.into())).map(|_| largest);
        }
        let source_size: u64 = self.roots().map(Node::source_size).sum();
        let (mut all, mut uncounted) = (first, animation.frames - 1);
        while uncounted > 0 {
            let context = self.context(animation.time(uncounted), IdTable::default())?;
            let mut estimator = CostEstimator::default();
            let one = self.frame_cost(&context, &mut estimator)?;
            largest = largest.max(one.memory());
            // If estimating every frame would take n times the allowed work, estimate every nth
            // frame and count its cost n times.
            let full_work = (source_size + estimator.evaluated_size) * u64::from(animation.frames);
            let frames = full_work.div_ceil(MAX_FRAME_WORK).min(uncounted.into());
            all = checked(all + one.times(frames))?;
            uncounted -= frames as u32;
        }
        Ok(largest)
    }

    fn frame_cost<'a>(
        &'a self,
        context: &'a ResolveContext<'a>,
        estimator: &mut CostEstimator,
    ) -> ResolveResult<Cost> {
        let (env, mut total) = (Env::top_level(context), Cost::default());
        let panel_count = self.panels().count().max(1) as u64;
        if let Some(panel) = self.panels().nth(limits::PANELS.max as usize) {
            limits::PANELS.check(panel_count).map_err(|error| panel.locate(error))?;
        }
        let shared =
            self.sections(document::SceneBuilder::KEYS.object).map(|list| (list, panel_count));
        let own = self.panels().filter_map(|it| it.get(document::Panel::KEYS.object.as_str()));
        let own = own.map(|list| (list, 1));
        for (list, copies) in shared.chain(own) {
            total = total + estimator.list_cost(env.reader(list))?.times(copies);
            total.check().map_err(|error| {
                let help = "each panel counts the top-level objects again: use fewer of either";
                list.locate(if panel_count > 1 { error.with_help(help) } else { error })
            })?;
        }
        Ok(total)
    }
}
