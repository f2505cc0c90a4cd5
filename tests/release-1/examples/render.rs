// Draws a scene or a model: `cargo run --example render -- figure.toml figure.pdf`.

use kampyle::Loader;

fn main() -> kampyle::Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else {
        eprintln!("usage: render SCENE IMAGE");
        std::process::exit(2);
    };
    let scene = Loader::new().dpi(192.0).open(input)?;
    for warning in scene.warnings() {
        eprintln!("{warning}");
    }
    scene.save(output)
}
