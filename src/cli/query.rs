//! `kampyle eval` and `kampyle continuity`.

use std::path::PathBuf;

use kampyle::Result;
use kampyle::curve::{Continuity, Curve};
use serde_json::json;

use crate::console::error_with_help;
use crate::numbers::{coordinates, number, point, table};
use crate::scene_flags::SceneFlags;

/// Print points or derivatives of a curve, after its transforms
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kampyle eval wing.toml upper --at=0,0.5,1\n  kampyle eval wing.toml upper --at=0.25 --derivative 2 --json"
)]
pub struct EvalArguments {
    /// A scene; - is standard input
    scene: PathBuf,
    /// The id of a curve
    id: String,
    /// The parameters. At an inner knot, a derivative is that of the piece that starts there
    #[arg(
        long,
        value_name = "T,T,...",
        required = true,
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    at: Vec<f64>,
    /// The order of the derivative
    #[arg(long, value_name = "K", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1000))]
    derivative: u16,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SceneFlags,
}

/// Print the continuity where one curve ends and another starts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kampyle continuity wing.toml upper lower")]
pub struct ContinuityArguments {
    /// A scene; - is standard input
    scene: PathBuf,
    /// The id of the curve that ends at the join
    id_a: String,
    /// The id of the curve that starts there
    id_b: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SceneFlags,
}

impl EvalArguments {
    pub fn run(self) -> Result<String> {
        let curve = self.flags.open(&self.scene)?.curve(&self.id)?;
        let failure = |message: &str, help: &str| {
            error_with_help(format!("`{}` in {}: {message}", self.id, self.scene.display()), help)
        };
        let value = |&t: &f64| {
            let t = curve.check_parameter(t).map_err(|it| failure(it.message(), it.help()))?;
            let value = curve.derivative(t, self.derivative.into());
            if value.is_finite() {
                return Ok(value);
            }
            let message = format!("there is no finite value at {t}");
            Err(failure(&message, "choose another parameter or a lower order"))
        };
        let values = self.at.iter().map(value).collect::<Result<Vec<_>>>()?;
        if self.json {
            let points: Vec<_> = values.iter().map(|value| value.to_array()).collect();
            return Ok(json!({ "points": points }).to_string());
        }
        let primes = match self.derivative {
            order @ 0..=3 => "'".repeat(order.into()),
            order => format!("({order})"),
        };
        let row = |t, [x, y, z]: [String; 3]| [t, x, y, z];
        let heading = row("t".to_owned(), ["x", "y", "z"].map(|name| format!("{name}{primes}")));
        let rows = self.at.iter().zip(values).map(|(&t, value)| row(number(t), coordinates(value)));
        Ok(table(&[heading].into_iter().chain(rows).collect::<Vec<_>>()))
    }
}

impl ContinuityArguments {
    pub fn run(self) -> Result<String> {
        let scene = self.flags.open(&self.scene)?;
        let (a, b) = (scene.curve(&self.id_a)?, scene.curve(&self.id_b)?);
        let join = Continuity::between(&*a, &*b);
        if self.json {
            let (parametric, geometric) =
                join.map(|join| (join.parametric, join.geometric)).unzip();
            return Ok(json!({ "parametric": parametric, "geometric": geometric }).to_string());
        }
        let sides: [(&dyn Curve, f64); 2] = [(&*a, *a.domain().end()), (&*b, *b.domain().start())];
        let row = |order: usize| {
            let [end, start] = sides.map(|(curve, t)| point(curve.derivative(t, order)));
            [format!("P{:2}", "'".repeat(order)), end, start]
        };
        let heading =
            [String::new(), format!("end of {}", self.id_a), format!("start of {}", self.id_b)];
        let summary = match join {
            Some(join) => format!("parametric C{}, geometric G{}", join.parametric, join.geometric),
            None => "the curves do not meet".to_owned(),
        };
        Ok(format!("{}\n{summary}", table(&[heading, row(0), row(1), row(2)])))
    }
}
