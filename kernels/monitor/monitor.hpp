// Kernels that turn fields into the monitor tensor G. Equation numbers are Huang's (2001).
#pragma once

#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// Whether a kernel's term replaces what its result held, or adds to it.
enum class Summand { first, further };

/// Adds (weight grad u)(weight grad u)^T to `slopes`.
/// Returns the integral of phi = sqrt(1 + trace) - 1 for the sum so far.
double add_slopes(ConstField mesh, ConstField u, double weight, Summand summand, Field slopes);

double largest_trace(ConstField slopes);

/// The second eigenvalue of G, given the first: 1, the same, or its inverse; (18) and (19).
enum class Anisotropy { arclength, winslow, harmonic };

/// Turns slopes into G in place, with the first eigenvalue 1 + intensity phi, (20).
void monitor_from_slopes(Anisotropy anisotropy, double intensity, Field slopes);

double integrate_magnitude(ConstField mesh, ConstField indicator);

/// The integral of phi = sqrt(1 + (weight E)^2) - 1 for an error indicator E.
double integrate_indicator(ConstField mesh, ConstField indicator, double weight);

/// As monitor_from_slopes, but the slopes give only the direction, and the indicator gives phi.
void monitor_from_indicator(Anisotropy anisotropy, double intensity, ConstField indicator,
                            double weight, Field slopes);

/// Leaves of each tensor in a solid only its Frobenius norm, as the entry xx.
void reduce_to_norm(Field tensor);

/// The integrals of a magnitude, and of its square.
struct Moments {
  double first = 0;
  double second = 0;
};

/// Adds (weight H)^2 to `curvatures`. Returns the moments of sqrt(trace) for the sum so far.
Moments add_curvatures(ConstField mesh, ConstField hessian, double weight, Summand summand,
                       Field curvatures);

/// Makes of the curvatures A the tensor M = (I + intensity^2 (A + least_ratio^2 trace(A) I))^(1/2).
struct Inflation {
  double intensity;
  double least_ratio;
};

struct Concentration {
  double mean;   ///< over the domain, of det(M)^(2/(d+4)) in d dimensions
  double slope;  ///< its derivative by the logarithm of the intensity
};
Concentration concentration(ConstField mesh, ConstField curvatures, Inflation inflation);

/// Turns curvatures into G = det(M)^(-1/(2d+8)) M^(1/2) in place.
void monitor_from_curvatures(Inflation inflation, Field curvatures);

void monitor_from_density(ConstField density, Field monitor);

/// What of G says how many nodes a region should hold. It is the determinant if G gives each edge
/// the length that it should have.
enum class Sizing { largest_eigenvalue, determinant };

void density_from_monitor(ConstField monitor, Field density,
                          Sizing sizing = Sizing::largest_eigenvalue);

/// With its ghosts.
void stretch_mesh(Vector factors, ConstField mesh, Field result);

void least_eigenvalues(ConstField monitor, Field result);

/// One pass of the filter (w, 1 - 2w, w) along each axis; w = 1/4 is (22). Reads ghosts.
void smooth(ConstField source, Triple weights, Field result);

/// The first components of `weighted` are areas times G, the last is the area.
void weigh_by_area(ConstField mesh, ConstField monitor, Field weighted);

}  // namespace kinemesh::kernels
