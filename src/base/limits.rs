//! How much a scene may ask for. Each limit is checked before the memory is taken.

use crate::base::error::Diagnostic;

/// An upper bound on a count.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub max: u64,
    /// What is counted, in the plural.
    pub unit: &'static str,
    pub help: &'static str,
}

impl Limit {
    /// Refuses a `count` above the limit, naming the limit.
    #[inline]
    pub fn check(&self, count: u64) -> Result<(), Diagnostic> {
        if count <= self.max { Ok(()) } else { Err(self.error(count, "")) }
    }

    /// The same for the sum over the frames of an animation, which may be larger.
    pub fn check_animation(&self, count: u64) -> Result<(), Diagnostic> {
        let all = Self { max: self.max * ANIMATION_FACTOR, help: FRAMES.help, ..*self };
        if count <= all.max { Ok(()) } else { Err(all.error(count, " in all frames")) }
    }

    #[cold]
    fn error(&self, count: u64, scope: &str) -> Diagnostic {
        let Self { max, unit, help } = self;
        let message = format!("{count} {unit}{scope} is past the limit of {max}");
        Diagnostic::error(message).with_help(*help)
    }
}

/// An animation may hold as much as this many pictures that are each at a limit.
const ANIMATION_FACTOR: u64 = 100;

const fn limit(max: u64, unit: &'static str, help: &'static str) -> Limit {
    Limit { max, unit, help }
}

pub const CANVAS_SIDE: Limit = limit(32_768, "pixels a side", "use a smaller size, dpi or zoom");
pub const WEBP_SIDE: Limit = limit(16_383, "pixels a side of a WebP file", "use PNG");
pub const PIXELS: Limit = limit(CANVAS_SIDE.max * CANVAS_SIDE.max, "pixels", CANVAS_SIDE.help);
pub const TRIANGLES: Limit = limit(50_000_000, "triangles", "use a coarser model or fewer copies");
pub const FACE_CORNERS: Limit = limit(20_000, "corners of a face", "export it as triangles");
pub const POINTS: Limit = limit(150_000_000, "points", "thin out the data");
pub const OBJECTS: Limit = limit(2_000_000, "objects", "use fewer objects or a shorter `repeat`");
pub const GLTF_NODES: Limit = limit(2_000_000, "placed glTF nodes", "export fewer copies");
pub const REPEATED_SOURCE: Limit =
    limit(1_000_000_000, "values and characters to repeat", "move long values to [vars]");
pub const REPEAT_EVALUATION: Limit = limit(
    20_000_000,
    "values and characters to work out in the ranges and sizes of repeats",
    "keep the counters out of them, or shorten them",
);
pub const FILE_BYTES: Limit = limit(4 << 30, "bytes in a file", "split the file or thin it out");
pub const NESTING_DEPTH: Limit = limit(32, "levels of nesting", "nest less deeply");
pub const EXPRESSION_DEPTH: Limit =
    limit(100, "levels in an expression", "name some parts of it in [vars]");
pub const VARIABLE_DEPTH: Limit =
    limit(64, "variables that each use the next", "define each after those that it uses");
pub const PANELS: Limit = limit(1_000, "panels", "split the figure");
pub const LIGHTS: Limit = limit(100, "lights", "use fewer, brighter ones");
pub const DASH_LENGTHS: Limit = limit(100, "lengths in a dash pattern", "use a shorter pattern");
pub const INSERTED_KNOTS: Limit = limit(1_000, "knots to insert", "give the refined curve itself");
pub const DPI: Limit = limit(100_000, "dots an inch", "use a lower dpi");
pub const INCLUDE_DEPTH: Limit = limit(16, "levels of `include`", "include the files directly");
pub const DEGREE: Limit = limit(200, "degrees of a polynomial", "use a piecewise curve");
pub const LABEL_BYTES: Limit = limit(10_000, "bytes in a label", "split the text into several");
pub const TOTAL_LABEL_BYTES: Limit =
    limit(30_000_000, "bytes of text", "use fewer or shorter labels");
pub const FRAMES: Limit = limit(10_000, "frames", "use fewer frames");
pub const IMAGE_SIDE: Limit = Limit { help: IMAGE_BYTES.help, ..CANVAS_SIDE };
pub const IMAGE_BYTES: Limit = limit(1 << 30, "bytes of pixels to compare", "use smaller images");
pub const IMAGE_ROWS: Limit = limit(1 << 22, "rows in the frames to compare", "use fewer frames");
