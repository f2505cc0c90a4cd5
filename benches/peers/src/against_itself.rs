//! Workloads that need no peer: start-up, line art, threads, scaling and memory.

use crate::job::{Bench, Job, Times};
use crate::row::Target::{AtLeast, AtMost};
use crate::row::{Outcome, Row};
use crate::{Result, inputs};

pub fn start_up(bench: &Bench) -> Result<Outcome> {
    let mut rows = Vec::new();
    for (what, scene) in [("five lines", inputs::five_lines()?), ("maths", inputs::maths()?)] {
        let [times] = bench.time_interleaved([bench.render(&scene, "")])?;
        let what = format!("{what}: process / (2 × encoding + 5 ms)");
        rows.push(Row::times(what, times.process, 2.0 * times.encode + 5.0, AtMost(1.0)));
    }
    Ok(Outcome::Measured(rows))
}

pub fn line_art(bench: &Bench) -> Result<Outcome> {
    let scene = inputs::mesh(inputs::TRIANGLES)?;
    let jobs = ["--look line-art -o line-art.png", ""].map(|look| bench.render(&scene, look));
    Ok(Outcome::Measured(
        draw_and_process_rows("line art / shaded", bench.time_interleaved(jobs)?, 4.0).into(),
    ))
}

pub fn threads(bench: &Bench) -> Result<Outcome> {
    let mut rows = Vec::new();
    for (what, scene) in
        [("curves", inputs::curves(inputs::CURVES)?), ("mesh", inputs::mesh(inputs::TRIANGLES)?)]
    {
        let jobs = ["--threads 1", "--threads 2"].map(|threads| bench.render(&scene, threads));
        let [one, two] = bench.time_interleaved(jobs)?;
        let what = format!("{what} on 1 thread / on 2: drawing");
        rows.push(Row::times(what, one.draw, two.draw, AtLeast(1.7)));
    }
    Ok(Outcome::Measured(rows))
}

pub fn scaling(bench: &Bench) -> Result<Outcome> {
    let mut rows = Vec::new();
    for (what, scene, few) in [
        ("curves", inputs::curves as fn(usize) -> Result<String>, 20_000),
        ("triangles", inputs::mesh, 200_000),
        ("labels", inputs::labels, 1000),
    ] {
        let many = 10 * few;
        let jobs = [scene(many)?, scene(few)?].map(|scene| bench.render(&scene, ""));
        rows.extend(draw_and_process_rows(
            &format!("{many} {what} / {few}"),
            bench.time_interleaved(jobs)?,
            11.0,
        ));
    }
    let (scene, finer) = (inputs::figure()?, format!("--dpi {} -o fine.png", 96.0 * 10_f64.sqrt()));
    let jobs = [bench.render(&scene, &finer), bench.render(&scene, "")];
    rows.extend(draw_and_process_rows(
        "figure with 10 × the pixels",
        bench.time_interleaved(jobs)?,
        11.0,
    ));
    Ok(Outcome::Measured(rows))
}

pub fn memory(bench: &Bench) -> Result<Outcome> {
    if Job::new("true", "").peak_memory().is_err() {
        return Ok(Outcome::Skipped("install GNU time, as with `apt install time`"));
    }
    let mesh = bench.render(&inputs::mesh(inputs::TRIANGLES)?, "");
    let poster = bench.render(&inputs::figure()?, "--size 1600x1600 --dpi 960 -o poster.png");
    Ok(Outcome::Measured(vec![
        Row::memory("mesh: peak / budget", mesh.peak_memory()?, 250.0),
        Row::memory("16000 × 16000 poster: peak / budget", poster.peak_memory()?, 400.0),
    ]))
}

/// Rows for both the drawing time and the process time. The fixed costs of a process would make the
/// second ratio alone look better than it is.
fn draw_and_process_rows(what: &str, [heavy, light]: [Times; 2], bound: f64) -> [Row; 2] {
    [
        Row::times(format!("{what}: drawing"), heavy.draw, light.draw, AtMost(bound)),
        Row::times(format!("{what}: process"), heavy.process, light.process, AtMost(bound)),
    ]
}
