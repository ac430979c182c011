//! Random trees of joints, against independent libraries for kinematics and for contact.

use fastrand::Rng;

use super::{JointBoxTester, JointBoxVerdict, LinkageWorld};
use crate::budget::Budget;
use crate::contact::solid::tests::{SLACK, Twin, floats};
use crate::cspace::Configuration;
use crate::cspace::linkage::JointBox;
use crate::number::Rational;
use crate::scene::{Robot, Scene};

/// A scene, and the same for the oracles. Joint `k` carries link `k`, and link 0 is the root.
pub(crate) struct TwinLinkage {
    pub world: LinkageWorld,
    chain: k::Chain<f64>,
    shapes: Vec<Option<Twin>>,
    obstacles: Twin,
    /// The links that may not touch.
    pairs: Vec<[usize; 2]>,
}

/// A joint's element, and whether it moves. `leaders` are the joints that it may mimic.
fn random_joint(rng: &mut Rng, [parent, child]: [usize; 2], leaders: &mut Vec<usize>) -> (String, bool) {
    let mut three = |scale: f64| [(); 3].map(|()| (f64::from(rng.i32(-9..10)) * scale).to_string()).join(" ");
    let (xyz, rpy, askew) = (three(0.125), three(0.375), three(0.5).replace("0 0 0", "1 1 0"));
    let (rpy, axis) =
        (*rng.choice(&[&rpy, "0 0 0"]).unwrap(), *rng.choice(&[&askew, "0 0 1", "0 -2 0"]).unwrap());
    let kinds = ["revolute", "revolute", "prismatic", "continuous", "fixed"];
    let kind = kinds[rng.usize(..if child == 1 { 4 } else { 5 })];
    let leader = rng.choice(&*leaders).copied().filter(|_| kind != "fixed" && rng.u8(..4) == 0);
    let mimic = leader.map(|leader| format!("<mimic joint='j{leader}' multiplier='-0.75' offset='0.25'/>"));
    let limit = match kind {
        "revolute" | "prismatic" => "<limit lower='-2' upper='2' effort='1' velocity='1'/>",
        _ => "",
    };
    if !limit.is_empty() && mimic.is_none() {
        leaders.push(child);
    }
    let element = format!(
        "<joint name='j{child}' type='{kind}'><parent link='l{parent}'/><child link='l{child}'/>
        <origin xyz='{xyz}' rpy='{rpy}'/><axis xyz='{axis}'/>{limit}{}</joint>",
        mimic.unwrap_or_default()
    );
    (element, kind != "fixed")
}

impl TwinLinkage {
    pub fn random(rng: &mut Rng) -> Self {
        let (count, mut leaders) = (rng.usize(3..7), Vec::new());
        let (mut urdf, mut bodies, mut parents) = (String::from("<link name='l0'/>"), vec![0], vec![0]);
        for child in 1..count {
            let parent = if rng.u8(..4) == 0 { rng.usize(..child) } else { child - 1 };
            let (joint, moves) = random_joint(rng, [parent, child], &mut leaders);
            urdf += &format!("<link name='l{child}'/>{joint}");
            parents.push(bodies[parent]);
            bodies.push(if moves { child } else { bodies[parent] });
        }
        let urdf = format!("<robot name='random'>{urdf}</robot>");
        let mut sheet_owner = Some(rng.usize(..4 * count));
        let shape = |link: usize| match rng.usize(..3) {
            _ if sheet_owner.take_if(|owner| *owner == link).is_some() => Some(Twin::sheet(rng)),
            0 if link != 1 => None,
            pieces => Some(Twin::random(rng, pieces.max(1), 4)),
        };
        let shapes: Vec<Option<Twin>> = (0..count).map(shape).collect();
        let obstacles = if rng.u8(..6) == 0 { Twin::sheet(rng) } else { Twin::random(rng, 3, 25) };
        let load = |(link, twin): (usize, &Option<Twin>)| {
            twin.as_ref().map(|twin| format!("(link: \"l{link}\", shape: {}),", twin.text))
        };
        let loads: String = shapes.iter().enumerate().filter_map(load).collect();
        let text = format!(
            "Scene(robot: Urdf(text: \"{urdf}\", carries: [{loads}]), obstacles: [{}])",
            obstacles.text
        );
        let scene: Scene = text.parse().unwrap_or_else(|error| panic!("{error} in {text}"));

        let file = tempfile::Builder::new().suffix(".urdf").tempfile().unwrap();
        std::fs::write(&file, urdf).unwrap();
        let are_apart = |&[a, b]: &[usize; 2]| {
            let [a, b] = [bodies[a], bodies[b]];
            a != b && parents[a] != b && parents[b] != a
        };
        let pairs = (0..count).flat_map(|a| (0..a).map(move |b| [a, b])).filter(are_apart).collect();
        let chain = k::Chain::from_urdf_file(&file).unwrap();
        let mut twin = Self { world: LinkageWorld::new(&scene), chain, shapes, obstacles, pairs };
        twin.pairs.extend((0..count).filter(|&link| bodies[link] > 0).map(|link| [link, usize::MAX]));
        twin
    }

    pub fn random_configuration(&self, rng: &mut Rng) -> Configuration {
        self.world.space.travels.iter().map(|_| Rational::new(rng.i64(-200..=200), 100)).collect()
    }

    /// The oracle's pose of each link.
    fn poses(&self, joints: &[f64]) -> Vec<k::Isometry3<f64>> {
        for (name, &value) in self.world.scene.coordinates().iter().zip(joints) {
            self.chain.find(name).unwrap().set_joint_position(value.clamp(-3.2, 3.2)).unwrap();
        }
        self.chain.update_transforms();
        let pose = |link: usize| self.chain.find(&format!("j{link}")).unwrap().world_transform().unwrap();
        [k::Isometry3::identity()].into_iter().chain((1..self.shapes.len()).map(pose)).collect()
    }

    /// The oracles' least distance between things that may not touch. Zero or less if they meet.
    pub fn gap(&self, joints: &[f64]) -> f64 {
        let poses = self.poses(joints);
        let gap = |&[a, b]: &[usize; 2]| {
            let pose = poses.get(b).map_or(poses[a], |other| other.inverse() * poses[a]);
            let at: Vec<f64> = pose.translation.vector.iter().chain(&pose.rotation.coords).copied().collect();
            let other = self.shapes.get(b).map_or(Some(&self.obstacles), Option::as_ref)?;
            Some(self.shapes[a].as_ref()?.gap(&at, other))
        };
        self.pairs.iter().filter_map(gap).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn forward_kinematics_agrees_with_the_oracle() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..100 {
        let twin = TwinLinkage::random(rng);
        let (scene, joints) = (&twin.world.scene, floats(&twin.random_configuration(rng)));
        let (Robot::Urdf(mechanism), theirs) = (scene.robot(), twin.poses(&joints)) else { unreachable!() };
        for (link, ours) in mechanism.links().iter().zip(scene.poses(&joints)) {
            let theirs = theirs[link.name[1..].parse::<usize>().unwrap()].to_homogeneous();
            let error =
                ours.to_homogeneous().iter().zip(&theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(error < 1e-10, "{} errs by {error} in {}", link.name, scene.to_ron());
        }
    }
}

#[test]
fn contact_agrees_with_the_oracles() {
    let (rng, mut counts) = (&mut Rng::with_seed(2), [0, 0]);
    for _ in 0..100 {
        let twin = TwinLinkage::random(rng);
        for _ in 0..20 {
            let at = twin.random_configuration(rng);
            let (gap, touch) = (twin.gap(&floats(&at)), twin.world.contact(&at, &Budget::default()).unwrap());
            assert!(
                if touch.is_none() { gap > 0.0 } else { gap < SLACK },
                "{gap} at {at:?} in {}",
                twin.world.scene.to_ron()
            );
            counts[usize::from(touch.is_none())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// Each box is the first on a random way down that is called blocked, so it is only just blocked.
#[test]
fn a_blocked_box_has_no_free_corner() {
    let (rng, mut count) = (&mut Rng::with_seed(3), 0);
    for _ in 0..100 {
        let twin = TwinLinkage::random(rng);
        let (world, space) = (&twin.world, &twin.world.space);
        let tester = JointBoxTester::new(world, (0..world.pairs.len()).collect()).unwrap();
        for _ in 0..8 {
            let mut joints = JointBox::whole(space);
            while let JointBoxVerdict::Unknown { axis: Some(axis), .. } = tester.test(&joints, &mut 0) {
                let Some(halves) = joints.halves(axis) else { break };
                joints = halves[rng.usize(..2)].clone();
            }
            let [middle, half] = joints.values(space);
            for _ in (0..12).filter(|_| matches!(tester.test(&joints, &mut 0), JointBoxVerdict::Blocked)) {
                let sides = middle.iter().zip(&half);
                let at: Vec<f64> = sides
                    .map(|(middle, half)| middle + half * (4.0 * rng.f64() - 2.0).clamp(-1.0, 1.0))
                    .collect();
                assert!(twin.gap(&at) < SLACK, "{at:?} is free in {}", world.scene.to_ron());
                count += 1;
            }
        }
    }
    assert!(count > 2000, "{count}");
}

#[test]
fn the_ball_in_a_mesh_far_from_its_link_s_origin_is_inside_it() {
    // A tetrahedron with one face pushed in. Three of its faces are in the planes through its corner.
    let corner = [1000.3, -2000.7, 3000.1];
    let text = format!(
        "Scene(robot: Urdf(text: \"<robot name='r'><link name='a'/><link name='b'/><joint name='j' type='continuous'>
            <parent link='a'/><child link='b'/></joint></robot>\", carries: [(link: \"b\", shape: Placed(at: {:?},
            shape: Mesh(vertices: [(0, 0, 0), (0.9, 0, 0), (0, 0.9, 0), (0, 0, 0.9), (0.28, 0.28, 0.28)],
            triangles: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 4), (2, 3, 4), (3, 1, 4)])))]))",
        <(f64, f64, f64)>::from(corner)
    );
    let world = LinkageWorld::new(&text.parse().unwrap());
    let [low, high] = world.groups[1].pieces.inner_ball().unwrap().pieces()[0].corners();
    assert!((0..3).all(|k| low[k] > corner[k] && high[k] > low[k] + 0.2), "{low} {high}");
}
