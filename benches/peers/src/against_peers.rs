//! Four workloads, each against the fastest other program that does the same work.

use std::io::Read;
use std::path::PathBuf;
use std::{env, fs};

use crate::job::{Bench, Job};
use crate::row::Target::{self, AtMost};
use crate::row::{Outcome, Row};
use crate::{Result, inputs, vello};

pub fn figure(bench: &Bench) -> Result<Outcome> {
    fs::write("probe.gp", "set terminal pngcairo")?;
    if Job::new("gnuplot", "probe.gp").run().is_err() {
        return Ok(Outcome::Skipped("install gnuplot, as with `apt install gnuplot-nox`"));
    }
    fs::write("figure.gp", include_str!("figure.gp"))?;
    let [ours, peer] = bench.time_interleaved([
        bench.render(&inputs::figure()?, ""),
        Job::new("gnuplot", "figure.gp"),
    ])?;
    let row = Row::times("process / gnuplot", ours.process, peer.process, AtMost(0.25));
    Ok(Outcome::Measured(vec![row]))
}

pub fn curves(bench: &Bench) -> Result<Outcome> {
    let (json, toml) = (inputs::curves(inputs::CURVES)?, inputs::curves_in_toml(inputs::CURVES)?);
    let peer = vello_job(inputs::CURVES, inputs::THIN)?;
    let [ours, toml, peer] =
        bench.time_interleaved([bench.render(&json, ""), bench.render(&toml, ""), peer])?;

    let (count, pen) = (inputs::CURVES / 5, inputs::WIDE);
    let scene = inputs::curves_with(count, pen)?;
    let [wide, wide_peer] =
        bench.time_interleaved([bench.render(&scene, ""), vello_job(count, pen)?])?;
    Ok(Outcome::Measured(vec![
        Row::times("drawing / vello_cpu", ours.draw, peer.draw, AtMost(0.9)),
        Row::times("process / vello_cpu", ours.process, peer.process, AtMost(0.7)),
        Row::times("from TOML: process / vello_cpu", toml.process, peer.process, Target::None),
        Row::times(
            "wide and translucent: drawing / vello_cpu",
            wide.draw,
            wide_peer.draw,
            Target::None,
        ),
    ]))
}

fn vello_job(count: usize, pen: inputs::Pen) -> Result<Job> {
    let table = inputs::curve_table(count, pen)?;
    Ok(Job::new(env::current_exe()?, &format!("{} {table} vello.png", vello::FLAG)))
}

pub fn mesh(bench: &Bench) -> Result<Outcome> {
    fs::write("probe.c", "#include <GL/osmesa.h>\nint main(void) {}\n")?;
    if Job::new("cc", "probe.c -o probe -lOSMesa").run().is_err() {
        let remedy = "install a C compiler and OSMesa, as with `apt install gcc libosmesa6-dev`";
        return Ok(Outcome::Skipped(remedy));
    }
    fs::write("llvmpipe.c", include_str!("llvmpipe.c"))?;
    Job::new("cc", "-O2 llvmpipe.c -o llvmpipe -lOSMesa").run()?;
    let scene = inputs::mesh(inputs::TRIANGLES)?;
    let peer = Job::new("./llvmpipe", &format!("{} llvmpipe.pam", scene.replace(".toml", ".stl")));
    let [ours, peer] = bench.time_interleaved([bench.render(&scene, ""), peer])?;
    Ok(Outcome::Measured(vec![
        Row::times("drawing / llvmpipe's warm frame", ours.draw, peer.draw, AtMost(0.33)),
        Row::times("process / llvmpipe's warm frame", ours.process, peer.draw, AtMost(0.75)),
    ]))
}

pub fn diff(bench: &Bench) -> Result<Outcome> {
    let Some(odiff) = native_odiff() else {
        return Ok(Outcome::Skipped(
            "run `npm install odiff-bin`, and set ODIFF to the full path of \
             `node_modules/@odiff/*/odiff`",
        ));
    };
    let [before, patched, moved] = inputs::pictures()?;
    let mut rows = Vec::new();
    for (what, after, our_picture, their_picture, target) in [
        ("verdict / odiff", &patched, "", "", AtMost(0.8)),
        ("with a picture / odiff", &patched, "-o diff.png", "odiff.png", AtMost(0.6)),
        ("all of it moved: verdict / odiff", &moved, "", "", Target::None),
    ] {
        let pair = format!("{before} {after}");
        let ours = format!("diff {pair} {our_picture} --perceptual 0.1 --ignore-aa");
        // Each has its own exit status for pictures that differ.
        let [ours, peer] = bench.time_interleaved([
            Job::new(&bench.binary, &ours).with_exit_status(1),
            Job::new(&odiff, &format!("{pair} {their_picture} --aa")).with_exit_status(22),
        ])?;
        rows.push(Row::times(what, ours.process, peer.process, target));
    }
    Ok(Outcome::Measured(rows))
}

/// Finds odiff's executable. npm's wrapper script is skipped, since it adds Node's start-up time.
fn native_odiff() -> Option<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    let on_path = env::split_paths(&folders).map(|folder| folder.join("odiff"));
    env::var_os("ODIFF").map(PathBuf::from).into_iter().chain(on_path).find(|path| {
        let mut magic = [0; 2];
        let read = fs::File::open(path).and_then(|mut file| file.read_exact(&mut magic));
        read.is_ok() && &magic != b"#!"
    })
}
