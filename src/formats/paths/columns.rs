//! Which column holds each coordinate, given the columns' names.

use super::label::{Label, Unit};
use crate::input::{Fault, Parsed, Span, listed, quoted};
use crate::scene::{Measure, Robot, RotationForm, Scene};

pub(super) struct Columns {
    /// The column of each coordinate, and the unit that it states.
    pub order: Vec<usize>,
    pub units: Vec<Option<(Unit, Span)>>,
    /// How many coordinates were found by their names. Unless all were, all are taken as they come.
    pub named: usize,
    pub doubts: Vec<Fault>,
}

type Coordinates = Vec<(String, Measure)>;

impl Columns {
    /// The columns of a header at `span`, among its `candidates`.
    pub fn of_header(scene: &Scene, labels: &[Label], candidates: &[usize], span: Span) -> Parsed<Self> {
        let forms = [RotationForm::Quaternion, RotationForm::RollPitchYaw]
            .map(|form| scene.robot().written_coordinates(scene.dimension(), form));
        for ours in &forms {
            let Some(order) = find_all(ours, labels, candidates)?.into_iter().collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            // An angle beside a quaternion says the same again.
            let is_spare = |&column: &usize| {
                !order.contains(&column)
                    && !forms[1].iter().any(|(our, _)| {
                        !ours.iter().any(|(name, _)| name == our) && labels[column].means(our)
                    })
            };
            let spare: Vec<&Label> =
                candidates.iter().copied().filter(is_spare).map(|column| &labels[column]).collect();
            // Another coordinate shows that the path is for another robot. An arm may have more joints than move.
            let strays =
                spare.iter().filter(|label| !scene.has_urdf() && may_be_coordinate(label.written)).count();
            if strays > 0 {
                scene.robot().check_count(scene.dimension(), forms[0].len() + strays, span)?;
            }
            let doubts = doubts_about_spare(scene, &spare);
            return Ok(Self { doubts, ..Self::new(ours, labels, order, ours.len()) });
        }
        Self::as_they_come(scene, labels, candidates, span)
    }

    /// The columns of a message, which names each joint.
    pub fn of_joints(scene: &Scene, labels: &[Label], span: Span) -> Parsed<Self> {
        let ours = scene.robot().named_coordinates(scene.dimension());
        let found = find_all(&ours, labels, &Vec::from_iter(0..labels.len()))?;
        let order: Vec<_> =
            found.iter().copied().collect::<Option<_>>().ok_or_else(|| missing(&ours, &found, span))?;
        let spare = (0..labels.len()).filter(|column| !order.contains(column)).map(|column| &labels[column]);
        let doubts = ignored(spare.collect(), NO_JOINTS).into_iter().collect();
        Ok(Self { doubts, ..Self::new(&ours, labels, order, ours.len()) })
    }

    fn as_they_come(scene: &Scene, labels: &[Label], candidates: &[usize], span: Span) -> Parsed<Self> {
        let (robot, dimension) = (scene.robot(), scene.dimension());
        let ours = robot.named_coordinates(dimension);
        let found = find_all(&ours, labels, candidates)?;
        if scene.has_urdf() && found.iter().any(Option::is_some) {
            return Err(missing(&ours, &found, span));
        }
        let is_spare = |&column: &usize| labels[column].is_auxiliary() && !found.contains(&Some(column));
        let (mut spare, mut order): (Vec<usize>, Vec<usize>) = candidates.iter().copied().partition(is_spare);
        let form = match (
            robot.check_count(dimension, order.len(), span),
            robot.check_count(dimension, candidates.len(), span),
        ) {
            (Err(_), Ok(form)) => {
                (spare, order) = (Vec::new(), candidates.into());
                form
            }
            (counted, _) => counted?,
        };
        let ours = robot.written_coordinates(dimension, form);
        let mut doubts =
            doubts_about_spare(scene, &Vec::from_iter(spare.iter().map(|&column| &labels[column])));
        for (&column, coordinate) in order.iter().zip(&ours) {
            doubts.extend(check_place(scene, &labels[column], coordinate, &ours)?);
        }
        if scene.has_urdf() {
            doubts.push(Fault::new("the header names none of the robot's joints, so the columns are taken in the URDF's order", span)
                .help(format!("that is {}", names(&ours))));
        }
        Ok(Self { doubts, ..Self::new(&ours, labels, order, found.iter().flatten().count()) })
    }

    fn new(ours: &Coordinates, labels: &[Label], order: Vec<usize>, named: usize) -> Self {
        let unit = |(&column, (our, _)): (&usize, &(String, Measure))| {
            let label = &labels[column];
            // A joint's own name may end like a unit, and so may a title that passes for a header.
            let is_stated = !label.written.eq_ignore_ascii_case(our) && (named > 0 || !label.is_bare_unit());
            label.unit.filter(|_| is_stated).map(|unit| (unit, label.span))
        };
        Self { units: order.iter().zip(ours).map(unit).collect(), order, named, doubts: Vec::new() }
    }

    pub fn are_all_named(&self) -> bool {
        self.named == self.order.len()
    }
}

/// For each coordinate, the column with its name, or else with another spelling of that.
fn find_all(ours: &Coordinates, labels: &[Label], candidates: &[usize]) -> Parsed<Vec<Option<usize>>> {
    let tests: [fn(&Label, &str) -> bool; 4] = [
        |label, our| label.written == our,
        |label, our| label.written.eq_ignore_ascii_case(our),
        |label, our| label.is_with_unit(our),
        |label, our| label.means(our),
    ];
    let mut found = vec![None; ours.len()];
    for test in tests {
        for (index, (our, _)) in ours.iter().enumerate() {
            if found[index].is_some() {
                continue;
            }
            let is_match = |column: &usize| !found.contains(&Some(*column)) && test(&labels[*column], our);
            match candidates.iter().copied().filter(is_match).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => found[index] = Some(only),
                [first, second, ..] => {
                    return Err(Fault::new(
                        format!("two columns could be {}", quoted(our)),
                        labels[second].span,
                    )
                    .also(labels[first].span, "and here")
                    .help("remove or rename one"));
                }
            }
        }
    }
    Ok(found)
}

/// Checks a column that is taken for a coordinate by its place alone.
fn check_place(
    scene: &Scene,
    label: &Label,
    (our, measure): &(String, Measure),
    ours: &Coordinates,
) -> Parsed<Option<Fault>> {
    let written = quoted(label.written);
    if label.written.eq_ignore_ascii_case(our) {
        return Ok(None);
    }
    if ours.iter().any(|(other, _)| label.written.eq_ignore_ascii_case(other)) {
        return Err(Fault::new(format!("the column {written} is out of place"), label.span)
            .help(format!("put the columns in the order {}, or name them all so", names(ours))));
    }
    if scene.robot().turns_in_space(scene.dimension()) && !may_be_rotation_part(label, our) {
        let message =
            format!("of {} coordinates this would be `{our}`, but it is named {written}", ours.len());
        return Err(Fault::new(message, label.span)
            .help("give a rotation the columns qx, qy, qz and qw, or roll, pitch and yaw, in any order"));
    }
    let is_length = *measure == Measure::Length;
    let is_other_kind = if is_length { label.is_angle() } else { label.is_length() };
    let is_other_axis = label.is_length()
        && ours
            .iter()
            .any(|(other, _)| !other.starts_with(&our[..our.ceil_char_boundary(1)]) && label.means(other));
    let is_odd = !matches!(scene.robot(), Robot::Custom { .. }) && (is_other_kind || is_other_axis);
    Ok((is_odd || label.is_auxiliary()).then(|| {
        Fault::new(format!("the column {written} is taken as the coordinate {}", quoted(our)), label.span)
            .help(format!("a configuration of this robot is ({})", names(ours)))
    }))
}

/// Programs order the parts of a rotation in several ways, so the name of such a part must show which it is.
fn may_be_rotation_part(label: &Label, our: &str) -> bool {
    match stem(our).as_str() {
        part @ ("qx" | "qy" | "qz" | "qw") => stem(label.written).ends_with(&part[1..]),
        angle @ ("roll" | "pitch" | "yaw") => stem(label.written).contains(angle),
        _ => true,
    }
}

/// A name in lower case, without the number of a member or a joint.
fn stem(name: &str) -> String {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_ascii_lowercase()
}

fn may_be_coordinate(name: &str) -> bool {
    ["x", "y", "z", "angle", "theta", "yaw", "heading", "joint", "q"].contains(&stem(name).as_str())
}

fn names(ours: &Coordinates) -> String {
    Vec::from_iter(ours.iter().map(|(name, _)| name.as_str())).join(", ")
}

fn missing(ours: &Coordinates, found: &[Option<usize>], span: Span) -> Fault {
    let absent: Vec<_> =
        ours.iter().zip(found).filter(|(_, column)| column.is_none()).map(|((name, _), _)| name).collect();
    Fault::new(format!("there are no values for {}", listed(&absent)), span)
        .help("name each joint that moves; one that stays still belongs in the scene's `held`")
}

const NO_JOINTS: &str = "no such joint moves in the scene, so the values are not checked";
pub(super) const STRAIGHT: &str =
    "the path that is checked runs straight between waypoints, but a controller may curve";

/// Doubts about the columns that are left out, where those might matter.
fn doubts_about_spare(scene: &Scene, spare: &[&Label]) -> Vec<Fault> {
    let those = |test: fn(&Label) -> bool| spare.iter().copied().filter(|label| test(label)).collect();
    let doubts = match scene.has_urdf() {
        true => [
            ignored(those(|label| !label.is_auxiliary()), NO_JOINTS),
            ignored(those(|label| label.is_rate()), STRAIGHT),
        ],
        false => [
            ignored(
                those(|label| label.is_length() || label.is_angle()),
                "the robot has no further coordinate",
            ),
            None,
        ],
    };
    doubts.into_iter().flatten().collect()
}

pub(super) fn ignored(labels: Vec<&Label>, reason: &str) -> Option<Fault> {
    const SHOWN: usize = 4;
    let first = labels.first()?;
    let shown: Vec<_> = labels.iter().take(SHOWN).map(|label| label.written).collect();
    let more =
        if labels.len() > SHOWN { format!(" and {} more", labels.len() - SHOWN) } else { String::new() };
    Some(Fault::new(format!("ignoring {}{more}: {reason}", listed(&shown)), first.span))
}
