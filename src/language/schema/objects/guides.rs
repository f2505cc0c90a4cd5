//! The types of axes, legends and colour bars.

use crate::language::schema::families::object_types;
use crate::language::schema::keywords::public::*;
use crate::language::schema::kinds::*;
use crate::language::schema::subtables::{AxisTicks, Ticks};

object_types! {
    /// The axes of a plot, in 2D or 3D to suit the view.
    "axes" Axes in AXES {
        /// A box round the plot, or arrows through the origin.
        frame: AxesStyle,
        /// The titles of x, y and z.
        labels: List<Text>,
        /// Drawn above the plot.
        title: Text,
        /// The range of x. Objects are clipped to it, except by 3D axes through the origin.
        /// Default: that of what the other ranges leave of the objects.
        x: Range,
        /// As for x.
        y: Range,
        /// As for x.
        z: Range,
        /// `false` for none. Default: round numbers, as many as fit.
        ticks: Either<Flag, AxisTicks>,
        /// Lines at the ticks. Default: only in a 3D box.
        grid: Either<Flag, Color>,
    }

    /// A box that names the objects. One is added whenever an object has a `legend` name.
    "legend" Legend in LEGENDS {
        /// Names for the first objects that have none of their own.
        labels: List<Text>,
        /// `"auto"` is wherever it covers least.
        position: LegendPosition,
    }

    /// The scale of the first `colormap`, beside the plot.
    "colorbar" ColorBar in COLOR_BARS {
        /// Its title.
        label: Text,
        /// A step, or a list of values or `[value, "label"]` pairs.
        ticks: Ticks,
    }
}
