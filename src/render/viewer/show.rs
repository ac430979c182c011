//! The public `Viewer`: a window, a screenshot or a recording.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::time::{Duration, Instant};

use image::RgbImage;
use kiss3d::event::{Action, Key, Modifiers, MouseButton, WindowEvent};
use kiss3d::window::{OffscreenSurface, Window};

use super::canvas::Canvas;
use super::encode::{self, Gif};
use super::playback::Playback;
use super::state::{Input, LAYERS, State};
use super::worker::{RESOLUTION, Worker};
use crate::budget::{Budget, Limit};
use crate::planner::{Outcome, PlanError, Planner};
use crate::render::artist::{Artist, Subject, View};
use crate::render::camera::Pixel;
use crate::scene::Query;

/// A recording's frames, and how long each and the last are shown, in hundredths of a second.
const FRAMES: u32 = 80;
const FRAME_DELAY: u16 = 7;
const LAST_DELAY: u16 = 100;

/// Smaller pictures are laid out at this width or height and scaled down, so that the text fits.
const LEAST_LAYOUT: Pixel = Pixel::new(640.0, 360.0);

/// The least time for a frame, where the screen does not set the pace.
const FRAME_TIME: Duration = Duration::from_millis(15);

/// What a [`Viewer`] shows at first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ViewOptions {
    /// The width and height in pixels, each within [`Self::SIDES`].
    pub size: [u16; 2],
    /// The workspace or the configuration space.
    pub view: View,
    /// How far along its path the robot stands still, from 0 to 1. Without it a window plays, and a
    /// screenshot shows the middle.
    pub at: Option<f64>,
    /// Up to three distinct coordinates for the configuration view. If none, those that change most.
    pub axes: Vec<usize>,
    /// Layers to hide: `obstacles`, `cells`, `roadmap`, `ghosts` or `trail`.
    pub hidden: Vec<String>,
}

impl ViewOptions {
    /// The lengths that a picture's side may have.
    pub const SIDES: std::ops::RangeInclusive<u16> = 64..=4096;
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self { size: [1100, 720], view: View::Workspace, at: None, axes: Vec::new(), hidden: Vec::new() }
    }
}

/// Why nothing was shown.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ViewError {
    /// An option is out of range.
    #[error("{0}")]
    Options(String),
    /// There is no screen to open a window on.
    #[error("cannot open a window: {0}")]
    NoDisplay(String),
    /// There is no working graphics driver.
    #[error("cannot draw, for lack of a working graphics adapter: {0}")]
    NoAdapter(String),
    /// The picture could not be put in its file format.
    #[error("cannot encode the picture: {0}")]
    Encoding(String),
    /// A query does not suit the robot, or the budget ran out.
    #[error(transparent)]
    Plan(#[from] PlanError),
}

impl From<Limit> for ViewError {
    fn from(limit: Limit) -> Self {
        Self::Plan(limit.into())
    }
}

/// Shows a planner's answers to some queries with kiss3d. Use it from the main thread, and once
/// in a process: kiss3d keeps one graphics context.
pub struct Viewer {
    planner: Planner,
    state: State,
    options: ViewOptions,
}

impl Viewer {
    /// A viewer that starts with the first query.
    ///
    /// # Errors
    /// [`ViewError::Options`], or [`ViewError::Plan`] if a query does not suit the robot.
    pub fn new(planner: Planner, queries: Vec<Query>, options: ViewOptions) -> Result<Self, ViewError> {
        let (expected, axes) = (planner.scene().coordinates().len(), &options.axes);
        let mut lengths = queries.iter().flat_map(|query| [query.start.len(), query.goal.len()]);
        if let Some(found) = lengths.find(|&found| found != expected) {
            return Err(PlanError::Coordinates { expected, found }.into());
        }
        let require =
            |holds: bool, rule: &str| holds.then_some(()).ok_or_else(|| ViewError::Options(rule.into()));
        let are_distinct = (0..axes.len()).all(|k| axes[k] < expected && !axes[..k].contains(&axes[k]));
        require(axes.len() <= 3 && are_distinct, "the axes must be at most three distinct coordinates")?;
        let (least, most) = ViewOptions::SIDES.into_inner();
        let fits = options.size.iter().all(|side| ViewOptions::SIDES.contains(side));
        require(fits, &format!("each side must be from {least} to {most} pixels"))?;
        require(
            options.at.is_none_or(|at| (0.0..=1.0).contains(&at)),
            "the share of the path must be from 0 to 1",
        )?;

        let size = Pixel::from(options.size.map(f64::from));
        let shrinkage = size.component_div(&LEAST_LAYOUT).min().min(1.0);
        let mut state = State::new(planner.scene(), queries, size / shrinkage);
        (state.view, state.playback) =
            (options.view, Playback::new(options.at.unwrap_or(0.0), options.at.is_none()));
        state.shown_axes.clone_from(axes);
        for name in &options.hidden {
            let layer = LAYERS.iter().find(|(_, known)| known == name).map(|&(layer, _)| layer);
            require(layer.is_some(), &format!("there is no layer `{name}`"))?;
            state.hidden.extend(layer.filter(|layer| !state.hidden.contains(layer)));
        }
        Ok(Self { planner, state, options })
    }

    /// Opens a window, and returns when it is closed. Each plan runs on a new budget from `budgets`.
    /// Whenever the file `source` changes it is read again, and `select` picks its queries.
    ///
    /// # Errors
    /// [`ViewError::NoDisplay`] or [`ViewError::NoAdapter`].
    pub fn open(
        self,
        source: Option<&Path>,
        select: impl Fn(&Planner) -> Vec<Query>,
        budgets: impl Fn() -> Budget,
    ) -> Result<(), ViewError> {
        let Self { planner, mut state, options } = self;
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if cfg!(target_os = "linux")
            && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
        {
            return Err(ViewError::NoDisplay("neither DISPLAY nor WAYLAND_DISPLAY is set".into()));
        }
        let mut worker = Worker::new(planner, &budgets);
        source.into_iter().for_each(|path| worker.watch(path.to_owned()));
        worker.submit(state.request());
        let [width, height] = options.size.map(u32::from);
        let mut window = started(|| pollster::block_on(Window::new_with_size("pianomover", width, height)))?;
        let (mut canvas, mut clock, mut caption) = (Canvas::new(&mut window), Instant::now(), String::new());
        while !state.is_closed {
            let (density, mut latest) = (window.scale_factor(), None);
            state.size = Pixel::new(window.width().max(1).into(), window.height().max(1).into()) / density;
            for event in window.events().iter() {
                latest = input(event.value, density).and_then(|input| state.handle(input)).or(latest);
            }
            latest.into_iter().for_each(|request| worker.submit(request));
            worker.update(&mut state, &select);
            let elapsed = std::mem::replace(&mut clock, Instant::now()).elapsed();
            if !state.is_busy {
                state.playback.advance(elapsed.as_secs_f64().min(0.25));
            }
            state.is_closed |= !canvas.render(&mut window, &state, true);
            if caption != state.caption() {
                caption = state.caption();
                window.set_title(&caption);
            }
            std::thread::sleep(FRAME_TIME.saturating_sub(clock.elapsed()));
        }
        Ok(())
    }

    /// Answers the first query, and prepares to draw it without a window.
    ///
    /// # Errors
    /// [`ViewError::NoAdapter`], or [`ViewError::Plan`] if the budget runs out.
    pub fn offscreen(self, budget: &Budget) -> Result<Offscreen, ViewError> {
        let Self { mut planner, mut state, options } = self;
        let [width, height] = options.size.map(u32::from);
        let oversampling = if width.max(height) <= 2048 { 2 } else { 1 };
        let create =
            || pollster::block_on(OffscreenSurface::new(oversampling * width, oversampling * height));
        let mut surface = started(create)?;
        let request = state.request();
        let query = request.query.as_ref();
        let outcome = query.map(|query| planner.plan(&query.start, &query.goal, budget)).transpose()?;
        if let Some(Outcome::Undecided(limit)) = outcome {
            return Err(limit.into());
        }
        let mut artist = Artist::new(&mut planner, &request.axes, RESOLUTION, budget);
        state.receive(
            request.number,
            artist.draw(Subject { query, outcome: outcome.as_ref() }, request.view),
            true,
        );
        budget.check()?;
        Ok(Offscreen { canvas: Canvas::new(surface.window_mut()), surface, state, options, oversampling })
    }
}

/// A [`Viewer`] that draws into memory, and needs no display.
pub struct Offscreen {
    canvas: Canvas,
    surface: OffscreenSurface,
    state: State,
    options: ViewOptions,
    oversampling: u32,
}

impl Offscreen {
    fn frame(&mut self, share: f64) -> Result<RgbImage, ViewError> {
        self.state.playback.scrub(share);
        self.canvas.render(self.surface.window_mut(), &self.state, false);
        let image = encode::shrunk(&self.surface.snap_image(), self.oversampling);
        // Every picture has white margins, but some drivers fail without a word.
        if image.pixels().all(|pixel| pixel.0 == [0; 3]) {
            return Err(ViewError::NoAdapter("the driver drew nothing".into()));
        }
        Ok(image)
    }

    /// A PNG file's bytes.
    ///
    /// # Errors
    /// [`ViewError::NoAdapter`] or [`ViewError::Encoding`].
    pub fn screenshot(&mut self) -> Result<Vec<u8>, ViewError> {
        encode::png(&self.frame(self.options.at.unwrap_or(0.5))?).map_err(encoding)
    }

    /// The bytes of a GIF file that loops over the whole motion. Without a path it has one frame.
    ///
    /// # Errors
    /// As for [`Self::screenshot`], or [`ViewError::Plan`] if the budget runs out.
    pub fn record(&mut self, budget: &Budget) -> Result<Vec<u8>, ViewError> {
        let last = if self.state.poses().is_some() { FRAMES - 1 } else { 0 };
        let mut gif = Gif::new(self.options.size).map_err(encoding)?;
        for number in 0..=last {
            budget.check()?;
            let image = self.frame(f64::from(number) / f64::from(FRAMES - 1))?;
            gif.add(image, if number == last { LAST_DELAY } else { FRAME_DELAY }).map_err(encoding)?;
        }
        gif.finish().map_err(encoding)
    }
}

fn encoding(error: impl ToString) -> ViewError {
    ViewError::Encoding(error.to_string())
}

/// Makes a window or a surface. kiss3d has no way to report failure but to panic.
fn started<T>(create: impl FnOnce() -> T) -> Result<T, ViewError> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(create));
    panic::set_hook(hook);
    result.map_err(|payload| {
        let text =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        match text.unwrap_or_default() {
            text if text.contains("adapter") || text.contains("device") => {
                ViewError::NoAdapter("none was found".into())
            }
            text if text.contains("event loop") => {
                ViewError::NoDisplay("the display cannot be reached".into())
            }
            text => ViewError::NoDisplay(text.into()),
        }
    })
}

fn input(event: WindowEvent, density: f64) -> Option<Input> {
    Some(match event {
        WindowEvent::Char(key) => Input::Key(key),
        WindowEvent::Key(key, Action::Press, _) => match key {
            Key::Left => Input::Step(-1.0),
            Key::Right => Input::Step(1.0),
            Key::Home => Input::Step(f64::NEG_INFINITY),
            Key::End => Input::Step(f64::INFINITY),
            Key::Escape => Input::Key('q'),
            _ => return None,
        },
        WindowEvent::MouseButton(button, Action::Press, modifiers) => {
            Input::Press { is_main: button == MouseButton::Button1 && !modifiers.contains(Modifiers::Shift) }
        }
        WindowEvent::MouseButton(_, Action::Release, _) => Input::Release,
        WindowEvent::CursorPos(x, y, _) => Input::Move(Pixel::new(x, y) / density),
        WindowEvent::Scroll(_, up, _) => Input::Scroll(up / 10.0),
        _ => return None,
    })
}
