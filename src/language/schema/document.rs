//! The top level of a scene, and its tables of settings.

use super::keywords::Look;
use super::keywords::public::*;
use super::kinds::*;
use super::macros::tables;
use super::style::Style;
use super::subtables::Clips;
use crate::scene::Mode;

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

tables! {
    /// A whole scene.
    SceneBuilder {
        /// Where an editor finds the JSON Schema.
        schema as "$schema": Text,
        /// The version of the format: 1.
        version: Integer,
        /// The title of an SVG or PDF, and an SVG's accessible name. It is not drawn.
        title: Text,
        /// The description of an SVG or PDF.
        description: Text,
        /// Scene files that this one builds on. Their objects come first, and this file's keys
        /// override theirs.
        include: OneOrList<FilePath>,
        /// Named numbers, lengths, points and lists of points. `--set` overrides them.
        vars: Named<Variable>,
        /// Named sets of style keys. The one called `default` applies to every object.
        style: Named<Style>,
        /// The page.
        canvas: Canvas,
        /// The view. Without one, the scene is fitted to the page.
        camera: Camera,
        /// Lights, which replace the default ones.
        light: Many<Light>,
        /// What is drawn.
        object: Many<AnyObject>,
        /// Views in a grid. Each also shows the top-level objects.
        panel: Many<Panel>,
        /// Makes frames, in which expressions have a `time` from 0 to 1.
        animation: Animation,
        /// The differences from its baseline that `kampyle test` tolerates in this scene.
        test: TestTolerance,
    }

    /// The page.
    Canvas {
        /// Width and height. Default `[800, 600]`.
        size: Pair<Length>,
        /// The image has `round(size * dpi / 96)` pixels, and every length scales with it.
        /// Default 96.
        dpi: Number,
        /// Default white; `"none"` is transparent.
        background: Color,
        /// `"pixel"` uses integer Bresenham routines, with no anti-aliasing.
        mode: Mode,
        /// Shows each pixel as a cell of this many pixels a side. Default 1.
        zoom: Integer,
        /// Lines between the cells of a zoomed canvas.
        grid: Either<Flag, Color>,
        /// Draws the exact lines and curves over the cells of a zoomed canvas.
        ideal: Either<Flag, Color>,
        /// `"line-art"` gives blank faces, feature edges and dashed hidden lines.
        look: Look,
        /// The space round a fitted scene. Default 4% of the shorter side, from 2 to 32.
        margin: Length,
        /// Crops the page to what is drawn, plus `margin` (default 2).
        trim: Flag,
        /// The colours that `"palette"` cycles through. Default: Okabe and Ito's, which are safe
        /// for colour-blind readers.
        palette: List<Color>,
        /// How many panels stand side by side. Default: as many as make them most nearly square.
        columns: Integer,
        /// `"shared"` gives all panels one scale, and those with the same view one framing.
        fit: CanvasFit,
    }

    /// A `window`, a `viewport` or a camera's `fit`.
    Rectangle {
        /// The left and right sides.
        x: Range,
        /// The bottom and top.
        y: Range,
    }

    /// A direction to look from, as two angles.
    ViewAngles(
        /// Degrees round the vertical, from +x toward +y.
        azimuth: Number,
        /// Degrees above the horizon.
        elevation: Number,
    ) {}

    /// The view of a scene or of one panel.
    Camera {
        /// How space is projected onto the page.
        projection: Projection,
        /// Where the camera is. In a parallel projection it gives only a direction.
        eye: Point,
        /// Instead of `eye`. With neither, a flat scene, an oblique camera and a camera with a
        /// `window` look down z, and any other is three-quarter.
        view: Either<NamedView, ViewAngles>,
        /// What the camera looks at. Default: the origin if `eye` or `window` is given, else the
        /// scene's centre.
        target: Point,
        /// The direction that points up on the page. Default +z, or +y when looking along z.
        up: Point,
        /// The axis that named views take as up. Default `"z"`.
        vertical: AxisDirection,
        /// Perspective: from the eye to the projection plane. Default: to `target`.
        distance: Number,
        /// Perspective, instead of `window`: the vertical field of view in degrees.
        fov: Number,
        /// Oblique: the angle of the receding axis. Default 45.
        angle: Number,
        /// Oblique: the scale of the receding axis. Default 0.5.
        ratio: Either<Number, ObliqueRatio>,
        /// Oblique, instead of `angle` and `ratio`: the direction of projection in view
        /// coordinates.
        direction: Point,
        /// The part of the projection plane that is shown. Objects are clipped to it.
        window: Rectangle,
        /// Instead of `window`: the part of the projection plane that is fitted to the page in
        /// place of the objects. Nothing is clipped to it.
        fit: Rectangle,
        /// Instead of `window`, in a parallel projection: the length on the page of one unit. A
        /// part in millimetres is at 1:2 with `"0.5mm"`.
        scale: Length,
        /// Where the window goes, in fractions of the canvas or panel from the bottom left.
        viewport: Rectangle,
        /// `"equal"` centres the window in the viewport; `"stretch"` fills it.
        aspect: Aspect,
        /// The shape of the box that a 3D plot is scaled to fill. Default `[1, 1, 0.7]` for 3D axes
        /// with `aspect = "stretch"`.
        proportions: Point,
    }

    /// A directional, point or ambient light.
    Light {
        /// The direction toward a distant light. With neither this nor `position`, the light is
        /// ambient.
        direction: Point,
        /// Where a point light is. It does not fade with distance.
        position: Point,
        /// Default white.
        color: Color,
        /// In linear light. Default 1.
        intensity: Number,
    }

    /// One view among several.
    Panel {
        /// Its name, for the `zoom` of another panel.
        id: Text,
        /// Drawn above the view.
        title: Text,
        /// Drawn below the view. Default: the letter and the scale of a `zoom`.
        caption: Text,
        /// Its place, in fractions of the page from the bottom left. It may overlap other panels.
        /// Default: the next cell of the grid.
        viewport: Rectangle,
        /// Shows a part of another panel magnified, and marks it there.
        zoom: Zoom,
        /// If false, it takes neither the top-level objects nor the top-level camera.
        inherit: Flag,
        /// Cuts the top-level objects and its own solids, in this panel only.
        clip: Clips,
        /// How the hidden edges of its solids are drawn, whatever their style.
        hidden: HiddenStyle,
        /// Keys that override those of the top-level camera.
        camera: Camera,
        /// Objects that only this panel shows.
        object: Many<AnyObject>,
    }

    /// The part of another panel that a panel magnifies: a circle, by `at` and `radius`, or a
    /// rectangle, by one or more of `x`, `y` and `z`.
    Zoom {
        /// The `id` of that panel. Default: the last before this one that has no `zoom`.
        of: Text,
        /// The centre of the circle.
        at: Point,
        /// The radius of the circle, in the scene's units.
        radius: Number,
        /// The range of x that the rectangle holds. Default: all that the other panel shows.
        x: Range,
        /// The same for y.
        y: Range,
        /// The same for z.
        z: Range,
        /// How many times it is magnified. Default: a rectangle fills its panel, and a circle
        /// takes the largest round scale that fits.
        factor: Number,
        /// The name beside its mark. Default: A, B and so on for circles, while a rectangle is
        /// joined to its mark by lines.
        label: Text,
    }

    /// The frames of an animation.
    Animation(
        /// How many frames there are.
        frames: Integer,
    ) {
        /// Frames a second. Default 25.
        fps: Number,
        /// Stops one step short of `time` = 1, so that a full turn loops without a doubled frame.
        cyclic: Flag,
    }

    /// The differences from its baseline that `kampyle test` tolerates in a scene.
    TestTolerance {
        /// The largest change in a channel, from 0 to 255, that is ignored.
        tolerance: Integer,
        /// The largest perceptual distance, from 0 to 1, that is ignored.
        perceptual: Number,
        /// Ignores pixels that are anti-aliasing.
        ignore_aa: Flag,
        /// Rectangles that are not compared, each `[x, y, width, height]` from the top left.
        ignore: List<List<Integer>>,
        /// How many pixels may differ, or a percentage such as `"0.5%"`.
        max_pixels: Integer,
    }
}
