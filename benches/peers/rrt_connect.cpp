// OMPL's RRTConnect, with its default settings, for one body in the plane.
//
// Arguments: a seed, a time limit in seconds, and the resolution of motion checks.
// Input: the number of coordinates (3 if the body turns), the bounds' two corners, the start and the
// goal (in degrees), the robot's outlines and the obstacles' outlines. Each list begins with its length.
// Output: the seconds spent, then a row for each waypoint (in radians) if the goal was reached.

#include <ompl/base/ProblemDefinition.h>
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/geometric/PathGeometric.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <string>
#include <vector>

namespace base = ompl::base;

struct Point {
    double x, y;
    Point operator-(Point other) const { return {x - other.x, y - other.y}; }
    double dot(Point other) const { return x * other.x + y * other.y; }
    double cross(Point other) const { return x * other.y - y * other.x; }
};

struct Box {
    Point min{HUGE_VAL, HUGE_VAL}, max{-HUGE_VAL, -HUGE_VAL};

    void cover(Point point, double radius = 0) {
        min = {std::min(min.x, point.x - radius), std::min(min.y, point.y - radius)};
        max = {std::max(max.x, point.x + radius), std::max(max.y, point.y + radius)};
    }
    bool overlaps(const Box& other) const {
        return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y && other.min.y <= max.y;
    }
    bool surrounds(const Box& other) const {
        return min.x < other.min.x && other.max.x < max.x && min.y < other.min.y && other.max.y < max.y;
    }
};

struct Segment {
    Point from, to;

    Box box(double radius) const {
        Box box;
        box.cover(from, radius);
        box.cover(to, radius);
        return box;
    }
    bool separates(const Segment& other) const {
        return (to - from).cross(other.from - from) * (to - from).cross(other.to - from) < 0;
    }
    bool is_within(double distance, Point point) const {
        Point along = to - from, offset = point - from;
        if (offset.dot(along) <= 0) return offset.dot(offset) <= distance * distance;
        if ((point - to).dot(along) >= 0) return (point - to).dot(point - to) <= distance * distance;
        return along.cross(offset) * along.cross(offset) <= distance * distance * along.dot(along);
    }
    bool is_within(double distance, const Segment& other) const {
        if (separates(other) && other.separates(*this)) return true;
        return distance > 0 && (is_within(distance, other.from) || is_within(distance, other.to) ||
                                other.is_within(distance, from) || other.is_within(distance, to));
    }
};

// Edges thickened by a radius, with what they enclose if it is filled.
struct Outline {
    double radius;
    bool is_filled;
    std::vector<Segment> edges;
    Box box;

    void fit_box() {
        box = {};
        for (const Segment& edge : edges) {
            box.cover(edge.from, radius);
            box.cover(edge.to, radius);
        }
    }
    // Only meaningful if no edges of the two touch, so that one vertex speaks for all.
    bool encloses(const Outline& other) const {
        if (!is_filled || !box.surrounds(other.box)) return false;
        Point point = other.edges.front().from;
        int crossings = 0;
        for (auto [from, to] : edges) {
            if (from.y > to.y) std::swap(from, to);
            crossings += from.y <= point.y && point.y < to.y && (to - from).cross(point - from) > 0;
        }
        return crossings % 2 == 1;
    }
    bool touches(const Outline& other) const {
        for (const Segment& edge : edges) {
            if (!edge.box(radius).overlaps(other.box)) continue;
            for (const Segment& other_edge : other.edges)
                if (edge.is_within(radius + other.radius, other_edge)) return true;
        }
        return encloses(other) || other.encloses(*this);
    }
};

// A bounding-volume hierarchy. Each range of outlines is halved at its median, and the halves of
// node i are nodes 2i and 2i + 1.
class Obstacles {
public:
    explicit Obstacles(std::vector<Outline> all) : outlines(std::move(all)), boxes(4 * outlines.size() + 2) {
        build(1, 0, outlines.size());
    }
    bool touch(const Outline& part) const { return touch(part, 1, 0, outlines.size()); }

private:
    std::vector<Outline> outlines;
    std::vector<Box> boxes;

    void build(size_t node, size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            boxes[node].cover(outlines[i].box.min);
            boxes[node].cover(outlines[i].box.max);
        }
        if (end - begin < 2) return;
        Point size = boxes[node].max - boxes[node].min;
        auto axis = size.x > size.y ? &Point::x : &Point::y;
        auto by_center = [axis](const Outline& a, const Outline& b) {
            return a.box.min.*axis + a.box.max.*axis < b.box.min.*axis + b.box.max.*axis;
        };
        size_t middle = (begin + end) / 2;
        std::nth_element(outlines.begin() + begin, outlines.begin() + middle, outlines.begin() + end, by_center);
        build(2 * node, begin, middle);
        build(2 * node + 1, middle, end);
    }
    bool touch(const Outline& part, size_t node, size_t begin, size_t end) const {
        if (!boxes[node].overlaps(part.box)) return false;
        if (end - begin == 1) return part.touches(outlines[begin]);
        size_t middle = (begin + end) / 2;
        return touch(part, 2 * node, begin, middle) || touch(part, 2 * node + 1, middle, end);
    }
};

template <typename T> T read() {
    T value{};
    std::cin >> value;
    return value;
}

template <> Point read() { return {read<double>(), read<double>()}; }

std::vector<double> read_configuration(bool turns) {
    Point position = read<Point>();
    if (!turns) return {position.x, position.y};
    return {position.x, position.y, read<double>() * M_PI / 180};
}

std::vector<Outline> read_outlines() {
    std::vector<Outline> outlines(read<size_t>());
    for (Outline& outline : outlines) {
        outline.radius = read<double>();
        outline.is_filled = read<bool>();
        outline.edges.resize(read<size_t>());
        for (Segment& edge : outline.edges) edge = {read<Point>(), read<Point>()};
        outline.fit_box();
    }
    return outlines;
}

template <typename Space, typename... Arguments>
base::StateSpacePtr bounded_space(const Box& box, Arguments... arguments) {
    base::RealVectorBounds bounds(2);
    bounds.low = {box.min.x, box.min.y};
    bounds.high = {box.max.x, box.max.y};
    auto space = std::make_shared<Space>(arguments...);
    space->setBounds(bounds);
    return space;
}

int main(int count, char** arguments) {
    std::cin.exceptions(std::ios::failbit);
    if (count != 4) return 2;
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    ompl::RNG::setSeed(std::stoul(arguments[1]));
    const double time_limit = std::stod(arguments[2]), resolution = std::stod(arguments[3]);
    const bool turns = read<int>() == 3;
    const Box bounds{read<Point>(), read<Point>()};
    const std::vector<double> ends[] = {read_configuration(turns), read_configuration(turns)};
    const std::vector<Outline> robot = read_outlines();
    std::vector<Outline> outlines = read_outlines(), placed = robot;

    const auto began = std::chrono::steady_clock::now();
    const Obstacles obstacles(std::move(outlines));
    auto is_free = [&](Point position, double cos, double sin) {
        auto place = [&](Point p) {
            return Point{position.x + cos * p.x - sin * p.y, position.y + sin * p.x + cos * p.y};
        };
        for (size_t i = 0; i < robot.size(); ++i) {
            std::transform(robot[i].edges.begin(), robot[i].edges.end(), placed[i].edges.begin(),
                           [&](const Segment& edge) { return Segment{place(edge.from), place(edge.to)}; });
            placed[i].fit_box();
            if (!bounds.surrounds(placed[i].box) || obstacles.touch(placed[i])) return false;
        }
        return true;
    };

    auto space = turns ? bounded_space<base::SE2StateSpace>(bounds)
                       : bounded_space<base::RealVectorStateSpace>(bounds, 2);
    auto information = std::make_shared<base::SpaceInformation>(space);
    information->setStateValidityChecker([&](const base::State* state) {
        if (!turns) {
            const double* values = state->as<base::RealVectorStateSpace::StateType>()->values;
            return is_free({values[0], values[1]}, 1, 0);
        }
        const auto* pose = state->as<base::SE2StateSpace::StateType>();
        return is_free({pose->getX(), pose->getY()}, std::cos(pose->getYaw()), std::sin(pose->getYaw()));
    });
    information->setStateValidityCheckingResolution(resolution);
    information->setup();

    auto state_at = [&](const std::vector<double>& configuration) {
        base::ScopedState<> state(space);
        state = configuration;
        state.enforceBounds();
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
