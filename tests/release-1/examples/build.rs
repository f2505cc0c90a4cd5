// Builds a plot in code, from numbers that the program works out, and writes `collatz.svg`.

use std::iter::successors;

use kampyle::{Loader, Table, Value};

fn orbit(start: u32) -> Value {
    let next = |&n: &u32| (n > 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 });
    successors(Some(start), next).zip(0..).map(|(n, step)| [step, n]).collect()
}

fn main() -> kampyle::Result<()> {
    let mut scene = Table::new()
        .set("camera", Table::new().set("aspect", "stretch"))
        .push("object", Table::object("axes").set("labels", ["step", "$n$"]));
    for start in [7, 15, 25] {
        let line = Table::object("line").set("points", orbit(start)).set("stroke", "palette");
        scene = scene.push("object", line.set("legend", format!("$n_0 = {start}$")));
    }
    Loader::new().build(&scene)?.save("collatz.svg")
}
