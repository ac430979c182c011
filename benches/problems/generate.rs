//! Seeded scenes of any size, whose answers follow from how they are built.

use fastrand::Rng;

/// A scene in a square, with one query from near one corner to near the opposite one.
fn across(robot: &str, side: usize, obstacles: &[String]) -> String {
    format!(
        "Scene(robot: {robot}, bounds: (min: (0, 0), max: ({side}, {side})), obstacles: [{}],
            queries: [(name: \"across\", start: (0.5, 0.5), goal: ({far}.5, {far}.5))])",
        obstacles.join(", "),
        far = side - 1,
    )
}

/// A disc among `count` discs, at one density for any count. It fits between any two of them and
/// the corners are clear, so there is a path.
pub fn forest(count: usize) -> String {
    // Lengths are in hundredths. The robot is 50 across.
    const GAP: i64 = 52;
    const CLEARING: i64 = 150;
    let side = (1.8 * (count as f64).sqrt()).ceil() as usize;
    let (extent, mut rng, mut trees) = (100 * side as i64, Rng::with_seed(1), Vec::<[i64; 3]>::new());
    while trees.len() < count {
        let [x, y, radius] = [rng.i64(0..=extent), rng.i64(0..=extent), rng.i64(20..=50)];
        let is_in_corner = [x, y].iter().all(|&value| value.min(extent - value) < CLEARING);
        let is_apart =
            |&[u, v, other]: &[i64; 3]| (x - u).pow(2) + (y - v).pow(2) >= (radius + other + GAP).pow(2);
        if !is_in_corner && trees.iter().all(is_apart) {
            trees.push([x, y, radius]);
        }
    }
    let circle =
        |&[x, y, radius]: &[i64; 3]| format!("Circle(center: ({x}e-2, {y}e-2), radius: {radius}e-2)");
    across("Translating(Circle(radius: 0.25))", side, &Vec::from_iter(trees.iter().map(circle)))
}

/// A stretch of wall along an axis from a corner, in pixels. Each side steps in and out at random.
fn ragged_wall(corner: [i64; 2], axis: usize, [from, to]: [i64; 2], rng: &mut Rng) -> String {
    let mut side = |outward: i64| {
        let (mut points, mut along, mut depth) = (Vec::new(), from, rng.i64(1..=2));
        while along < to {
            points.push([along, outward * depth]);
            along = to.min(along + rng.i64(1..6));
            points.push([along, outward * depth]);
            depth = 3 - depth;
        }
        points
    };
    let ring = side(-1).into_iter().chain(side(1).into_iter().rev());
    let point =
        |offset: [i64; 2]| format!("({}e-1, {}e-1)", corner[0] + offset[axis], corner[1] + offset[1 - axis]);
    format!("Polygon([{}])", Vec::from_iter(ring.map(point)).join(", "))
}

/// Square cells of width 1, whose doors form a spanning tree: one route joins any two.
pub struct Maze {
    side: usize,
    /// For each cell, row by row, the neighbour that its door towards cell 0 leads to.
    doors: Vec<Option<usize>>,
}

impl Maze {
    /// Carved by a random depth-first search.
    pub fn new(side: usize) -> Self {
        let (mut rng, mut doors, mut trail) = (Rng::with_seed(1), vec![None; side * side], vec![0_usize]);
        while let Some(&cell) = trail.last() {
            let (x, y) = (cell % side, cell / side);
            let unvisited: Vec<usize> =
                [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)]
                    .into_iter()
                    .filter(|&(x, y)| x < side && y < side)
                    .map(|(x, y)| y * side + x)
                    .filter(|&next| next != 0 && doors[next].is_none())
                    .collect();
            if let Some(next) = rng.choice(unvisited) {
                doors[next] = Some(cell);
                trail.push(next);
            } else {
                trail.pop();
            }
        }
        Self { side, doors }
    }

    /// Walls up the door halfway along the route from corner to corner.
    pub fn cut(mut self) -> Self {
        let route =
            Vec::from_iter(std::iter::successors(Some(self.doors.len() - 1), |&cell| self.doors[cell]));
        self.doors[route[(route.len() - 1) / 2]] = None;
        self
    }

    /// The scene for a disc, between walls with no thickness.
    pub fn for_disc(&self) -> String {
        let walls = self.walls().map(|[from, to]| format!("Segment({from:?}, {to:?})"));
        across("Translating(Circle(radius: 0.3))", self.side, &Vec::from_iter(walls))
    }

    /// The scene for a point. The walls are thick, or a sampling planner would never meet one.
    pub fn for_point(&self) -> String {
        let corner = |(x, y): (usize, usize), margin: i64| {
            format!("({}e-1, {}e-1)", 10 * x as i64 + margin, 10 * y as i64 + margin)
        };
        let walls =
            self.walls().map(|[from, to]| format!("Rect(min: {}, max: {})", corner(from, -1), corner(to, 1)));
        across("Point", self.side, &Vec::from_iter(walls))
    }

    /// The floor of a building as a robot maps it, in pixels of 0.1: rooms 4 wide, whose walls have
    /// ragged sides, with clutter in their corners. The maze's doors and a quarter of its walls have
    /// openings 1.2 wide. The lines between the rooms' middles keep 0.6 clear, so `robot` has a
    /// path if it fits in a smaller disc. Its query runs from one corner room to the opposite one.
    pub fn as_map(&self, robot: &str, turns: bool) -> String {
        const ROOM: i64 = 40;
        let (mut rng, mut obstacles) = (Rng::with_seed(2), Vec::new());
        let shut: std::collections::HashSet<_> = self.walls().collect();
        for (x, y) in (0..self.side).flat_map(|x| (0..self.side).map(move |y| (x, y))) {
            let corner = [x, y].map(|index| ROOM * index as i64);
            for (axis, end) in
                [(0, (x + 1, y)), (1, (x, y + 1))].into_iter().filter(|&(axis, _)| corner[1 - axis] > 0)
            {
                let has_door = !shut.contains(&[(x, y), end]) || rng.u8(0..4) == 0;
                let stretches: &[[i64; 2]] = if has_door { &[[0, 14], [26, ROOM]] } else { &[[0, ROOM]] };
                obstacles
                    .extend(stretches.iter().map(|&stretch| ragged_wall(corner, axis, stretch, &mut rng)));
            }
            for _ in 0..3 {
                let [left, low] = corner.map(|side| side + rng.i64(3..11) + 24 * rng.i64(0..2));
                obstacles.push(format!(
                    "Rect(min: ({left}e-1, {low}e-1), max: ({}e-1, {}e-1))",
                    left + 2,
                    low + 2
                ));
            }
        }
        let (side, angle) = (4 * self.side, if turns { ", 0" } else { "" });
        format!(
            "Scene(robot: {robot}, bounds: (min: (0, 0), max: ({side}, {side})), obstacles: [{}],
                queries: [(name: \"across\", start: (2, 2{angle}), goal: ({far}, {far}{angle}))])",
            obstacles.join(", "),
            far = side - 2,
        )
    }

    /// The ends of each inner wall, lower or left first.
    fn walls(&self) -> impl Iterator<Item = [(usize, usize); 2]> {
        (0..self.doors.len()).flat_map(move |cell| {
            let (x, y) = (cell % self.side, cell / self.side);
            let is_shut = |other: usize| self.doors[cell] != Some(other) && self.doors[other] != Some(cell);
            let left = (x > 0 && is_shut(cell - 1)).then_some([(x, y), (x, y + 1)]);
            let below = (y > 0 && is_shut(cell - self.side)).then_some([(x, y), (x + 1, y)]);
            left.into_iter().chain(below)
        })
    }
}
