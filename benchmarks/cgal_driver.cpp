// Prints the length of a shortest non-contractible cycle of an OFF mesh, as CGAL finds it.
// Usage: cgal_driver FILE euclidean|unit

#include <CGAL/Curves_on_surface_topology.h>
#include <CGAL/Path_on_surface.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Surface_mesh.h>

#include <cstdio>
#include <fstream>
#include <string>

namespace topology = CGAL::Surface_mesh_topology;
using Mesh = CGAL::Surface_mesh<CGAL::Simple_cartesian<double>::Point_3>;

double euclidean_width(const Mesh& mesh) {
  topology::Curves_on_surface_topology<Mesh> curves(mesh);
  topology::Euclidean_length_weight_functor<Mesh> length_of(mesh);
  auto cycle = curves.compute_shortest_non_contractible_cycle(length_of);
  double total = 0;
  for (std::size_t step = 0; step < cycle.length(); ++step) total += length_of(cycle[step]);
  return total;
}

double edge_width(const Mesh& mesh) {
  return topology::Curves_on_surface_topology<Mesh>(mesh).compute_edge_width().length();
}

int main(int count, char** arguments) {
  if (count != 3) {
    std::fputs("Usage: cgal_driver FILE euclidean|unit\n", stderr);
    return 2;
  }
  Mesh mesh;
  std::ifstream file(arguments[1]);
  if (!CGAL::IO::read_OFF(file, mesh)) {
    std::fprintf(stderr, "Cannot read %s as an OFF mesh.\n", arguments[1]);
    return 1;
  }
  bool unit = std::string(arguments[2]) == "unit";
  std::printf("%.17g\n", unit ? edge_width(mesh) : euclidean_width(mesh));
}
