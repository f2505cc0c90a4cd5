//! The types of object, and their keys.

use super::key::ValueKind::{
    Color, Either, Flag, Length, List, Map, Number, Object, Pair, Point, Points, Table, Text, Word,
};
use super::key::{Key, NUMBERS, ONE_OR_TWO, RANGE, TEXTS, ValueKind, key};
use super::keywords;
use super::style::{self, ARROW, BACKING, DEPTH, FILL, FONT, HALO, PAINT, PEN, SOLID};

/// A value of `type`.
pub struct ObjectType {
    pub name: &'static str,
    pub doc: &'static str,
    /// Its own keys. It also takes the [`COMMON`] ones and those of style.
    pub keys: &'static [Key],
    pub family: &'static TypeFamily,
}

/// What several types have in common.
pub struct TypeFamily {
    pub name: &'static str,
    pub keys: &'static [Key],
    /// The style keys that have an effect.
    pub styles: &'static [&'static [Key]],
}

#[rustfmt::skip]
pub const COMMON: &[Key] = &[
    key("type", Text, "What kind of object it is"),
    key("id", Text, "A name for `info`, `eval` and other objects to use"),
    key("transform", List(&Table(STEP)), "Steps that are applied first to last"),
    key("repeat", Map(&RANGE), "Draws the object once for each whole number of each range, both ends included"),
    key("space", Word(&keywords::SPACES), "With `\"pixel\"`, coordinates skip the camera and `[0, 0]` is the centre of the bottom-left pixel"),
    key("overlay", Flag, "Draws it smoothly, over the finished pixels of a pixel-mode or zoomed canvas"),
    key("style", Either(&[Text, TEXTS]), "Named styles, which its own style keys override"),
];

const AXIS: ValueKind = Either(&[Word(&keywords::AXES), Point]);

#[rustfmt::skip]
pub const STEP: &[Key] = &[
    key("translate", Point, "Moves by this vector"),
    key("scale", Either(&[Number, Point]), "One factor, or one for each axis"),
    key("rotate", Number, "Degrees, counter-clockwise as seen from the tip of `axis`"),
    key("axis", AXIS, "The axis of `rotate`. Default `\"z\"`"),
    key("mirror", Word(&keywords::MIRRORS), "Reflects in a plane, or across an axis of the xy plane"),
    key("shear", Table(SHEAR), "Adds multiples of coordinates to others"),
    key("matrix", List(&NUMBERS), "The rows of an affine matrix in homogeneous form: 3×3 for the plane, 4×4 for space"),
    key("about", Point, "The point that the step leaves in place. Default the origin"),
];

#[rustfmt::skip]
pub const SHEAR: &[Key] = &[
    key("xy", Number, "x += a·y"), key("xz", Number, "x += a·z"),
    key("yx", Number, "y += a·x"), key("yz", Number, "y += a·z"),
    key("zx", Number, "z += a·x"), key("zy", Number, "z += a·y"),
];

#[rustfmt::skip]
pub const TABLE: &[Key] = &[
    key("file", Text, "A CSV, TSV or space-separated file"),
    key("columns", List(&Either(&[Text, Number])), "Two or three columns, by heading or by number from 1"),
    key("delimiter", Text, "What separates the cells. Default: found from the file"),
    key("decimal", Text, "`\".\"` or `\",\"`. Default: found from the file"),
    key("encoding", Text, "The file's encoding, such as `\"windows-1252\"`. Default: found from the file"),
    key("header", Flag, "Whether a row of names stands above the data. Default: found from the file"),
    key("comments", Flag, "Whether a line that starts with `#`, `%` or `//` is skipped. Default: true, with a warning if it looks like data"),
    key("skip", Number, "How many lines at the top to pass over, for a title that looks like data"),
];

#[rustfmt::skip]
pub const AID: &[Key] = &[
    key("construction", Number, "De Casteljau's or de Boor's construction at this parameter"),
    key("split", Number, "The two halves of the Bezier piece that is cut at this parameter"),
    key("tangents", Number, "The derivatives at the knots, times this. By default they reach the Bezier control points"),
    key("comb", Number, "A curvature comb whose teeth are the curvature times this"),
];

const TICKS: ValueKind =
    Either(&[Number, List(&Either(&[Number, Pair(&Either(&[Number, Text]))]))]);

#[rustfmt::skip]
pub const TICKS_BY_AXIS: &[Key] = &[
    key("x", TICKS, "A step, or a list of values or `[value, \"label\"]` pairs"),
    key("y", TICKS, "As for x"),
    key("z", TICKS, "As for x"),
];

const LEGEND: Key = key("legend", Text, "Its name in the legend");
#[rustfmt::skip]
const LABELS: Key = key("labels", Either(&[Text, TEXTS]), "Labels for its points, placed clear of other ink: a list, or a letter such as `\"P\"` for P₀, P₁, ...");
const FILL_RULE: Key = key("fill_rule", Word(&keywords::FILL_RULES), "Which areas are inside");

const GROUPS: TypeFamily = TypeFamily { name: "groups", keys: &[], styles: &style::ALL };
#[rustfmt::skip]
const CURVES: TypeFamily = TypeFamily {
    name: "lines and curves",
    keys: &[
        key("show", Either(&[Word(&keywords::CONSTRUCTIONS), Table(AID), List(&Either(&[Word(&keywords::CONSTRUCTIONS), Table(AID)]))]), "Constructions to draw with it"),
        LABELS, LEGEND, FILL_RULE,
    ],
    styles: &[PAINT, FILL, PEN, DEPTH, HALO, ARROW, FONT, BACKING],
};
#[rustfmt::skip]
const SOLIDS: TypeFamily = TypeFamily {
    name: "solids and surfaces",
    keys: &[
        key("colormap", Either(&[Word(&keywords::COLORMAPS), List(&Color)]), "Colours it by height, instead of `fill`"),
        key("color_by", AXIS, "The direction in which `colormap` runs. Default `\"z\"`"),
        key("color_range", RANGE, "The heights at the two ends of `colormap`. Default: the lowest and highest"),
        key("isolines", ONE_OR_TWO, "Cuts a curved surface into this many strips of u and of v, by lines of half the `width`"),
        LEGEND,
    ],
    styles: &[PAINT, FILL, PEN, DEPTH, HALO, SOLID],
};
const MARKERS: TypeFamily =
    TypeFamily { name: "markers", keys: &[], styles: &[PAINT, FILL, PEN, DEPTH, FONT, BACKING] };
const LETTERS: TypeFamily =
    TypeFamily { name: "text", keys: &[], styles: &[PAINT, FILL, DEPTH, FONT, BACKING] };
const MEASURES: TypeFamily =
    TypeFamily { name: "measures", keys: &[], styles: &[PAINT, PEN, ARROW, FONT] };
const FRAMES: TypeFamily = TypeFamily { name: "frames", keys: &[], styles: &[PAINT, PEN, FONT] };
const AXES: TypeFamily = TypeFamily { styles: &[PAINT, PEN, DEPTH, ARROW, FONT], ..FRAMES };
const LEGENDS: TypeFamily = TypeFamily { styles: &[PAINT, FILL, PEN, FONT], ..FRAMES };

const CENTER: Key = key("center", Point, "Default the origin");
const RADIUS: Key = key("radius", Number, "Default 1");
const HEIGHT: Key = key("height", Number, "Along z, half above `center` and half below. Default 2");
const NORMAL: Key = key("normal", AXIS, "The direction that it faces. Default `\"z\"`");
const ANGLES: Key = key("angles", RANGE, "The degrees at which it starts and ends");
const THROUGH: Key = key("points", Points, "The points that it passes through");
const CONTROLS: Key = key("points", Points, "The control points");
const WEIGHTS: Key = key("weights", NUMBERS, "A positive weight for each control point");
const DOMAIN: Key = key("domain", RANGE, "The parameters at its start and end");
#[rustfmt::skip]
const KNOTS: Key = key("knots", Either(&[Word(&keywords::KNOTS), NUMBERS]), "The parameter of each point. `\"x\"`, the default for `lagrange`, gives y = p(x)");
#[rustfmt::skip]
const END_TANGENTS: Key = key("end_tangents", Either(&[Word(&keywords::END_TANGENTS), Pair(&Point)]), "The derivatives at the two ends");
#[rustfmt::skip]
const CURVE: Key = key("curve", Either(&[Text, Object]), "The id of a curve, or a curve written in place, which is not itself drawn");
const PROFILE: Key = key("points", Points, "A polyline, instead of `curve`");

const fn kind(
    name: &'static str,
    family: &'static TypeFamily,
    doc: &'static str,
    keys: &'static [Key],
) -> ObjectType {
    ObjectType { name, doc, keys, family }
}

#[rustfmt::skip]
pub const TYPES: &[ObjectType] = &[
    kind("group", &GROUPS, "Objects that share a style and a transform", &[key("object", List(&Object), "The children")]),
    kind("line", &CURVES, "A polyline. An empty cell in a table breaks it", &[THROUGH]),
    kind("polygon", &CURVES, "A closed polyline, which may be concave", &[THROUGH]),
    kind("circle", &CURVES, "A circle. Its parameter is the angle in degrees", &[CENTER, RADIUS, NORMAL, ANGLES]),
    kind("ellipse", &CURVES, "An ellipse", &[CENTER, key("radius", RANGE, "The two semi-axes"), NORMAL, ANGLES]),
    kind("arc", &CURVES, "Part of a circle or ellipse. Filled, it is a sector", &[CENTER, key("radius", ONE_OR_TWO, "One radius or two. Default 1"), NORMAL, ANGLES]),
    kind("path", &CURVES, "An SVG path, with y up", &[key("d", Text, "The path data")]),
    kind("bezier", &CURVES, "A Bezier curve of any degree", &[
        CONTROLS, key("degree", Number, "Makes it piecewise, one unit of parameter a piece"), WEIGHTS, DOMAIN,
    ]),
    kind("hermite", &CURVES, "Cubic pieces through points, with given or estimated tangents", &[
        THROUGH, KNOTS, key("tangents", Either(&[Word(&keywords::TANGENTS), Points]), "A rule, or the derivative at each point"), END_TANGENTS,
    ]),
    kind("spline", &CURVES, "The C² cubic spline through points", &[
        THROUGH, KNOTS, key("ends", Word(&keywords::ENDS), "The end conditions. `end_tangents` alone means `\"clamped\"`"), END_TANGENTS,
    ]),
    kind("lagrange", &CURVES, "The one polynomial through points, in barycentric form", &[THROUGH, KNOTS]),
    kind("newton", &CURVES, "The same polynomial, by divided differences", &[THROUGH, KNOTS]),
    kind("bspline", &CURVES, "A B-spline, or with weights a NURBS", &[
        CONTROLS, key("degree", Number, "Default 3"),
        key("knots", NUMBERS, "The full vector, or for a closed curve one period. Default: clamped and uniform on [0, 1]"),
        WEIGHTS, key("closed", Flag, "Makes it periodic"),
        key("insert", NUMBERS, "Knots to insert, which adds control points and keeps the shape"),
    ]),
    kind("blend", &CURVES, "The Bezier curve of lowest degree that joins two curves", &[
        key("from", Text, "The id of the curve at whose end it starts"), key("to", Text, "The id of the curve at whose start it ends"),
        key("continuity", ONE_OR_TWO, "How many derivatives agree at each end. Default 1"), DOMAIN,
    ]),
    kind("function", &CURVES, "The graph of a formula. Filled, it is the area down to the x axis", &[
        key("y", Number, "An expression in x"), key("x", RANGE, "The range of x"),
    ]),
    kind("parametric", &CURVES, "A curve whose coordinates are formulas", &[
        key("x", Number, "An expression in t"), key("y", Number, "An expression in t"), key("z", Number, "An expression in t. Default 0"), key("t", RANGE, "The range of t"),
    ]),
    kind("implicit", &CURVES, "The curve on which a formula passes through 0", &[
        key("f", Number, "An expression in x and y"), key("x", RANGE, "The range of x"), key("y", RANGE, "The range of y"),
    ]),
    kind("points", &MARKERS, "A marker at each point, in `fill` or else `stroke`. With both it is outlined", &[
        key("points", Points, "Where the markers are"), key("marker", Word(&keywords::MARKERS), "Their shape"), key("size", Length, "Their diameter. Default 6, or 1 in pixel mode"), LABELS, LEGEND,
    ]),
    kind("box", &SOLIDS, "A box", &[CENTER, key("size", Either(&[Number, Point]), "Its sides. Default 1")]),
    kind("sphere", &SOLIDS, "A sphere", &[CENTER, RADIUS]),
    kind("cylinder", &SOLIDS, "A closed cylinder along z", &[CENTER, RADIUS, HEIGHT]),
    kind("cone", &SOLIDS, "A closed cone that points along z", &[CENTER, RADIUS, HEIGHT]),
    kind("torus", &SOLIDS, "A ring about z", &[CENTER, RADIUS, key("tube_radius", Number, "Default a quarter of `radius`")]),
    kind("mesh", &SOLIDS, "A model file, or faces written in place", &[
        key("file", Text, "An OBJ, STL, PLY, glTF or GLB file. Its colours show unless `fill` is given"),
        key("vertices", Points, "Instead of `file`"), key("faces", List(&NUMBERS), "Each a list of three or more vertices, counted from 0"),
    ]),
    kind("surface", &SOLIDS, "z = f(x, y), a parametric surface, or heights from a table", &[
        key("x", ONE_OR_TWO, "A range, or an expression in u and v"), key("y", ONE_OR_TWO, "A range, or an expression in u and v"),
        key("z", Number, "An expression in x and y, or in u and v"), key("u", RANGE, "The range of u"), key("v", RANGE, "The range of v"),
        key("samples", ONE_OR_TWO, "A fixed grid of this many points each way. Default: as many as the view needs"),
        key("heights", Table(TABLE), "Instead of `z`: a matrix of heights, or three columns that fill a grid"),
    ]),
    kind("patch", &SOLIDS, "A Bezier, B-spline or NURBS patch", &[
        key("points", List(&Points), "The rows of control points"), key("file", Text, "Instead of `points`: Bezier patches in a `.bpt` file"),
        key("degree", ONE_OR_TWO, "Makes it a B-spline: the degree from row to row (u), and along a row (v)"),
        key("knots", Either(&[NUMBERS, Pair(&NUMBERS)]), "One full vector for both ways, or one for u and one for v"),
        key("weights", List(&NUMBERS), "A positive weight for each control point"),
        key("show", Either(&[Word(&keywords::PATCH_CONSTRUCTIONS), List(&Word(&keywords::PATCH_CONSTRUCTIONS))]), "Constructions to draw with it"),
    ]),
    kind("revolve", &SOLIDS, "What a curve sweeps as it turns", &[
        CURVE, PROFILE,
        key("axis", AXIS, "By default a plane curve's x is the radius and its y the height along z, and any other turns about z"),
        key("about", Point, "A point on the axis. Default the origin"), ANGLES,
    ]),
    kind("extrude", &SOLIDS, "What a curve sweeps as it moves. A closed plane curve gets caps", &[
        CURVE, PROFILE, key("by", Either(&[Number, Point]), "A height along z, or a vector. Default 1"),
    ]),
    kind("tube", &SOLIDS, "A round tube along a curve", &[CURVE, PROFILE, key("radius", Number, "Default 0.1")]),
    kind("text", &LETTERS, "A label, in `fill` or else `stroke`", &[
        key("at", Point, "Where it is"), key("text", Text, "`$...$` is TeX maths, and `#{expression}` or `#{expression:decimals}` a number"),
        key("size", Length, "Default `font_size`"),
        key("anchor", Word(&keywords::ANCHORS), "The part of the label that sits on `at`. `\"auto\"` puts it beside the point, clear of other ink"),
        key("offset", Pair(&Length), "A shift on the page, to the right and up"), key("rotate", Number, "Degrees, counter-clockwise"),
        key("align", Word(&keywords::ALIGNS), "How its lines line up. Default: as `anchor`"),
    ]),
    kind("angle", &MEASURES, "A mark on an angle: an arc, or a square if it is a right angle", &[
        key("points", Points, "A point on one arm, the vertex, and a point on the other"), key("text", Text, "Its label"),
        key("radius", Length, "Default 26"), key("square", Flag, "Whether it is marked as a right angle. Default: if it is one"),
    ]),
    kind("dimension", &MEASURES, "A dimension line, with extension lines", &[
        key("points", Points, "The two points that it measures between"), key("text", Text, "Default: their distance"),
        key("offset", Length, "How far it stands to the left of the way from the first to the second. Default 24"),
        key("direction", AXIS, "The direction of the extension lines in space. Default: square to the line on the page"),
    ]),
    kind("axes", &AXES, "The axes of a plot, in 2D or 3D as the view is", &[
        key("frame", Word(&keywords::FRAMES), "A box round the plot, or arrows through the origin"),
        key("labels", TEXTS, "The titles of x, y and z"), key("title", Text, "Drawn above the plot"),
        key("x", RANGE, "The range of x. Objects are clipped to it, except by 3D axes through the origin. Default: that of the objects"), key("y", RANGE, "As for x"), key("z", RANGE, "As for x"),
        key("ticks", Either(&[Flag, Table(TICKS_BY_AXIS)]), "`false` for none. Default: round numbers, as many as fit"),
        key("grid", Either(&[Flag, Color]), "Lines at the ticks. Default: only in a 3D box"),
    ]),
    kind("legend", &LEGENDS, "A key to the objects. Any object with a `legend` name brings one", &[
        key("labels", TEXTS, "Names for the first objects that have none of their own"),
        key("position", Word(&keywords::POSITIONS), "`\"auto\"` is wherever it covers least"),
    ]),
    kind("colorbar", &FRAMES, "A key to the first `colormap`, beside the plot", &[
        key("label", Text, "Its title"), key("ticks", TICKS, "A step, or a list of values or `[value, \"label\"]` pairs"),
    ]),
];

impl TypeFamily {
    /// Whether a group of style keys has an effect.
    pub fn uses(&self, group: &[Key]) -> bool {
        self.styles.iter().any(|used| used[0].name == group[0].name)
    }
}

impl ObjectType {
    /// The groups of keys that it accepts.
    pub fn all_keys(&self) -> impl Iterator<Item = &'static [Key]> + Clone {
        [self.keys, COMMON].into_iter().chain(style::ALL).chain([self.family.keys])
    }
}
