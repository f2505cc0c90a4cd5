//! Reads the lines and texts of annotations back from an SVG. The y axis points up.

use glam::DVec2;
use kampyle::Format;
use resvg::tiny_skia::PathSegment;
use resvg::usvg;
use serde_json::{Value, json};

use crate::support::{load, with};

pub type Segment = [DVec2; 2];

/// What one annotation draws. A box is given by its least and greatest corners.
#[derive(Default, Debug)]
pub struct Marks {
    pub lines: Vec<Segment>,
    /// The centre and radius of each circle.
    pub rings: Vec<(DVec2, f64)>,
    /// The tip of each arrowhead.
    pub tips: Vec<DVec2>,
    pub glyph_boxes: Vec<Segment>,
    pub dashes: Vec<Vec<f32>>,
}

pub struct Drawing {
    pub marks: Vec<Marks>,
    pub texts: Vec<String>,
}

/// A page 600 pixels square, with a pixel for each unit and the origin in its middle.
pub fn sheet(view: &str, objects: Value) -> Value {
    let camera = json!({ "view": view, "window": { "x": [-300, 300], "y": [-300, 300] } });
    json!({ "canvas": { "size": [600, 600] }, "camera": camera, "object": objects })
}

impl Drawing {
    /// Draws `scene` with `annotations` added, each in a colour that tells its index. Points are
    /// measured from the middle of the page.
    #[track_caller]
    pub fn new(scene: &Value, annotations: &[Value]) -> Self {
        let mut scene = scene.clone();
        let colored = |(index, it)| with(it, json!({ "stroke": format!("rgb({index} 1 2)") }));
        let objects = scene["object"].as_array_mut().unwrap();
        objects.extend(annotations.iter().enumerate().map(colored));
        let mut file = Vec::new();
        load(&scene).export(Format::Svg).to_writer(&mut file).unwrap();
        let svg = String::from_utf8(file).unwrap();
        let texts =
            svg.split("aria-label=\"").skip(1).map(|it| it.split('"').next().unwrap().into());
        let marks = annotations.iter().map(|_| Marks::default()).collect();
        let mut drawing = Self { marks, texts: texts.collect() };
        let tree = usvg::Tree::from_data(svg.as_bytes(), &Default::default(), &Default::default())
            .unwrap();
        let size = DVec2::new(tree.size().width().into(), tree.size().height().into());
        drawing.add_group(tree.root(), size / 2.0);
        drawing
    }

    fn add_group(&mut self, group: &usvg::Group, middle: DVec2) {
        for node in group.children() {
            match node {
                usvg::Node::Group(group) => self.add_group(group, middle),
                usvg::Node::Path(path) => self.add_path(path, middle),
                _ => {}
            }
        }
    }

    fn add_path(&mut self, path: &usvg::Path, middle: DVec2) {
        let paint = path.stroke().map(|it| it.paint()).or(path.fill().map(|it| it.paint()));
        let Some(&usvg::Paint::Color(usvg::Color { red, green: 1, blue: 2 })) = paint else {
            return;
        };
        let marks = &mut self.marks[usize::from(red)];
        let data = path.data().clone().transform(path.abs_transform()).unwrap();
        // The points that each subpath passes through, and whether it is curved.
        let mut subpaths: Vec<(Vec<DVec2>, bool)> = Vec::new();
        for segment in data.segments() {
            let (to, is_curved) = match segment {
                PathSegment::MoveTo(to) => {
                    subpaths.push(Default::default());
                    (to, false)
                }
                PathSegment::LineTo(to) => (to, false),
                PathSegment::QuadTo(_, to) | PathSegment::CubicTo(.., to) => (to, true),
                PathSegment::Close => continue,
            };
            let subpath = subpaths.last_mut().unwrap();
            subpath.0.push(DVec2::new(f64::from(to.x) - middle.x, middle.y - f64::from(to.y)));
            subpath.1 |= is_curved;
        }
        if path.abs_transform().get_scale().0 < 0.5 {
            let points = subpaths.into_iter().flat_map(|it| it.0);
            return marks.glyph_boxes.push(bounds(&Vec::from_iter(points)));
        }
        marks.dashes.extend(path.stroke().and_then(|it| it.dasharray()).map(<[_]>::to_vec));
        for (points, is_curved) in subpaths {
            match (path.stroke(), is_curved) {
                (None, _) => marks.tips.push(points[0]),
                (_, true) => marks.rings.push(circle_through(&points)),
                _ => marks.lines.extend(points.array_windows::<2>().filter(|[a, b]| a != b)),
            }
        }
    }

    /// Asserts that no glyph is on a line of any annotation, or on a glyph of another.
    #[track_caller]
    pub fn assert_texts_are_clear(&self) {
        for (index, marks) in self.marks.iter().enumerate() {
            assert!(!marks.glyph_boxes.is_empty(), "{index} has no text");
            for (&[min, max], (other_index, other)) in marks
                .glyph_boxes
                .iter()
                .flat_map(|it| self.marks.iter().enumerate().map(move |o| (it, o)))
            {
                let diagonals = [[min, max], [min.with_x(max.x), max.with_x(min.x)]];
                let is_struck = |&line: &Segment| diagonals.iter().any(|&it| cross(it, line));
                assert!(
                    !other.lines.iter().any(is_struck),
                    "a line of {other_index} is on {index}"
                );
                let overlaps = |[low, high]: &Segment| min.max(*low).cmplt(max.min(*high)).all();
                let is_covered = index != other_index && other.glyph_boxes.iter().any(overlaps);
                assert!(!is_covered, "the text of {other_index} is on {index}");
            }
        }
    }
}

impl Marks {
    /// The middle of its text.
    pub fn text_center(&self) -> DVec2 {
        let [min, max] = bounds(self.glyph_boxes.as_flattened());
        min.midpoint(max)
    }
}

fn bounds(points: &[DVec2]) -> Segment {
    [DVec2::min, DVec2::max].map(|extreme| points.iter().copied().reduce(extreme).unwrap())
}

/// The centre and radius of the circle through the first three `points`.
fn circle_through(points: &[DVec2]) -> (DVec2, f64) {
    let [a, b] = [points[1] - points[0], points[2] - points[0]];
    let to_center =
        (b * a.length_squared() - a * b.length_squared()).perp() / (2.0 * b.perp_dot(a));
    (points[0] + to_center, to_center.length())
}

pub fn cross(a: Segment, b: Segment) -> bool {
    let splits = |[from, to]: Segment, [p, q]: Segment| {
        (to - from).perp_dot(p - from) * (to - from).perp_dot(q - from) < 0.0
    };
    splits(a, b) && splits(b, a)
}

pub fn distance(point: DVec2, [from, to]: Segment) -> f64 {
    let fraction = (point - from).dot(to - from) / from.distance_squared(to);
    point.distance(from.lerp(to, fraction.clamp(0.0, 1.0)))
}

#[track_caller]
pub fn assert_at(found: DVec2, expected: [f64; 2]) {
    assert!(found.abs_diff_eq(expected.into(), 0.05), "{found} is not {expected:?}");
}

/// Returns a source of numbers in a range, which is the same for the same `seed`.
pub fn random(mut seed: u64) -> impl FnMut(f64, f64) -> f64 {
    move |low, high| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (seed >> 40) as f64 / f64::from(1 << 24)
    }
}
