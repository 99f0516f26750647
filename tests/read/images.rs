//! Images in nodes.

use std::path::Path;

use orthopipe::read::{Imported, ReadOptions, read};
use orthopipe_schemas::{Align, ImageFormat, PX, Size, Styling};
use tempfile::TempDir;

use crate::{detail, import, rich_text, size, warns};

const PICTURE: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 60 40'/>";

/// A folder with `allowed/in.svg`, `allowed/notes.txt` and `out.svg`.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::create_dir(folder.path().join("allowed")).unwrap();
    for (name, content) in [("allowed/in.svg", PICTURE), ("allowed/notes.txt", "words"), ("out.svg", PICTURE)] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    folder
}

/// Reads `statements` as a file in `folder`, with images allowed below `allowed`.
fn beside(folder: &Path, statements: &str) -> Imported {
    let mut options = ReadOptions::default();
    options.image_folder = Some(folder.join("allowed"));
    read(format!("graph {{ {statements} }}").as_bytes(), folder.join("input.gv").to_str().unwrap(), &options).unwrap()
}

#[test]
fn an_image_is_embedded_once_with_room_for_the_text_below() {
    let folder = folder();
    for statements in ["node [image=\"allowed/in.svg\" labelloc=b] a b", "node [image=\"in.svg\" labelloc=b] a b"] {
        let imported = beside(folder.path(), statements);
        let Styling { images, node_images, .. } = detail(&imported);
        let found: Vec<_> = images.values().map(|image| (image.format, image.size)).collect();
        assert_eq!((found, node_images.len()), (vec![(ImageFormat::Svg, Size::new(60 * PX, 40 * PX))], 2));
        assert_eq!((size(&imported, "a"), rich_text(&imported, "a").vertical), ([76.0, 71.0], Align::End));
    }
}

#[test]
fn nothing_is_read_outside_the_allowed_folder() {
    let folder = folder();
    let mut cases = vec![
        ("out.svg".to_owned(), "below the folder"),
        ("allowed/../out.svg".into(), "below the folder"),
        (folder.path().join("out.svg").display().to_string(), "below the folder"),
        ("notes.txt".into(), "not PNG"),
        (format!("file://{}", folder.path().join("allowed/in.svg").display()), "never fetched"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../out.svg", folder.path().join("allowed/link.svg")).unwrap();
        cases.push(("link.svg".into(), "below the folder"));
    }
    for (source, warning) in cases {
        let imported = beside(folder.path(), &format!("a [image={source:?}]"));
        assert!(detail::<Styling>(&imported).images.is_empty() && warns(&imported, warning), "{source}");
    }
    let unasked = import(format!("graph {{ a [image={:?}] }}", folder.path().join("allowed/in.svg")));
    assert!(detail::<Styling>(&unasked).images.is_empty() && warns(&unasked, "`--image-folder FOLDER` allows"));
}
