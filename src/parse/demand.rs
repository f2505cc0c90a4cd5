//! The census of a whole script: its panels and its frames multiply what its objects ask for.

use super::census;
use super::context::Context;
use super::field::{Env, Reading};
use super::ids::Ids;
use super::script::Script;
use super::settings::Animation;
use super::tally::Tally;
use crate::limits;

impl Script {
    /// Refuses a scene that asks for too much, in one frame or in all. Other errors are let by.
    pub fn check_demand(&self) -> Reading<()> {
        let context = self.context(0.0, Ids::default())?;
        let first = self.demand(&context)?;
        let depends_on_time = context.was_time_read.get();
        let Some(fields) = self.animation_fields(Env::outermost(&context)) else { return Ok(()) };
        let Ok(animation) = Animation::read(&fields) else { return Ok(()) };
        let checked =
            |all: Tally| all.check_animation().map_err(|it| fields.blame(&["frames"], it));
        if !depends_on_time {
            return checked(first.times(animation.frames.into())).map(drop);
        }
        let add = |all, frame| {
            checked(all + self.demand(&self.context(animation.time(frame), Ids::default())?)?)
        };
        (1..animation.frames).rev().try_fold(first, add).map(drop)
    }

    fn demand<'a>(&'a self, context: &'a Context<'a>) -> Reading<Tally> {
        let (env, mut total) = (Env::outermost(context), Tally::default());
        let views = self.panels().count().max(1) as u64;
        if let Some(panel) = self.panels().nth(limits::PANELS.most as usize) {
            limits::PANELS.check(views).map_err(|error| panel.locate(error))?;
        }
        let shared = self.sections("object").map(|list| (list, views));
        let own = self.panels().filter_map(|panel| Some((panel.get("object")?, 1)));
        for (list, copies) in shared.chain(own) {
            total =
                (total + census::count(env.field(list))?.times(copies)).check().map_err(|it| {
                    let help = "each panel counts the top-level objects again: use fewer of either";
                    list.locate(if views > 1 { it.with_help(help) } else { it })
                })?;
        }
        Ok(total)
    }
}
