//! `pianomover view`: the motion and the configuration space, in a window or as a picture.

use std::path::PathBuf;

use super::limits::Limits;
use super::outcome::{Exit, Failure};
use super::source::Selection;

const EXAMPLES: &str = "\
Examples:
  pianomover example piano > piano.ron
  pianomover view piano.ron
  pianomover view piano.ron --record piano.gif --size 720x480
  pianomover view piano.ron --screenshot space.png --view configuration --hide roadmap

In the window, H lists the controls. Saving the scene file reloads it.";

/// Watch the motion, and the configuration space behind it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A scene, or a roadmap saved by `build`; - is standard input
    scene: PathBuf,

    /// Save a PNG picture of the first query, and open no window
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,

    /// Save a GIF animation of the first query, and open no window
    #[arg(long, value_name = "FILE.gif")]
    record: Option<PathBuf>,

    /// The size in pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1100x720", value_parser = size)]
    size: [u16; 2],

    /// Stand the robot this far along its path, from 0 to 1 [a screenshot's default: 0.5]
    #[arg(long, value_name = "SHARE", value_parser = share, allow_negative_numbers = true)]
    at: Option<f64>,

    /// Which space to show
    #[arg(long, value_enum, default_value_t = Space::Workspace)]
    view: Space,

    /// Up to three coordinates for the configuration view, such as x,angle [default: those that change most]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    axes: Vec<String>,

    /// Layers to leave out
    #[arg(long, value_name = "LAYERS", value_delimiter = ',')]
    #[arg(value_parser = ["obstacles", "cells", "roadmap", "ghosts", "trail"])]
    hide: Vec<String>,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Space {
    Workspace,
    #[value(aliases = ["config", "cspace", "configuration-space"])]
    Configuration,
}

fn size(text: &str) -> Result<[u16; 2], &'static str> {
    let sides = text.split_once(['x', 'X', ',']).and_then(|(a, b)| Some([a.parse().ok()?, b.parse().ok()?]));
    sides.ok_or("expected a width and a height in pixels, such as 800x600")
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: &Args) -> Result<Exit, Failure> {
    let help = "run `cargo install --path . --features viewer` in pianomover's source folder, \
                or draw a picture with `pianomover plan SCENE --svg FILE`";
    Err(Failure::usage("this pianomover was built without the viewer", Some(help)))
}

#[cfg(feature = "viewer")]
pub use viewer::run;

#[cfg(feature = "viewer")]
mod viewer {
    use std::mem::ManuallyDrop;

    use pianomover::{Planner, Scene, View, ViewError, ViewOptions, Viewer};

    use super::{Args, Exit, Failure, Space};
    use crate::cli::{output, source};

    const DISPLAY_HELP: &str = "`--screenshot FILE.png` and `--record FILE.gif` need no display. For a window on \
        Debian or Ubuntu:\n  apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1\n\
        and, with no screen, `apt install xvfb xauth` and run this under `xvfb-run`";
    const ADAPTER_HELP: &str = "install a Vulkan driver. One that needs no graphics card, on Debian or Ubuntu:\n  \
        apt install mesa-vulkan-drivers libvulkan1";

    impl From<ViewError> for Failure {
        fn from(error: ViewError) -> Self {
            match error {
                ViewError::Plan(error) => error.into(),
                ViewError::NoDisplay(_) => Self::usage(error, Some(DISPLAY_HELP)),
                ViewError::NoAdapter(_) => Self::usage(error, Some(ADAPTER_HELP)),
                _ => Self::usage(error, None),
            }
        }
    }

    fn options(args: &Args, scene: &Scene) -> Result<ViewOptions, Failure> {
        let (names, mut options) = (scene.coordinates(), ViewOptions::default());
        for name in &args.axes {
            options.axes.push(names.iter().position(|known| known == name).ok_or_else(|| {
                let help = format!("the coordinates are {}", names.join(", "));
                Failure::usage(format!("--axes: there is no coordinate `{name}`"), Some(&help))
            })?);
        }
        options.view = match args.view {
            Space::Workspace => View::Workspace,
            Space::Configuration => View::Configuration,
        };
        (options.size, options.at, options.hidden) = (args.size, args.at, args.hide.clone());
        Ok(options)
    }

    pub fn run(args: &Args) -> Result<Exit, Failure> {
        output::reserve(&args.scene, &[&args.screenshot, &args.record], false)?;
        let planner = ManuallyDrop::into_inner(source::planner(&args.scene)?);
        let (queries, options) = (args.selection.queries(planner.scene())?, options(args, planner.scene())?);
        let viewer = Viewer::new(planner, queries, options)?;
        if args.screenshot.is_none() && args.record.is_none() {
            // An edit may remove the chosen query; the scene's own then serve.
            let select = |planner: &Planner| {
                args.selection.queries(planner.scene()).unwrap_or_else(|_| planner.scene().queries().to_vec())
            };
            let watched = Some(&*args.scene).filter(|&path| source::input(path) == path);
            args.limits.start_threads(false)?;
            viewer.open(watched, select, || args.limits.budget())?;
            return Ok(Exit::Success);
        }
        let files = args.limits.run(|budget| {
            let mut offscreen = viewer.offscreen(budget)?;
            let png = args.screenshot.as_ref().map(|path| offscreen.screenshot().map(|bytes| (path, bytes)));
            let gif = args.record.as_ref().map(|path| offscreen.record(budget).map(|bytes| (path, bytes)));
            Ok([png.transpose()?, gif.transpose()?])
        })?;
        for (path, bytes) in files.into_iter().flatten() {
            output::save(path, |out| out.write_all(&bytes))?;
        }
        Ok(Exit::Success)
    }
}
