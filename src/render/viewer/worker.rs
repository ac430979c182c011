//! Planning, drawing and reading files, all off the thread that shows the frames.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::Duration;
use std::{fs, thread};

use super::state::{Request, State};
use crate::budget::Budget;
use crate::input::InputError;
use crate::planner::{Outcome, Planner};
use crate::render::artist::{Artist, Subject};
use crate::render::drawing::Drawing;
use crate::scene::Query;

/// The faces along the longest side of a curved surface.
pub(super) const RESOLUTION: usize = 64;

const WATCH_INTERVAL: Duration = Duration::from_millis(150);

enum Job {
    Load(Box<Planner>),
    Draw(Request, Budget),
}

enum Event {
    Drawn { number: u64, drawing: Box<Drawing>, is_final: bool },
    Read(Result<Box<Planner>, InputError>),
}

/// The handle of a thread that owns the planner. Its threads end when it is dropped.
pub(super) struct Worker<'a> {
    jobs: Sender<Job>,
    events: Receiver<Event>,
    /// The file's watcher holds this weakly.
    outbox: Arc<Sender<Event>>,
    budgets: &'a dyn Fn() -> Budget,
    running: Budget,
}

impl<'a> Worker<'a> {
    /// Each request gets a budget of its own from `budgets`.
    pub fn new(planner: Planner, budgets: &'a dyn Fn() -> Budget) -> Self {
        let ((jobs, inbox), (outbox, events)) = (mpsc::channel(), mpsc::channel());
        let replies = outbox.clone();
        thread::spawn(move || work(planner, &inbox, &replies));
        Self { jobs, events, outbox: Arc::new(outbox), budgets, running: Budget::default() }
    }

    /// Reads the file again whenever it changes.
    pub fn watch(&self, path: PathBuf) {
        let (outbox, first) = (Arc::downgrade(&self.outbox), stamp(&path));
        thread::spawn(move || watch(&path, first, &outbox));
    }

    /// Cancels the work in hand, and starts on this.
    pub fn submit(&mut self, request: Request) {
        std::mem::replace(&mut self.running, (self.budgets)()).cancel();
        let _ = self.jobs.send(Job::Draw(request, self.running.clone()));
    }

    /// Passes on what has been finished, without waiting. `select` picks a new scene's queries.
    pub fn update(&mut self, state: &mut State, select: impl Fn(&Planner) -> Vec<Query>) {
        while let Ok(event) = self.events.try_recv() {
            match event {
                Event::Drawn { number, drawing, is_final } => state.receive(number, *drawing, is_final),
                Event::Read(Ok(planner)) => {
                    state.load(planner.scene(), select(&planner));
                    let _ = self.jobs.send(Job::Load(planner));
                    self.submit(state.request());
                }
                Event::Read(Err(error)) => state.error = Some(error.to_string()),
            }
        }
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.running.cancel();
    }
}

fn work(mut planner: Planner, jobs: &Receiver<Job>, events: &Sender<Event>) {
    let mut answer: Option<(Query, Outcome)> = None;
    while let Ok(first) = jobs.recv() {
        let mut latest = None;
        for job in std::iter::once(first).chain(jobs.try_iter()) {
            match job {
                Job::Load(loaded) => (planner, answer, latest) = (*loaded, None, None),
                Job::Draw(request, budget) => latest = Some((request, budget)),
            }
        }
        let Some((request, budget)) = latest else { continue };
        let query = request.query.as_ref();
        let reply = |planner: &mut Planner, outcome: Option<&Outcome>, is_final| {
            let mut artist = Artist::new(planner, &request.axes, RESOLUTION, &budget);
            artist.angles = request.angles;
            let drawing = Box::new(artist.draw(Subject { query, outcome }, request.view));
            let _ = events.send(Event::Drawn { number: request.number, drawing, is_final });
        };
        answer.take_if(|(asked, outcome)| Some(&*asked) != query || matches!(outcome, Outcome::Undecided(_)));
        if let (None, Some(query)) = (&answer, query) {
            if request.wants_preview {
                reply(&mut planner, None, false);
            }
            answer =
                planner.plan(&query.start, &query.goal, &budget).ok().map(|outcome| (query.clone(), outcome));
        }
        reply(&mut planner, answer.as_ref().map(|(_, outcome)| outcome), true);
    }
}

type Stamp = Option<(std::time::SystemTime, u64)>;

fn stamp(path: &std::path::Path) -> Stamp {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Polling, unlike a notification, also follows editors that save by replacing the file.
fn watch(path: &std::path::Path, mut seen: Stamp, outbox: &Weak<Sender<Event>>) {
    while let Some(events) = outbox.upgrade() {
        let now = stamp(path);
        if now.is_some() && now != seen {
            seen = now;
            let _ = events.send(Event::Read(Planner::load(path).map(Box::new)));
        }
        drop(events);
        thread::sleep(WATCH_INTERVAL);
    }
}
