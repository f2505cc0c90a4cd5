//! The workloads' files. Each function writes into the current folder and returns the name.

use std::f64::consts::TAU;
use std::ops::Range;
use std::{array, fs};

use fastrand::Rng;
use libm::{cos, sin};
use serde_json::{Value, json};

use crate::Result;

/// The size of the curves workload.
pub const CURVES: usize = 50_000;
/// The size of the mesh workload.
pub const TRIANGLES: usize = 1_000_000;
/// The canvas size of both workloads.
pub const CANVAS: [u16; 2] = [1920, 1080];

#[derive(Clone, Copy)]
pub struct Pen {
    width: f64,
    alpha: u8,
}

pub const THIN: Pen = Pen { width: 1.5, alpha: 255 };
pub const WIDE: Pen = Pen { width: 12.0, alpha: 128 };

const FIVE_LINES: &str = r#"[[object]]
type = "bezier"
points = [[0, 0], [2, 2], [6, 4], [8, 2]]
stroke = "crimson"
width = 2
"#;

type Vector = [f64; 3];

pub fn figure() -> Result<String> {
    write("figure.toml", include_str!("figure.toml"))
}

pub fn five_lines() -> Result<String> {
    write("five-lines.toml", FIVE_LINES)
}

pub fn maths() -> Result<String> {
    let label = r"text = '$\sum_{i=0}^n \binom{n}{i} t^i (1 - t)^{n-i} P_i$'";
    write("maths.toml", format!("{FIVE_LINES}[[object]]\ntype = 'text'\nat = [4, 1]\n{label}"))
}

pub fn curves(count: usize) -> Result<String> {
    curves_with(count, THIN)
}

pub fn curves_with(count: usize, pen: Pen) -> Result<String> {
    flat_scene(&format!("curves-{count}.json"), beziers(count, pen))
}

pub fn curves_in_toml(count: usize) -> Result<String> {
    let [width, height] = CANVAS;
    let mut text = format!(
        "canvas.size = {CANVAS:?}\ncamera.window = {{ x = [0, {width}], y = [0, {height}] }}\n"
    );
    for object in beziers(count, THIN) {
        let keys = object.as_object().into_iter().flatten();
        text += "[[object]]\n";
        text.extend(keys.map(|(key, value)| format!("{key} = {value}\n")));
    }
    write(&format!("curves-{count}.toml"), text)
}

fn beziers(count: usize, Pen { width, alpha }: Pen) -> impl Iterator<Item = Value> {
    cubics(count).map(move |(points, [r, g, b])| {
        let stroke = format!("#{r:02x}{g:02x}{b:02x}{alpha:02x}");
        json!({ "type": "bezier", "points": points, "stroke": stroke, "width": width })
    })
}

/// The same curves as plain numbers, one per line: four points, red, green, blue, alpha and width.
pub fn curve_table(count: usize, Pen { width, alpha }: Pen) -> Result<String> {
    let lines = cubics(count).map(|(points, [r, g, b])| {
        let points = points.map(|[x, y]| format!("{x} {y}")).join(" ");
        format!("{points} {r} {g} {b} {alpha} {width}\n")
    });
    write(&format!("curves-{count}.txt"), lines.collect::<String>())
}

/// No two labels are alike, and every other one is maths.
pub fn labels(count: usize) -> Result<String> {
    let mut random = Rng::with_seed(2);
    let objects = (0..count).map(|i| {
        let text = if i % 2 == 0 { format!("point {i}") } else { format!("$x_{{{i}}}^2$") };
        json!({ "type": "text", "at": random_point(&mut random), "text": text })
    });
    flat_scene(&format!("labels-{count}.json"), objects)
}

/// A scene of a tube around a trefoil knot, beside a binary STL of the same stem.
pub fn mesh(triangles: usize) -> Result<String> {
    const SIDES: usize = 200;
    let rings = triangles / (2 * SIDES);
    let turn = |step: usize, steps: usize| TAU * (step % steps) as f64 / steps as f64;
    let mut stl = vec![0; 80];
    stl.extend(u32::try_from(2 * rings * SIDES)?.to_le_bytes());
    for (ring, side) in (0..rings).flat_map(|ring| (0..SIDES).map(move |side| (ring, side))) {
        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)]
            .map(|(i, j)| on_knot(turn(ring + i, rings), turn(side + j, SIDES)));
        for [p, q, r] in [[a, b, c], [a, c, d]] {
            let [u, v] = [q, r].map(|end| array::from_fn(|axis| end[axis] - p[axis]));
            let record = [perpendicular(u, v), p, q, r];
            stl.extend(record.as_flattened().iter().flat_map(|&it| (it as f32).to_le_bytes()));
            stl.extend([0, 0]);
        }
    }
    let model = write(&format!("mesh-{triangles}.stl"), stl)?;
    let scene = format!(
        "canvas.size = {CANVAS:?}\n\
         camera = {{ projection = 'perspective', eye = [0, 0, 14], fov = 30 }}\n\
         object = [{{ type = 'mesh', file = '{model}', shading = 'flat' }}]\n"
    );
    write(&format!("mesh-{triangles}.toml"), scene)
}

/// Three 4K images of coloured blobs on white: the original, one with a shifted patch, and one that
/// is shifted entirely.
pub fn pictures() -> Result<[String; 3]> {
    const SIZE: [u32; 2] = [3840, 2160];
    let picture = |name: &str, [columns, rows]: [Range<u32>; 2]| {
        let mut pixels = Vec::new();
        for (x, y) in (0..SIZE[1]).flat_map(|y| (0..SIZE[0]).map(move |x| (x, y))) {
            let is_shifted = columns.contains(&x) && rows.contains(&y);
            let [x, y] = if is_shifted { [x + 5, y + 3] } else { [x, y] };
            let height = sin(f64::from(x) / 90.0) * cos(f64::from(y) / 70.0);
            let blob = [(128.0 + 100.0 * height) as u8, 90 + (x / 40) as u8, 60 + (y / 20) as u8];
            pixels.extend(if height.abs() > 0.5 { blob } else { [255; 3] });
            pixels.push(255);
        }
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, SIZE[0], SIZE[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header()?.write_image_data(&pixels)?;
        write(name, bytes)
    };
    Ok([
        picture("before.png", [0..0, 0..0])?,
        picture("patched.png", [1500..2100, 900..1200])?,
        picture("moved.png", SIZE.map(|side| 0..side))?,
    ])
}

fn write(name: &str, contents: impl AsRef<[u8]>) -> Result<String> {
    fs::write(name, contents)?;
    Ok(name.to_owned())
}

/// A scene whose units are pixels.
fn flat_scene(name: &str, objects: impl Iterator<Item = Value>) -> Result<String> {
    let camera = json!({ "window": { "x": [0, CANVAS[0]], "y": [0, CANVAS[1]] } });
    let objects = Value::from_iter(objects);
    let scene = json!({ "canvas": { "size": CANVAS }, "camera": camera, "object": objects });
    write(name, scene.to_string())
}

/// The control points and colours of short, scattered curves: the same ones on every call.
fn cubics(count: usize) -> impl Iterator<Item = ([[f64; 2]; 4], [u8; 3])> {
    let mut random = Rng::with_seed(1);
    (0..count).map(move |_| {
        let centre = random_point(&mut random);
        let mut near = |middle: f64| ((middle + 120.0 * (random.f64() - 0.5)) * 1e2).round() / 1e2;
        let points = array::from_fn(|_| centre.map(&mut near));
        (points, array::from_fn(|_| random.u8(..200)))
    })
}

fn random_point(random: &mut Rng) -> [f64; 2] {
    CANVAS.map(|extent| f64::from(extent) * random.f64())
}

/// The point of the tube at the angle `t` along the knot and `around` it.
fn on_knot(t: f64, around: f64) -> Vector {
    const RADIUS: f64 = 0.6;
    let ([s1, s2, s3], [c1, c2, c3]) =
        ([1.0, 2.0, 3.0].map(|n| sin(n * t)), [1.0, 2.0, 3.0].map(|n| cos(n * t)));
    let (core, velocity) =
        ([s1 + 2.0 * s2, c1 - 2.0 * c2, -s3], [c1 + 4.0 * c2, 4.0 * s2 - s1, -3.0 * c3]);
    let normal = perpendicular(velocity, [0.0, 0.0, 1.0]);
    let binormal = perpendicular(velocity, normal);
    array::from_fn(|i| core[i] + RADIUS * (cos(around) * normal[i] + sin(around) * binormal[i]))
}

/// The unit vector along `a × b`.
fn perpendicular(a: Vector, b: Vector) -> Vector {
    let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    let length = cross.iter().map(|it| it * it).sum::<f64>().sqrt();
    cross.map(|it| it / length)
}
