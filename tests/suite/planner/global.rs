//! Connectivity from one complete decomposition of each chart: no tiles, sliding, portals or search.

use petgraph::unionfind::UnionFind;
use pianomover::{Budget, Cad, CadOptions, Chart, Coordinate, Formula, Planner, Poly, Rational, Relation};

/// A chart's formula holds for all of its variables' values, which miss one angle on each axis.
pub struct Components {
    charts: Vec<(Chart, Cad)>,
    angles: Vec<usize>,
    /// Component `c` of chart `k` is number `c * charts.len() + k`.
    sets: UnionFind<usize>,
}

impl Components {
    pub fn new(planner: &Planner) -> Self {
        let budget = Budget::default();
        let charts = planner.charts(&budget).unwrap();
        let count = charts[0].origin.len();
        let is_angle =
            |&axis: &usize| charts.iter().any(|chart| chart.origin[axis] != charts[0].origin[axis]);
        let angles: Vec<usize> = (0..count).filter(is_angle).collect();
        // With a section at each angle that another chart misses, every part of an overlap holds an open cell.
        let cut = |&axis: &usize| {
            Formula::any(
                [Relation::Less, Relation::GreaterOrEqual].map(|r| Formula::atom(Poly::variable(axis), r)),
            )
        };
        let mut options = CadOptions::default();
        options.auto_order = true;
        let decompose = |chart: Chart| {
            let formula = Formula::all(angles.iter().map(cut).chain([chart.free.clone()]));
            let cad = Cad::of_formula(count, &formula, &options, &budget).unwrap();
            (chart, cad)
        };
        let charts: Vec<(Chart, Cad)> = charts.into_iter().map(decompose).collect();
        let most = charts.iter().filter_map(|(_, cad)| cad.component_count()).max().unwrap();
        let mut components = Self { sets: UnionFind::new(most * charts.len()), charts, angles };
        components.glue();
        components
    }

    /// Half a turn takes `t` to `-1/t`.
    fn glue(&mut self) {
        for (own, (chart, cad)) in self.charts.iter().enumerate().filter(|_| !self.angles.is_empty()) {
            let order = cad.variable_order().unwrap();
            for cell in cad.cells().filter(|cell| cell.is_in_set() && cell.dimension() == order.len()) {
                let mut sample = chart.origin.clone();
                for (&axis, value) in order.iter().zip(cell.exact_sample(&Budget::default()).unwrap()) {
                    let Coordinate::Rational(value) = value else {
                        panic!("an open cell's sample is rational")
                    };
                    sample[axis] = value;
                }
                for (other, (there, _)) in self.charts.iter().enumerate() {
                    let mut seen = sample.clone();
                    for &axis in self.angles.iter().filter(|&&axis| there.origin[axis] != chart.origin[axis])
                    {
                        seen[axis] = Rational::from(-1) / &seen[axis];
                    }
                    let node = self.node(other, &seen).expect("charts agree on what is free");
                    self.sets.union(cell.component().unwrap() * self.charts.len() + own, node);
                }
            }
        }
    }

    fn node(&self, chart: usize, point: &[Rational]) -> Option<usize> {
        let cell = self.charts[chart].1.locate(point, &Budget::default()).unwrap()?;
        Some(cell.component()? * self.charts.len() + chart)
    }

    /// The component of a configuration whose angles are multiples of 90 degrees; `None` if it is not free.
    pub fn of(&self, configuration: &[Rational]) -> Option<usize> {
        let in_chart = |(number, (chart, _)): (usize, &(Chart, Cad))| {
            let mut point: Vec<Rational> =
                configuration.iter().zip(&chart.origin).map(|(x, origin)| x - origin).collect();
            for &axis in &self.angles {
                let quarters = (point[axis].to_f64() / 90.0).rem_euclid(4.0) as usize;
                point[axis] = [Some(0), Some(1), None, Some(-1)][quarters]?.into();
            }
            Some((number, point))
        };
        let (chart, point) = self.charts.iter().enumerate().find_map(in_chart).unwrap();
        self.node(chart, &point).map(|node| self.sets.find(node))
    }
}
