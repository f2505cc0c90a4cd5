//! Benchmarks of each stage, from loading to image comparison: `cargo bench --bench stages`.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use criterion::{Bencher, Criterion, SamplingMode};
use kampyle::compare::{Diff, Image, Tolerance};
use kampyle::{Export, Format, Loader, Scene, Timings};
use serde_json::json;

/// The canvas of the flat scenes, whose units are pixels.
const PAGE: &str = "canvas.size = [1920, 1080]\ncamera.window = { x = [0, 1920], y = [0, 1080] }\n";

/// Gradients, strokes, dashes and text, so that the encoders get a mix of content.
const FIGURE: &str = "
canvas.size = [1600, 1200]
object = [
  { type = 'surface', z = 'sin(x) * cos(y)', x = [-3, 3], y = [-3, 3], colormap = 'viridis' },
  { type = 'parametric', x = 'cos(t)', y = 'sin(t)', z = 't / 6', t = [-9, 9], hidden = 'dashed' },
  { type = 'axes', labels = ['$x$', '$y$', 'height'] },
]";

/// Four pseudo-random points within `spread` pixels of a pseudo-random centre, seeded by `index`.
fn random_points(index: u32, spread: f64) -> [[f64; 2]; 4] {
    let noise = |channel: u32| (libm::sin(f64::from(10 * index + channel)) * 1e4).rem_euclid(1.0);
    let (x, y) = (1920.0 * noise(8), 1080.0 * noise(9));
    let near = |middle: f64, channel| middle + spread * (2.0 * noise(channel) - 1.0);
    [0, 2, 4, 6].map(|channel| [near(x, channel), near(y, channel + 1)].map(f64::round))
}

/// A TOML scene of `count` objects, each with the keys that `object` gives for its index.
fn page(count: u32, object: impl Fn(u32) -> String) -> String {
    (0..count).fold(PAGE.to_owned(), |text, index| text + "[[object]]\n" + &object(index) + "\n")
}

fn shapes(count: u32, kind: &str, spread: f64, style: &str) -> String {
    page(count, |index| {
        format!("type = '{kind}'\npoints = {:?}\n{style}", random_points(index, spread))
    })
}

fn labels(count: u32, text: impl Fn(u32) -> String) -> String {
    page(count, |index| {
        format!("type = 'text'\nat = {:?}\ntext = '{}'", random_points(index, 0.0)[0], text(index))
    })
}

/// Triangles that each cover much of the page and intersect many of the others.
fn large_triangles(count: u32) -> String {
    page(count, |index| {
        let [a, b, c, _] = random_points(index, 900.0);
        let vertices = [(a, 0.0), (b, 300.0), (c, -300.0)].map(|([x, y], z)| [x, y, z]);
        format!("type = 'mesh'\nvertices = {vertices:?}\nfaces = [[0, 1, 2]]")
    })
}

/// A binary STL of rolling hills, with `2 * cells * cells` triangles.
fn hills(cells: u32) -> Vec<u8> {
    let vertex = |(i, j): (u32, u32)| {
        let [x, y] = [i, j].map(|step| 20.0 * step as f32 / cells as f32);
        [x, y, 2.0 * libm::sinf(x) * libm::cosf(y)]
    };
    let mut stl = [&[0; 80][..], &(2 * cells * cells).to_le_bytes()].concat();
    for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
        let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(vertex);
        for facet in [[[0.0; 3], a, b, c], [[0.0; 3], a, c, d]] {
            stl.extend(facet.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
            stl.extend([0, 0]);
        }
    }
    stl
}

/// Times one stage of an export. A scene caches some results, so each run loads a new one.
fn time_stage(
    bencher: &mut Bencher,
    load: impl Fn() -> Scene,
    export: impl Fn(&Scene) -> Export,
    stage: fn(Timings) -> Duration,
) {
    let run = |_| stage(export(&load()).to_writer(io::sink()).unwrap());
    bencher.iter_custom(|runs| (0..runs).map(run).sum());
}

fn load(criterion: &mut Criterion, folder: &Path) {
    let curves = (0..20_000).map(|i| json!({ "type": "bezier", "points": random_points(i, 60.0) }));
    let rows = (0..200_000).map(|i| format!("{i},{}\n", libm::sin(f64::from(i))));
    let csv = "x,y\n".to_owned() + &rows.collect::<String>();
    fs::write(folder.join("wave.csv"), csv).unwrap();
    let plot = "object = [{ type = 'line', points = { file = 'wave.csv', columns = ['x', 'y'] } }]";
    let json = json!({ "object": curves.collect::<Vec<_>>() }).to_string();

    let mut group = criterion.benchmark_group("load");
    group.sampling_mode(SamplingMode::Flat);
    for (name, file, bytes) in [
        ("JSON, 20,000 curves", "curves.json", json.into_bytes()),
        ("TOML, 20,000 curves", "curves.toml", shapes(20_000, "bezier", 60.0, "").into_bytes()),
        ("STL, 500,000 triangles", "model.stl", hills(500)),
        ("CSV, 200,000 rows", "plot.toml", plot.into()),
    ] {
        let path = folder.join(file);
        fs::write(&path, bytes).unwrap();
        group.bench_function(name, |bencher| bencher.iter(|| Scene::open(&path).unwrap()));
    }
}

/// Loading is timed with drawing, since some shapes are tessellated while they are loaded. The
/// canvas is small, so that tessellation takes longer than rasterization.
fn tessellate(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("tessellate");
    group.sampling_mode(SamplingMode::Flat);
    for (name, samples) in [("adaptive", ""), ("400 by 400", "samples = [400, 400]")] {
        let text = format!(
            "canvas.size = [200, 150]\n[[object]]\ntype = 'surface'\n\
             z = 'sin(x * y)'\nx = [-3, 3]\ny = [-3, 3]\n{samples}"
        );
        group.bench_function(name, |bencher| {
            bencher.iter(|| text.parse::<Scene>().unwrap().render());
        });
    }
}

fn draw(criterion: &mut Criterion, folder: &Path) {
    fs::write(folder.join("hills.stl"), hills(500)).unwrap();
    let hills = |look: &str| {
        let canvas = format!("canvas = {{ size = [1920, 1080], look = '{look}' }}");
        canvas + "\nobject = [{ type = 'mesh', file = 'hills.stl' }]"
    };

    let mut group = criterion.benchmark_group("draw");
    group.sampling_mode(SamplingMode::Flat);
    for (name, text) in [
        ("20,000 thin strokes", shapes(20_000, "bezier", 60.0, "")),
        ("500 wide translucent strokes", shapes(500, "bezier", 400.0, "width = 30\nopacity = 0.3")),
        ("200 large fills", shapes(200, "polygon", 900.0, "fill = 'teal'\nopacity = 0.5")),
        ("200 large triangles", large_triangles(200)),
        ("500,000 tiny triangles", hills("shaded")),
        ("hidden lines of 500,000 triangles", hills("line-art")),
        ("2,000 plain labels", labels(2000, |index| format!("point {index}"))),
        ("2,000 maths labels", labels(2000, |index| format!(r"$\sqrt{{x_{{{index}}}}}$"))),
    ] {
        let load = || Loader::new().read(folder.join("scene.toml"), text.as_bytes()).unwrap();
        group.bench_function(name, |bencher| {
            time_stage(bencher, load, |scene| scene.export(Format::Png), |timings| timings.draw);
        });
    }
}

fn encode(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("encode");
    group.sampling_mode(SamplingMode::Flat);
    for (name, format, is_compact) in [
        ("fast PNG", Format::Png, false),
        ("compact PNG", Format::Png, true),
        ("SVG", Format::Svg, false),
        ("PDF", Format::Pdf, false),
    ] {
        group.bench_function(name, |bencher| {
            time_stage(
                bencher,
                || FIGURE.parse().unwrap(),
                |scene| scene.export(format).compact(is_compact),
                |timings| timings.encode,
            );
        });
    }
}

fn diff(criterion: &mut Criterion, folder: &Path) {
    let paths = [("before.png", "t / 6"), ("after.png", "t / 7")].map(|(name, helix)| {
        let path = folder.join(name);
        FIGURE.replace("t / 6", helix).parse::<Scene>().unwrap().save(&path).unwrap();
        path
    });
    let [before, after] = paths.each_ref().map(|path| Image::open(path).unwrap());
    let (exact, mut perceptual) = (Tolerance::default(), Tolerance::default());
    (perceptual.perceptual, perceptual.ignore_aa) = (Some(0.1), true);
    let found = Diff::new(&before, &after, &exact);

    let mut group = criterion.benchmark_group("diff");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("decode", |bencher| bencher.iter(|| Image::open(&paths[0]).unwrap()));
    for (name, tolerance) in [("exact", &exact), ("perceptual", &perceptual)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| Diff::new(&before, &after, tolerance).is_match());
        });
    }
    group.bench_function("statistics", |bencher| bencher.iter(|| found.statistics()));
    group.bench_function("picture", |bencher| {
        bencher.iter(|| found.save_picture(folder.join("diff.png")).unwrap());
    });
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    let folder = tempfile::tempdir().unwrap();
    load(&mut criterion, folder.path());
    tessellate(&mut criterion);
    draw(&mut criterion, folder.path());
    encode(&mut criterion);
    diff(&mut criterion, folder.path());
    criterion.final_summary();
}
