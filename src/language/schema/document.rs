//! The keys of a scene file, but for those of its objects.

use super::key::ValueKind::{
    Color, Either, Flag, Length, List, Map, Number, Object, Pair, Point, Points, Style, Table,
    Text, Word,
};
use super::key::{Key, RANGE, TEXTS, key};
use super::keywords;
use crate::geometry::camera::Viewpoint;

/// The newest version of the format.
pub const VERSION: u32 = 1;

#[rustfmt::skip]
pub const ROOT: &[Key] = &[
    key("$schema", Text, "Where an editor finds the JSON Schema"),
    key("version", Number, "The version of the format: 1"),
    key("title", Text, "The title of an SVG or PDF, and an SVG's accessible name. It is not drawn"),
    key("description", Text, "The description of an SVG or PDF"),
    key("include", Either(&[Text, TEXTS]), "Scene files that this one builds on. Their objects come first, and this file's keys override theirs"),
    key("vars", Map(&Either(&[Length, Point, Points])), "Named numbers, lengths, points and lists of points. `--set` overrides them"),
    key("style", Map(&Style), "Named sets of style keys. The one called `default` applies to every object"),
    key("canvas", Table(CANVAS), "The page"),
    key("camera", Table(CAMERA), "The view. Without one, the scene is fitted to the page"),
    key("light", List(&Table(LIGHT)), "Lights, in place of the default rig"),
    key("object", List(&Object), "What is drawn"),
    key("panel", List(&Table(PANEL)), "Views in a grid. Each also shows the top-level objects"),
    key("animation", Table(ANIMATION), "Makes frames, in which expressions have a `time` from 0 to 1"),
    key("test", Table(TEST), "The differences from its baseline that `kampyle test` forgives this scene"),
];

#[rustfmt::skip]
pub const CANVAS: &[Key] = &[
    key("size", Pair(&Length), "Width and height. Default `[800, 600]`"),
    key("dpi", Number, "The image has `round(size * dpi / 96)` pixels, and every length scales with it. Default 96"),
    key("background", Color, "Default white; `\"none\"` is transparent"),
    key("mode", Word(&keywords::MODES), "`\"pixel\"` uses integer Bresenham routines and blends no edge pixel"),
    key("zoom", Number, "Shows each pixel as a cell of this many pixels a side. Default 1"),
    key("grid", Either(&[Flag, Color]), "Lines between the cells of a zoomed canvas"),
    key("ideal", Either(&[Flag, Color]), "Draws the exact lines and curves over the cells of a zoomed canvas"),
    key("look", Word(&keywords::LOOKS), "`\"line-art\"` gives blank faces, feature edges and dashed hidden lines"),
    key("margin", Length, "The room round a fitted scene. Default 4% of the shorter side, from 2 to 32"),
    key("trim", Flag, "Crops the page to what is drawn, plus `margin` (default 2)"),
    key("palette", List(&Color), "The colours that `\"palette\"` cycles through. Default: Okabe and Ito's, safe for colour-blind readers"),
    key("columns", Number, "How many panels stand side by side. Default: what makes them squarest"),
];

#[rustfmt::skip]
pub const RECTANGLE: &[Key] = &[
    key("x", RANGE, "The left and right sides"),
    key("y", RANGE, "The bottom and top"),
];

#[rustfmt::skip]
pub const BEARING: &[Key] = &[
    key("azimuth", Number, "Degrees round the vertical, from +x toward +y"),
    key("elevation", Number, "Degrees above the horizon"),
];

#[rustfmt::skip]
pub const CAMERA: &[Key] = &[
    key("projection", Word(&keywords::PROJECTIONS), "How space is flattened"),
    key("eye", Point, "Where the camera is. In a parallel projection it gives only a direction"),
    key("view", Either(&[Word(&Viewpoint::NAMED), Table(BEARING)]), "Instead of `eye`. With neither, a flat scene, an oblique camera and one with a `window` look down z, and others are three-quarter"),
    key("target", Point, "What the camera looks at. Default: the origin if `eye` or `window` is given, else the scene's centre"),
    key("up", Point, "The direction that points up on the page. Default +z, or +y when looking along z"),
    key("vertical", Word(&keywords::AXES), "The axis that named views take as up. Default `\"z\"`"),
    key("distance", Number, "Perspective: from the eye to the projection plane. Default: to `target`"),
    key("fov", Number, "Perspective, instead of `window`: the vertical angle"),
    key("angle", Number, "Oblique: the angle of the receding axis. Default 45"),
    key("ratio", Either(&[Number, Word(&keywords::RATIOS)]), "Oblique: the scale of the receding axis. Default 0.5"),
    key("direction", Point, "Oblique, instead of `angle` and `ratio`: the direction of projection in view coordinates"),
    key("window", Table(RECTANGLE), "The part of the projection plane that is shown. Objects are clipped to it"),
    key("viewport", Table(RECTANGLE), "Where the window goes, in fractions of the canvas or panel from the bottom left"),
    key("aspect", Word(&keywords::ASPECTS), "`\"equal\"` centres the window in the viewport; `\"stretch\"` fills it"),
    key("proportions", Point, "The shape of the box that a 3D plot is squeezed into. Default `[1, 1, 0.7]` for 3D axes with `aspect = \"stretch\"`"),
];

#[rustfmt::skip]
pub const LIGHT: &[Key] = &[
    key("direction", Point, "The way toward a distant light. With neither this nor `position`, the light is ambient"),
    key("position", Point, "Where a lamp is. It does not fade with distance"),
    key("color", Color, "Default white"),
    key("intensity", Number, "In linear light. Default 1"),
];

#[rustfmt::skip]
pub const PANEL: &[Key] = &[
    key("title", Text, "Drawn above the view"),
    key("camera", Table(CAMERA), "Keys that override those of the top-level camera"),
    key("object", List(&Object), "What only this panel shows"),
];

#[rustfmt::skip]
pub const ANIMATION: &[Key] = &[
    key("frames", Number, "How many frames there are"),
    key("fps", Number, "Frames a second. Default 25"),
    key("cyclic", Flag, "Stops one step short of `time` = 1, so that a full turn loops without a doubled frame"),
];

#[rustfmt::skip]
pub const TEST: &[Key] = &[
    key("tolerance", Number, "The change in a channel, from 0 to 255, that does not count"),
    key("perceptual", Number, "The perceptual distance, from 0 to 1, that does not count"),
    key("ignore_aa", Flag, "Forgives pixels that are anti-aliasing"),
    key("ignore", List(&List(&Number)), "Rectangles that are not compared, each `[x, y, width, height]` from the top left"),
    key("max_pixels", Number, "How many pixels may differ, or a share such as `\"0.5%\"`"),
];
