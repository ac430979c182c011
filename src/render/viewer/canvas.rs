//! Putting the viewer's state on a kiss3d window, real or off-screen.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use kiss3d::camera::Camera3d;
use kiss3d::color::Color;
use kiss3d::event::WindowEvent;
use kiss3d::glamx::{Mat3, Mat4, Pose3, Quat, Vec2, Vec3, Vec4};
use kiss3d::light::Light;
use kiss3d::post_processing::Tonemap;
use kiss3d::resource::GpuMesh3d;
use kiss3d::scene::SceneNode3d;
use kiss3d::text::Font;
use kiss3d::window::{self, Window};

use super::margins::{FOOTER, HEADER};
use super::overlay::Widget;
use super::state::State;
use super::triangles::filling;
use crate::render::camera::{Camera, Pixel};
use crate::render::colour::Colour;
use crate::render::drawing::{Drawing, Figure, Layer, Mark, Mesh, Pen};
use crate::render::point::Point;
use crate::render::stage::Pose;

/// The eye's distance from the picture's centre. What is twice as far is not drawn.
const DISTANCE: f64 = 8.0;

/// How much nearer the eye each mark is than the last, so that they cover each other in order.
const LIFT: f64 = 0.002;

/// In space, dots this wide are markers. Nothing hides them, or the path between them.
const MARKER_WIDTH: f64 = 10.0;

pub(super) struct Canvas {
    /// The drawing whose meshes are loaded.
    drawing: Option<Arc<Drawing>>,
    root: SceneNode3d,
    /// The mesh, if any, of each of the drawing's marks in turn.
    nodes: Vec<Option<SceneNode3d>>,
}

/// A [`Camera`] as kiss3d wants it.
struct Lens {
    view: Pose3,
    projection: Mat4,
}

/// One frame in the making. `density` is the window's pixels for each of the state's.
struct Brush<'a> {
    window: &'a mut Window,
    camera: Camera,
    density: f64,
}

fn vector(point: &Point) -> Vec3 {
    Vec3::new(point.x as f32, point.y as f32, point.z as f32)
}

/// kiss3d lights and blends in linear colour, but draws text as it is given.
fn colour(colour: Colour, gamma: f32) -> Color {
    let [red, green, blue] = colour.rgb.map(|value| (f32::from(value) / 255.0).powf(gamma));
    Color::new(red, green, blue, colour.alpha as f32)
}

/// The linear colour and cover that look, over white, as the paint does when blended as SVG blends.
fn linear(paint: Colour) -> Color {
    let (seen, cover) = (colour(paint.tint(paint.alpha), 2.2), 1.0 - (1.0 - paint.alpha as f32).powf(2.2));
    let [red, green, blue] = [seen.r, seen.g, seen.b].map(|seen| (1.0 - (1.0 - seen) / cover).max(0.0));
    Color::new(red, green, blue, cover)
}

/// Every mark, with the mover that carries it.
fn marks(drawing: &Drawing) -> impl Iterator<Item = (&Mark, Option<usize>)> {
    let moving = drawing
        .movers
        .iter()
        .enumerate()
        .flat_map(|(k, marks)| marks.iter().map(move |mark| (mark, Some(k))));
    drawing.marks.iter().map(|mark| (mark, None)).chain(moving)
}

impl Canvas {
    pub fn new(window: &mut Window) -> Self {
        window.set_background_color(linear(Colour::PAPER));
        window.set_tonemap(Tonemap::None);
        window.set_bloom_enabled(false);
        window.set_shadows_enabled(false);
        Self { drawing: None, root: SceneNode3d::empty(), nodes: Vec::new() }
    }

    fn load(&mut self, drawing: Option<&Arc<Drawing>>) {
        (self.drawing, self.root, self.nodes) = (drawing.cloned(), SceneNode3d::empty(), Vec::new());
        for direction in [Vec3::new(0.15, 0.55, -0.8), Vec3::new(-0.9, 0.1, -0.1) * 0.4] {
            let light = Light::directional(direction.normalize()).with_intensity(2.0 * direction.length());
            self.root.add_light(light.with_casts_shadows(false));
        }
        for (mark, _) in drawing.into_iter().flat_map(|drawing| marks(drawing)) {
            let node =
                filling(&mark.figure).filter(|(mesh, _)| !mesh.faces.is_empty()).map(|(mesh, paint)| {
                    let mut node = self.root.add_mesh(two_sided(&mesh, mark.poses.as_deref()), Vec3::ONE);
                    node.enable_backface_culling(true).set_roughness(1.0).set_reflectance(0.0);
                    match mark.figure {
                        Figure::Surface(..) | Figure::Solid { .. } => node.set_color(linear(paint)),
                        // An area glows with its own colour, whatever the light.
                        _ => node
                            .set_color(Color::new(0.0, 0.0, 0.0, linear(paint).a))
                            .set_emissive(linear(paint)),
                    }
                });
            self.nodes.push(node);
        }
    }

    /// Draws one frame. False once the window has been closed.
    pub fn render(&mut self, window: &mut Window, state: &State, has_controls: bool) -> bool {
        if self.drawing.as_ref().map(Arc::as_ptr) != state.drawing().map(Arc::as_ptr) {
            self.load(state.drawing());
        }
        window.set_ambient(0.45);
        let blank =
            Camera { rotation: nalgebra::Matrix3::identity(), scale: 100.0, centre: state.size / 2.0 };
        let (camera, density) = (state.camera().unwrap_or(blank), f64::from(window.width()) / state.size.x);
        let (mut brush, robot, overlay) =
            (Brush { window, camera, density }, state.poses(), state.overlay(has_controls));
        let drawn = self.drawing.iter().flat_map(|drawing| marks(drawing)).zip(&mut self.nodes);
        let is_spatial = self.drawing.as_ref().is_some_and(|drawing| drawing.stage.frame.is_spatial());
        let has_axes = self.drawing.as_ref().is_some_and(|drawing| drawing.has_axes);
        let is_cutaway =
            !has_axes && self.drawing.as_ref().is_some_and(|drawing| drawing.stage.scene.is_solid());
        for (order, ((mark, mover), node)) in drawn.enumerate() {
            let carrier = mover.map_or(Some(Pose::default()), |mover| Some(robot.as_ref()?[mover]));
            let carrier =
                carrier.filter(|_| mark.layer == Layer::Fixed || !state.hidden.contains(&mark.layer));
            let is_marker = matches!(&mark.figure, Figure::Dots(_, pen) if pen.width >= MARKER_WIDTH);
            let is_solid = matches!(mark.figure, Figure::Solid { .. });
            let height = match is_spatial {
                true if is_marker || has_axes && mark.layer == Layer::Trail => 3.6 + order as f64 * LIFT,
                // Solids hide each other by their true depths, and the robot hides an end that it stands on.
                true if is_cutaway && mover.is_some() => 2.0 * LIFT,
                true if is_cutaway => order.min(3) as f64 * LIFT / 4.0,
                true => order as f64 * LIFT / 4.0,
                false => order as f64 * LIFT,
            };
            if let Some(node) = node {
                let Pose { shift, degrees, attitude } = carrier.unwrap_or_default();
                node.set_visible(carrier.is_some())
                    .set_position(vector(&(shift + brush.towards_eye(height))));
                node.set_rotation(match attitude {
                    Some(attitude) => Quat::from_array(attitude.coords.map(|part| part as f32).into()),
                    None => Quat::from_rotation_z(degrees.to_radians() as f32),
                });
                if let (Figure::Solid { fill, .. }, Layer::Obstacles) = (&mark.figure, mark.layer) {
                    node.set_color(linear(if state.has_orbited() {
                        fill.darker().faded(Colour::GLASS)
                    } else {
                        *fill
                    }));
                }
            }
            for pose in carrier
                .iter()
                .flat_map(|carrier| mark.poses.as_deref().unwrap_or(std::slice::from_ref(carrier)))
            {
                let lift = if is_solid { 1.5 * LIFT } else { LIFT / 2.0 };
                let pose = Pose { shift: pose.shift + brush.towards_eye(height + lift), ..*pose };
                brush.strokes(&mark.figure, &pose, |at| {
                    (HEADER..state.size.y - FOOTER).contains(&at.y)
                        && !(state.shows_help && at.x < 510.0 && at.y < 430.0)
                });
            }
        }
        for (order, widget) in overlay.iter().enumerate() {
            match widget {
                Widget::Bar { corner, size, colour } => {
                    brush.bar(*corner, *size, *colour, 6.5 + order as f64 * LIFT)
                }
                Widget::Text { text, corner, height, colour } => brush.text(text, *corner, *height, *colour),
            }
        }
        pollster::block_on(window.render_3d(&mut self.root, &mut Lens::new(&camera, state.size)))
    }
}

/// A copy of the mesh at each pose, each with a back as well as a front.
fn two_sided(mesh: &Mesh, poses: Option<&[Pose]>) -> Rc<RefCell<GpuMesh3d>> {
    let mut normals = vec![Point::zeros(); mesh.vertices.len()];
    for corners in mesh.triangles() {
        let [a, b, c] = corners.map(|corner| mesh.vertices[corner]);
        corners.iter().for_each(|&corner| normals[corner] += (b - a).cross(&(c - a)));
    }
    let (mut vertices, mut directions, mut faces) = (Vec::new(), Vec::new(), Vec::new());
    for (pose, side) in
        poses.unwrap_or(&[Pose::default()]).iter().flat_map(|pose| [(pose, 1.0), (pose, -1.0)])
    {
        let numbered = mesh.triangles().map(|corners| corners.map(|corner| (vertices.len() + corner) as u32));
        faces.extend(numbered.map(|[a, b, c]| if side > 0.0 { [a, b, c] } else { [a, c, b] }));
        vertices.extend(mesh.vertices.iter().map(|vertex| vector(&pose.apply(vertex))));
        let normals = normals.iter().map(|normal| side * normal.try_normalize(0.0).unwrap_or(Point::z()));
        directions.extend(normals.map(|normal| vector(&pose.attitude.map_or(normal, |turn| turn * normal))));
    }
    Rc::new(RefCell::new(GpuMesh3d::new(vertices, faces, Some(directions), None, false)))
}

impl Brush<'_> {
    fn towards_eye(&self, height: f64) -> Point {
        self.camera.eye() * height
    }

    fn line(&mut self, from: &Point, to: &Point, pen: Pen) {
        self.window.draw_line(
            vector(from),
            vector(to),
            linear(pen.colour),
            (pen.width * self.density) as f32,
            false,
        );
    }

    /// A figure's lines, dots and text. Text is drawn over everything, so only where `is_clear`.
    fn strokes(&mut self, figure: &Figure, pose: &Pose, is_clear: impl Fn(Pixel) -> bool) {
        match figure {
            Figure::Areas { areas, edge, .. } if edge.width > 0.0 => {
                for ring in areas.iter().flatten() {
                    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
                    edges.for_each(|(from, to)| self.line(&pose.apply(from), &pose.apply(to), *edge));
                }
            }
            Figure::Lines(chains, pen) | Figure::Solid { creases: chains, edge: pen, .. }
                if pen.colour.alpha > 0.0 =>
            {
                for ends in chains.iter().flat_map(|chain| chain.windows(2)) {
                    self.line(&pose.apply(&ends[0]), &pose.apply(&ends[1]), *pen);
                }
            }
            Figure::Dots(points, pen) => points.iter().for_each(|point| self.dot(&pose.apply(point), *pen)),
            Figure::Label { text, at, offset, colour } => {
                let (middle, height) = (self.camera.project(at) + Pixel::from(*offset), 16.0);
                let size = Pixel::new(0.44 * height * text.chars().count() as f64, height);
                if is_clear(middle) {
                    for halo in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                        self.text(text, middle - size / 2.0 + Pixel::from(halo), height, Colour::PAPER);
                    }
                    self.text(text, middle - size / 2.0, height, *colour);
                }
            }
            _ => {}
        }
    }

    /// kiss3d's points are square. Bars across a polygon's opposite sides make it round.
    fn dot(&mut self, centre: &Point, pen: Pen) {
        let bars = if pen.width < 4.5 { 2 } else { 8 };
        let half_angle = std::f64::consts::FRAC_PI_2 / f64::from(bars);
        for bar in 0..bars {
            let (sin, cos) = (2.0 * half_angle * f64::from(bar)).sin_cos();
            let arm = self.camera.displacement(Pixel::new(cos, sin) * (pen.width / 2.0 * half_angle.cos()));
            self.line(&(centre - arm), &(centre + arm), pen.colour.pen(pen.width * half_angle.sin()));
        }
    }

    fn bar(&mut self, corner: Pixel, size: Pixel, colour: Colour, height: f64) {
        let [from, to] = [0.0, size.x].map(|x| {
            self.camera.displacement(corner + Pixel::new(x, size.y / 2.0) - self.camera.centre)
                + self.towards_eye(height)
        });
        self.line(&from, &to, colour.pen(size.y));
    }

    fn text(&mut self, text: &str, corner: Pixel, height: f64, paint: Colour) {
        let corner = (corner * self.density).map(|x| x.round() as f32);
        let height = (height * self.density) as f32;
        self.window.draw_text(
            text,
            Vec2::new(corner.x, corner.y),
            height,
            &Font::default(),
            colour(paint, 1.0),
        );
    }
}

impl Lens {
    fn new(camera: &Camera, size: Pixel) -> Self {
        let [right, up, back] = [0, 1, 2].map(|row| vector(&camera.rotation.row(row).transpose()));
        let rotation = Quat::from_mat3(&Mat3::from_cols(right, up, back).transpose());
        let scale = size.map(|side| (2.0 * camera.scale / side) as f32);
        let centre = camera.centre.component_div(&size).map(|share| (2.0 * share - 1.0) as f32);
        let projection = Mat4::from_cols(
            Vec4::X * scale.x,
            Vec4::Y * scale.y,
            Vec4::Z * (-0.5 / DISTANCE as f32),
            Vec4::new(centre.x, -centre.y, 0.0, 1.0),
        );
        Self { view: Pose3::from_parts(Vec3::Z * -DISTANCE as f32, rotation), projection }
    }
}

impl Camera3d for Lens {
    fn handle_event(&mut self, _: &window::Canvas, _: &WindowEvent) {}

    fn update(&mut self, _: &window::Canvas) {}

    fn eye(&self) -> Vec3 {
        self.view.inverse().translation
    }

    fn view_transform(&self) -> Pose3 {
        self.view
    }

    fn transformation(&self) -> Mat4 {
        self.projection * Mat4::from_rotation_translation(self.view.rotation, self.view.translation)
    }

    fn inverse_transformation(&self) -> Mat4 {
        self.transformation().inverse()
    }

    fn clip_planes(&self) -> (f32, f32) {
        (0.1, 2.0 * DISTANCE as f32)
    }

    fn view_transform_pair(&self, _: usize) -> (Pose3, Mat4) {
        (self.view, self.projection)
    }
}
