//! Pictures that need more memory than the process may have.

use crate::support::Folder;

/// Runs the binary on two threads in 768 MiB of address space. Returns its exit status and messages.
fn run_in_little_memory(folder: &Folder, line: &str) -> (Option<i32>, String) {
    let mut command = folder.command_with_setup("ulimit -v 786432", line);
    let output = command.env("RAYON_NUM_THREADS", "2").output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
fn assert_runs_out(scene: &str, line: &str) {
    let folder = Folder::new();
    folder.write("scenes/a.toml", scene);
    let (status, messages) = run_in_little_memory(&folder, line);
    assert!(status == Some(2) && messages.contains("out of memory"), "{line}: {messages}");
    assert!(messages.contains("a.toml"), "{messages}");
    assert_eq!(folder.list(""), ["scenes"]);
}

#[test]
fn a_picture_that_must_be_held_whole_is_refused() {
    for line in ["render scenes -o a.gif", "render scenes -o - --format webp", "test --update"] {
        assert_runs_out("canvas.size = [16000, 16000]", line);
    }
}

#[test]
fn the_frames_of_a_large_animated_png_are_written_in_strips() {
    let folder = Folder::new();
    folder.write("a.toml", "canvas.size = [14000, 14000]\nanimation.frames = 2");
    assert_eq!(run_in_little_memory(&folder, "render a.toml"), (Some(0), String::new()));
    assert_eq!(folder.size("a.png"), (14_000, 14_000));
}

#[test]
fn an_image_in_a_vector_file_is_refused() {
    let size = "canvas.size = [16000, 16000]";
    for scene in ["object = [{ type = 'sphere' }]", "canvas.mode = 'pixel'"] {
        for line in ["render scenes -o a.svg", "render scenes -o a.pdf"] {
            assert_runs_out(&format!("{size}\n{scene}"), line);
        }
    }
}

#[test]
fn objects_are_refused_for_their_number_or_for_their_size_on_the_page() {
    for (kind, count) in [("torus", 100_000), ("sphere", 2_000)] {
        let object = format!("{{ type = '{kind}', repeat = {{ i = [1, {count}] }} }}");
        assert_runs_out(&format!("object = [{object}]"), "render scenes");
    }
}
