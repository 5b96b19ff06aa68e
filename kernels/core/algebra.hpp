// Arithmetic on whole fields. Ghosts are neither read nor written.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

void fill(double value, Field result);
void copy(ConstField source, Field result);

void scale(double factor, ConstField x, Field result);
/// x = factor x + shift.
void scale_and_shift(double factor, double shift, Field x);

/// result = a x + b y. The result may be x or y.
void combine(double a, ConstField x, double b, ConstField y, Field result);

/// latest += reach (latest - earlier), while earlier takes the old latest.
void extrapolate(double reach, Field earlier, Field latest);

/// result = x / y, where y has one component.
void divide(ConstField x, ConstField y, Field result);

/// Of a field with one component, over its distinct nodes.
double mean(ConstField x);
void subtract_mean(Field x);

double inner_product(ConstField x, ConstField y);
double root_mean_square(ConstField x);

struct Interval {
  double lowest;
  double highest;

  double width() const { return highest - lowest; }
  double magnitude() const { return std::max(highest, -lowest); }
};

/// Over all components; NaN if any value is.
Interval bounds(ConstField x, const Box& box);
inline Interval bounds(ConstField x) { return bounds(x, x.values()); }

/// The first node of `box` whose value is not finite or not above `floor`; -1 if none is.
Node first_unusable(ConstField x, const Box& box, double floor);

/// The first node at which the magnitude of x is largest.
Node peak(ConstField x);
/// The same of x itself.
Node highest_node(ConstField x);

double value_at(ConstField x, Node node, int component = 0);

}  // namespace kinemesh::kernels
