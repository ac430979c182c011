//! What the viewer shows, and how input changes it.

use std::sync::Arc;

use super::drag::Drag;
use super::margins::{FOOTER, HEADER, scrubbed_share};
use super::playback::Playback;
use crate::cspace::Axis;
use crate::render::artist::View;
use crate::render::camera::{Camera, Pixel, rotation};
use crate::render::drawing::{Drawing, Layer};
use crate::render::stage::{Cast, Pose};
use crate::render::trace::Collider;
use crate::scene::{Query, Scene};

/// The layers that the keys 1 to 5 switch.
pub(super) const LAYERS: [(Layer, &str); 5] = [
    (Layer::Obstacles, "obstacles"),
    (Layer::Cells, "cells"),
    (Layer::Roadmap, "roadmap"),
    (Layer::Ghosts, "ghosts"),
    (Layer::Trail, "trail"),
];

const SCRUB_STEP: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    Key(char),
    /// So many steps along the path.
    Step(f64),
    /// A button goes down: the main one, or any other.
    Press {
        is_main: bool,
    },
    Release,
    Move(Pixel),
    /// Notches of the wheel.
    Scroll(f64),
}

/// A drawing that the viewer wants.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Request {
    /// Counts the requests, so that late replies can be told.
    pub number: u64,
    pub query: Option<Query>,
    pub view: View,
    pub axes: Vec<usize>,
    /// Those of the drawing that it replaces, so that the picture does not swing round during a drag.
    pub angles: Option<[f64; 2]>,
    /// Whether to draw the scene first, before the outcome is known.
    pub wants_preview: bool,
}

enum Gesture {
    End(Drag),
    Scrub,
    Orbit,
    Pan,
}

/// How the user has moved one view's camera.
#[derive(Clone, Copy)]
struct Sight {
    /// From the drawing's own angles.
    orbit: [f64; 2],
    zoom: f64,
    pan: Pixel,
}

const FIRST_SIGHT: Sight = Sight { orbit: [0.0; 2], zoom: 1.0, pan: Pixel::new(0.0, 0.0) };

pub(super) struct State {
    pub title: String,
    /// In pixels, before any scaling for a dense screen.
    pub size: Pixel,
    pub playback: Playback,
    pub view: View,
    pub hidden: Vec<Layer>,
    pub shows_help: bool,
    /// Why the scene file could not be read again.
    pub error: Option<String>,
    pub is_busy: bool,
    pub is_closed: bool,
    /// The coordinates that the configuration view shows, once the user has chosen.
    pub shown_axes: Vec<usize>,
    axes: Vec<Axis>,
    queries: Vec<Query>,
    current: usize,
    drawings: [Option<Arc<Drawing>>; 2],
    sights: [Sight; 2],
    cursor: Pixel,
    gesture: Option<Gesture>,
    requests: u64,
}

impl State {
    pub fn new(scene: &Scene, queries: Vec<Query>, size: Pixel) -> Self {
        let mut state = Self {
            title: String::new(),
            size,
            playback: Playback::new(0.0, true),
            view: View::Workspace,
            hidden: Vec::new(),
            shows_help: false,
            error: None,
            is_busy: false,
            is_closed: false,
            shown_axes: Vec::new(),
            axes: Vec::new(),
            queries: Vec::new(),
            current: 0,
            drawings: [None, None],
            sights: [FIRST_SIGHT; 2],
            cursor: Pixel::zeros(),
            gesture: None,
            requests: 0,
        };
        state.load(scene, queries);
        state
    }

    /// Changes the scene. The query of the same name, the camera and the playback stay.
    pub fn load(&mut self, scene: &Scene, queries: Vec<Query>) {
        let name = self.query().map(|query| &query.name);
        self.current = queries.iter().position(|query| Some(&query.name) == name).unwrap_or(0);
        let axes = Collider::new(scene).axes().to_vec();
        if axes.len() != self.axes.len() {
            self.shown_axes.clear();
        }
        self.title = scene.name().unwrap_or_default().into();
        (self.axes, self.queries, self.error) = (axes, queries, None);
        (self.drawings, self.gesture) = ([None, None], None);
    }

    pub fn query(&self) -> Option<&Query> {
        self.queries.get(self.current)
    }

    pub fn drawing(&self) -> Option<&Arc<Drawing>> {
        self.drawings[self.view as usize].as_ref()
    }

    /// Asks for the present query in the present view. Replies to earlier requests no longer count.
    pub fn request(&mut self) -> Request {
        (self.requests, self.is_busy) = (self.requests + 1, true);
        let (query, axes) = (self.query().cloned(), self.shown_axes.clone());
        Request {
            number: self.requests,
            query,
            view: self.view,
            axes,
            angles: self.drawing().map(|drawing| drawing.angles),
            wants_preview: self.drawing().is_none(),
        }
    }

    pub fn receive(&mut self, number: u64, drawing: Drawing, is_final: bool) {
        // A picture that changed its frame during a drag would pull away from the cursor.
        let has_moved = self.drawing().is_some_and(|old| old.stage.frame != drawing.stage.frame);
        if number == self.requests && !(has_moved && matches!(self.gesture, Some(Gesture::End(_)))) {
            (self.drawings[self.view as usize], self.is_busy) = (Some(Arc::new(drawing)), !is_final);
        }
    }

    pub fn camera(&self) -> Option<Camera> {
        let (drawing, sight) = (self.drawing()?, self.sights[self.view as usize]);
        let panel = self.size - Pixel::new(0.0, HEADER + FOOTER);
        let (mut camera, _) = Camera::fitting(drawing, Pixel::new(0.0, HEADER), panel);
        if drawing.stage.frame.is_spatial() {
            camera.rotation = rotation([0, 1].map(|k| drawing.angles[k] + sight.orbit[k]));
        }
        Some(Camera { scale: camera.scale * sight.zoom, centre: camera.centre + sight.pan, ..camera })
    }

    /// Whether the camera has left the direction from which opaque obstacles are known not to hide the robot.
    pub fn has_orbited(&self) -> bool {
        self.sights[self.view as usize].orbit != [0.0; 2]
    }

    /// Where the robot is: in the user's hand, along its path, or nowhere.
    pub fn poses(&self) -> Option<Vec<Pose>> {
        match (&self.gesture, self.drawing()?) {
            (Some(Gesture::End(drag)), drawing) => Some(drawing.stage.poses(&drag.configuration)),
            (_, drawing) => Some(drawing.motion.as_ref()?.at(self.playback.share)),
        }
    }

    /// Applies one input. If it calls for a new drawing, returns the request.
    pub fn handle(&mut self, input: Input) -> Option<Request> {
        match input {
            Input::Key(key) => return self.press_key(key.to_ascii_lowercase()),
            Input::Move(cursor) => return self.move_cursor(cursor),
            Input::Step(steps) => self.playback.scrub(self.playback.share + steps * SCRUB_STEP),
            Input::Press { is_main } => {
                self.gesture = self.gesture_at_cursor(is_main);
                if matches!(self.gesture, Some(Gesture::Scrub)) {
                    return self.move_cursor(self.cursor);
                }
            }
            Input::Release => {
                let was_dragging = matches!(self.gesture.take(), Some(Gesture::End(_)));
                return (was_dragging && self.is_busy).then(|| self.request());
            }
            Input::Scroll(notches) => {
                let (arm, sight) =
                    (self.cursor - self.camera()?.centre, &mut self.sights[self.view as usize]);
                let zoom = (sight.zoom * 1.15_f64.powf(notches)).clamp(0.2, 2000.0);
                (sight.pan, sight.zoom) = (sight.pan + arm * (1.0 - zoom / sight.zoom), zoom);
            }
        }
        None
    }

    fn press_key(&mut self, key: char) -> Option<Request> {
        match key {
            ' ' => self.playback.is_playing ^= true,
            '+' | '=' => self.playback.hasten(2.0),
            '-' => self.playback.hasten(0.5),
            'h' | '?' => self.shows_help ^= true,
            'r' => self.sights[self.view as usize] = FIRST_SIGHT,
            'q' => self.is_closed = true,
            '1'..='5' => {
                let (layer, _) = LAYERS[key as usize - '1' as usize];
                match self.hidden.iter().position(|&hidden| hidden == layer) {
                    Some(index) => drop(self.hidden.remove(index)),
                    None => self.hidden.push(layer),
                }
            }
            'n' | 'p' if self.queries.len() > 1 => {
                let step = if key == 'n' { 1 } else { self.queries.len() - 1 };
                self.current = (self.current + step) % self.queries.len();
                (self.drawings, self.gesture) = ([None, None], None);
                self.playback.rewind();
                return Some(self.request());
            }
            'v' => {
                if self.is_busy {
                    self.drawings[self.view as usize] = None;
                }
                self.view = if self.view == View::Workspace { View::Configuration } else { View::Workspace };
                self.gesture = None;
                return (self.is_busy || self.drawing().is_none()).then(|| self.request());
            }
            'a' => {
                let Cast::Marker(shown) = &self.drawing()?.stage.cast else { return None };
                self.shown_axes = shown.iter().map(|axis| (axis.coordinate + 1) % self.axes.len()).collect();
                (self.drawings, self.gesture) = ([None, None], None);
                return Some(self.request());
            }
            _ => {}
        }
        None
    }

    fn gesture_at_cursor(&self, is_main: bool) -> Option<Gesture> {
        let (drawing, camera) = (self.drawing()?, self.camera()?);
        let drag = self
            .query()
            .and_then(|query| Drag::grab(drawing, &camera, query, &self.axes, self.cursor, !is_main));
        Some(match drag {
            _ if self.cursor.y > self.size.y - FOOTER => Gesture::Scrub,
            Some(drag) => Gesture::End(drag),
            None if is_main && drawing.stage.frame.is_spatial() => Gesture::Orbit,
            None => Gesture::Pan,
        })
    }

    fn move_cursor(&mut self, cursor: Pixel) -> Option<Request> {
        let moved = cursor - std::mem::replace(&mut self.cursor, cursor);
        let (drawing, camera) = (self.drawing()?.clone(), self.camera()?);
        let sight = &mut self.sights[self.view as usize];
        match self.gesture.as_mut()? {
            Gesture::Scrub => self.playback.scrub(scrubbed_share(cursor.x, self.size.x)),
            Gesture::Pan => sight.pan += moved,
            Gesture::Orbit => {
                let ([around, above], home) = (sight.orbit, drawing.angles[1]);
                sight.orbit =
                    [around - 0.4 * moved.x, (above + 0.4 * moved.y).clamp(-90.0 - home, 90.0 - home)];
            }
            Gesture::End(drag) => {
                drag.follow(&drawing.stage, &camera, cursor);
                drag.apply(&mut self.queries[self.current]);
                self.drawings[1 - self.view as usize] = None;
                self.playback.rewind();
                return Some(self.request());
            }
        }
        None
    }
}
