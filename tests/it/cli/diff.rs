//! `kampyle diff`.

use std::fs;
use std::process::Stdio;

use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use crate::support::Folder;

/// `a.png` is white, and `b.png` has a black and a faintly red pixel.
fn with_images() -> Folder {
    let folder = Folder::new();
    paint(&folder, "a.png", &[]);
    paint(&folder, "b.png", &[(3, 4, [0; 3]), (15, 8, [255, 252, 252])]);
    folder
}

fn paint(folder: &Folder, name: &str, dots: &[(u32, u32, [u8; 3])]) {
    let mut image = RgbImage::from_pixel(20, 10, Rgb([255; 3]));
    dots.iter().for_each(|&(x, y, color)| image.put_pixel(x, y, Rgb(color)));
    image.save(folder.write(name, "")).unwrap();
}

#[test]
fn reports_the_change_as_text_and_as_json() {
    let folder = with_images();
    let [line, errors] = folder.run("diff a.png b.png", 1);
    assert!(line.starts_with("different: 2 of 200 pixels differ (0 allowed) within 3,4,13,5;"));
    assert_eq!(errors, "");
    let found: Value = folder.run("diff a.png b.png --json", 1)[0].parse().unwrap();
    let statistics = ["different_pixels", "max_delta", "bounds"].map(|key| found[key].clone());
    assert_eq!(statistics, [json!(2), json!(255), json!([3, 4, 13, 5])]);
    // 10 log10(600 * 255^2 / (3 * 255^2 + 2 * 3^2))
    assert!((found["psnr"].as_f64().unwrap() - 23.0099).abs() < 1e-4);
}

#[test]
fn each_flag_tolerates_differences_up_to_its_limit() {
    let folder = with_images();
    for (enough, too_little) in [
        ("--max-pixels 2", "--max-pixels 1"),
        ("--max-pixels 1%", "--max-pixels 0.9%"),
        ("--max-pixels 1 --tolerance 3", "--max-pixels 1 --tolerance 2"),
        ("--max-pixels 1 --perceptual 0.05", "--max-pixels 1 --perceptual 0.001"),
        ("--ignore 3,4,1,1 --ignore 15,8,99,99", "--ignore 0,0,15,10 --ignore-aa"),
    ] {
        folder.run(&format!("diff a.png b.png {enough}"), 0);
        folder.run(&format!("diff a.png b.png {too_little}"), 1);
    }
}

#[test]
fn a_picture_is_written_only_for_a_difference() {
    let folder = with_images();
    paint(&folder, "a.webp", &[]);
    folder.run("diff a.png a.webp -o made/d.png", 0);
    assert!(!folder.path("made").exists());
    RgbImage::new(5, 30).save(folder.path("tall.png")).unwrap();
    assert!(folder.run("diff a.png tall.png -o made/d.png", 1)[0].contains("20x10 and 5x30"));
    assert_eq!(image::image_dimensions(folder.path("made/d.png")).unwrap(), (20, 30));
}

#[test]
fn bad_arguments_give_an_error_with_a_remedy() {
    let folder = with_images();
    fs::write(folder.path("text.png"), "hello").unwrap();
    for (arguments, words) in [
        ("a.png absent.png", "absent.png"),
        ("text.png text.png", "not a PNG, JPEG, WebP or GIF"),
        ("a.png .", "two files, or two folders"),
        ("a.png b.png -o ./b.png", "is being compared"),
        ("a.png b.png -o d.jpg", "end its name with `.png`"),
        ("a.png b.png --perceptual nan", "from 0 to 1"),
        ("a.png b.png --ignore 1,2,3", "give X,Y,W,H"),
        ("a.png b.png --tolerance 256", "255"),
    ] {
        folder.refuses(&format!("diff {arguments}"), words);
    }
}

#[test]
fn folders_are_paired_by_name() {
    let folder = with_images();
    for name in ["old/same.gif", "new/same.gif", "old/sub/x.png", "old/gone.jpg", "new/fresh.png"] {
        paint(&folder, name, &[]);
    }
    paint(&folder, "new/sub/x.png", &[(0, 0, [0; 3])]);
    let [output, _] = folder.run("diff old new -o pictures --report report", 1);
    assert!(output.starts_with("changed  sub/x.png: 1 of 200"), "{output}");
    assert!(output.ends_with("\n1 changed, 1 new, 1 missing, 1 passed\n"), "{output}");
    assert!(
        folder.path("pictures/sub/x.png").exists() && folder.path("report/index.html").exists()
    );
    folder.run("diff old old", 0);
    folder.run("diff report report", 1);

    fs::write(folder.path("new/same.gif"), "GIF89a").unwrap();
    let found: Value = folder.run("diff old new --json", 2)[0].parse().unwrap();
    assert_eq!(found["images"][0]["status"], "error");
    assert_eq!(found["images"][1]["different_pixels"], 1);
}

#[test]
fn a_broken_pipe_does_not_change_the_exit_status() {
    let folder = with_images();
    for (arguments, status) in [("a.png a.png", 0), ("a.png b.png", 1), ("a.png absent.png", 2)] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let exit = folder
            .command(&format!("diff {arguments}"))
            .stdout(closed())
            .stderr(closed())
            .status()
            .unwrap();
        assert_eq!(exit.code(), Some(status));
    }
}
