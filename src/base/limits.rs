//! Limits on the size of a scene. Each is checked before the memory is allocated.

use crate::base::error::Diagnostic;

/// An upper bound on a count.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub max: u64,
    /// What is counted, in the plural.
    pub unit: &'static str,
    /// The hint that is shown when the limit is exceeded.
    pub help: &'static str,
}

impl Limit {
    /// Returns an error that names the limit if `count` exceeds it.
    #[inline]
    pub fn check(&self, count: u64) -> Result<(), Diagnostic> {
        if count <= self.max { Ok(()) } else { Err(self.error(count, "")) }
    }

    /// Checks a `count` that is summed over all frames of an animation, against a larger limit.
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

/// The limit for a whole animation, as a multiple of the limit for one frame.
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
pub const MEMORY: Limit = limit(
    8 << 10,
    "MiB of memory for objects",
    "use fewer or simpler objects; curved solids and formulas take the most",
);
pub const GLTF_NODES: Limit = limit(2_000_000, "instances of glTF nodes", "export fewer copies");
pub const REPEATED_SOURCE: Limit =
    limit(1_000_000_000, "values and characters to repeat", "move long values to [vars]");
pub const REPEAT_EVALUATION: Limit = limit(
    20_000_000,
    "values and characters to evaluate in the ranges and sizes of repeats",
    "do not use repeat variables in those expressions, or shorten them",
);
pub const FILE_BYTES: Limit = limit(4 << 30, "bytes in a file", "split the file or thin it out");
pub const NESTING_DEPTH: Limit = limit(32, "levels of nesting", "nest less deeply");
pub const EXPRESSION_DEPTH: Limit =
    limit(100, "levels in an expression", "move parts of it to [vars]");
pub const VARIABLE_DEPTH: Limit = limit(
    64,
    "variables in a chain of dependencies",
    "define each variable after the ones that it uses",
);
pub const PROFILE_OUTLINES: Limit = limit(2_000, "outlines in a profile", "sweep them in parts");
pub const PROFILE_CROSSINGS: Limit =
    limit(10_000, "points where the outlines of a profile meet", PROFILE_OUTLINES.help);
pub const PANELS: Limit = limit(1_000, "panels", "split the figure");
pub const ANNOTATIONS: Limit =
    limit(500, "labels and dimensions to place", "give some of them an `offset`");
pub const OPERANDS: Limit = limit(10_000, "solids in a boolean", "split it into several booleans");
pub const LIGHTS: Limit = limit(100, "lights", "use fewer, brighter lights");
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
