// OMPL's RRTConnect, with its default settings, for one body that turns in space. FCL tests for contact.
//
// Arguments: a seed, a time limit in seconds, and the resolution of motion checks.
// Input: the bounds' two corners, the start and the goal (x y z qx qy qz qw), the robot's solids and the
// obstacles' solids. Each list begins with its length. A solid is `hull POINTS`, `mesh POINTS` with three
// for each triangle, or `cylinder FROM TO RADIUS`.
// Output: the seconds spent, then a row for each waypoint if the goal was reached.

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/narrowphase/collision.h>
#include <ompl/base/ProblemDefinition.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/SE3StateSpace.h>
#include <ompl/geometric/PathGeometric.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

namespace base = ompl::base;

using Point = fcl::Vector3d;
using Box = Eigen::AlignedBox3d;

// A solid as it is read.
struct Solid {
    std::string kind;
    std::vector<Point> points;
    double radius = 0;
};

// A solid as FCL holds it, and where it lies in the frame of its body.
struct Part {
    fcl::Transform3d place = fcl::Transform3d::Identity();
    std::unique_ptr<fcl::CollisionObjectd> object;

    Part(const std::shared_ptr<fcl::CollisionGeometryd>& geometry, const Point& middle = Point::Zero(),
         const Point& axis = Point::UnitZ()) {
        place.translate(middle).rotate(fcl::Quaterniond::FromTwoVectors(Point::UnitZ(), axis));
        object = std::make_unique<fcl::CollisionObjectd>(geometry, place);
    }
    explicit Part(const Box& box) : Part(std::make_shared<fcl::Boxd>(box.sizes()), box.center()) {}
};

// Each solid gets the most special of FCL's shapes that it can, since those have the quickest tests.
Part part_of(const Solid& solid) {
    const std::vector<Point>& points = solid.points;
    if (solid.kind == "cylinder") {
        const Point axis = points[1] - points[0];
        return Part(std::make_shared<fcl::Cylinderd>(solid.radius, axis.norm()), points[0] + axis / 2, axis);
    }
    if (solid.kind == "mesh") {
        auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
        mesh->beginModel();
        for (size_t i = 0; i < points.size(); i += 3) mesh->addTriangle(points[i], points[i + 1], points[i + 2]);
        mesh->endModel();
        return Part(mesh);
    }
    Box box;
    for (const Point& point : points) box.extend(point);
    int corners = 0;
    for (int k = 0; k < 8; ++k)
        corners += std::find(points.begin(), points.end(), box.corner(Box::CornerType(k))) != points.end();
    if (corners == 8) return Part(box);
    // With no faces, FCL finds a hull's extreme points by trying every vertex, as it does for any small hull.
    return Part(std::make_shared<fcl::Convexd>(std::make_shared<std::vector<Point>>(points), 0,
                                               std::make_shared<std::vector<int>>()));
}

// Six plates round the bounds.
void add_walls(const Box& bounds, std::vector<Part>& parts) {
    const Point thickness = Point::Constant(bounds.sizes().maxCoeff());
    for (int axis = 0; axis < 3; ++axis) {
        Box low(bounds.min() - thickness, bounds.max() + thickness), high = low;
        low.max()[axis] = bounds.min()[axis];
        high.min()[axis] = bounds.max()[axis];
        parts.emplace_back(low);
        parts.emplace_back(high);
    }
}

// Ends the broad phase at the first contact.
bool note_contact(fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* touches) {
    fcl::CollisionResultd result;
    return *static_cast<bool*>(touches) |= fcl::collide(a, b, fcl::CollisionRequestd(), result) > 0;
}

template <typename T> T read() {
    T value{};
    std::cin >> value;
    return value;
}

template <> Point read() { return {read<double>(), read<double>(), read<double>()}; }

std::vector<double> read_configuration() {
    std::vector<double> values(7);
    for (double& value : values) value = read<double>();
    Eigen::Map<Eigen::Vector4d>(&values[3]).normalize();
    return values;
}

std::vector<Solid> read_solids() {
    std::vector<Solid> solids(read<size_t>());
    for (Solid& solid : solids) {
        solid.kind = read<std::string>();
        solid.points.resize(solid.kind == "cylinder" ? 2 : read<size_t>());
        for (Point& point : solid.points) point = read<Point>();
        if (solid.kind == "cylinder") solid.radius = read<double>();
    }
    return solids;
}

int main(int count, char** arguments) {
    std::cin.exceptions(std::ios::failbit);
    if (count != 4) return 2;
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    ompl::RNG::setSeed(std::stoul(arguments[1]));
    const double time_limit = std::stod(arguments[2]), resolution = std::stod(arguments[3]);
    const Box bounds{read<Point>(), read<Point>()};
    const std::vector<double> ends[] = {read_configuration(), read_configuration()};
    const std::vector<Solid> own = read_solids(), others = read_solids();

    const auto began = std::chrono::steady_clock::now();
    std::vector<Part> robot, obstacles;
    for (const Solid& solid : own) robot.push_back(part_of(solid));
    for (const Solid& solid : others) obstacles.push_back(part_of(solid));
    add_walls(bounds, obstacles);
    fcl::DynamicAABBTreeCollisionManagerd world;
    for (const Part& part : obstacles) world.registerObject(part.object.get());
    world.setup();

    base::RealVectorBounds limits(3);
    limits.low.assign(bounds.min().data(), bounds.min().data() + 3);
    limits.high.assign(bounds.max().data(), bounds.max().data() + 3);
    auto space = std::make_shared<base::SE3StateSpace>();
    space->setBounds(limits);
    auto information = std::make_shared<base::SpaceInformation>(space);
    information->setStateValidityChecker([&](const base::State* state) {
        const auto* at = state->as<base::SE3StateSpace::StateType>();
        const auto& turn = at->rotation();
        const fcl::Transform3d pose = fcl::Translation3d(at->getX(), at->getY(), at->getZ()) *
                                      fcl::Quaterniond(turn.w, turn.x, turn.y, turn.z);
        return std::none_of(robot.begin(), robot.end(), [&](const Part& part) {
            part.object->setTransform(pose * part.place);
            part.object->computeAABB();
            bool touches = false;
            world.collide(part.object.get(), &touches, note_contact);
            return touches;
        });
    });
    information->setStateValidityCheckingResolution(resolution);
    information->setup();

    auto state_at = [&](const std::vector<double>& configuration) {
        base::ScopedState<> state(space);
        state = configuration;
        if (!information->isValid(state.get())) throw std::runtime_error("an end of the query is blocked");
        return state;
    };
    auto problem = std::make_shared<base::ProblemDefinition>(information);
    problem->setStartAndGoalStates(state_at(ends[0]), state_at(ends[1]));
    ompl::geometric::RRTConnect planner(information);
    planner.setProblemDefinition(problem);
    planner.setup();
    planner.solve(base::timedPlannerTerminationCondition(time_limit));
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;

    std::cout << std::setprecision(17) << spent.count() << '\n';
    if (problem->hasExactSolution())
        problem->getSolutionPath()->as<ompl::geometric::PathGeometric>()->printAsMatrix(std::cout);
}
