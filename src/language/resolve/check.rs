//! The census of a whole script: its panels and its frames multiply what its objects ask for.

use super::context::ResolveContext;
use super::cost::Cost;
use super::estimate::CostEstimator;
use super::ids::IdTable;
use super::settings::Animation;
use super::source::SceneSource;
use super::value_reader::{Env, ResolveResult};
use crate::base::limits;
use crate::language::syntax::Node;

/// Frames that would take more than this many values and characters to count are sampled.
const MAX_FRAME_WORK: u64 = limits::REPEAT_EVALUATION.max / 4;

impl SceneSource {
    /// Refuses a scene that asks for too much, in one frame or in all. Other errors are let by.
    pub fn check_budget(&self) -> ResolveResult<()> {
        let context = self.context(0.0, IdTable::default())?;
        let first = self.frame_cost(&context, &mut CostEstimator::default())?;
        let depends_on_time = context.was_time_read.get();
        let Some(fields) = self.animation_table(Env::top_level(&context)) else { return Ok(()) };
        let Ok(animation) = Animation::read(&fields) else { return Ok(()) };
        let checked =
            |all: Cost| all.check_animation().map_err(|it| fields.locate_at_key(&["frames"], it));
        if !depends_on_time {
            return checked(first.times(animation.frames.into())).map(drop);
        }
        let source: u64 = self.roots().map(Node::source_size).sum();
        let (mut all, mut uncounted) = (first, animation.frames - 1);
        while uncounted > 0 {
            let context = self.context(animation.time(uncounted), IdTable::default())?;
            let mut estimator = CostEstimator::default();
            let one = self.frame_cost(&context, &mut estimator)?;
            // A frame stands for as many of those before it as its share of the work would pay for.
            let full_work = (source + estimator.evaluated_size) * u64::from(animation.frames);
            let frames = full_work.div_ceil(MAX_FRAME_WORK).min(uncounted.into());
            all = checked(all + one.times(frames))?;
            uncounted -= frames as u32;
        }
        Ok(())
    }

    fn frame_cost<'a>(
        &'a self,
        context: &'a ResolveContext<'a>,
        estimator: &mut CostEstimator,
    ) -> ResolveResult<Cost> {
        let (env, mut total) = (Env::top_level(context), Cost::default());
        let views = self.panels().count().max(1) as u64;
        if let Some(panel) = self.panels().nth(limits::PANELS.max as usize) {
            limits::PANELS.check(views).map_err(|error| panel.locate(error))?;
        }
        let shared = self.sections("object").map(|list| (list, views));
        let own = self.panels().filter_map(|panel| Some((panel.get("object")?, 1)));
        for (list, copies) in shared.chain(own) {
            total = (total + estimator.list_cost(env.reader(list))?.times(copies))
                .check()
                .map_err(|it| {
                    let help = "each panel counts the top-level objects again: use fewer of either";
                    list.locate(if views > 1 { it.with_help(help) } else { it })
                })?;
        }
        Ok(total)
    }
}
