use std::fs;

use fastrand::Rng;
use image::{DynamicImage, GrayImage, ImageFormat};

use super::{Folder, assert_warns, is_free};
use crate::formats::{ImportOptions, Importer};
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::{Scene, Shape};

const YAML: &str = "image: map.img # the picture\nresolution: 0.1\norigin: [-1.05, 2, 0.0]\nnegate: 0
occupied_thresh: 0.6\nfree_thresh: 0.2\nextra: {mode: [raw]}\n";

fn pgm(width: usize, pixels: &[u8]) -> Vec<u8> {
    [format!("P5\n# a comment\n{width} {}\n255\n", pixels.len() / width).as_bytes(), pixels].concat()
}

impl Folder {
    fn with_pgm(width: usize, pixels: &[u8]) -> Self {
        let folder = Self::new();
        folder.write("map.img", pgm(width, pixels));
        folder
    }
}

/// For each cell of a map at the origin of [`YAML`], from the top row down, whether its centre is free.
fn free_cells(scene: &Scene, width: usize, height: usize) -> Vec<bool> {
    let free = |index: usize| {
        let x = Rational::new(index % width, 10) - Rational::from(1);
        let y = Rational::new(2 * (height - index / width) - 1, 20) + Rational::from(2);
        is_free(scene, &[x, y])
    };
    (0..width * height).map(free).collect()
}

#[test]
fn outlines_cover_exactly_the_blocked_cells() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let (width, height, density) = (rng.usize(1..14), rng.usize(1..14), rng.f32());
        let mut free: Vec<bool> = (0..width * height).map(|_| rng.f32() < density).collect();
        free[rng.usize(..width * height)] = true;
        let pixels: Vec<u8> = free.iter().map(|&free| if free { 254 } else { 0 }).collect();
        let scene = Folder::with_pgm(width, &pixels).import("map.yaml", YAML).unwrap();
        assert_eq!(free_cells(&scene, width, height), free);
    }
}

#[test]
fn a_room_is_one_outline_with_exact_corners() {
    let scene = Folder::with_pgm(5, &[[0; 5], [0, 0, 255, 255, 0], [0; 5]].concat())
        .import("map.yaml", YAML)
        .unwrap();
    let expected =
        "Scene(name: \"map\", robot: Point, bounds: (min: (-0.95, 2), max: (-0.55, 2.3)), obstacles: [
        PolygonWithHoles(outer: [(-0.95, 2), (-0.55, 2), (-0.55, 2.3), (-0.95, 2.3)],
                         holes: [[(-0.85, 2.2), (-0.65, 2.2), (-0.65, 2.1), (-0.85, 2.1)]])])";
    assert_eq!(scene, expected.parse().unwrap());
}

#[test]
fn thresholds_are_inclusive_and_follow_the_mode() {
    // 204 and 102 have the occupancies 0.2 and 0.6 exactly.
    let folder = Folder::with_pgm(8, &[255, 204, 203, 103, 102, 52, 51, 20]);
    let free = |yaml: &str, unknown_is_free| {
        let scene =
            folder.import_with("map.yaml", yaml, &ImportOptions { robot: None, unknown_is_free }).unwrap();
        free_cells(&scene, 8, 1).iter().map(|&free| if free { '.' } else { '#' }).collect::<String>()
    };
    assert_eq!(free(YAML, false), "..######");
    assert_eq!(free(YAML, true), "....####");
    assert_eq!(free(&YAML.replace("negate: 0", "negate: true"), false), "######..");
    assert_eq!(free(&YAML.replace("0.2", "0"), false), ".#######");
    assert_eq!(free(&format!("{YAML}mode: scale"), true), "..######");
    assert_eq!(free(&format!("{YAML}mode: raw"), false), "#######.");
    assert_eq!(free(&format!("{YAML}mode: raw"), true), ".....##.");
    let wall = Folder::with_pgm(3, &[255, 0, 1]);
    let options = ImportOptions { robot: None, unknown_is_free: true };
    let scene = wall.import_with("map.yaml", &YAML.replace("0.6", "1.0"), &options).unwrap();
    assert_eq!(free_cells(&scene, 3, 1), [true, false, true]);
}

#[test]
fn colours_are_averaged_and_transparency_is_unknown() {
    let folder = Folder::new();
    let pixels = vec![255, 255, 106, 255, 255, 255, 101, 255, 255, 255, 255, 0];
    let image = image::DynamicImage::from(image::RgbaImage::from_raw(3, 1, pixels).unwrap());
    for image in [image.to_rgba16().into(), image] {
        image.save_with_format(folder.0.path().join("map.img"), image::ImageFormat::Png).unwrap();
        assert_eq!(free_cells(&folder.import("map.yaml", YAML).unwrap(), 3, 1), [true, false, false]);
    }
}

#[test]
fn faulty_maps_are_refused() {
    let folder = Folder::with_pgm(2, &[255, 90]);
    let cases = [
        ("0.0]", "east]", "not a number"),
        ("extra:", "---\nimage:", "second YAML document"),
        (", 0.0]", "]", "three numbers"),
        ("0.1", "0", "above zero"),
        ("0.1", "0,1", "decimal comma"),
        ("0.6", "60", "between 0 and 1"),
        ("0.6", "0.1", "above `occupied_thresh`"),
        ("negate: 0", "negate: 2", "0 or 1"),
        ("negate: 0", "negate: 1\nmode: raw", "no agreed meaning"),
        ("negate: 0", "negate: 0\nmode: scaled", "did you mean `scale`"),
        ("negate: 0", "negate: 0\nnegate: 1", "twice"),
        ("resolution", "resolutoin", "did you mean `resolution`"),
        ("negate: 0", "negate: 0\nmode: raw", "no free cell"),
        ("map.img", "other.img", "cannot read"),
        ("map.img", "map.yaml", "cannot be decoded"),
        ("[-1", "[[-1", "not valid YAML"),
    ];
    for (good, bad, expected) in cases {
        assert_says(folder.import("map.yaml", &YAML.replace(good, bad)), expected);
    }
    fs::write(folder.0.path().join("map.img"), "P5 100000 100000 255 ").unwrap();
    assert_says(folder.import("map.yaml", YAML), "more than the limit");
    assert_says(folder.import("map.pgm", "P2 1 1 255 0"), "YAML file");
    assert_says(folder.import("notes.txt", "hello"), "format is not known");
}

#[test]
fn every_image_format_gives_the_same_map() {
    // Blocks of 8 by 8 pixels survive JPEG.
    let blocks = [[254, 0, 128], [254, 254, 0]];
    let image = GrayImage::from_fn(24, 16, |x, y| [blocks[y as usize / 8][x as usize / 8]].into());
    let expected: Vec<bool> = image.iter().map(|&pixel| pixel == 254).collect();
    let folder = Folder::new();
    for extension in ["bmp", "gif", "jpg", "png", "tga", "tiff", "webp"] {
        let (name, format) = (format!("map.{extension}"), ImageFormat::from_extension(extension).unwrap());
        DynamicImage::from(image.clone())
            .to_rgb8()
            .save_with_format(folder.0.path().join(&name), format)
            .unwrap();
        let scene = folder.import("map.yaml", &YAML.replace("map.img", &name)).unwrap();
        assert_eq!(free_cells(&scene, 24, 16), expected, "{extension}");
    }
}

#[test]
fn maps_as_they_come_give_the_same_scene_and_say_what_was_assumed() {
    let folder = Folder::with_pgm(3, &[254, 0, 254]);
    let expected = folder.import("map.yaml", YAML).unwrap();
    let cases: [(&str, &str, &[&str]); 12] = [
        ("negate: 0", "negate: no", &[]),
        ("negate: 0", "negate: Off", &[]),
        ("negate: 0", "negate: False", &[]),
        ("image", "%YAML:1.0\n---\nimage", &[]),
        ("[-1.05, 2, 0.0]", "\n- -1.05\n- 2\n- -0.0", &[]),
        ("0.0]", "-nan]", &["taken as 0"]),
        ("0.0]", ".NaN]", &["taken as 0"]),
        ("0.0]", "-nan(ind)]", &["taken as 0"]),
        ("map.img", "/no/such/folder/map.img", &["beside the YAML"]),
        ("map.img", "~/maps/map.img", &["beside the YAML"]),
        ("map.img", "maps/map.img", &["beside the YAML"]),
        ("map.img", r"C:\maps\map.img", &["beside the YAML"]),
    ];
    for (old, new, warnings) in cases {
        let import = folder.load(&Importer::default(), "map.yaml", &YAML.replace(old, new)).unwrap();
        assert_eq!(import.scene, expected, "{new}");
        assert_warns(&import, warnings);
    }
}

#[test]
fn the_grey_of_unknown_cells_is_not_free_in_silence() {
    let folder = Folder::with_pgm(3, &[254, 205, 205]);
    let load = |threshold, unknown_is_free| {
        let importer = Importer::new(ImportOptions { robot: None, unknown_is_free });
        folder.load(&importer, "map.yaml", &YAML.replace("0.2", threshold)).unwrap()
    };
    assert_eq!(free_cells(&load("0.25", false).scene, 3, 1), [true; 3]);
    assert_warns(&load("0.25", false), &["grey 205 free"]);
    assert_warns(&load("0.25", true), &[]);
    assert_warns(&load("0.196", false), &[]);
}

#[test]
fn a_yaw_turns_the_map_about_its_origin() {
    let free = [true, false, true, true, true, false];
    let folder = Folder::with_pgm(3, &free.map(|free| if free { 254 } else { 0 }));
    let upright = folder.import("map.yaml", YAML).unwrap();
    for yaw in [1e-13, 0.3, 1.57, -2.0, 3.0, 4.5, -1000.25_f64] {
        let yaml = YAML.replace("0.0]", &format!("{yaw}]"));
        let import = folder.load(&Importer::default(), "map.yaml", &yaml).unwrap();
        assert_warns(&import, &["--ignore-yaw"]);
        let at = |x: f64, y: f64| {
            [-1.05 + 0.1 * (x * yaw.cos() - y * yaw.sin()), 2.0 + 0.1 * (x * yaw.sin() + y * yaw.cos())]
        };
        for (column, row) in (-1..4).flat_map(|column| (-1..3).map(move |row| (column, row))) {
            let expected =
                (0..3).contains(&column) && (0..2).contains(&row) && free[(3 * (1 - row) + column) as usize];
            let centre = at(f64::from(column) + 0.5, f64::from(row) + 0.5).map(Rational::from_finite);
            assert_eq!(is_free(&import.scene, &centre), expected, "{yaw} {column} {row}");
        }
        // The map's lower edge is exactly as long as before, and within 1e-12 radians of the yaw.
        let Some(Shape::Polygon { rings }) = import.scene.obstacles().last() else { panic!() };
        let [dx, dy] = [0, 1].map(|axis| &rings[1][1][axis] - &rings[1][0][axis]);
        assert_eq!(&dx * &dx + &dy * &dy, Rational::new(9, 100));
        assert!((dy.to_f64() * yaw.cos() - dx.to_f64() * yaw.sin()).abs() < 0.3e-12, "{yaw}");

        let import = folder.load(&Importer::default().ignore_yaw(true), "map.yaml", &yaml).unwrap();
        assert_warns(&import, &[]);
        assert_eq!(import.scene, upright);
    }
}

#[test]
fn a_mask_keeps_out_of_its_occupied_cells_in_its_own_frame() {
    let folder = Folder::with_pgm(7, &[254; 7]);
    let load = |pixels: &[u8], mode: &str| {
        folder.write("mask.pgm", pgm(3, pixels));
        let yaml = YAML.replace("map.img", "mask.pgm").replace("0.1\n", "0.2\n").replace("-1.05", "-0.95");
        let importer = Importer::default().keep_out(folder.write("mask.yaml", yaml + mode));
        folder.load(&importer, "map.yaml", YAML).unwrap()
    };
    for mode in ["", "mode: scale"] {
        let import = load(&[255, 0, 150], mode);
        assert_eq!(free_cells(&import.scene, 7, 1), [true, true, true, false, false, true, true]);
        assert_warns(&import, &["1 cell between its thresholds"]);
    }
    assert_warns(&load(&[255, 0, 205], ""), &[]);
    assert_eq!(free_cells(&load(&[0; 3], "").scene, 7, 1), [true, false, false, false, false, false, false]);
    assert_warns(&load(&[255; 3], ""), &["keeps nothing out"]);
    let faint = image::GrayAlphaImage::from_raw(3, 1, vec![0, 255, 0, 254, 0, 0]).unwrap();
    faint.save(folder.write("faint.png", "")).unwrap();
    let importer =
        Importer::default().keep_out(folder.write("faint.yaml", YAML.replace("map.img", "faint.png")));
    assert_warns(
        &folder.load(&importer, "map.yaml", YAML).unwrap(),
        &["1 cell between its thresholds or partly"],
    );
    assert_says(folder.load(&Importer::default().keep_out("mask.pgm"), "map.yaml", YAML), "YAML file");
    assert_says(folder.load(&Importer::default().floor(true), "map.yaml", YAML), "`--floor` is for WKT");
}

const MOVING_AI: &str = "type octile\nheight 2\nwidth 4\nmap\n.@GT\nSOW.\n";

#[test]
fn a_moving_ai_map_keeps_the_coordinates_of_its_queries() {
    let folder = Folder::new();
    let scene = folder.import("arena.map", &MOVING_AI.replace('\n', "\r\n")).unwrap();
    let row = |y: i32| {
        (0..5).map(|x| is_free(&scene, &[x, y].map(|k| Rational::new(2 * k + 1, 2)))).collect::<Vec<_>>()
    };
    assert_eq!([row(0), row(1)], [[true, false, true, false, false], [true, false, false, true, false]]);
    let cases = [
        ("SOW.", "SOW", "this row has 3 cells"),
        ("SOW.", "SOé.", "unknown terrain `é`"),
        ("SOW.", "", "its height is 2"),
        ("height 2", "height 1", "more rows"),
        ("width 4", "", "lacks the width"),
        ("octile", "hex", "does not belong"),
    ];
    for (good, bad, expected) in cases {
        assert_says(folder.import("arena.map", &MOVING_AI.replace(good, bad)), expected);
    }
}

#[test]
fn corrupted_maps_are_refused_or_give_scenes() {
    let folder = Folder::with_pgm(2, &[255, 0]);
    for (name, sample) in [("a.yaml", YAML), ("a.map", MOVING_AI)] {
        fuzz(&[sample], 1500, |text| folder.import(name, text).map(drop));
    }
}
