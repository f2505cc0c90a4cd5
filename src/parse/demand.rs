//! The census of a whole script: its panels and its frames multiply what its objects ask for.

use super::census::Census;
use super::context::Context;
use super::field::{Env, Reading};
use super::ids::Ids;
use super::script::Script;
use super::settings::Animation;
use super::tally::Tally;
use crate::document::Node;
use crate::limits;

/// Frames that would take more than this many values and characters to count are sampled.
const WORK_ON_FRAMES: u64 = limits::COUNTING.most / 4;

impl Script {
    /// Refuses a scene that asks for too much, in one frame or in all. Other errors are let by.
    pub fn check_demand(&self) -> Reading<()> {
        let context = self.context(0.0, Ids::default())?;
        let first = self.demand(&context, &mut Census::default())?;
        let depends_on_time = context.was_time_read.get();
        let Some(fields) = self.animation_fields(Env::outermost(&context)) else { return Ok(()) };
        let Ok(animation) = Animation::read(&fields) else { return Ok(()) };
        let checked =
            |all: Tally| all.check_animation().map_err(|it| fields.blame(&["frames"], it));
        if !depends_on_time {
            return checked(first.times(animation.frames.into())).map(drop);
        }
        let source: u64 = self.roots().map(Node::weight).sum();
        let (mut all, mut uncounted) = (first, animation.frames - 1);
        while uncounted > 0 {
            let context = self.context(animation.time(uncounted), Ids::default())?;
            let mut census = Census::default();
            let one = self.demand(&context, &mut census)?;
            // A frame stands for as many of those before it as its share of the work would pay for.
            let share = (source + census.work) * u64::from(animation.frames);
            let frames = share.div_ceil(WORK_ON_FRAMES).min(uncounted.into());
            all = checked(all + one.times(frames))?;
            uncounted -= frames as u32;
        }
        Ok(())
    }

    fn demand<'a>(&'a self, context: &'a Context<'a>, census: &mut Census) -> Reading<Tally> {
        let (env, mut total) = (Env::outermost(context), Tally::default());
        let views = self.panels().count().max(1) as u64;
        if let Some(panel) = self.panels().nth(limits::PANELS.most as usize) {
            limits::PANELS.check(views).map_err(|error| panel.locate(error))?;
        }
        let shared = self.sections("object").map(|list| (list, views));
        let own = self.panels().filter_map(|panel| Some((panel.get("object")?, 1)));
        for (list, copies) in shared.chain(own) {
            total =
                (total + census.count(env.field(list))?.times(copies)).check().map_err(|it| {
                    let help = "each panel counts the top-level objects again: use fewer of either";
                    list.locate(if views > 1 { it.with_help(help) } else { it })
                })?;
        }
        Ok(total)
    }
}
